# For growing.yaml. The tail is not zoned, and both servers reach it.
zones:
  db:     {devices: [0x500aaaa000000d00], manage: true}
  backup: {phys: {0x500eeee000000100: 1}}
  fast:   {phys: {0x500eeee000000200: 0}}
  bulk:   {phys: {0x500eeee000000200: 1}}
  spare:  {phys: {0x500eeee000000200: 4}}
allow: [[db, fast], [backup, bulk], [db, spare], [backup, spare]]
