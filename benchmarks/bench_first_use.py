"""Wall-clock time of a first command, with every cache empty, and of the second."""

import os
import tempfile
import time

from harness import run_codegain, show

LINES = (
    "check",
    "decode ccsds-conv --bits 10111010010010",
    "decode rs:7,3 --symbols 1,7,3,0,0,1,4",
    "simulate ccsds-concatenated --ebn0 2",
    "simulate ccsds-ldpc:1024 --ebn0 1",
    "simulate ccsds-turbo:1784,rate=1/2 --ebn0 0.5",
    "simulate ccsds-tc-ldpc:128,64,decoder=osd,level=2 --ebn0 2",
)


def main() -> None:
    for line in LINES:
        with tempfile.TemporaryDirectory() as folder:
            os.environ.update(NUMBA_CACHE_DIR=folder, CODEGAIN_CACHE_DIR=folder)
            seconds, said = [], False
            for _ in range(2):
                start = time.perf_counter()
                said |= "compiling" in run_codegain(line)
                seconds.append(time.perf_counter() - start)
        compiles = "says that it is compiling" if said else "compiles nothing"
        show(f"First `{line}`", f"{seconds[0]:.1f} s", f"{compiles}; then {seconds[1]:.1f} s")


if __name__ == "__main__":
    main()
