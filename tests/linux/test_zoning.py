"""Zoning through the kernel's bsg driver, judged by what each host can read from /dev/sdX."""
from cascade import (BOTH, DISKS, HEAD, HEAD_2, HEAD_3, LEFT, NARROW, RIGHT, SHELF, SHELF_2, SHELF_3, WIDE, policy,
                     reads_exactly, zone)
from guest import Guest, in_guest, same, says


@in_guest(WIDE)
def a_cascade_is_zoned_over_a_wide_link(guest: Guest) -> None:
    same(guest.nodes(), {(LEFT, HEAD): "expander-0:0", (LEFT, SHELF): "expander-0:1",
                         (RIGHT, SHELF): "expander-1:0", (RIGHT, HEAD): "expander-1:1"})
    reads_exactly(guest, DISKS, DISKS)

    zone(guest, [HEAD_2, SHELF_2], [HEAD_3, SHELF_3], "--save")
    guest.run(f"smpzone plan {guest.file(policy([HEAD_2, SHELF_2], [HEAD_3, SHELF_3]))} {BOTH}")

    disks = guest.disks()
    write = "echo from {} | dd of={} conv=sync oflag=direct seek=1"
    guest.run(write.format("left", disks[LEFT, SHELF_2]))
    says(guest.expect(1, write.format("right", disks[RIGHT, SHELF_2])), "Input/output error")

    zone(guest, [HEAD_3, SHELF_3], [HEAD_2, SHELF_2])
    same(guest.run(f"dd if={disks[RIGHT, SHELF_2]} iflag=direct skip=1 count=1 | head -n 1").out, "from left\n")

    guest.run(f"smpzone disable {BOTH} --yes")
    reads_exactly(guest, DISKS, DISKS)


@in_guest(NARROW, "--link-reset-ms", "3000")
def a_cascade_is_zoned_over_a_link_that_goes_down(guest: Guest) -> None:
    before = guest.nodes()
    zone(guest, [HEAD_2, SHELF_2], [HEAD_3, SHELF_3], "--save")
    after = guest.nodes()
    same({key for key in before if after[key] != before[key]}, {(LEFT, SHELF), (RIGHT, HEAD)})
    guest.run(f"smpzone plan {guest.file(policy([HEAD_2, SHELF_2], [HEAD_3, SHELF_3]))} {BOTH} --save")
