# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds the wheel for pip. It needs only CMake, since --no-build-isolation installs no tools."""
import base64
import hashlib
import os
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any

VERSION = Path("VERSION").read_text().strip()
NAME = f"coop_uwb-{VERSION}"
METADATA = f"""Metadata-Version: 2.1
Name: coop-uwb
Version: {VERSION}
Summary: Cooperative ultra-wideband networks for ns-3
License: GPL-2.0-or-later
Requires-Python: >=3.9
Requires-Dist: numpy
Requires-Dist: pandas
"""


def install(root: Path) -> None:
    """Builds all into a folder as a wheel lays it out: the prefix is the package itself."""
    build = root.with_name("build")
    for words in (
            ["-S", ".", "-B", build, "-DCOOP_UWB_EXAMPLES=OFF", "-DCOOP_UWB_PYTHON_DIR=.",
             f"-DPython3_EXECUTABLE={sys.executable}"],
            ["--build", build, "--parallel", os.cpu_count() or 1,
             "--target", "coop-uwb-python", "coop-uwb-command"],
            ["--install", build, "--strip", "--prefix", root / "coop_uwb"]):
        subprocess.run(["cmake", *map(str, words)], check=True)


def write_metadata(root: Path, tag: str) -> Path:
    """Adds what describes the package, but for its list of files."""
    info = root / f"{NAME}.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(METADATA)
    (info / "WHEEL").write_text(
        f"Wheel-Version: 1.0\nGenerator: coop-uwb\nRoot-Is-Purelib: false\nTag: {tag}\n")
    (info / "entry_points.txt").write_text("[console_scripts]\ncoop-uwb = coop_uwb._shell:main\n")
    return info


def get_tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}-{sysconfig.get_platform().replace('-', '_')}"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Any = None) -> str:
    return write_metadata(Path(metadata_directory), get_tag()).name


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: Any = None) -> str:
    name = f"{NAME}-{get_tag()}.whl"
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(
            Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        root = Path(scratch, "root")
        install(root)
        record = f"{write_metadata(root, get_tag()).name}/RECORD"
        lines = [f"{record},,"]
        for path in sorted(filter(Path.is_file, root.rglob("*"))):
            wheel.write(path, path.relative_to(root))
            digest = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest())
            lines.append(f"{path.relative_to(root)},sha256={digest.decode().rstrip('=')},"
                         f"{path.stat().st_size}")
        wheel.writestr(record, "\n".join(lines) + "\n")
    return name
