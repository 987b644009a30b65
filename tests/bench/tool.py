#!/usr/bin/env python3
"""What a change costs with smpzone and with smp_utils, under smpzone-sim. Fails if a target is missed.

The programs are those in build/default/bin, or in the directory that is given. The peak memory is
from GNU time.
"""
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
FULL_CHANGE_FRAMES = 35
DECODE_INPUT_BYTES, DECODE_MEMORY_PER_BYTE = 8_000_000, 1.5
ZONE_LOCK, ZONE_ACTIVATE, ZONE_UNLOCK = 0x86, 0x87, 0x88
ROWS_PER_FRAME = 31
SLOT_SIZE = 8864  # in the simulator's flash files
SERVERS, BAYS_EACH, BAYS_PER_EXPANDER = 6, 17, 51
Backup = dict[int, Any]  # each expander's part of `smpzone backup`, by address


@dataclass(frozen=True)
class Expander:
    name: str
    address: int
    device: str


Zpsds = list[Expander]
LONE = [Expander("x0", 0x500EEEE000000000, "/dev/bsg/expander-0:0")]
MODULES = [[Expander(f"{side}{n}", 0x500EEEE000001000 + 0x10 * module + n,
                     f"/dev/bsg/expander-{module}:{3 * module + n}") for n in range(3)]
           for module, side in enumerate(["left", "right"])]


@dataclass
class Change:
    title: str
    arguments: str  # of smpzone apply
    touches: list[Zpsds]
    permissions_only: bool = False
    most_frames: int | None = None

    @property
    def saves(self) -> bool:
        return "--save" in self.arguments.split()


@dataclass
class Cost:
    """Frames are requests. The counters and the set go by the expanders' names."""
    frames: int = 0
    while_locked: int = 0
    locked: set[str] = field(default_factory=set)
    activates: Counter[str] = field(default_factory=Counter)
    saves: Counter[str] = field(default_factory=Counter)

    def __str__(self) -> str:
        return (f"{self.frames:4} frames {self.while_locked:4} while locked "
                f"{len(self.locked)} expanders locked {self.activates.total():2} activates "
                f"{self.saves.total():2} saves")


def simulate(state: str, *commands: str) -> str:
    """Runs shell commands in ./topology, powered on from the flash in `state`."""
    Path(state).mkdir(exist_ok=True)
    done = subprocess.run(["smpzone-sim", "run", "--state", state, "--trace", "trace", "topology",
                           "--", "sh", "-ec", "\n".join(commands)],
                          check=False, text=True, capture_output=True)
    if done.returncode != 0:
        sys.exit(f"{'; '.join(commands)} failed:\n{done.stderr}")
    return done.stdout


def read_trace(path: str) -> Cost:
    """A frame is "while locked" from the first ZONE LOCK to the last ZONE UNLOCK, both included."""
    cost = Cost()
    held: set[str] = set()
    for line in Path(path).read_text().splitlines():
        _, name, direction, *frame = line.split()
        header = bytes.fromhex("".join(frame)[:6])
        if direction == ">":
            cost.frames += 1
            cost.while_locked += bool(held) or header[1] == ZONE_LOCK
        elif header[1:] == bytes([ZONE_LOCK, 0]):
            held.add(name)
            cost.locked.add(name)
        elif header[1:] == bytes([ZONE_ACTIVATE, 0]):
            cost.activates[name] += 1
        elif header[1:] == bytes([ZONE_UNLOCK, 0]):
            held.discard(name)
    if held:
        sys.exit(f"left locked: {sorted(held)}")
    return cost


def sequence_number(state: str, expander: Expander) -> int:
    """That of the newest record in its flash, which each save raises by one."""
    flash = Path(state, f"{expander.address:#018x}.flash").read_bytes()
    return max(int.from_bytes(flash[slot + 8:slot + 12], "big") for slot in (0, SLOT_SIZE)
               if flash.startswith(b"SMPZ", slot))


def measure(domain: list[Zpsds], job: list[str]) -> tuple[Cost, Backup]:
    """What the job costs, starting from the flash in ./base, and the zoning that it leaves."""
    expanders = [expander for zpsds in domain for expander in zpsds]
    shutil.copytree("base", "state", dirs_exist_ok=True)
    simulate("state", *job, "cp trace job.trace",
             f"smpzone backup {' '.join(each.device for each in expanders)} >backup")
    cost = read_trace("job.trace")
    for each in expanders:
        cost.saves[each.name] = sequence_number("state", each) - sequence_number("base", each)
    backup = json.loads(Path("backup").read_text())
    return cost, {int(each["sas_address"], 16): each for each in backup["expanders"]}


def groups_of_phys(values: Any) -> dict[int, int]:
    groups: dict[int, int] = {}
    for entry in values["phys"]:
        for span in str(entry["phys"]).split(","):
            first, _, last = span.partition("-")
            groups |= dict.fromkeys(range(int(first), int(last or first) + 1), entry["zone_group"])
    return groups


def loads(name: str, old: Any, new: Any, save: str) -> Iterator[str]:
    """The smp_utils commands that load only what differs, and read it back."""
    rows = [int(group) for group in old["rows"].keys() | new["rows"].keys()
            if old["rows"].get(group) != new["rows"].get(group)]
    if rows:
        first, end = min(rows), max(rows) + 1
        text = [new["rows"].get(str(group), f"{2:064x}") for group in range(first, end)]
        Path(f"{name}.permf").write_text("\n".join([f"--start={first}", *text, ""]))
        yield f"smp_conf_zone_perm_tbl --deduce --permf={name}.permf {save}"
        for start in range(first, end, ROWS_PER_FRAME):
            count = min(ROWS_PER_FRAME, end - start)
            yield f"smp_rep_zone_perm_tbl --report=1 --start={start} --num={count}"
    moved = sorted(groups_of_phys(new).items() - groups_of_phys(old).items())
    if moved:
        Path(f"{name}.pconf").write_text("".join(f"{phy:x},4,0,{group:x}\n" for phy, group in moved))
        yield f"smp_conf_zone_phy_info --pconf={name}.pconf {save}"
        yield from (f"smp_discover --phy={phy}" for phy, _ in moved)


def with_smp_utils(domain: list[Zpsds], change: Change, old: Backup, new: Backup,
                   discover: str) -> list[str]:
    """Reads every expander. Then, a ZPSDS at a time: lock, load, read back, activate, unlock."""
    job = [f"{step} {each.device}" for zpsds in domain for each in zpsds
           for step in ["smp_rep_general", discover, "smp_rep_zone_perm_tbl --multiple"]]
    for zpsds in change.touches:
        steps = {each: list(loads(each.name, old[each.address]["current"],
                                  new[each.address]["current"], "--save=3" if change.saves else ""))
                 for each in zpsds}
        job += [f"smp_zone_lock {each.device}" for each in zpsds]
        job += [f"{step} {each.device}" for each in zpsds for step in steps[each]]
        job += [f"smp_zone_activate {each.device}" for each in zpsds if steps[each]]
        job += [f"smp_zone_unlock {each.device}" for each in zpsds]
    return job


def missed_targets(change: Change, cost: Cost) -> Iterator[str]:
    touched = Counter(each.name for zpsds in change.touches for each in zpsds)
    if cost.locked != set(touched):
        yield f"locked {sorted(cost.locked)}, not {sorted(touched)}"
    if change.permissions_only and cost.activates != touched:
        yield f"not one activate on each expander: {dict(cost.activates)}"
    if change.permissions_only and cost.saves != (touched if change.saves else Counter()):
        yield f"not {int(change.saves)} save on each expander: {dict(cost.saves)}"
    if change.most_frames is not None and cost.frames > change.most_frames:
        yield f"{cost.frames} frames, over {change.most_frames}"


def compare(domain: list[Zpsds], base: str, changes: list[Change]) -> list[str]:
    """Prints each change's costs, from the zoning that `base` saves. Returns the missed targets."""
    shutil.rmtree("base", ignore_errors=True)
    simulate("base", f"smpzone apply --yes --save --reset-links {base}")
    _, old = measure(domain, [])
    missed = []
    for change in changes:
        cost, new = measure(domain, [f"smpzone apply --yes {change.arguments}"])
        if new == old:
            sys.exit(f"{change.title}: nothing changed")
        print(f"{change.title}\n  {'smpzone apply':29} {cost}")
        missed += [f"{change.title}: {text}" for text in missed_targets(change, cost)]
        for discover in ["smp_discover_list -i", "smp_discover -m -i"]:
            cost, theirs = measure(domain, with_smp_utils(domain, change, old, new, discover))
            if theirs != new:
                sys.exit(f"{change.title}: smp_utils and smpzone left different zoning")
            print(f"  smp_utils, {discover.split()[0]:18} {cost}")
    return missed


def write_rows(path: str, pairs: set[tuple[int, int]], groups: range) -> None:
    rows = [sum(1 << b for a, b in pairs | {(y, x) for x, y in pairs} if a == group) | 2
            for group in groups]
    Path(path).write_text(f"--start={groups[0]}\n" + "".join(f"{row:064x}\n" for row in rows))


def one_expander() -> list[str]:
    write_domain(1, 37)
    base = {(8, 2), (8, 3)}
    write_rows("first", base, range(8, 9))
    write_rows("full", base | {(group, group) for group in range(2, 256)}, range(256))
    write_rows("pair", {(16, 17)}, range(16, 18))
    Path("pconf").write_text("".join(f"{phy},4,0,8\n" for phy in range(4)))
    return compare([LONE], "--permf first --pconf pconf", [
        Change("One expander: all 256 groups", "--permf full", [LONE], permissions_only=True,
               most_frames=FULL_CHANGE_FRAMES),
        Change("One expander: all 256 groups, saved", "--save --permf full", [LONE],
               permissions_only=True),
        Change("One expander: one pair", "--permf pair", [LONE], permissions_only=True),
        Change("One expander: one pair, saved", "--save --permf pair", [LONE], permissions_only=True),
    ])


def write_shelf() -> None:
    """In each module, one expander has a port of every server, and two behind it have the bays."""
    hosts = [f"- {{name: s{server}m{module}, sas_address: 0x500aaaa0000010{server}{module}}}"
             for server in range(SERVERS) for module in range(len(MODULES))]
    lines = ["hosts:", *hosts, "expanders:"]
    for module, (front, *backs) in enumerate(MODULES):
        ports = [f"{{phys: {4 * n}-{4 * n + 3}, host: s{n}m{module}}}" for n in range(SERVERS)]
        ports += [f"{{phys: {24 + 10 * n}-{33 + 10 * n}, expander: {back.name}, their_phys: 51-60}}"
                  for n, back in enumerate(backs)]
        ports += [f"{{phys: 48, device: ses, sas_address: {front.address + 0xF:#x}}}"]
        lines += [f"- {{name: {front.name}, sas_address: {front.address:#x}, phys: 49, "
                  f"ports: [{', '.join(ports)}]}}"]
        lines += [f"- {{name: {back.name}, sas_address: {back.address:#x}, phys: 68, ports: "
                  f"[{{phys: 0-50, device: sas, sas_address: 0x500dddd00001{module}{n}00}}]}}"
                  for n, back in enumerate(backs)]
    Path("topology").write_text("\n".join(lines))


def write_shelf_policy(path: str, moved_on: list[Zpsds], more_pairs: str = "") -> None:
    """Each server has its share of the bays. On some modules, the first's last is the second's."""
    lines = ["zones:"]
    for n in range(SERVERS):
        ports, bays = [], []
        for module in MODULES:
            back, first = divmod(n * BAYS_EACH, BAYS_PER_EXPANDER)
            last = first + BAYS_EACH - 1
            if module in moved_on:
                first, last = first - (n == 1), last - (n == 0)
            ports += [f"{module[0].address:#x}: {4 * n}-{4 * n + 3}"]
            bays += [f"{module[1 + back].address:#x}: {first}-{last}"]
        lines += [f"  server{n}: {{phys: {{{', '.join(ports)}}}, manage: {str(n == 0).lower()}}}",
                  f"  bays{n}: {{phys: {{{', '.join(bays)}}}}}"]
    pairs = ", ".join(f"[server{n}, bays{n}]" for n in range(SERVERS))
    Path(path).write_text("\n".join([*lines, f"allow: [{pairs}{more_pairs}]"]))


def shelf() -> list[str]:
    """A bay is in both modules' ZPSDSs, so only a move on one of them can spare the other."""
    write_shelf()
    write_shelf_policy("first", [])
    write_shelf_policy("pair", [], ", [server0, bays1]")
    write_shelf_policy("one", MODULES[:1])
    write_shelf_policy("both", MODULES)
    return compare(MODULES, "first", [
        Change("102 bays: one pair, saved", "--save pair", MODULES, permissions_only=True),
        Change("102 bays: a bay moved on one module, saved", "--save one", MODULES[:1]),
        Change("102 bays: a bay moved on both, saved", "--save both", MODULES),
    ])


def write_domain(count: int, phys: int) -> None:
    """A star: the host and every other expander hang on the first, and disks fill the rest."""
    address = [f"0x500eeee0{index:08x}" for index in range(count)]
    lines = ["hosts: [{name: h, sas_address: 0xa}]", "expanders:"]
    for index in range(count):
        ports = [f"{{phys: {phys // 2}-{phys - 1}, device: sas, sas_address: 0x5000{index + 1:010x}00}}"]
        if index == 0:
            ports += ["{phys: 0-3, host: h}"]
            ports += [f"{{phys: {3 + n}, expander: x{n}, their_phys: 0}}" for n in range(1, count)]
        lines += [f"- {{name: x{index}, sas_address: {address[index]}, phys: {phys}, "
                  f"ports: [{', '.join(ports)}]}}"]
    Path("topology").write_text("\n".join(lines))
    zones = [f"{name}: {{phys: {{{', '.join(f'{each}: {span}' for each in address)}}}}}"
             for name, span in [("mine", "64-95"), ("spare", "96-127")]]
    Path("policy").write_text(f"zones: {{h: {{devices: 0xa, manage: true}}, {', '.join(zones)}}}\n"
                              "allow: [[h, mine]]")


def scale(count: int) -> None:
    write_domain(count, 128)
    disks = simulate(f"blank{count}",
                     "/usr/bin/time --format=%M --output=memory "
                     "smpzone apply --yes --save --reset-links policy >/dev/null",
                     "smpzone-sim ctl reach h").split()
    print(f"{count:2} expanders of 128 phys: {read_trace('trace').frames:5} frames "
          f"{int(Path('memory').read_text()) / 1024:5.1f} MiB; the host reaches {len(disks)} disks")


def decode_memory() -> Iterator[str]:
    """Decodes copies of the last run's trace. Yields the missed targets."""
    trace = Path("trace").read_bytes()
    size = Path("long").write_bytes(trace * (DECODE_INPUT_BYTES // len(trace) + 1))
    for command in ["decode", "decode --json"]:
        subprocess.run(["/usr/bin/time", "--format=%M", "--output=memory", "smpzone",
                        *command.split(), "long"], check=True, stdout=subprocess.DEVNULL)
        per_byte = int(Path("memory").read_text()) * 1024 / size
        print(f"{command:13} of {size / 1e6:.1f} MB: {per_byte:.2f} bytes of memory for each byte")
        if per_byte > DECODE_MEMORY_PER_BYTE:
            yield f"{command}: {per_byte:.2f} bytes for each byte, over {DECODE_MEMORY_PER_BYTE}"


def main() -> None:
    programs = Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT / "build/default/bin"
    os.environ["PATH"] = f"{programs}:{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        missed = one_expander() + shelf()
        scale(6)
        scale(60)
        missed += decode_memory()
    if missed:
        sys.exit("\n".join(["Targets missed:", *missed]))


if __name__ == "__main__":
    main()
