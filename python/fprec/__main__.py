"""The command `fprec`."""

import sys

from fprec import _native


def main() -> int:
    """Runs the command line, and returns its exit status."""
    return _native.command(["fprec", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
