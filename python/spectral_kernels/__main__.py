"""The command `kernels`, which is also `python -m spectral_kernels`."""
import signal
import sys

from ._library import run_as_program


def main() -> int:
    # Python's own handler would wait for the command to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_as_program(sys.argv)


if __name__ == "__main__":
    sys.exit(main())
