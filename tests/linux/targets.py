"""SCSI targets: just enough of a disk, a tape drive, a changer and an enclosure for Linux to use them."""
import struct

BLOCK = 512
BLOCKS = 16384

TEST_UNIT_READY, INQUIRY, READ_CAPACITY_10, READ_10, WRITE_10 = 0x00, 0x12, 0x25, 0x28, 0x2A
MODE_SENSE_6, SYNCHRONIZE_CACHE_10, REPORT_LUNS = 0x1A, 0x35, 0xA0


class IllegalRequest(Exception):
    INVALID_OPCODE, LBA_OUT_OF_RANGE, INVALID_FIELD, NO_SUCH_LUN = 0x20, 0x21, 0x24, 0x25

    def __init__(self, code: int) -> None:
        self.sense = bytes([0x70, 0, 0x05, 0, 0, 0, 0, 10, 0, 0, 0, 0, code, 0, 0, 0, 0, 0])


class Unit:
    """An enclosure, and what any logical unit has in common with one."""
    device_type = 0x0D
    model = b"SIM ENCLOSURE"

    def __init__(self, serial: str, lun: int) -> None:
        self.serial = serial
        self._name = (int(serial, 16) + (lun << 32)).to_bytes(8, "big")

    def _inquiry(self, cdb: bytes) -> bytes:
        if not cdb[1] & 1:
            return bytes([self.device_type, 0, 5, 2, 31, 0, 0, 2]) + b"SMPZONE " + self.model.ljust(16) + b"0001"
        pages = {0x00: bytes([0x00, 0x80, 0x83]), 0x80: self.serial.encode(),
                 0x83: bytes([1, 3, 0, 8]) + self._name}
        if cdb[2] not in pages:
            raise IllegalRequest(IllegalRequest.INVALID_FIELD)
        return bytes([self.device_type, cdb[2], 0, len(pages[cdb[2]])]) + pages[cdb[2]]

    def execute(self, cdb: bytes, data: bytes) -> bytes:
        """The data that come back; the HBA cuts them to its buffer."""
        if cdb[0] == TEST_UNIT_READY:
            return b""
        if cdb[0] == INQUIRY:
            return self._inquiry(cdb)
        raise IllegalRequest(IllegalRequest.INVALID_OPCODE)


class Tape(Unit):
    device_type = 0x01
    model = b"SIM TAPE"


class Changer(Unit):
    device_type = 0x08
    model = b"SIM CHANGER"


class Disk(Unit):
    """Until it is written, each block has a line with the disk's serial and the block's number."""
    device_type = 0x00
    model = b"SIM DISK"

    def __init__(self, serial: str, lun: int) -> None:
        super().__init__(serial, lun)
        self._written: dict[int, bytes] = {}

    def block(self, number: int) -> bytes:
        return self._written.get(number) or f"{self.serial} block {number}\n".encode().ljust(BLOCK, b"\0")

    def execute(self, cdb: bytes, data: bytes) -> bytes:
        if cdb[0] == READ_CAPACITY_10:
            return struct.pack(">II", BLOCKS - 1, BLOCK)
        if cdb[0] == MODE_SENSE_6:
            return bytes([23, 0, 0, 0, 0x08, 18]) + bytes(18)  # the caching page: no write cache
        if cdb[0] == SYNCHRONIZE_CACHE_10:
            return b""
        if cdb[0] not in (READ_10, WRITE_10):
            return super().execute(cdb, data)
        first, count = struct.unpack_from(">IxH", cdb, 2)
        if first + count > BLOCKS:
            raise IllegalRequest(IllegalRequest.LBA_OUT_OF_RANGE)
        if cdb[0] == READ_10:
            return b"".join(map(self.block, range(first, first + count)))
        self._written.update({first + i: data[i * BLOCK:(i + 1) * BLOCK] for i in range(count)})
        return b""


class Target:
    """What one SAS address leads to. `kinds` are the simulator's words for its LUNs."""

    def __init__(self, serial: str, kinds: list[str]) -> None:
        classes: dict[str, type[Unit]] = {"disk": Disk, "tape": Tape, "changer": Changer, "enclosure": Unit}
        self._units = [classes[kind](serial, lun) for lun, kind in enumerate(kinds)]

    def execute(self, lun: int, cdb: bytes, data: bytes) -> bytes:
        count = len(self._units)
        if cdb[0] == REPORT_LUNS:
            return struct.pack(">I4x", 8 * count) + b"".join(struct.pack(">H6x", each) for each in range(count))
        if lun >= count:
            raise IllegalRequest(IllegalRequest.NO_SUCH_LUN)
        return self._units[lun].execute(cdb, data)
