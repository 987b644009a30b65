"""Uses for which the kernel records no claim, uses that are out of sight, and devices that are no plain disk."""
from cascade import BOTH, DISKS, HEAD_2, HEAD_3, LEFT, RIGHT, SHELF_2, SHELF_3, WIDE, policy, zone
from guest import Guest, in_guest, same, says
from local_disks import end, hold_open, losses, partition, refused, rescan, title

# Each runs its arguments as a container would: with processes of its own, or with mounts and a /dev of its own.
OWN_PROCESSES = "unshare -pf --mount-proc smpzone"
OWN_NODES = ("unshare -m sh -c 'umount /mnt; mount -t tmpfs none /run; cp -a /dev/bsg /run; mount --move /run /dev; "
             "exec smpzone \"$@\"' sh")

LIBRARY, TWIN = 0x500DDDD000000A04, 0x500DDDD000000A05
WITH_LUNS = WIDE.replace("      - {phys: 6-7", f"""\
      - {{phys: 4, device: sas, sas_address: {LIBRARY:#x}, luns: [tape, changer]}}
      - {{phys: 5, device: sas, sas_address: {TWIN:#x}, luns: [disk, disk]}}
      - {{phys: 6-7""")


@in_guest(WIDE)
def a_disk_that_is_merely_open_or_may_be_in_use_is_kept(guest: Guest) -> None:
    opened, looped, passed, mounted = ours = [guest.disks()[LEFT, disk] for disk in DISKS]
    zone(guest, list(DISKS), [], "--save")
    all_moved = f"{guest.file(policy([], DISKS))} {BOTH} --save"

    # A node may have any name, or none any more.
    part = partition(guest, looped)
    guest.run(f"modprobe -a loop sg && cp -a {opened} /tmp/drive && cp -a {part} /tmp/backing && "
              "losetup /dev/loop0 /tmp/backing && mke2fs /dev/loop0 >/dev/null && mkdir /tmp/loop && "
              "mount -t ext4 -o ro /dev/loop0 /tmp/loop")
    guest.run(f"mke2fs {mounted} >/dev/null && mount -t ext4 -o ro {mounted} /mnt")
    generic = guest.run(f"ls /sys/block/{passed.removeprefix('/dev/')}/device/scsi_generic").out.strip()
    machine, passthrough = hold_open(guest, "/tmp/drive"), hold_open(guest, f"/dev/{generic}")
    guest.run("rm /tmp/drive /tmp/backing")
    uses = {f"{title(opened, HEAD_2)}, which is open in process {machine} (sleep)",
            f"{title(looped, HEAD_3)}, which is held by loop0 (as {part.removeprefix('/dev/')})",
            f"{title(passed, SHELF_2)}, which is open in process {passthrough} (sleep) (as {generic})",
            f"{title(mounted, SHELF_3)}, which is mounted on /mnt"}
    same(losses(guest, all_moved), uses)
    refused(guest, all_moved, *uses)

    for container, disk, reason in (OWN_PROCESSES, HEAD_2, "from a container"), (OWN_NODES, SHELF_3, "has no node"):
        moved = f"{guest.file(policy(set(DISKS) - {disk}, [disk]))} {BOTH} --save --accept disk-in-use"
        refused(guest, moved, f"cannot tell whether this host is using {ours[DISKS.index(disk)]},",
                reason, "[disk-use-unknown]", smpzone=container)

    guest.run(f"{OWN_PROCESSES} apply {all_moved} --yes --strict --accept disk-in-use --accept disk-use-unknown")
    for smpzone in OWN_PROCESSES, OWN_NODES, "smpzone":
        same(rescan(guest, smpzone).get("kept"), set(ours))
    same(set(guest.disks()), {(host, disk) for host in (LEFT, RIGHT) for disk in DISKS})

    end(guest, machine, passthrough)
    guest.run("umount /mnt /tmp/loop && losetup -d /dev/loop0")
    same(rescan(guest), {"deleted": set(ours)})


@in_guest(WITH_LUNS)
def tapes_changers_and_every_lun_are_named_and_kept_while_open(guest: Guest) -> None:
    guest.run("modprobe -a st ch")
    ours, theirs = (f"{guest.file(policy(left, right))} {BOTH} --save --reset-links"
                    for left, right in (([LIBRARY, TWIN], [HEAD_2]), ([HEAD_2], [HEAD_3])))
    guest.run(f"smpzone apply {ours} --yes")
    rescan(guest)
    library, twin = guest.json(f"smpzone show {BOTH}")["expanders"][0]["phys"][4:6]
    same([(phy["device"], [(unit["host"], unit["lun"], unit["kind"]) for unit in phy["units"]])
          for phy in (library, twin)],
         [("tape drive", [(LEFT, 0, "tape drive"), (LEFT, 1, "changer")]),
          ("SAS disk", [(LEFT, 0, "disk"), (LEFT, 1, "disk")])])
    tape, changer = (unit["character_device"] for unit in library["units"])
    same((tape[:-1], changer[:-1]), ("/dev/st", "/dev/sch"))
    first, second = (unit["block_device"] for unit in twin["units"])
    says(guest.run(f"smpzone show {BOTH} --verbose"), f"tape drive {LIBRARY:#x}", tape, changer, first, second)

    no_rewind = tape.replace("/dev/", "n")
    users = [hold_open(guest, node) for node in (f"/dev/{no_rewind}", changer, second)]
    refused(guest, theirs, f"{title(tape, LIBRARY)}, which is open in process {users[0]} (sleep) (as {no_rewind})",
            f"{title(changer, LIBRARY)}, which is open", f"{title(second, TWIN)}, which is open")

    guest.run(f"smpzone apply {theirs} --yes")
    report = rescan(guest)
    same((report["kept"], report["kept_others"], first in report["deleted"]), ({second}, {tape, changer}, True))
    end(guest, *users)
    same(rescan(guest), {"deleted": {second}, "deleted_others": {tape, changer}})
    guest.run(f"smpzone apply {ours} --yes")
    same(len(rescan(guest)["found_others"]), 2)
