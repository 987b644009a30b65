#!/usr/bin/env python3
"""Mutation testing of lib/expander and lib/store.

Usage: tests/measure/mutate.py [TEXT]    (only the files whose path contains TEXT)

Each mutant changes one operator or constant, or deletes one statement. The unit tests must then
fail, unless equivalent-mutants.txt explains why they cannot. Exits with 1 if a survivor has no
explanation, or an explanation has no survivor.
"""
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build/mutation"
EXPLANATIONS = Path(__file__).with_name("equivalent-mutants.txt")
FLAGS = ["-O1", "-fsanitize=address"]
CPU_SECONDS = 5
CPU_SECONDS_FOR_EVERY_BYTE = 120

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


def succeeds(command: list[str], directory: Path = ROOT, seconds: int = CPU_SECONDS) -> bool:
    """The limit that stops an endless loop is on processor time, so a busy machine kills nothing."""
    environment = os.environ | {"CMOCKA_TEST_ABORT": "1", "ASAN_OPTIONS": "symbolize=0"}
    return subprocess.run(["prlimit", f"--cpu={seconds}", "--core=0", *command], cwd=directory,
                          env=environment, capture_output=True, check=False).returncode == 0


def fate_of(mutant: Mutant) -> str:
    """The mutant's object is linked ahead of the library, and so takes its member's place."""
    with tempfile.TemporaryDirectory() as scratch:
        source, program = Path(scratch, "mutant.c"), f"{scratch}/test"
        source.write_text(mutant.source())
        if not succeeds(["cc", *FLAGS, "-std=c99", "-Iinclude", "-Ilib", "-c", str(source),
                         "-o", f"{scratch}/mutant.o"]):
            return "invalid"
        # The slow tests of power cuts and bit flips are for the store's own mutants, and come last.
        in_store = mutant.path.parent.name == "store"
        runs = [("store", "-_byte"), ("store", "_byte")] if in_store else [("expander", ""), ("store", "-_byte")]
        for suite, selection in runs:
            objects = [str(path) for path in sorted(BUILD.glob(f"tests/{suite}/**/*.o"))]
            libraries = [str(BUILD / name) for name in (
                "tests/support/libsmpzone_check.a", "tests/support/libsmpzone_nor.a", "lib/libsmpzone.a")]
            subprocess.run(["cc", *FLAGS, f"{scratch}/mutant.o", *objects, *libraries, "-lcmocka",
                            "-lz", "-o", program], check=True)
            seconds = CPU_SECONDS_FOR_EVERY_BYTE if selection == "_byte" else CPU_SECONDS
            if not succeeds([program, selection], ROOT / "tests" / suite, seconds):
                return "killed"
    return "survived"


def main() -> int:
    subprocess.run(["cmake", "--log-level=WARNING", "-S", ROOT, "-B", BUILD, "-DCMAKE_BUILD_TYPE=None",
                    "-DSMPZONE_PROGRAMS=OFF", f"-DCMAKE_C_FLAGS={' '.join(FLAGS)}"], check=True)
    subprocess.run(["cmake", "--build", BUILD, "-j2", "--target", "test_expander", "test_store"],
                   check=True, stdout=subprocess.DEVNULL)
    paths = [path for part in ("expander", "store") for path in sorted(ROOT.glob(f"lib/{part}/*.c"))
             if "".join(sys.argv[1:]) in str(path.relative_to(ROOT))]
    for path in paths:
        if fate_of(Mutant(path, 0, 0, "")) != "survived":
            sys.exit(f"the tests fail with {path} as it is")
    mutants = [mutant for path in paths for mutant in mutants_of(path)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        fates = list(pool.map(fate_of, mutants))

    survivors = {mutant.name() for mutant, fate in zip(mutants, fates) if fate == "survived"}
    explained = {line for line in EXPLANATIONS.read_text().splitlines()
                 if line.split(":")[0] in {path.name for path in paths}}
    for name in sorted(survivors - explained):
        print(f"unexplained  {name}")
    for name in sorted(explained - survivors):
        print(f"not a survivor  {name}")
    print(f"{fates.count('killed')} killed, {fates.count('survived')} survived, "
          f"{fates.count('invalid')} did not compile")
    return int(survivors != explained)


if __name__ == "__main__":
    sys.exit(main())
