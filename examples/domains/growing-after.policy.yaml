# For growing.yaml. Both of the middle's disks are db's, and the tail's is backup's.
zones:
  db:     {devices: [0x500aaaa000000d00], manage: true}
  backup: {phys: {0x500eeee000000100: 1}}
  fast:   {phys: {0x500eeee000000200: 0-1}}
  bulk:   {phys: {0x500eeee000000300: 0}, group: 11}
allow: [[db, fast], [backup, bulk]]
