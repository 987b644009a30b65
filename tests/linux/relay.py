"""The wire between the guest's HBAs and the simulator, which judges every connection."""
import ctypes
import mmap
import subprocess
import time
from pathlib import Path

from simulator import Host, Simulator
from targets import IllegalRequest, Target

PHYS_MAX = 16
DATA_MAX = 65536
MEMORY_SIZE = 1 << 20
STATUS_INTERVAL = 0.02

DONE, CHECK_CONDITION = 0, 1
REJECTIONS = {"zone-violation": 2, "retry": 3, "no-destination": 4}


class Mailbox(ctypes.Structure):
    """See driver/mailbox.h."""
    _fields_ = [("sas_address", ctypes.c_uint64), ("attached", ctypes.c_uint64 * PHYS_MAX),
                ("phy_count", ctypes.c_uint32), ("broadcasts", ctypes.c_uint32),
                ("destination", ctypes.c_uint64), ("busy", ctypes.c_uint32), ("is_smp", ctypes.c_uint32),
                ("lun", ctypes.c_uint32), ("outcome", ctypes.c_uint32), ("length", ctypes.c_uint32),
                ("cdb", ctypes.c_uint8 * 16), ("data", ctypes.c_uint8 * DATA_MAX)]


class Hba:
    def __init__(self, number: int, host: Host, directory: Path) -> None:
        if len(host.attached) > PHYS_MAX:
            raise ValueError(f"host {host.name} has {len(host.attached)} phys; the guest's HBA has {PHYS_MAX}")
        self.number = number
        self.name = host.name
        self.memory = directory / f"hba{number}"
        with self.memory.open("w+b") as file:
            file.truncate(MEMORY_SIZE)
            self.mailbox = Mailbox.from_buffer(mmap.mmap(file.fileno(), MEMORY_SIZE))
        self.mailbox.sas_address = host.address
        self.mailbox.phy_count = len(host.attached)
        self.update(host)

    def update(self, host: Host) -> None:
        for phy, address in enumerate(host.attached[:self.mailbox.phy_count]):
            self.mailbox.attached[phy] = address
        self.mailbox.broadcasts = host.broadcasts


class Relay:
    """One HBA for each host of the domain. They share the disks, as do the two ports of one disk."""

    def __init__(self, simulator: Simulator, directory: Path) -> None:
        self.hbas = [Hba(number, host, directory) for number, host in enumerate(simulator.hosts())]
        self._simulator = simulator
        self._by_serial: dict[str, Target] = {}
        self._by_address: dict[int, Target] = {}

    def _target(self, hba: Hba, address: int) -> Target | None:
        if address not in self._by_address:
            for port, serial in self._simulator.serials(hba.number).items():
                target = Target(serial, self._simulator.ctl(f"luns {port:#018x}"))
                self._by_address[port] = self._by_serial.setdefault(serial, target)
        return self._by_address.get(address)

    def _answer(self, hba: Hba) -> tuple[int, bytes]:
        mailbox = hba.mailbox
        data = ctypes.string_at(mailbox.data, mailbox.length)
        if mailbox.is_smp and (response := self._simulator.smp(hba.number, mailbox.destination, data)):
            return DONE, response
        [verdict] = self._simulator.ctl(f"open {hba.name} {mailbox.destination:#018x}")
        if verdict != "accept":
            return REJECTIONS[verdict], b""
        if mailbox.is_smp or not (target := self._target(hba, mailbox.destination)):
            return REJECTIONS["no-destination"], b""
        try:
            return DONE, target.execute(mailbox.lun, bytes(mailbox.cdb), data)
        except IllegalRequest as refusal:
            return CHECK_CONDITION, refusal.sense

    def _serve(self, hba: Hba) -> None:
        hba.mailbox.outcome, data = self._answer(hba)
        ctypes.memmove(hba.mailbox.data, data, len(data))
        hba.mailbox.length = len(data)
        hba.mailbox.busy = 0

    def run(self, qemu: "subprocess.Popen[bytes]") -> None:
        """Serves until QEMU ends. A failure here ends it, so that nothing waits for the guest."""
        updated = 0.0
        try:
            while qemu.poll() is None:
                for hba in self.hbas:
                    if hba.mailbox.busy:
                        self._serve(hba)
                if time.monotonic() > updated + STATUS_INTERVAL:
                    for hba, host in zip(self.hbas, self._simulator.hosts()):
                        hba.update(host)
                    updated = time.monotonic()
                time.sleep(0.001)
        finally:
            qemu.kill()
