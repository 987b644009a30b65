"""The simulator's imitation of libsas, against libsas."""
import json
import os
import re
import subprocess
from pathlib import Path

import sysfs
from cascade import BOTH, DISKS, HEAD, HEAD_2, HEAD_3, SHELF, SHELF_2, SHELF_3, WIDE, policy, reads_exactly
from guest import Guest, in_guest, same

# All that libsmpzone-bsg and smpzone open or list. Where the kernel has one, so must the simulator.
ATTRIBUTES = ("sas_address", "phy_identifier", "vendor_id", "product_id", "product_rev", "proc_name", "vpd_pg80",
              "bay_identifier", "enclosure_identifier", "partition", "dev", "type", "delete", "scan")
USED = re.compile(rf"""class/(sas_expander|sas_device|sas_phy|scsi_host|scsi_device|block)/[^/]+
                     | dev/block/[^/]+
                     | devices/[^/]+/hba\d+/(driver | host\d+/(port-[^/]+/phy-[^/]+ | bsg/sas_host\d+))
                     | .*/(scsi_host|scsi_device|block)/[^/]+/(device|holders)
                     | .*/host\d+/(?!.*/bsg/(lun|end_device)).*/({"|".join(ATTRIBUTES)})""", re.VERBOSE)
# Character devices get any free number, and uevent is libumockdev's own record.
ARBITRARY = re.compile(r"dev/char/.*|.*/bsg/[^/]+/dev|.*/uevent")


def renamed(tree: sysfs.Tree) -> sysfs.Tree:
    rename = sysfs.renamer(tree)
    return {rename(path): rename(value) for path, value in tree.items() if not ARBITRARY.fullmatch(path)}


def state(shown: str, tree: sysfs.Tree) -> object:
    """The output of `show --json`, less the change counts: those depend on how long a link is down."""
    return json.loads(sysfs.renamer(tree)(re.sub(r'"change_count": *\d+,', "", shown)))


def simulate(script: str) -> tuple[sysfs.Tree, str]:
    """The tree and the output after a script has run in a second domain, with no kernel."""
    unmocked = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    output = subprocess.run(
        ["smpzone-sim", "run", "--hotplug", "--clock", "virtual", "topology.yaml", "--", "sh", "-ec",
         f'{script}; rm -rf simulated; LD_PRELOAD= cp -a "$UMOCKDEV_DIR/sys" simulated'],
        env=unmocked, check=True, stdout=subprocess.PIPE, text=True).stdout
    return sysfs.from_directory(Path("simulated")), output


def compare(guest: Guest, script: str) -> None:
    """The guest has already been through `script`."""
    show = f"smpzone show {BOTH} --json"
    raw_simulated, shown = simulate(f"({script}) >&2; {show}")
    files = {os.path.basename(path) for path, value in raw_simulated.items()
             if value != sysfs.DIRECTORY and not value.startswith("-> ")}
    raw_real = sysfs.from_guest(guest, files.union(ATTRIBUTES))
    simulated, real = renamed(raw_simulated), renamed(raw_real)

    used = set(filter(USED.fullmatch, real))
    paths = sorted(used.union(path for path in simulated if path.count("/") > 1))
    differences = [f"{path}: the kernel has {real.get(path)!r}, the simulator {simulated.get(path)!r}"
                   for path in paths if real.get(path) != simulated.get(path)]
    print(f"Compared {len(paths)} entries, {len(used)} of them used.", *differences, sep="\n")
    same(len(differences), 0)
    same(state(shown, raw_simulated), state(guest.run(show).out, raw_real))


@in_guest(WIDE)
def the_simulators_sysfs_is_the_kernels(guest: Guest) -> None:
    same([(each["sas_address"], each["vendor"], each["product"], each["revision"])
          for each in guest.json("smpzone list")["expanders"]],
         [(f"{address:#x}", "SMPZONE", "SIM EXPANDER", "0001") for address in (HEAD, SHELF)])
    reads_exactly(guest, DISKS, DISKS)
    compare(guest, "true")

    left, right = [HEAD_2, SHELF_2], [HEAD_3, SHELF_3]
    script = f"smpzone apply {guest.file(policy(left, right))} {BOTH} --yes --reset-links; sleep 1"
    guest.run(script)
    reads_exactly(guest, left, right)
    compare(guest, script)

    guest.run("smpzone rescan")
    compare(guest, f"{script}; smpzone rescan")
