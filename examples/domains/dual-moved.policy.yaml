zones:
  db:
    devices: [0x500aaaa000000d00, 0x500aaaa000000d01]
    manage: true
    optional: true
  backup:
    devices: [0x500aaaa000000b00, 0x500aaaa000000b01]
    optional: true
  fast-disks: {slots: 0-12}
  bulk-disks: {slots: 13-23}
allow:
  - [db, fast-disks]
  - [backup, bulk-disks]
