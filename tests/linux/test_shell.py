"""The guest's shell, as a person would use it."""
import os
import select
import subprocess
import sys
from pathlib import Path

from cascade import SHELF, WIDE
from guest import Test, same
from machine import PATIENCE


def read_until(descriptor: int, text: str) -> None:
    seen = b""
    while text.encode() not in seen:
        if not select.select([descriptor], [], [], PATIENCE)[0] or not (more := os.read(descriptor, 4096)):
            raise AssertionError(f"no {text!r} in {seen!r}")
        seen += more


def use_the_shell(image: Path) -> None:
    with subprocess.Popen([sys.executable, Path(__file__).with_name("machine.py"), image], bufsize=0,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as shell:
        assert shell.stdin and shell.stdout
        try:
            read_until(shell.stdout.fileno(), "guest:/share# ")
            shell.stdin.write(b"smpzone list\n")
            read_until(shell.stdout.fileno(), f"{SHELF:#x}")
            shell.stdin.write(b"exit\n")
            same(shell.wait(PATIENCE), 0)
        finally:
            shell.terminate()


# The guest cannot use SATA disks, but people's topologies have them.
SHELL = Test("the_shell_runs_smpzone_and_ends", WIDE.replace("device: sas", "device: sata", 1), (), use_the_shell)
