# A 28-phy shelf that two servers share: four SAS disks, four SATA disks and an enclosure.
hosts:
  - {name: db, sas_address: 0x500aaaa000000d00}
  - {name: backup, sas_address: 0x500aaaa000000b00}
expanders:
  - name: shelf
    sas_address: 0x500eeee000000100
    phys: 28
    ports:
      - {phys: 0-3, host: db}
      - {phys: 4-7, host: backup}
      - {phys: 8-11, device: sas, sas_address: 0x500dddd000000008}
      - {phys: 12-15, device: sata, sas_address: 0x500eeee00000010c}
      - {phys: 27, device: ses, sas_address: 0x500eeee00000013d}
