zones:
  db:     {devices: [0x500aaaa000000d00], manage: true}
  backup: {devices: [0x500aaaa000000b00]}
  fast-disks:
    phys: {0x500eeee000000200: 39, 0x500eeee000000100: 0-1}
  bulk-disks:
    phys: {0x500eeee000000200: 40, 0x500eeee000000100: 2-3}
allow:
  - [db, fast-disks]
  - [backup, bulk-disks]
