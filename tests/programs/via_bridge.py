#!/usr/bin/env python3
"""via_bridge.py NODE: a command for --via that passes frames to a simulated bsg node.

via_bridge.py NODE COMMAND...: runs COMMAND, with ./console a serial console to that node, which
echoes, and logs between its answers.
"""
import ctypes
import fcntl
import os
import struct
import subprocess
import sys
import threading

SG_IO = 0x2285
CRC = bytes(4)


def exchange(node: int, line: str) -> bytes:
    request = bytes.fromhex(line) + CRC
    command = ctypes.create_string_buffer(16)
    out = ctypes.create_string_buffer(request, len(request))
    response = ctypes.create_string_buffer(1028)
    sg_io_v4 = bytearray(160)
    struct.pack_into("iIIIQ", sg_io_v4, 0, ord("Q"), 0, 2, len(command), ctypes.addressof(command))
    struct.pack_into("IIIIQQ", sg_io_v4, 56, 0, len(out), 0, len(response),
                     ctypes.addressof(out), ctypes.addressof(response))
    try:
        fcntl.ioctl(node, SG_IO, sg_io_v4)
    except OSError:
        return b""
    unused: int = struct.unpack_from("i", sg_io_v4, 136)[0]
    return response.raw[:len(response) - unused - len(CRC)]


def be_console(node: int, terminal: int) -> None:
    pending = b""
    while True:
        *lines, pending = (pending + os.read(terminal, 4096)).split(b"\r")
        for line in lines:
            _, tag, request = line.decode().split()
            noise = f"{line.decode()}\r\nfan 2: 4100 rpm\r\nsmp: 0.0 41 00 02 00\r\n"
            answer = f"smp: {tag} {exchange(node, request).hex(' ').upper()}\r\n"
            os.write(terminal, (noise + answer).encode())


def main(path: str, *command: str) -> int:
    node = os.open(path, os.O_RDWR)
    if command:
        terminal, port = os.openpty()
        os.symlink(os.ttyname(port), "console")
        threading.Thread(target=be_console, args=(node, terminal), daemon=True).start()
        return subprocess.call(command)
    for line in sys.stdin:
        print(exchange(node, line).hex(), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
