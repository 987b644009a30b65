#!/usr/bin/env python3
"""Prints the firmware budgets beside their limits, and fails if one is exceeded.

Cortex-M4, -Os, sas2 only, 256 groups, 48 phys, everything savable. Every figure is a count of
instructions or bytes, so it is the same on every run.
"""
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build/budgets"
MAKE = ["make", "-s", "-C", str(ROOT / "examples/firmware")]
TABLE = 256 * 256 // 8
LIMITS = {
    "step": ("Instructions in one request or poll step", 30_000),
    "decision": ("Instructions in a connection decision", 40),
    "flash": ("Bytes of flash", 15 * 1024),
    "ram": ("Bytes of data and bss", 0),
    "stack": ("Bytes of stack", 640),
    "state": ("Bytes of state, with 4 tables", 4 * TABLE + 32 * 48 + 512),
    "state-2": ("Bytes of state, with 2 tables", 2 * TABLE + 32 * 48 + 512),
}

Figure = tuple[str, int, str]


def run(command: list[str]) -> str:
    done = subprocess.run(command, cwd=BUILD, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}")
    return done.stdout


def run_in_qemu() -> list[Figure]:
    output = run(MAKE + [f"BUILD={BUILD}", f"MAIN={ROOT}/tests/bench/instructions.c",
                         "QEMU_FLAGS=-icount shift=5", "run-mps2-an386"])
    lines = [line.split(maxsplit=2) for line in output.splitlines()]
    return [(kind, int(count), what) for kind, count, what in lines]


def compile_library() -> list[str]:
    """Returns the objects, each of which has a call graph beside it."""
    flags = run(MAKE + ["print-SMPZONE_CFLAGS"]).split()
    objects = []
    for source in map(Path, run(MAKE + ["print-SMPZONE_SOURCES"]).split()):
        objects.append(f"{source.parent.name}-{source.stem}.o")
        run(["arm-none-eabi-gcc", "-mcpu=cortex-m4", "-mthumb", "-fcallgraph-info=su", *flags,
             "-c", str(source), "-o", objects[-1]])
    return objects


def entry_points() -> list[str]:
    return re.findall(r"smpzone_expander_\w+", (ROOT / "lib/smpzone.map").read_text())


def measure_size(objects: list[str]) -> list[Figure]:
    """Links what all of the expander's functions need, without libc or the CRC."""
    roots = [f"--require-defined={name}" for name in entry_points()]
    run(["arm-none-eabi-ld", "--gc-sections", "--unresolved-symbols=ignore-all", *roots,
         "-e", "smpzone_expander_init", *objects, "-o", "library.elf"])
    text, data, bss = map(int, run(["arm-none-eabi-size", "library.elf"]).split()[6:9])
    return [("flash", text, "expander, store and their part of the codec"),
            ("ram", data + bss, "the same")]


def measure_stack(objects: list[str]) -> Figure:
    """The deepest path in the compiler's call graph. The one table of pointers is the handlers'."""
    frames: dict[str, int] = {}
    calls: dict[str, set[str]] = {}
    for name in objects:
        graph = (BUILD / name).with_suffix(".ci").read_text()
        for function, size, kind in re.findall(r'title: "([^"]+)" .*\\n(\d+) bytes \((.+?)\)', graph):
            if kind != "static":
                sys.exit(f"{function} has a frame of no fixed size")
            frames[function] = int(size)
        for caller, callee in re.findall(r'sourcename: "([^"]+)" targetname: "([^"]+)"', graph):
            calls.setdefault(caller, set()).add(callee)
    calls["smpzone_expander_handle"] |= {name for name in frames if "smpzone_handle_" in name}

    def deepest(function: str) -> tuple[int, list[str]]:
        size, path = max((deepest(callee) for callee in calls.get(function, ())), default=(0, []))
        return frames.get(function, 0) + size, [function.split(":")[-1], *path]

    size, path = max(deepest(name) for name in entry_points())
    return "stack", size, f"bound from the call graph, by way of {path[1]}"


def main() -> int:
    BUILD.mkdir(parents=True, exist_ok=True)
    objects = compile_library()
    figures = run_in_qemu() + measure_size(objects) + [measure_stack(objects)]
    exceeded = False
    for kind, (title, limit) in LIMITS.items():
        rows = [(count, what) for which, count, what in figures if which == kind]
        worst = max(count for count, _ in rows)
        exceeded |= worst > limit
        print(f"{title}: {worst:,} of {limit:,}{'  EXCEEDED' if worst > limit else ''}")
        for count, what in rows:
            print(f"{count:>10,}  {what}")
    return int(exceeded)


if __name__ == "__main__":
    sys.exit(main())
