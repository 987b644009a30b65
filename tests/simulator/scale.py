#!/usr/bin/env python3
"""The CPU time that smpzone-sim takes to serve one `smpzone apply`, for 6 and for 60 expanders.

The programs are those in build/default/bin, or in the directory that is given. Starting the
simulator is not counted.
"""
import importlib
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RUNS = 7


def simulator_seconds() -> float:
    threads = Path(f"/proc/{os.getppid()}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def apply_once() -> None:
    before = simulator_seconds()
    subprocess.run(["smpzone", "apply", "--yes", "--save", "--reset-links", "policy"], check=True,
                   capture_output=True)
    print(simulator_seconds() - before)


def measure(count: int) -> float:
    importlib.import_module("tool").write_domain(count, 128)
    command = ["smpzone-sim", "run", "--trace", "trace", "topology", "--", sys.executable,
               str(ROOT / "tests/simulator/scale.py"), "--inside"]
    seconds = statistics.median(float(subprocess.check_output(command)) for _ in range(RUNS))
    frames = Path("trace").read_text().count(">")
    print(f"{count:2} expanders of 128 phys: {frames:5} frames, {seconds * 1e3:6.1f} ms, "
          f"{seconds / frames * 1e6:4.0f} us a frame")
    return seconds


def main() -> None:
    if sys.argv[1:] == ["--inside"]:
        apply_once()
        return
    programs = Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT / "build/default/bin"
    os.environ["PATH"] = f"{programs}:{os.environ['PATH']}"
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(ROOT / "tests/bench"))
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        small, large = measure(6), measure(60)
    print(f"10 times the expanders take {large / small:.1f} times as long")


if __name__ == "__main__":
    main()
