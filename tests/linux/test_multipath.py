"""Disks under the real multipathd and udev. The guest has both hosts' HBAs, so each disk has two paths."""
import json

from cascade import BOTH, DISKS, HEAD_2, HEAD_3, LEFT, RIGHT, SHELF_2, SHELF_3, WIDE, policy
from guest import Guest, eventually, in_guest, same, says
from local_disks import end, hold_open, losses, partition, refused, rescan, title


def map_of(disk: int) -> str:
    return f"3{disk:016x}"


def maps(guest: Guest) -> set[str]:
    return set(guest.quietly("udevadm settle; cat /sys/block/dm-*/dm/name").split())


def start_multipathd(guest: Guest) -> None:
    guest.run("modprobe -a dm-multipath dm-service-time && systemd-udevd --daemon 2>/dev/null && "
              "udevadm trigger --action add --subsystem-match block --settle")
    guest.run("multipathd -d >/dev/kmsg 2>&1 &")


def sharing(guest: Guest, left: list[int], right: list[int], both: list[int]) -> str:
    """The arguments for a policy in which both hosts reach some disks."""
    zoning = json.loads(policy(left, right))
    zoning["zones"]["shared"] = {"devices": [f"{disk:#x}" for disk in both]}
    zoning["allow"] += [["left", "shared"], ["right", "shared"]]
    return f"{guest.file(json.dumps(zoning))} {BOTH} --save --reset-links"


@in_guest(WIDE)
def a_multipath_map_counts_by_its_own_use_and_its_working_paths(guest: Guest) -> None:
    paths = guest.disks()
    for disk in HEAD_3, SHELF_2:
        partition(guest, paths[LEFT, disk])
    start_multipathd(guest)
    every_map = {map_of(disk) for disk in DISKS} | {f"{map_of(disk)}-part1" for disk in (HEAD_3, SHELF_2)}
    eventually(lambda: maps(guest), every_map)

    # Idle maps are no reason to refuse, and rescan removes the one that has no path left.
    guest.run(f"smpzone apply {sharing(guest, [HEAD_2], [], [SHELF_2, SHELF_3])} --yes --strict")
    guest.run("udevadm settle")
    same(rescan(guest), {"deleted": {paths[LEFT, HEAD_3], paths[RIGHT, HEAD_3], paths[RIGHT, HEAD_2]},
                         "removed_maps": {map_of(HEAD_3)}})
    every_map -= {map_of(HEAD_3), f"{map_of(HEAD_3)}-part1"}
    same(maps(guest), every_map)

    # As if another host had written it.
    guest.run(f"dd if={paths[LEFT, SHELF_2]} of={paths[LEFT, SHELF_3]} count=1 conv=fsync")
    same(maps(guest), every_map)
    rescan(guest)
    same(maps(guest), every_map | {f"{map_of(SHELF_3)}-part1"})

    name = map_of(SHELF_2)
    first, second = paths[LEFT, SHELF_2], paths[RIGHT, SHELF_2]
    node, part = (guest.run(f"basename $(readlink /dev/mapper/{each})").out.strip() for each in (name, f"{name}-part1"))
    guest.run(f"mke2fs /dev/{part} >/dev/null && udevadm settle && mount -t ext4 -o ro /dev/{part} /mnt")
    held = f"{title(first, SHELF_2)}, which is held by multipath {node} ({name})"
    last = f"{held}; no other path remains, and {node} is mounted on /mnt (as {part})"
    only_second = sharing(guest, [HEAD_2], [SHELF_2], [SHELF_3])
    same(losses(guest, only_second), {f"the path {held}; {second} remains"})

    # A path cannot stand in for one that a process has opened itself.
    user = hold_open(guest, first)
    same(losses(guest, only_second), {f"{title(first, SHELF_2)}, which is open in process {user} (sleep)"})
    end(guest, user)

    # multipathd is stopped, so that it neither fails the offline path nor reinstates the failed one.
    state = f"/sys/block/{second.removeprefix('/dev/')}/device/state"
    guest.run(f"kill -STOP $(cat /run/multipathd.pid); echo offline >{state}")
    refused(guest, only_second, last)
    guest.run(f"echo running >{state}; dmsetup message {name} 0 fail_path {second}")
    same(losses(guest, only_second), {last})
    guest.run(f"dmsetup message {name} 0 reinstate_path {second}")

    # The first path is now hidden, though dm has not noticed. Giving it back does not make it work at once.
    guest.run(f"udevadm settle; smpzone apply {only_second} --yes --strict")
    same(losses(guest, sharing(guest, [HEAD_2, SHELF_2], [], [SHELF_3])),
         {last.replace(title(first, SHELF_2), title(second, SHELF_2))})
    guest.run("kill -CONT $(cat /run/multipathd.pid)")
    same(guest.run(f"dd if=/dev/{node} iflag=direct skip=1 count=1 | head -n 1").out, f"{SHELF_2:016x} block 1\n")

    # The map's mount is in another container, where only its count of opens shows.
    elsewhere = "unshare -m sh -c 'umount /mnt; exec smpzone \"$@\"' sh"
    refused(guest, sharing(guest, [HEAD_2], [], [SHELF_3]), f"{node} is open (as {part})", smpzone=elsewhere)

    command = f"multipathd del path {first.removeprefix('/dev/')}"
    says(guest.run("smpzone rescan"), f"Kept {first}", command)
    guest.run(f"{command} && udevadm settle")
    same(rescan(guest), {"deleted": {first}})
