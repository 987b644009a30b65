# A shelf with two IO modules and two dual-ported disks. Each host has a port on each module.
hosts:
  - {name: left, sas_address: 0x500aaaa0000001e0}
  - {name: right, sas_address: 0x500aaaa0000002e0}
expanders:
  - name: upper
    sas_address: 0x500eeee000000c00
    enclosure: 0x500eeee000000cff
    phys: 4
    ports:
      - {phys: 0, host: left}
      - {phys: 1, host: right}
      - {phys: 2-3, device: sas, sas_address: 0x500dddd000000c10, device_name: 0x500dddd000000c00, slot: 1}
  - name: lower
    sas_address: 0x500eeee000000d00
    enclosure: 0x500eeee000000cff
    phys: 4
    ports:
      - {phys: 0, host: left}
      - {phys: 1, host: right}
      - {phys: 2-3, device: sas, sas_address: 0x500dddd000000c20, device_name: 0x500dddd000000c00, slot: 1}
