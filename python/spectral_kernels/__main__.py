"""`python -m spectral_kernels` is the command `kernels`."""
import signal
import sys

from ._library import run_as_program

if __name__ == "__main__":
    # Python's own handler would wait for the command to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_as_program(sys.argv))
