# shellcheck shell=bash disable=SC2034,SC2154
# The addresses in stack.yaml.
stack=$root/tests/programs/stack.yaml
red=0x5000000000000a10 # the host that runs smpzone, unless it is given $dev_other
blue=0x5000000000000a20
head=0x5000000000000e10
middle=0x5000000000000e20
tail=0x5000000000000e30
# The disks, by phy.
on_head=(0x5000000000000d1{0,1})
on_middle=(0x5000000000000d2{0,1})
on_tail=(0x5000000000000d3{0,1})
