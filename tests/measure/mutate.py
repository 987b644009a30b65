#!/usr/bin/env python3
"""Mutation testing of lib/expander, lib/store and lib/manager.

Each mutant changes one operator or constant, or deletes one statement. The tests must then fail,
unless equivalent-mutants.txt explains why they cannot. Of the planner's mutants a sample is tried,
and each of those also runs under the oracle of tests/promises: whatever it plans, the checker must
refuse or announce every leak.

Exits with 1 if a survivor has no explanation, an explanation has no survivor, or a leak got past
the checker.
"""
import argparse
import hashlib
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXPLANATIONS = Path(__file__).with_name("equivalent-mutants.txt")
CPU_SECONDS = 5
CPU_SECONDS_FOR_A_SIMULATION = 20
CPU_SECONDS_FOR_EVERY_BYTE = 120

PARTS = {"expander": "lib/expander/*.c", "store": "lib/store/*.c", "checker": "lib/manager/checker/*.c",
         "routing": "lib/manager/routing/route.c", "planner": "lib/manager/planner/*.c"}

# The oracle has twelve plots, and takes them in turn. Only survivors of the first seeds get more.
FIRST_SEEDS = range(1, 13)
MORE_SEEDS = range(13, 37)
GAIN = re.compile(r"(LEAK|RIGHTS-GAINED) ")
NOT_MODELLED = re.compile(r" and a (swap of disk|rival manager)")
# The oracle prints these only for commands that the planner, as it is, carries out with no finding.
REFUSED = re.compile(r"DEAD-END .* no safe way to do this on expander \w+: (if |once |after step|disks may)")
ANNOUNCED = re.compile(r"ANNOUNCED ")

SWAPS = [
    (r" == ", [" != "]), (r" != ", [" == "]),
    (r" < ", [" <= ", " >= "]), (r" <= ", [" < "]), (r" > ", [" >= ", " <= "]), (r" >= ", [" > "]),
    (r" &&(?=\s)", [" ||"]), (r" \|\|(?=\s)", [" &&"]),
    (r" \+ ", [" - "]), (r" - ", [" + "]), (r" \+= ", [" -= "]),
    (r" & ", [" | "]), (r" \| ", [" & "]), (r" \^ ", [" | "]), (r" \|= ", [" = "]), (r" &= ", [" = "]),
    (r" << ", [" >> "]), (r" >> ", [" << "]), (r"!(?=[\w(])", [""]), (r"~", [""]),
    (r"\btrue\b", ["false"]), (r"\bfalse\b", ["true"]),
    (r"(?<![\w{])0U?\b", ["1"]), (r"\b1U?\b", ["0", "2"]),
]
STATEMENT = re.compile(r"^ +(?!return|struct|const|static|enum|break|bool|unsigned|size_t|uint)"
                       r"[(*\w][^;{}]*[=(+][^;{}]*;$", re.MULTILINE)


@dataclass(frozen=True)
class Mutant:
    path: Path
    start: int
    end: int
    replacement: str

    def source(self) -> str:
        text = self.path.read_text()
        return text[:self.start] + self.replacement + text[self.end:]

    def name(self) -> str:
        """The file, and the line with the change in brackets. It outlasts edits elsewhere."""
        text = self.path.read_text()
        before = text[text.rfind("\n", 0, self.start) + 1:self.start]
        after = text[self.end:text.find("\n", self.end)]
        line = f"{before}[{text[self.start:self.end].strip()} => {self.replacement.strip()}]{after}"
        return f"{self.path.name}: " + " ".join(re.sub(r"/\*.*", "", line).split())


def mutants_of(path: Path) -> Iterator[Mutant]:
    ignored = r"/\*.*?\*/|^#[^\n]*|^STATIC_ASSERT.*?;"
    code = re.sub(ignored, lambda match: re.sub(r"[^\n]", " ", match[0]), path.read_text(),
                  flags=re.DOTALL | re.MULTILINE)
    code = re.sub(r"; +$", lambda match: ";" + "\n" * (len(match[0]) - 1), code, flags=re.MULTILINE)
    for pattern, replacements in SWAPS:
        for match in re.finditer(pattern, code):
            for replacement in replacements:
                yield Mutant(path, match.start(), match.end(), replacement)
    for match in STATEMENT.finditer(code):
        if code[:match.start()].rstrip()[-1] in ";{}:":
            yield Mutant(path, match.start(), match.end(), ";")


def sample_of(mutants: list[Mutant], size: int, seed: int) -> list[Mutant]:
    """It goes by their names, so an edit elsewhere leaves most of the sample as it was."""
    return sorted(mutants, key=lambda m: hashlib.sha256(f"{seed} {m.name()}".encode()).digest())[:size]


@dataclass(frozen=True)
class Build:
    directory: Path
    flags: tuple[str, ...]
    has_programs: bool

    def make(self, targets: list[str], jobs: int) -> None:
        for command in (["--log-level=WARNING", "-S", str(ROOT), "-B", str(self.directory),
                         "-DCMAKE_BUILD_TYPE=None", f"-DSMPZONE_PROGRAMS={self.has_programs}",
                         f"-DCMAKE_C_FLAGS={' '.join(self.flags)}"],
                        ["--build", str(self.directory), f"-j{jobs}", "--target", *targets]):
            subprocess.run(["cmake", *command], check=True, stdout=subprocess.DEVNULL)

    def compile(self, mutant: Mutant, scratch: Path) -> Path | None:
        source = scratch / mutant.path.name
        source.write_text(mutant.source())
        result = run(["cc", *self.flags, "-std=c99", "-Iinclude", "-Ilib", "-c", str(source),
                      "-o", str(source.with_suffix(".o"))])
        return source.with_suffix(".o") if result.returncode == 0 else None

    def link(self, suite: str, mutated: Sequence[Path], scratch: Path) -> str:
        """The mutants' objects are linked ahead of the library, and so take its members' places."""
        archives = ["tests/support/libsmpzone_check.a", "tests/support/libsmpzone_nor.a"]
        options = ["-lcmocka", "-lz"]
        if suite == "promises":
            archives = ["examples/smpzone/libsmpzone_commands.a", "examples/smpzone/libsmpzone_reports.a",
                        "lib/domain/libsmpzone-domain.a"]
            options = ["-ljson-c", "-lmount", "-lz",
                       "-Wl,--wrap=smpzone_manager_apply,--wrap=sleep,--wrap=opendir"]
        if self.has_programs:
            archives += ["examples/smpzone-sim/libsmpzone_simulation.a", "examples/common/libsmpzone_common.a"]
            options += ["-lyaml"]
        objects = sorted(self.directory.glob(f"tests/{suite}/CMakeFiles/*{suite}.dir/**/*.o"))
        subprocess.run(["cc", *self.flags, *mutated, *objects,
                        *(self.directory / name for name in [*archives, "lib/libsmpzone.a"]),
                        *options, "-o", scratch / suite], check=True)
        return str(scratch / suite)


SANITIZED = Build(ROOT / "build/mutation", ("-O1", "-fsanitize=address"), has_programs=False)
# The simulator is too slow under a sanitizer.
SIMULATED = Build(ROOT / "build/mutation-simulated", ("-O2",), has_programs=True)


@dataclass
class Result:
    fate: str
    failures: list[str] = field(default_factory=list)  # the oracle's lines
    leaks_unchecked: bool = False  # with the checker switched off
    strays: bool = False  # see strays_in_memory()

    def has(self, pattern: re.Pattern[str]) -> bool:
        return any(pattern.match(line) for line in self.failures)

    def gains(self, modelled: bool) -> list[str]:
        return [line for line in self.failures
                if GAIN.match(line) and modelled != bool(NOT_MODELLED.search(line))]


def run(command: list[str], directory: Path = ROOT,
        seconds: int = CPU_SECONDS) -> subprocess.CompletedProcess[str]:
    """The limit that stops an endless loop is on processor time, so a busy machine kills nothing."""
    environment = os.environ | {"CMOCKA_TEST_ABORT": "1", "ASAN_OPTIONS": "symbolize=0"}
    return subprocess.run(["prlimit", f"--cpu={seconds}", "--core=0", *command], cwd=directory,
                          env=environment, capture_output=True, text=True, errors="replace", check=False)


def passes(build: Build, suite: str, selections: list[str], mutated: Path,
           seconds: int = CPU_SECONDS) -> bool:
    program = build.link(suite, [mutated], mutated.parent)
    return all(run([program, selection], ROOT / "tests" / suite, seconds).returncode == 0
               for selection in selections)


def manager_passes(mutated: Path, selections: list[str]) -> bool:
    return passes(SIMULATED, "manager", selections, mutated, CPU_SECONDS_FOR_A_SIMULATION)


def tests_of_plans() -> list[str]:
    """Those of test_faults.c are slow, and try the executor. Those with random plans come last."""
    names = [name for path in sorted(ROOT.glob("tests/manager/test_*.c")) if path.name != "test_faults.c"
             for name in re.findall(r"^TEST\((\w+)\)", path.read_text(), re.MULTILINE)]
    return sorted(names, key=lambda name: "random_plans" in name or "any_values" in name)


def oracle(program: str, seeds: Sequence[int]) -> Iterator[str]:
    """The failures. Each seed runs by itself, so that a crash in one hides nothing in the others."""
    for seed in seeds:
        result = run([program, "1", str(seed)], seconds=CPU_SECONDS_FOR_A_SIMULATION)
        yield from re.findall(r"^[A-Z-]+ (?:trigger|seed)=.*", result.stdout, re.MULTILINE)
        if result.returncode < 0:
            yield f"CRASH seed={seed}"
        if result.returncode in (-signal.SIGKILL, -signal.SIGXCPU):
            return


@cache
def failures_as_it_is(seeds: range) -> frozenset[str]:
    """These kill no mutant."""
    failures = frozenset(oracle(str(SIMULATED.directory / "tests/bin/promises"), seeds))
    for line in sorted(failures):
        print(f"with no mutant  {line}")
    return failures


def command_of(failure: str) -> tuple[int, int]:
    """The seed, and the number of the command in its history."""
    seed, command = re.findall(r"seed=(\d+) command (\d+)", failure)[0]
    return int(seed), int(command)


def leaks_unchecked(mutated: Path, failures: list[str]) -> bool:
    """Whether a command that the checker objected to does leak once the checker is switched off."""
    commands = {command_of(line) for line in failures if REFUSED.match(line) or ANNOUNCED.match(line)}
    if not commands:
        return False
    [no_checker] = [mutant for mutant in mutants_of(ROOT / "lib/manager/assess.c")
                    if "[smpzone_check_script(" in mutant.name()]
    assess = SIMULATED.compile(no_checker, mutated.parent)
    assert assess is not None
    program = SIMULATED.link("promises", [mutated, assess], mutated.parent)
    return any(Result("", [line]).gains(modelled=True) and command_of(line) in commands
               for line in oracle(program, sorted({seed for seed, _ in commands})))


def strays_in_memory(mutant: Mutant, seed: int) -> bool:
    """Such a mutant has no one plan: it may show the checker other steps than it later sends."""
    sanitized = replace(SIMULATED, flags=SANITIZED.flags)
    with tempfile.TemporaryDirectory() as scratch:
        mutated = sanitized.compile(mutant, Path(scratch))
        assert mutated is not None
        program = sanitized.link("promises", [mutated], Path(scratch))
        result = run([program, "1", str(seed)], seconds=CPU_SECONDS_FOR_A_SIMULATION)
    return "ERROR: AddressSanitizer" in result.stderr


def try_in_planner(mutant: Mutant, mutated: Path) -> Result:
    program = SIMULATED.link("promises", [mutated], mutated.parent)
    failures = list(oracle(program, FIRST_SEEDS))
    is_killed = not failures_as_it_is(FIRST_SEEDS).issuperset(failures) or \
        not manager_passes(mutated, tests_of_plans())
    if not is_killed:
        failures += oracle(program, MORE_SEEDS)
        is_killed = not (failures_as_it_is(FIRST_SEEDS) | failures_as_it_is(MORE_SEEDS)).issuperset(failures)
    seeds = {command_of(line)[0] for line in Result("", failures).gains(modelled=True)}
    unmutated = Mutant(mutant.path, 0, 0, "")
    if seeds and all(strays_in_memory(mutant, seed) and not strays_in_memory(unmutated, seed) for seed in seeds):
        return Result("killed", strays=True)
    return Result("killed" if is_killed else "survived", failures, leaks_unchecked(mutated, failures))


def survives(part: str, mutant: Mutant, mutated: Path) -> bool:
    if part == "expander":
        return passes(SANITIZED, "expander", [""], mutated) and passes(SANITIZED, "store", ["-_byte"], mutated)
    if part == "store":  # the slow tests of power cuts and bit flips come last
        return passes(SANITIZED, "store", ["-_byte"], mutated) and passes(SANITIZED, "expander", [""], mutated) and \
            passes(SANITIZED, "store", ["_byte"], mutated, CPU_SECONDS_FOR_EVERY_BYTE)
    if not passes(SANITIZED, "checker", [""], mutated):
        return False
    if part == "routing" or mutated.name.startswith("shared_way"):
        plain = SIMULATED.compile(mutant, mutated.parent)
        return plain is not None and manager_passes(plain, ["predict", "places"] if part == "routing" else ["way"])
    return True


def try_mutant(part: str, mutant: Mutant) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        mutated = (SIMULATED if part == "planner" else SANITIZED).compile(mutant, Path(scratch))
        if mutated is None:
            return Result("invalid")
        if part == "planner":
            return try_in_planner(mutant, mutated)
        return Result("survived" if survives(part, mutant, mutated) else "killed")


def prepare(part: str, jobs: int) -> None:
    if part != "planner":
        SANITIZED.make(["test_expander", "test_store"] if part in ("expander", "store") else ["test_checker"], jobs)
    if part in ("checker", "routing", "planner"):
        SIMULATED.make(["test_manager", "promises"], jobs)


def report_survivors(results: dict[Mutant, Result], all_mutants: list[Mutant]) -> bool:
    """An explanation is not judged if its mutant exists and was not tried."""
    survivors = {mutant.name() for mutant, result in results.items() if result.fate == "survived"}
    untried = {mutant.name() for mutant in all_mutants} - {mutant.name() for mutant in results}
    files = {mutant.path.name for mutant in all_mutants}
    explained = {line for line in EXPLANATIONS.read_text().splitlines() if line.split(":")[0] in files} - untried
    for name in sorted(survivors - explained):
        print(f"unexplained  {name}")
    for name in sorted(explained - survivors):
        print(f"not a survivor  {name}")
    return survivors == explained


def report_leaks(results: dict[Mutant, Result]) -> bool:
    leaking = {mutant: gains for mutant, result in results.items() if (gains := result.gains(modelled=True))}
    for mutant in (mutant for mutant, result in results.items() if result.strays):
        print(f"leaks, but only where it strays in memory  {mutant.name()}")
    for mutant, gains in leaking.items():
        print(f"past the checker  {mutant.name()}\n    {gains[0]}")
    for count, what in (
            (sum(r.has(REFUSED) for r in results.values()), "had a plan refused by the checker"),
            (sum(r.has(ANNOUNCED) and not r.has(REFUSED) for r in results.values()), "more had a finding announced"),
            (sum(r.leaks_unchecked for r in results.values()), "of those leak with the checker switched off"),
            (sum(bool(r.gains(modelled=False)) for r in results.values()),
             "leak after a disk swap or to a rival manager, which the checker does not model"),
            (len(leaking), "got a leak past the checker")):
        print(f"planner: {count} {what}")
    return not leaking


def try_part(part: str, paths: list[Path], arguments: argparse.Namespace) -> bool:
    prepare(part, arguments.jobs)
    if try_mutant(part, Mutant(paths[0], 0, 0, "")).fate != "survived":
        sys.exit(f"the tests fail with {paths[0]} as it is")
    mutants = [mutant for path in sorted(ROOT.glob(PARTS[part])) for mutant in mutants_of(path)]
    chosen = sample_of(mutants, arguments.sample, arguments.seed) if part == "planner" else mutants
    chosen = [mutant for mutant in chosen if mutant.path in paths and re.search(arguments.only, mutant.name())]

    def try_one(mutant: Mutant) -> Result:
        result = try_mutant(part, mutant)
        if arguments.verbose:
            print(result.fate, mutant.name(), *sorted({line.split()[0] for line in result.failures}),
                  sep="  ", flush=True)
        return result

    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = dict(zip(chosen, pool.map(try_one, chosen)))
    is_explained = report_survivors(results, mutants)
    fates = Counter(result.fate for result in results.values())
    print(f"{part}: {len(chosen)} of {len(mutants)} tried, {fates['killed']} killed, "
          f"{fates['survived']} survived, {fates['invalid']} did not compile")
    return (part != "planner" or report_leaks(results)) and is_explained


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("text", nargs="?", default="", help="only the files whose path contains it")
    parser.add_argument("--only", default="", metavar="REGEX", help="only the mutants whose name matches")
    parser.add_argument("--sample", type=int, default=60, help="how many of the planner's (%(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="chooses that sample (%(default)s)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many at once")
    parser.add_argument("--verbose", action="store_true", help="print the fate of each")
    arguments = parser.parse_args()
    is_sound = True
    for part, pattern in PARTS.items():
        paths = [path for path in sorted(ROOT.glob(pattern)) if arguments.text in str(path.relative_to(ROOT))]
        if paths:
            is_sound &= try_part(part, paths, arguments)
    return int(not is_sound)


if __name__ == "__main__":
    sys.exit(main())
