"""`python -m catalog.cli` is the command `catalog`."""

from .main import main

main()
