zones:
  db:
    devices: [0x500aaaa000000d00, 0x500aaaa000000d01]
    manage: true
    optional: true
  backup:
    devices: [0x500aaaa000000b00, 0x500aaaa000000b01]
    optional: true
  fast-disks: {slots: {0x500eeee000001000: 0-12}}
  bulk-disks: {slots: {0x500eeee000001000: 13-23, 0x500eeee000002000: 0-11}}
  enclosure: {devices: [0x500eeee000001a3d, 0x500eeee000001b3d], optional: true}
allow:
  - [db, enclosure]
  - [db, fast-disks]
  - [backup, bulk-disks]
