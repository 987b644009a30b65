#!/usr/bin/env python3
"""attend.py [VERB ARGUMENT]... -- COMMAND...: runs a command, and acts at chosen points of it.

    await PATTERN   reads its output until there is a match, after that of the last await
    type LINE       on its terminal
    signal NAME     such as INT
    run COMMAND     in a shell, where it must succeed
    seek TEXT       prints whether that is in its writable memory

Its input is a terminal. Its output is a pipe that holds one write, so it is never more than two
writes past what was awaited; with --trace -, that is one frame. This prints the output and whether
the terminal is as it was, and exits with the command's status as a shell would give it.
"""
import fcntl
import os
import pty
import re
import select
import signal
import subprocess
import sys
import termios

PATIENCE_S = 60
LARGEST_MAPPING = 64 << 20  # only a sanitizer's shadow is larger, and that holds no data


class Attended:
    def __init__(self, command: list[str]) -> None:
        self.keyboard, self.terminal = pty.openpty()
        self.settings = termios.tcgetattr(self.terminal)
        self.pipe, writing_end = os.pipe2(os.O_DIRECT | os.O_CLOEXEC)
        fcntl.fcntl(self.pipe, fcntl.F_SETPIPE_SZ, 1)
        for number in signal.SIGINT, signal.SIGHUP, signal.SIGTERM:
            signal.signal(number, signal.SIG_DFL)  # whatever this was started with
        self.child = subprocess.Popen(
            command, stdin=self.terminal, stdout=writing_end, stderr=writing_end
        )
        os.close(writing_end)
        self.output = ""
        self.matched = 0

    def read(self) -> bool:
        if not select.select([self.pipe], [], [], PATIENCE_S)[0]:
            sys.exit("attend.py: the command hangs")
        data = os.read(self.pipe, 1 << 16)
        self.output += data.decode(errors="replace")
        return len(data) != 0

    def await_output(self, pattern: str) -> None:
        while not (match := re.compile(pattern).search(self.output, self.matched)):
            if not self.read():
                sys.exit(f"attend.py: the command ended without {pattern!r}")
        self.matched = match.end()

    def holds(self, text: bytes) -> bool:
        process = f"/proc/{self.child.pid}"
        with open(f"{process}/maps") as maps, open(f"{process}/mem", "rb", 0) as memory:
            for span, permissions, *_ in map(str.split, maps):
                start, end = (int(address, 16) for address in span.split("-"))
                if "w" in permissions and end - start <= LARGEST_MAPPING:
                    memory.seek(start)
                    if text in memory.read(end - start):
                        return True
        return False

    def act(self, verb: str, argument: str) -> None:
        if verb == "await":
            self.await_output(argument)
        elif verb == "type":
            os.write(self.keyboard, f"{argument}\n".encode())
        elif verb == "signal":
            self.child.send_signal(signal.Signals[f"SIG{argument}"])
        elif verb == "run":
            subprocess.run(argument, shell=True, check=True)
        elif verb == "seek":
            print(argument, "is in memory" if self.holds(argument.encode()) else "is not in memory")
        else:
            sys.exit(f"attend.py: there is no verb {verb!r}")

    def finish(self) -> int:
        while self.read():
            pass
        status = self.child.wait()
        is_same = termios.tcgetattr(self.terminal) == self.settings
        print("the terminal is as it was" if is_same else "the terminal was left changed")
        return status if status >= 0 else 128 - status


def main() -> int:
    end = sys.argv.index("--")
    attended = Attended(sys.argv[end + 1 :])
    try:
        for verb, argument in zip(sys.argv[1:end:2], sys.argv[2:end:2]):
            attended.act(verb, argument)
        return attended.finish()
    finally:
        attended.child.kill()
        print(attended.output)


if __name__ == "__main__":
    sys.exit(main())
