# Two servers on a switch, with an older 128-group shelf behind it.
hosts:
  - {name: db, sas_address: 0x500aaaa000000d00}
  - {name: backup, sas_address: 0x500aaaa000000b00}
expanders:
  - name: switch
    sas_address: 0x500eeee000000200
    phys: 41
    ports:
      - {phys: 0-3, host: db}
      - {phys: 4-7, host: backup}
      - {phys: 16-19, expander: shelf, their_phys: 20-23}
      - {phys: 39-40, device: sas, sas_address: 0x500dddd000000227}
  - name: shelf
    sas_address: 0x500eeee000000100
    phys: 24
    zone_groups: 128
    ports:
      - {phys: 0-3, device: sas, sas_address: 0x500dddd000000100}
