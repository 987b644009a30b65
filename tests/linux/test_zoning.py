"""Zoning through the kernel's bsg driver, judged by what each host can read from /dev/sdX."""
import json
from pathlib import Path

from cascade import (BOTH, DISKS, HEAD, HEAD_2, HEAD_3, LEFT, NARROW, RIGHT, SHELF, SHELF_2, SHELF_3, WIDE, policy,
                     reads_exactly, zone)
from guest import Guest, eventually, in_guest, same, says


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

    # One disk changes hands while another, on the same shelf, is being read.
    guest.run(f"(while [ ! -e /tmp/stop ]; do dd if={disks[RIGHT, SHELF_3]} iflag=direct count=50 >/dev/null && "
              "echo read || echo failed; done; echo stopped) >/tmp/reads 2>/dev/null &")
    zone(guest, [HEAD_2], [HEAD_3, SHELF_2, SHELF_3], "--save")
    guest.run("touch /tmp/stop")
    eventually(lambda: guest.quietly("tail -n 1 /tmp/reads"), "stopped\n")
    same(guest.run("sort -u /tmp/reads").out.split(), ["read", "stopped"])
    same(guest.run(f"dd if={disks[RIGHT, SHELF_2]} iflag=direct skip=1 count=1 | head -n 1").out, "from left\n")

    # An expander's lock cannot tell two programs on one host apart, so the kernel's has to.
    guest.run(f"smpzone disable {BOTH} </dev/ttyS0 >/tmp/asking 2>&1 & echo $! >/tmp/pid")
    eventually(lambda: "[y/N]" in guest.quietly("cat /tmp/asking"), True)
    says(guest.expect(1, f"smpzone disable {BOTH} --yes"), "another")
    guest.run("kill $(cat /tmp/pid); while [ -e /proc/$(cat /tmp/pid)/fd/0 ]; do sleep 0.1; done")

    guest.run(f"smpzone disable {BOTH} --yes")
    reads_exactly(guest, DISKS, DISKS)


@in_guest(NARROW, "--link-reset-ms", "5000")
def a_cascade_is_zoned_over_a_link_that_goes_down(guest: Guest) -> None:
    before = guest.nodes()
    zone(guest, [HEAD_2, SHELF_2], [HEAD_3, SHELF_3], "--save")
    after = guest.nodes()
    same({key for key in before if after[key] != before[key]}, {(LEFT, SHELF), (RIGHT, HEAD)})
    guest.run(f"smpzone plan {guest.file(policy([HEAD_2, SHELF_2], [HEAD_3, SHELF_3]))} {BOTH} --save")


def hosts_on_the_head(topology: str) -> str:
    """Else the guest would reach the shelf through its other HBA."""
    right = "      - {phys: 0-1, host: right}\n"
    return topology.replace(right, "").replace("    ports:\n", "    ports:\n" + right.replace("0-1", "4-5"), 1)


def bring_in_a_hidden_shelf(guest: Guest, link: range) -> None:
    for phy in link:
        guest.ctl(f"detach head {phy}")
    eventually(lambda: set(guest.nodes()), {(LEFT, HEAD), (RIGHT, HEAD)})
    alone = {"zones": {"left": {"phys": "0-1", "manage": True}, "left-disks": {"phys": 2}},
             "allow": [["left", "left-disks"]]}
    guest.run(f"smpzone apply {guest.file(json.dumps(alone))} {HEAD:#x} --yes --save")
    for phy in link:
        guest.ctl(f"attach head {phy} sas {SHELF:#x}")
    eventually(lambda: guest.ctl(f"open left {SHELF:#x}"), ["zone-violation"])
    same(set(guest.nodes()), {(LEFT, HEAD), (RIGHT, HEAD)})

    zone(guest, [HEAD_2, SHELF_2], [HEAD_3, SHELF_3], "--save")
    guest.run(f"smpzone plan {guest.file(policy([HEAD_2, SHELF_2], [HEAD_3, SHELF_3]))} {BOTH} --save")


@in_guest(hosts_on_the_head(WIDE), "--link-reset-ms", "500")
def a_hidden_shelf_is_brought_in_over_a_wide_link(guest: Guest) -> None:
    bring_in_a_hidden_shelf(guest, range(6, 8))


@in_guest(hosts_on_the_head(NARROW), "--link-reset-ms", "3000")
def a_hidden_shelf_is_brought_in_over_a_link_that_goes_down(guest: Guest) -> None:
    bring_in_a_hidden_shelf(guest, range(6, 7))


@in_guest(Path(__file__).with_name("modules.yaml").read_text())
def both_io_modules_are_zoned_by_bay(guest: Guest) -> None:
    def serials() -> list[tuple[int, int]]:
        return sorted((host, int(text.split()[0], 16)) for (host, _), text in guest.readable().items())

    bay_1, bay_2 = 0x500DDDD000000C00, 0x500DDDD000000C01
    same(serials(), [(host, disk) for host in (LEFT, RIGHT) for disk in (bay_1, bay_1, bay_2, bay_2)])
    by_bay = json.loads(policy([0], [0]))
    by_bay["zones"] |= {"left-disks": {"slots": 1}, "right-disks": {"slots": 2}}
    guest.run(f"smpzone apply {guest.file(json.dumps(by_bay))} --all --yes --save --strict")
    same(serials(), [(LEFT, bay_1), (LEFT, bay_1), (RIGHT, bay_2), (RIGHT, bay_2)])
