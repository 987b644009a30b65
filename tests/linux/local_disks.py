"""What the tests of this host's disks share."""
from typing import Any

from guest import Guest, same, says

RESCAN_ARRAYS = {"deleted": "block_device", "kept": "block_device", "found": "block_device",
                 "deleted_others": "character_device", "kept_others": "character_device",
                 "found_others": "character_device", "repartitioned": "block_device", "removed_maps": "name"}


def partition(guest: Guest, disk: str) -> str:
    guest.run(f"printf 'o\\nn\\np\\n1\\n\\n\\nw\\n' | fdisk {disk} >/dev/null")
    return disk + "1"


def hold_open(guest: Guest, node: str) -> str:
    """Opens it plainly, as QEMU does, and gives the ID of the process that has it."""
    return guest.run(f"exec 3<{node}; sleep 3600 & until grep -qx sleep /proc/$!/comm; do :; done; echo $!").out.strip()


def end(guest: Guest, *processes: str) -> None:
    for process in processes:
        guest.run(f"kill {process}; while [ -e /proc/{process}/fd/3 ]; do sleep 0.1; done")


def title(path: str, serial: int) -> str:
    return f"{path} (serial {serial:016x})"


def losses(guest: Guest, arguments: str) -> set[str]:
    """What a plan says that this host would lose. It must be in no doubt."""
    start = "this host would lose "
    plan = guest.json(f"smpzone plan {arguments}", 3)
    same([hazard for hazard in plan["hazards"] if hazard["name"] == "disk-use-unknown"], [])
    return {warning.removeprefix(start).removesuffix(" [disk-in-use]")
            for warning in plan["warnings"] if warning.startswith(start)}


def refused(guest: Guest, arguments: str, *reasons: str, smpzone: str = "smpzone") -> None:
    before = guest.ctl("reach left"), guest.ctl("reach right")
    says(guest.expect(2, f"{smpzone} apply {arguments} --yes --strict"), "--strict refuses", *reasons)
    same((guest.ctl("reach left"), guest.ctl("reach right")), before)


def rescan(guest: Guest, smpzone: str = "smpzone") -> dict[str, set[str]]:
    """The names in each array that has any."""
    report: dict[str, Any] = guest.json(f"{smpzone} rescan")
    return {key: {each[name] for each in report[key]} for key, name in RESCAN_ARRAYS.items() if report.get(key)}
