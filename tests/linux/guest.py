"""What tests do in the guest, and how one is declared."""
import json
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from machine import PATIENCE, Machine, Result, serving
from simulator import Simulator

T = TypeVar("T")
TAINTED_BY_WARNING = 1 << 9


def same(actual: T, expected: T) -> None:
    if actual != expected:
        raise AssertionError(f"got {actual!r}, not {expected!r}")


def eventually(look: Callable[[], T], expected: T) -> None:
    """The kernel learns of a change in its own time."""
    deadline = time.monotonic() + PATIENCE
    while (actual := look()) != expected and time.monotonic() < deadline:
        time.sleep(0.5)
    same(actual, expected)


def says(result: Result, *texts: str) -> None:
    """Each is in one of its outputs, wherever the lines break."""
    output = " ".join((result.out + result.err).split())
    for text in texts:
        if text not in output:
            raise AssertionError(f"no {text!r} in the output")


class Guest:
    def __init__(self, machine: Machine, simulator: Simulator) -> None:
        self.ctl = simulator.ctl
        self._machine = machine
        self._files = 0

    def expect(self, status: int, command: str) -> Result:
        result = self._machine.run(command)
        out = json.dumps(json.loads(result.out)) + "\n" if result.out.startswith("{") else result.out
        print(f"# {command}\n{out}{result.err}", end="", flush=True)
        same(result.status, status)
        return result

    def run(self, command: str) -> Result:
        return self.expect(0, command)

    def json(self, command: str, status: int = 0) -> Any:
        return json.loads(self.expect(status, f"{command} --json").out)

    def file(self, text: str) -> str:
        """The name of a new file, which the simulator's side and the guest can both read."""
        self._files += 1
        path = Path(f"file{self._files}.yaml")
        path.write_text(text)
        print(f"# cat {path}\n{text}", flush=True)
        return path.name

    def quietly(self, command: str) -> str:
        return self._machine.run(command).out

    def _by_address(self, links: str, pattern: str) -> dict[tuple[int, int], str]:
        """`pattern` finds a SAS device, its host's number, and the name wanted, in a link's target."""
        listing = self.quietly(f"ls -l {links}; grep -H . /sys/class/sas_device/*/sas_address")
        addresses = dict(re.findall(r"sas_device/([^/\s]+)/sas_address:(\w+)", listing))
        return {(int(host), int(addresses[device], 16)): name
                for device, host, name in re.findall(pattern, listing) if device in addresses}

    def nodes(self) -> dict[tuple[int, int], str]:
        """Each expander's name in /dev/bsg, by host number and SAS address."""
        return self._by_address("/sys/class/bsg", r"/(expander-(\d+):\d+)/bsg/(\S+)")

    def disks(self) -> dict[tuple[int, int], str]:
        """Each /dev/sdX, by host number and SAS address."""
        names = self._by_address("/sys/block", r"/(end_device-(\d+)[\d:]+)/target\S+/block/(sd\w+)")
        return {key: f"/dev/{name}" for key, name in names.items()}

    def readable(self) -> dict[tuple[int, int], str]:
        """The text of the last block of each disk that can be read, past every cache."""
        disks = self.disks()
        output = self.quietly(f"for disk in {' '.join(disks.values())}; do echo; echo -n $disk=; "
                              "dd if=$disk iflag=direct skip=16383 count=1; done")
        texts = dict(re.findall(r"^(/dev/\w+)=(.+)", output, re.MULTILINE))
        return {key: texts[disk] for key, disk in disks.items() if disk in texts}


@dataclass(frozen=True)
class Test:
    name: str
    topology: str
    options: tuple[str, ...]  # for `smpzone-sim run`
    run: Callable[[Path], None]  # given the image, inside the domain


def check(guest: Guest, body: Callable[[Guest], None]) -> None:
    try:
        body(guest)
        guest.run(f"test $(($(cat /proc/sys/kernel/tainted) & {TAINTED_BY_WARNING})) = 0")
    except AssertionError:
        guest.run("dmesg | tail -n 60")
        raise


def in_guest(topology: str, *options: str) -> Callable[[Callable[[Guest], None]], Test]:
    """Declares a test. It also fails if the kernel warns."""
    def declare(body: Callable[[Guest], None]) -> Test:
        def run(image: Path) -> None:
            simulator = Simulator()
            with serving(image, simulator) as machine:
                check(Guest(machine, simulator), body)
        return Test(body.__name__, topology, options, run)
    return declare
