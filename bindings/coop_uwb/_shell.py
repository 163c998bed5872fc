# SPDX-License-Identifier: GPL-2.0-or-later
"""The command coop-uwb, as pip installs it."""
import os
import sys
from pathlib import Path


def main() -> None:
    """Becomes the program that the wheel holds."""
    os.execv(Path(__file__).parent / "bin" / "coop-uwb", sys.argv)
