zones:
  db:         {phys: 0-3, manage: true}
  backup:     {phys: 4-7}
  fast-disks: {phys: 8-11}
  bulk-disks: {phys: 12-15}
allow:
  - [db, fast-disks]
  - [backup, bulk-disks]
