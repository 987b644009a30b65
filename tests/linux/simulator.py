"""The smpzone-sim that this process runs inside: its verbs, and SMP through its mock bsg nodes."""
import ctypes
import fcntl
import os
import struct
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path

SG_IO = 0x2285
FRAME_MAX = 1028
CRC = bytes(4)


@dataclass(frozen=True)
class Host:
    name: str
    address: int
    broadcasts: int
    attached: list[int]  # the expander on each phy, or 0 while that link is down


class Simulator:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._ctl = subprocess.Popen(["smpzone-sim", "ctl", "-"], text=True, start_new_session=True,
                                     stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._nodes: dict[tuple[int, int], Path] = {}
        for path in Path("/sys/class/sas_device").glob("expander-*"):
            host = int(path.name.removeprefix("expander-").partition(":")[0])
            self._nodes[host, int((path / "sas_address").read_text(), 16)] = Path("/dev/bsg", path.name)

    def ctl(self, verb: str) -> list[str]:
        """The lines that a verb prints."""
        assert self._ctl.stdin and self._ctl.stdout
        with self._lock:
            print(verb, file=self._ctl.stdin, flush=True)
            lines: list[str] = []
            while (line := self._ctl.stdout.readline()) != "ok\n":
                if not line or line.startswith("error"):
                    raise RuntimeError(f"smpzone-sim ctl {verb}: {line or 'no answer'}")
                lines.append(line.rstrip("\n"))
        return lines

    def hosts(self) -> list[Host]:
        return [Host(name, int(address, 16), int(broadcasts), [int(phy.replace("-", "0"), 16) for phy in phys])
                for name, address, broadcasts, *phys in map(str.split, self.ctl("hosts"))]

    def smp(self, host: int, expander: int, request: bytes) -> bytes | None:
        """The response, if there is one. Both frames have room for a CRC."""
        if (host, expander) not in self._nodes:
            return None
        command = ctypes.create_string_buffer(16)
        out = ctypes.create_string_buffer(request, len(request))
        response = ctypes.create_string_buffer(FRAME_MAX)
        sg_io_v4 = bytearray(160)
        struct.pack_into("iIIIQ", sg_io_v4, 0, ord("Q"), 0, 2, len(command), ctypes.addressof(command))
        struct.pack_into("IIIIQQ", sg_io_v4, 56, 0, len(out), 0, len(response),
                         ctypes.addressof(out), ctypes.addressof(response))
        node = os.open(self._nodes[host, expander], os.O_RDWR)
        try:
            fcntl.ioctl(node, SG_IO, sg_io_v4)
        except OSError:
            return None
        finally:
            os.close(node)
        return response.raw

    def serials(self, host: int) -> dict[int, str]:
        """Of what is attached to the expanders that a host reaches, by address, whatever its zone."""
        found = {}
        for expander in [address for number, address in self._nodes if number == host]:
            general = self.smp(host, expander, bytes([0x40, 0x00, 0, 0]) + CRC)
            for phy in range(general[9] if general else 0):
                discover = self.smp(host, expander, bytes([0x40, 0x10, 0x1D, 2, 0, 0, 0, 0, 1, phy, 0, 0]) + CRC)
                if discover and discover[2] == 0 and discover[12] & 0x70:
                    address, name = (int.from_bytes(discover[at:at + 8], "big") for at in (24, 52))
                    found[address] = f"{name or address:016x}"
        return found
