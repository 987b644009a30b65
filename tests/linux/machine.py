#!/usr/bin/env python3
"""The guest, in QEMU, wired to the smpzone-sim that this process runs inside.

As a program, `machine.py IMAGE` puts the guest's shell on this terminal.
"""
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from relay import MEMORY_SIZE, Relay
from simulator import Simulator

PATIENCE = 180  # seconds: for the boot, for a command, and for the kernel to see a change
FIRST_HBA_SLOT = 0x10
HBAS_MAX = 16
# A crash ends QEMU. The last three spare an emulated processor what it is slow at.
KERNEL_OPTIONS = "console=ttyS0 loglevel=3 oops=panic panic=-1 no_timer_check mitigations=off cryptomgr.notests"


@contextmanager
def boot(image: Path, simulator: Simulator, mode: str, options: list[str],
         pass_fds: tuple[int, ...] = ()) -> Iterator["subprocess.Popen[bytes]"]:
    """Runs QEMU and the relay. The guest sees the current directory, read-only, as /share."""
    command = ["qemu-system-x86_64", "-accel", "tcg", "-m", "384", "-nodefaults", "-display", "none", "-no-reboot",
               "-kernel", str(image / "debian/vmlinux"), "-initrd", str(image / "initramfs"),
               "-append", f"{KERNEL_OPTIONS} -- {mode}",
               "-virtfs", "local,path=.,mount_tag=share,security_model=none,readonly=on,multidevs=remap", *options]
    for ending in signal.SIGTERM, signal.SIGHUP:  # unwind, so that QEMU is not left running
        signal.signal(ending, lambda number, frame: sys.exit(128 + number))
    with tempfile.TemporaryDirectory() as directory:
        relay = Relay(simulator, Path(directory))
        if len(relay.hbas) > HBAS_MAX:
            raise ValueError(f"the domain has {len(relay.hbas)} hosts; the guest has room for {HBAS_MAX}")
        for hba in relay.hbas:
            command += ["-object", f"memory-backend-file,id=hba{hba.number},mem-path={hba.memory},"
                                   f"size={MEMORY_SIZE},share=on",
                        "-device", f"ivshmem-plain,memdev=hba{hba.number},addr={FIRST_HBA_SLOT + hba.number:x}"]
        unmocked = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
        with subprocess.Popen(command, env=unmocked, pass_fds=pass_fds) as qemu:
            relaying = threading.Thread(target=relay.run, args=(qemu,))
            relaying.start()
            try:
                yield qemu
            finally:
                qemu.kill()
                relaying.join()


@dataclass(frozen=True)
class Result:
    status: int
    out: str
    err: str


class Machine:
    """Runs commands in the guest, through `serve` in its init."""

    def __init__(self, channel: socket.socket) -> None:
        channel.settimeout(PATIENCE)
        self._channel = channel
        self._answers = channel.makefile("rb")
        self._read_line()

    def _read_line(self) -> bytes:
        line = self._answers.readline()
        if not line:
            raise RuntimeError("the guest has stopped")
        return line

    def run(self, command: str) -> Result:
        """`command` is one line for the guest's shell."""
        self._channel.sendall(command.encode() + b"\n")
        status, *sizes = map(int, self._read_line().split())
        return Result(status, *(self._answers.read(size).decode(errors="backslashreplace") for size in sizes))


@contextmanager
def serving(image: Path, simulator: Simulator) -> Iterator[Machine]:
    """The console, which is silent unless the guest fails, goes to standard output."""
    ours, theirs = socket.socketpair()
    options = ["-serial", "stdio", "-chardev", f"socket,id=commands,fd={theirs.fileno()}",
               "-device", "virtio-serial,max_ports=2", "-device", "virtserialport,chardev=commands"]
    with ours, boot(image, simulator, "serve", options, (theirs.fileno(),)):
        theirs.close()
        yield Machine(ours)


def main() -> int:
    try:
        with boot(Path(sys.argv[1]), Simulator(), "shell", ["-serial", "mon:stdio"]) as qemu:
            return qemu.wait()
    except ValueError as error:
        print(f"tests/linux/shell: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
