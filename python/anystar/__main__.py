"""The `anystar` command."""

import signal
import sys

from anystar import _native


def main() -> int:
    """Runs the command line, and returns its exit status."""
    # The program handles Ctrl-C itself, or ends by it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # `compare` starts this file again. With `-m`, a module in the user's folder could take its place.
    return _native.main(["anystar", *sys.argv[1:]], sys.executable, ["-P", __file__], _native.__file__)


if __name__ == "__main__":
    sys.exit(main())
