# Three expanders in a row, with both hosts on the first and two disks on each.
hosts:
  - {name: red, sas_address: 0x5000000000000a10}
  - {name: blue, sas_address: 0x5000000000000a20}
expanders:
  - name: head
    sas_address: 0x5000000000000e10
    phys: 6
    ports:
      - {phys: 0-1, device: sas, sas_address: 0x5000000000000d10}
      - {phys: 3, expander: middle, their_phys: 2}
      - {phys: 4, host: red}
      - {phys: 5, host: blue}
  - name: middle
    sas_address: 0x5000000000000e20
    phys: 5
    ports:
      - {phys: 0-1, device: sas, sas_address: 0x5000000000000d20}
      - {phys: 3, expander: tail, their_phys: 2}
  - name: tail
    sas_address: 0x5000000000000e30
    phys: 4
    ports:
      - {phys: 0-1, device: sas, sas_address: 0x5000000000000d30}
