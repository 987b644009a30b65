# The domain of dual.yaml, with a 12-bay shelf chained behind it on both modules, and the
# first shelf's enclosure devices.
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
      - {phys: 8-11, expander: A2, their_phys: 0-3}
      - {phys: 12-31, device: sas, sas_address: 0x500dddd000001a00, slot: 0, device_name: 0x500dddd000001000}
      - {phys: 32-35, slot: 20}
      - {phys: 36, device: ses, sas_address: 0x500eeee000001a3d}
  - name: B
    sas_address: 0x500eeee000001b00
    enclosure: 0x500eeee000001000
    phys: 37
    ports:
      - {phys: 0-3, host: db-b}
      - {phys: 4-7, host: backup-b}
      - {phys: 8-11, expander: B2, their_phys: 0-3}
      - {phys: 12-31, device: sas, sas_address: 0x500dddd000001b00, slot: 0, device_name: 0x500dddd000001000}
      - {phys: 32-35, slot: 20}
      - {phys: 36, device: ses, sas_address: 0x500eeee000001b3d}
  - name: A2
    sas_address: 0x500eeee000002a00
    enclosure: 0x500eeee000002000
    phys: 20
    ports:
      - {phys: 8-19, device: sas, sas_address: 0x500dddd000002a00, slot: 0, device_name: 0x500dddd000002000}
  - name: B2
    sas_address: 0x500eeee000002b00
    enclosure: 0x500eeee000002000
    phys: 20
    ports:
      - {phys: 8-19, device: sas, sas_address: 0x500dddd000002b00, slot: 0, device_name: 0x500dddd000002000}
