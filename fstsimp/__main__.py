"""Run the command line as ``python -m fstsimp``."""

from fstsimp.cli import main

if __name__ == "__main__":
    main()
