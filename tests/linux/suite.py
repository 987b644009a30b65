#!/usr/bin/env python3
"""suite.py IMAGE [NAME]: runs each test in an empty directory, a new domain and a new guest."""
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import test_disks
import test_multipath
import test_openers
import test_shell
import test_sysfs
import test_zoning
from guest import Test

# The longest come first, so that the processors finish together.
TESTS = {test.name: test for module in (test_multipath, test_sysfs, test_openers, test_disks, test_zoning, test_shell)
         for test in vars(module).values() if isinstance(test, Test)}
TIME_LIMIT = 900  # seconds; a backstop behind each wait's own limit


def launch(image: Path, test: Test) -> bool:
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "topology.yaml").write_text(test.topology)
        result = subprocess.run(
            ["timeout", "--foreground", "--verbose", str(TIME_LIMIT),
             "smpzone-sim", "run", *test.options, "topology.yaml", "--",
             sys.executable, __file__, str(image), "--inside", test.name],
            cwd=directory, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    passed = result.returncode == 0
    log = result.stdout if not passed or os.environ.get("VERBOSE") else ""
    print(f"{'ok    ' if passed else 'FAILED'} {test.name} ({time.monotonic() - started:.0f} s)\n{log}",
          end="", flush=True)
    return passed


def main(image: Path, selection: str = "", name: str = "") -> int:
    if selection == "--inside":
        TESTS[name].run(image)
        return 0
    chosen = [test for test in TESTS.values() if selection in test.name]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda test: launch(image, test), chosen))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), *sys.argv[2:4]))
