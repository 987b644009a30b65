"""This host's disks: their names, what uses them, and `rescan`."""
from cascade import BOTH, DISKS, HEAD_2, HEAD_3, LEFT, RIGHT, SHELF_2, SHELF_3, WIDE, policy, reads_exactly, zone
from guest import Guest, in_guest, same, says
from local_disks import losses, partition, refused, rescan, title
from targets import BLOCKS


@in_guest(WIDE)
def disks_are_shown_and_zoned_by_their_names(guest: Guest) -> None:
    disks = guest.disks()
    shown = guest.json(f"smpzone show {BOTH}")["expanders"]
    same({(phy["block_device"], phy["serial"]) for expander in shown for phy in expander["phys"] if phy.get("serial")},
         {(disks[LEFT, disk], f"{disk:016x}") for disk in DISKS})
    says(guest.run(f"smpzone show {BOTH}"), f"{disks[LEFT, SHELF_3]} {SHELF_3:016x}")

    for unfit in partition(guest, disks[LEFT, HEAD_2]), "/dev/sdz", "/dev/null":
        says(guest.expect(2, f"smpzone plan {guest.file(policy([unfit], [HEAD_3]))} {BOTH}"), unfit)

    link = f"/dev/disk/by-id/wwn-{SHELF_2:#x}"
    guest.run(f"mkdir -p /dev/disk/by-id; ln -s {disks[LEFT, SHELF_2].replace('/dev', '../..')} {link}")
    by_name = guest.file(policy([disks[LEFT, HEAD_2], link], [disks[LEFT, HEAD_3], disks[RIGHT, SHELF_3]]))
    says(guest.run(f"smpzone apply {by_name} {BOTH} --yes --reset-links"), "smpzone rescan")
    reads_exactly(guest, [HEAD_2, SHELF_2], [HEAD_3, SHELF_3])


@in_guest(WIDE)
def a_disk_in_use_is_named_and_strict_keeps_it(guest: Guest) -> None:
    zone(guest, list(DISKS), [], "--save")
    mounted, swap, member, mapped = (guest.disks()[LEFT, disk] for disk in DISKS)
    part = partition(guest, mounted)
    guest.run(f"mke2fs {part} >/dev/null && mount -t ext4 {part} /mnt && echo precious >/mnt/file")
    guest.run(f"mkswap {swap} && swapon {swap}")
    guest.run(f"mdadm --create /dev/md0 --run --level 1 --force --raid-devices 1 --metadata 1.2 {member}")
    guest.run(f"modprobe dm-mod && dmsetup --noudevsync create volume --table '0 {BLOCKS} linear {mapped} 0'")
    uses = {HEAD_2: f"{title(mounted, HEAD_2)}, which is mounted on /mnt (as {part.removeprefix('/dev/')})",
            HEAD_3: f"{title(swap, HEAD_3)}, which is in use as swap",
            SHELF_2: f"{title(member, SHELF_2)}, which is held by md0",
            SHELF_3: f"{title(mapped, SHELF_3)}, which is held by dm-0 (volume)"}
    for disk, use in uses.items():
        moved = f"{guest.file(policy(set(DISKS) - {disk}, [disk]))} {BOTH} --save"
        same(losses(guest, moved), {use})
        refused(guest, moved, use)

    # Detached, but still open: it is in no table of mounts, as with one in another container.
    all_moved = f"{guest.file(policy([], DISKS))} {BOTH} --save"
    guest.run("swapoff " + swap + " && mdadm --stop /dev/md0 && dmsetup --noudevsync remove volume")
    guest.run("exec 3</mnt/file; umount -l /mnt; sleep 3600 & echo $! >/tmp/user")
    refused(guest, all_moved, title(mounted, HEAD_2))

    guest.run("kill $(cat /tmp/user); while [ -e /sys/fs/ext4/sd*1 ]; do sleep 0.1; done")
    same(losses(guest, all_moved), set())
    guest.run(f"smpzone apply {all_moved} --yes --strict")
    same(guest.run(f"blockdev --rereadpt {guest.disks()[RIGHT, HEAD_2]} && "
                   f"mount -t ext4 {guest.disks()[RIGHT, HEAD_2]}1 /mnt && cat /mnt/file").out, "precious\n")


@in_guest(WIDE)
def rescan_deletes_lost_disks_and_finds_those_given_back(guest: Guest) -> None:
    old = guest.disks()
    same(rescan(guest), {})
    guest.run(f"mke2fs {old[LEFT, HEAD_2]} >/dev/null && mount -t ext4 -o ro {old[LEFT, HEAD_2]} /mnt")
    zone(guest, [HEAD_3, SHELF_3], [HEAD_2, SHELF_2])
    same(guest.disks(), old)  # the kernel keeps those that it can no longer read

    # The right host has no management rights.
    same(rescan(guest), {"deleted": {old[LEFT, SHELF_2], old[RIGHT, HEAD_3], old[RIGHT, SHELF_3]},
                         "kept": {old[LEFT, HEAD_2]}})
    guest.run("umount /mnt")
    same(rescan(guest), {"deleted": {old[LEFT, HEAD_2]}})
    kept = guest.disks()
    same(set(kept), {(LEFT, HEAD_3), (LEFT, SHELF_3), (RIGHT, HEAD_2), (RIGHT, SHELF_2)})

    guest.run(f"smpzone apply {guest.file(policy([HEAD_2, SHELF_2], [HEAD_3, SHELF_3]))} {BOTH} --yes")
    report = rescan(guest)
    reads_exactly(guest, [HEAD_2, SHELF_2], [HEAD_3, SHELF_3])
    same(report, {"deleted": set(kept.values()), "found": set(guest.disks().values())})
    same(len(report["found"]), 4)


@in_guest(WIDE)
def rescan_reads_partitions_again_and_deletes_what_was_pulled_while_hidden(guest: Guest) -> None:
    old = guest.disks()

    def partitions(host: int, disk: int) -> list[str]:
        return guest.quietly(f"ls {old[host, disk]}?").split()

    partition(guest, old[RIGHT, HEAD_3])
    zone(guest, [HEAD_2, HEAD_3, SHELF_2], [SHELF_3])
    partition(guest, old[LEFT, HEAD_2])
    guest.run(f"printf 'o\\nw\\n' | fdisk {old[LEFT, HEAD_3]} >/dev/null")
    guest.run(f"smpzone apply {guest.file(policy([], [HEAD_2, HEAD_3]))} {BOTH} --yes")
    same((partitions(RIGHT, HEAD_2), partitions(RIGHT, HEAD_3)), ([], [old[RIGHT, HEAD_3] + "1"]))

    # Both are hidden from both hosts. One bay is left empty, and the other gets a new disk.
    guest.ctl("detach shelf 2")
    guest.ctl("detach shelf 3")
    guest.ctl("attach shelf 3 sas 0x500dddd000000b77")
    same(rescan(guest), {"deleted": set(old.values()) - {old[RIGHT, HEAD_2], old[RIGHT, HEAD_3]},
                         "repartitioned": {old[RIGHT, HEAD_2], old[RIGHT, HEAD_3]}})
    same((partitions(RIGHT, HEAD_2), partitions(RIGHT, HEAD_3)), ([old[RIGHT, HEAD_2] + "1"], []))
    same(set(guest.disks()), {(RIGHT, HEAD_2), (RIGHT, HEAD_3)})
    same(rescan(guest), {})
