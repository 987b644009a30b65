#!/usr/bin/env python3
"""Checks the manual against the tree.

Each block of C or YAML must stand, letter for letter, in an example that the tests compile or run.
Each link, path, public name and test that a page mentions must exist.
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def texts(*patterns: str) -> list[str]:
    return [path.read_text() for pattern in patterns for path in ROOT.glob(pattern)]


QUOTED = {"c": texts("examples/*.c", "examples/firmware/**/*.c"), "yaml": texts("examples/domains/*")}
NAMES = set(re.findall(r"\w+", " ".join(texts("include/smpzone/*.h", "CMakeLists.txt", "lib/*/rev*.h"))))
TEST_HEAD = r"^TEST(?:\(|_SINCE\(\w+,\s+)(\w+)\)"
TESTS = set(re.findall(TEST_HEAD, "\n".join(texts("tests/*/*.c")), re.MULTILINE))


def claims(page: Path) -> Iterator[tuple[str, bool]]:
    text = page.read_text()
    for language, block in re.findall(r"^```(c|yaml)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        yield f"the block that starts {block[:40]!r}", any(block in file for file in QUOTED[language])
    for link in re.findall(r"\]\(([^)#]+)", text):
        yield f"the link {link}", (page.parent / link).exists()
    for path in re.findall(r"`((?:examples|tests|lib|fuzz|docs|include)/[\w./-]+)[` ]", text):
        yield f"the path {path}", (ROOT / path).exists()
    for path in re.findall(r"`((?:model|codec|expander|manager)/[\w/]+\.[ch])`", text):
        yield f"the path lib/{path}", (ROOT / "lib" / path).exists()
    for name in re.findall(r"`((?:smpzone|SMPZONE)_\w+)", text):
        yield f"the name {name}", name in NAMES
    for test in re.findall(r"\| `([a-z0-9]+(?:_[a-z0-9]+){4,})` \|$", text, re.MULTILINE):
        yield f"the test {test}", test in TESTS


def main() -> int:
    results = [(page, claim, holds) for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
               for claim, holds in claims(page)]
    failures = [f"{page.name}: {claim} is not in the tree" for page, claim, holds in results if not holds]
    print(*failures, f"{len(results) - len(failures)} passed, {len(failures)} failed", sep="\n")
    return int(bool(failures) or not results)


if __name__ == "__main__":
    sys.exit(main())
