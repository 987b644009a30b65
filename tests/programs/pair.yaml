# A host and a disk on each of two expanders, which a link of two lanes joins.
hosts:
  - {name: red, sas_address: 0x5000000000000a10}
  - {name: blue, sas_address: 0x5000000000000a20}
expanders:
  - name: head
    sas_address: 0x5000000000000e10
    phys: 6
    ports:
      - {phys: 0, host: red}
      - {phys: 1, device: sas, sas_address: 0x5000000000000d10}
      - {phys: 2-3, expander: left, their_phys: 2-3}
  - name: left
    sas_address: 0x5000000000000e20
    phys: 5
    ports:
      - {phys: 0, host: blue}
      - {phys: 1, device: sas, sas_address: 0x5000000000000d20}
