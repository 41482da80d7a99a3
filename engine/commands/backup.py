"""Copy the store to one file, even while the server runs."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..runs.backups import back_up
from ..runs.store import Store


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("target", type=Path, metavar="TARGET", help="a new file, or a folder for a dated file")


def run(options: Namespace) -> int:
    """Write the backup and print its path."""
    print(back_up(Store(), options.target))
    return 0
