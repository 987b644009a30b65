#!/usr/bin/env python3
"""Prints the firmware budgets beside their limits, and fails if one is exceeded.

A budget that is known to be missed fails only if the figure grows past the one recorded here.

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
GCC = ["arm-none-eabi-gcc", "-mcpu=cortex-m4", "-mthumb"]
LIMITS = {
    "step": ("Instructions in one request or poll step", 30_000),
    "broadcast": ("Instructions to route a Broadcast to all ports", 20_000),
    "late": ("Instructions in a request that comes before the poll for an expiry", None),
    "decision": ("Instructions in a connection decision", 40),
    "other": ("Instructions in other work", None),
    "flash": ("Bytes of flash", 15 * 1024),
    "option": ("Bytes of flash that an optional part adds", None),
    "ram": ("Bytes of data and bss", 0),
    "stack": ("Bytes of stack", 640),
    "state": ("Bytes of state, with 4 tables", 21 * 1024),
    "state-2": ("Bytes of state, with 2 tables", 12 * 1024),
}
# Budgets that plain code does not meet, and the figures that docs/performance.md gives for them.
MISSED = {"flash": 16_036}
OPTIONS = {
    "reloading": "smpzone_expander_reload",
    "rows in bands": "smpzone_expander_get_rows",
    "a Broadcast to all ports": "smpzone_expander_route_broadcast_all",
    "what an activate changes": r"smpzone_expander_get_(?:changes|saved_changes|staged_\w+)",
    "local authority": "smpzone_expander_(set_profile|set_password|break_lock)",
    "warm restart": "smpzone_expander_(export|import)",
    "route table": r"smpzone_routes_\w+",
    "storage self-test": r"smpzone_storage_\w+",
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
    worst: dict[tuple[str, str], int] = {}
    for kind, count, what in (line.split(maxsplit=2) for line in output.splitlines()):
        worst[kind, what] = max(int(count), worst.get((kind, what), 0))
    return [(kind, count, what) for (kind, what), count in worst.items()]


def exported(pattern: str, release: str = "") -> list[str]:
    """The functions of one version node, or of all."""
    text = (ROOT / "lib/smpzone.map").read_text()
    nodes = re.findall(rf"^SMPZONE_{release}.*?^}}", text, re.DOTALL | re.MULTILINE)
    return [match[1] for match in re.finditer(rf"\b({pattern});", "".join(nodes))]


CORE = exported(r"smpzone_expander_\w+", "0.1")
EVERYTHING = CORE + exported("|".join(OPTIONS.values()))


def link_arguments(functions: list[str]) -> list[str]:
    """Keeps what the functions need, without libc or the CRC."""
    return ["-nostdlib", "-Wl,--gc-sections,--unresolved-symbols=ignore-all,-e,smpzone_expander_init",
            *(f"-Wl,--require-defined={name}" for name in functions)]


def measure_size(objects: list[str]) -> list[Figure]:
    def size(functions: list[str]) -> list[int]:
        run([*GCC, *link_arguments(functions), *objects, "-o", "library.elf"])
        return [int(field) for field in run(["arm-none-eabi-size", "library.elf"]).split()[6:9]]

    core, everything = size(CORE)[0], size(EVERYTHING)
    return [("flash", core, "the expander's functions of release 0.1, and all that they need"),
            *(("option", size(CORE + exported(pattern))[0] - core, name)
              for name, pattern in OPTIONS.items()),
            ("option", everything[0] - core, "all of them"),
            ("ram", everything[1] + everything[2], "with every part")]


def measure_stack(graphs: list[Path], how: str) -> Figure:
    """The deepest path in the compiler's call graph. The one table of pointers is the handlers'."""
    frames: dict[str, int] = {}
    calls: dict[str, set[str]] = {}
    for graph in map(Path.read_text, graphs):
        for function, size, kind in re.findall(r'title: "([^"]+)" .*\\n(\d+) bytes \((.+?)\)', graph):
            if kind != "static":
                sys.exit(f"{function} has a frame of no fixed size")
            frames[function] = int(size)
        for caller, callee in re.findall(r'sourcename: "([^"]+)" targetname: "([^"]+)"', graph):
            calls.setdefault(caller, set()).add(callee)
    handlers = {name for name in frames if "smpzone_handle_" in name}
    if not handlers or not frames.keys() >= set(EVERYTHING):
        sys.exit(f"the call graph {how} lacks functions")
    calls["smpzone_expander_handle"] |= handlers

    def deepest(function: str) -> tuple[int, list[str]]:
        size, path = max((deepest(callee) for callee in calls.get(function, ())), default=(0, []))
        return frames.get(function, 0) + size, [function.split(":")[-1], *path]

    size, path = max(deepest(name) for name in EVERYTHING)
    return "stack", size, f"bound from the call graph {how}, by way of {path[1]}"


def measure_library() -> list[Figure]:
    flags = [*GCC, "-fcallgraph-info=su", *run(MAKE + ["print-SMPZONE_CFLAGS"]).split()]
    sources = run(MAKE + ["print-SMPZONE_SOURCES"]).split()
    objects = [f"{Path(source).stem}.o" for source in sources]
    run([*flags, "-c", *sources])
    run([*flags, "-flto", "-flto-partition=one", "-save-temps", *link_arguments(EVERYTHING), *sources,
         "-o", "whole.elf"])
    return [*measure_size(objects),
            measure_stack([(BUILD / name).with_suffix(".ci") for name in objects], "without -flto"),
            measure_stack(list(BUILD.glob("whole*ltrans*.ci")), "with -flto")]


def main() -> int:
    BUILD.mkdir(parents=True, exist_ok=True)
    figures = run_in_qemu() + measure_library()
    exceeded = False
    for kind, (title, limit) in LIMITS.items():
        rows = [(count, what) for which, count, what in figures if which == kind]
        worst = max(count for count, _ in rows)
        if limit is None:
            print(title)
        else:
            allowed = MISSED.get(kind, limit)
            exceeded |= worst > allowed
            verdict = "  EXCEEDED" if worst > allowed else "  MISSED" if worst > limit else ""
            recorded = f" (recorded: {allowed:,})" if kind in MISSED else ""
            print(f"{title}: {worst:,} of {limit:,}{verdict}{recorded}")
        for count, what in rows:
            print(f"{count:>10,}  {what}")
    return int(exceeded)


if __name__ == "__main__":
    sys.exit(main())
