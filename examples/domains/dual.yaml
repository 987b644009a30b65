# A 24-bay shelf with two IO modules. Each of two servers has a port on each module.
hosts:
  - {name: db-a, sas_address: 0x500aaaa000000d00}
  - {name: db-b, sas_address: 0x500aaaa000000d01}
  - {name: backup-a, sas_address: 0x500aaaa000000b00}
  - {name: backup-b, sas_address: 0x500aaaa000000b01}
expanders:
  - name: A
    sas_address: 0x500eeee000001a00
    enclosure: 0x500eeee000001000
    phys: 37
    ports:
      - {phys: 0-3, host: db-a}
      - {phys: 4-7, host: backup-a}
      - {phys: 12-31, device: sas, sas_address: 0x500dddd000001a00, slot: 0, device_name: 0x500dddd000001000}
      - {phys: 32-35, slot: 20}
  - name: B
    sas_address: 0x500eeee000001b00
    enclosure: 0x500eeee000001000
    phys: 37
    ports:
      - {phys: 0-3, host: db-b}
      - {phys: 4-7, host: backup-b}
      - {phys: 12-31, device: sas, sas_address: 0x500dddd000001b00, slot: 0, device_name: 0x500dddd000001000}
      - {phys: 32-35, slot: 20}
