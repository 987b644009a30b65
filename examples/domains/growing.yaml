# The example of docs/manager.md: two servers, and a chain of three expanders.
hosts:
  - {name: db, sas_address: 0x500aaaa000000d00}
  - {name: backup, sas_address: 0x500aaaa000000b00}
expanders:
  - name: head
    sas_address: 0x500eeee000000100
    phys: 8
    ports:
      - {phys: 0, host: db}
      - {phys: 1, host: backup}
      - {phys: 4, expander: middle, their_phys: 5}
  - name: middle
    sas_address: 0x500eeee000000200
    phys: 8
    ports:
      - {phys: 0-1, device: sas, sas_address: 0x500dddd000000200}
      - {phys: 4, expander: tail, their_phys: 5}
  - name: tail
    sas_address: 0x500eeee000000300
    phys: 8
    ports:
      - {phys: 0, device: sas, sas_address: 0x500dddd000000300}
