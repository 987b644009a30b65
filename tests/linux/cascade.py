"""The domain of cascade.yaml, policies for it, and who should then read what."""
import json
from collections.abc import Iterable
from pathlib import Path

from guest import Guest, eventually, same
from targets import BLOCKS

WIDE = Path(__file__).with_name("cascade.yaml").read_text()
NARROW = WIDE.replace("{phys: 6-7, expander: shelf, their_phys: 4-5}", "{phys: 6, expander: shelf, their_phys: 4}")

LEFT, RIGHT = 0, 1
HOST_ADDRESSES = {LEFT: 0x500AAAA0000001E0, RIGHT: 0x500AAAA0000002E0}
HEAD, SHELF = 0x500EEEE000000A00, 0x500EEEE000000B00
HEAD_2, HEAD_3, SHELF_2, SHELF_3 = DISKS = (0x500DDDD000000A02, 0x500DDDD000000A03,
                                            0x500DDDD000000B02, 0x500DDDD000000B03)
BOTH = f"{HEAD:#x} {SHELF:#x}"


def policy(left: Iterable[int | str], right: Iterable[int | str]) -> str:
    """Gives each host those disks, which are SAS addresses or paths. The left one manages."""
    def devices(members: Iterable[int | str]) -> dict[str, object]:
        return {"devices": [f"{member:#x}" if isinstance(member, int) else member for member in members]}

    hosts = {"left": devices([HOST_ADDRESSES[LEFT]]) | {"manage": True}, "right": devices([HOST_ADDRESSES[RIGHT]])}
    owned = {host: devices(disks) for host, disks in (("left", left), ("right", right)) if disks}
    return json.dumps({"zones": hosts | {f"{host}-disks": disks for host, disks in owned.items()},
                       "allow": [[host, f"{host}-disks"] for host in owned]})


def reads_exactly(guest: Guest, left: Iterable[int], right: Iterable[int]) -> None:
    """Its own disks may take a while to appear, but no host may ever read another."""
    expected = {(host, disk): f"{disk:016x} block {BLOCKS - 1}"
                for host, disks in ((LEFT, left), (RIGHT, right)) for disk in disks}

    def look() -> dict[tuple[int, int], str]:
        readable = guest.readable()
        same({f"host {host} reads {disk:#x}" for host, disk in readable.keys() - expected.keys()}, set())
        return readable

    eventually(look, expected)


def zone(guest: Guest, left: list[int], right: list[int], options: str = "") -> None:
    guest.run(f"smpzone apply {guest.file(policy(left, right))} {BOTH} --yes --reset-links {options}")
    reads_exactly(guest, left, right)
