# Reporting an exception on standard error, by its last line.

import sys


def print_exc() -> None:
    print(_exception_line(_current_exception()), file=sys.stderr)
