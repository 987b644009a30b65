#!/usr/bin/env python3
"""Frames and wall time of smpzone beside smp_utils, and how smpzone scales, under smpzone-sim.

It uses the programs in build/default/bin, and GNU time for the peak memory.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DEVICE = "/dev/bsg/expander-0:0"
RUNS = 21
PHYS = 37
Command = list[str]


def run(command: Command) -> str:
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL).stdout


def write_rows(path: str, pairs: set[tuple[int, int]], groups: range) -> None:
    rows = [sum(1 << b for a, b in pairs | {(y, x) for x, y in pairs} if a == group) | 2
            for group in groups]
    Path(path).write_text(f"--start={groups[0]}\n" + "".join(f"{row:064x}\n" for row in rows))


def with_smp_utils(permf: str, discover: Command) -> list[Command]:
    """Report general, discover the phys, read, write, read back."""
    steps = [["smp_rep_general"], discover, ["smp_rep_zone_perm_tbl", "--multiple"],
             ["smp_zone_lock"], ["smp_conf_zone_perm_tbl", "--deduce", f"--permf={permf}"],
             ["smp_rep_zone_perm_tbl", "--multiple", "--report=1"], ["smp_zone_activate"],
             ["smp_zone_unlock"]]
    return [step + [DEVICE] for step in steps]


def measure(job: list[Command]) -> tuple[int, float, str]:
    """Frames, median milliseconds and the resulting table, each run starting from the saved state."""
    times = []
    for _ in range(RUNS):
        run(["smpzone-sim", "ctl", "power-cycle", "x0"])
        before = Path("trace").read_text().count(">")
        start = time.perf_counter()
        for command in job:
            run(command)
        times.append((time.perf_counter() - start) * 1000)
        frames = Path("trace").read_text().count(">") - before
    return frames, statistics.median(times), run(["smpzone", "export", "--permf", "-"])


def compare() -> None:
    base = {(8, 2), (8, 3)}
    write_rows("base", base, range(8, 9))
    write_rows("full", base | {(group, group) for group in range(2, 256)}, range(256))
    write_rows("pair", {(16, 17)}, range(16, 18))
    Path("pconf").write_text("".join(f"{phy},4,0,8\n" for phy in range(4)))
    run(["smpzone", "apply", "--yes", "--save", "--permf", "base", "--pconf", "pconf"])
    for permf, title in [("full", "All 256 groups"), ("pair", "One pair")]:
        jobs = {
            "smpzone apply": [["smpzone", "apply", "--yes", "--permf", permf]],
            "smp_utils, with smp_discover": with_smp_utils(permf, ["smp_discover", "-m", "-i"]),
            "smp_utils, with smp_discover_list": with_smp_utils(permf, ["smp_discover_list", "-i"]),
        }
        results = {name: measure(job) for name, job in jobs.items()}
        if len({table for _, _, table in results.values()}) != 1:
            sys.exit("the jobs gave different tables")
        for name, (frames, milliseconds, _) in results.items():
            print(f"{title:15} {name:34} {frames:3} frames {milliseconds:6.1f} ms")


def scale(count: str) -> None:
    apply = ["smpzone", "apply", "--yes", "--save", "--reset-links", "policy"]
    start = time.perf_counter()
    run(["/usr/bin/time", "--format=%M", "--output=memory", *apply])
    seconds = time.perf_counter() - start
    frames = Path("trace").read_text().count(">")
    disks = len(run(["smpzone-sim", "ctl", "reach", "h"]).split())
    print(f"{count:>3} expanders of 128 phys: {frames:5} frames {seconds:6.2f} s "
          f"{int(Path('memory').read_text()) / 1024:5.1f} MiB; the host reaches {disks} disks")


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


def main() -> None:
    if sys.argv[1:2] == ["compare"]:
        compare()
    elif sys.argv[1:2] == ["scale"]:
        scale(sys.argv[2])
    else:
        os.environ["PATH"] = f"{ROOT}/build/default/bin:{os.environ['PATH']}"
        script = str(Path(__file__).resolve())
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            for count, phys, mode in [(1, PHYS, "compare"), (6, 128, "scale"), (60, 128, "scale")]:
                write_domain(count, phys)
                subprocess.run(["smpzone-sim", "run", "--trace", "trace", "topology", "--",
                                sys.executable, script, mode, str(count)], check=True)


if __name__ == "__main__":
    main()
