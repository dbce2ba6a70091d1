"""Runs each file that standard input names as a program, and ends its output with a NUL and a status."""

import runpy
import sys

for file in sys.stdin.read().splitlines():
    try:
        runpy.run_path(file, run_name="__main__")
    except Exception as error:
        print(f"{error!r}\0" + "1", end="")
    else:
        print("\0" + "0", end="")
