# A host and two disks on each of two expanders.
hosts:
  - {name: left, sas_address: 0x500aaaa0000001e0}
  - {name: right, sas_address: 0x500aaaa0000002e0}
expanders:
  - name: head
    sas_address: 0x500eeee000000a00
    phys: 9
    ports:
      - {phys: 0-1, host: left}
      - {phys: 2-3, device: sas, sas_address: 0x500dddd000000a02}
      - {phys: 6-7, expander: shelf, their_phys: 4-5}
      - {phys: 8, device: ses, sas_address: 0x500eeee000000a3e}
  - name: shelf
    sas_address: 0x500eeee000000b00
    phys: 6
    ports:
      - {phys: 0-1, host: right}
      - {phys: 2-3, device: sas, sas_address: 0x500dddd000000b02}
