# A shelf behind one phy, so that a link reset takes its node away.
hosts:
  - {name: db, sas_address: 0x500aaaa000000d00}
  - {name: backup, sas_address: 0x500aaaa000000b00}
expanders:
  - name: switch
    sas_address: 0x500eeee000000200
    phys: 8
    zone_groups: 128
    ports:
      - {phys: 0-1, host: db}
      - {phys: 2, host: backup}
      - {phys: 4, expander: shelf, their_phys: 0}
  - name: shelf
    sas_address: 0x500eeee000000201
    phys: 5
    enclosure: 0x500eeee0000002ff
    ports:
      - {phys: 1-2, device: sas, sas_address: 0x500dddd000000100, slot: 7, device_name: 0x500dddd0000001a0}
      - {phys: 3, device: sata, sas_address: 0x500eeee000000213}
      - {phys: 4, device: ses, sas_address: 0x500eeee00000023e}
