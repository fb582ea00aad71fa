"""Builds the wheel. pip calls the hooks of PEP 517 here, and scripts/package.sh runs this file on the library it made.

A wheel is a zip file with a few small lists in it. Writing it here means that building needs no Python package,
and so works on a cluster with no route to a package index.
"""
from __future__ import annotations

import base64
import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NAME = "spectral_kernels"
VERSION = re.findall("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text("utf-8"))[0]
TAG = f"py3-none-linux_{platform.machine()}"
METADATA = f"""Metadata-Version: 2.1
Name: spectral-kernels
Version: {VERSION}
Summary: Proved bounds on smeared spectral functions
License: MIT
Requires-Python: >=3.9
Requires-Dist: numpy
Provides-Extra: plot
Requires-Dist: matplotlib; extra == "plot"
"""


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(dist: Path) -> None:
    """Packs the Python sources with the library and header that lie in this folder."""
    sources, info = ROOT / "python" / NAME, f"{NAME}-{VERSION}.dist-info"
    files = {f"{NAME}/{path.relative_to(sources)}": path.read_bytes() for path in sorted(sources.rglob("*.py"))}
    parts = [sources / "py.typed", dist / "libkernels.so", dist / "kernels.h"]
    files.update({f"{NAME}/{path.name}": path.read_bytes() for path in parts})
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA.encode()
    files[f"{info}/entry_points.txt"] = f"[console_scripts]\nkernels = {NAME}.__main__:main\n".encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: {NAME}\nRoot-Is-Purelib: false\nTag: {TAG}\n".encode()
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    for old in dist.glob(f"{NAME}-*.whl"):
        old.unlink()
    with zipfile.ZipFile(dist / f"{NAME}-{VERSION}-{TAG}.whl", "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, content in {**files, f"{info}/RECORD": record.encode()}.items():
            wheel.writestr(name, content)


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    if sys.platform != "linux" or not shutil.which("dotnet"):
        raise SystemExit("Building spectral-kernels needs Linux, the .NET SDK 10 and a C compiler. "
                         "A wheel that was built elsewhere needs only Linux.")
    subprocess.run(["bash", ROOT / "scripts/package.sh"], check=True, env={**os.environ, "PYTHON": sys.executable})
    return Path(shutil.copy(ROOT / "artifacts/dist" / f"{NAME}-{VERSION}-{TAG}.whl", wheel_directory)).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"{NAME}-{VERSION}"
    listed = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    metadata = ROOT / "artifacts/PKG-INFO"
    metadata.parent.mkdir(exist_ok=True)
    metadata.write_text(METADATA, "utf-8")
    with tarfile.open(Path(sdist_directory) / f"{stem}.tar.gz", "w:gz") as archive:
        archive.add(metadata, f"{stem}/PKG-INFO")
        for name in listed.split("\0")[:-1]:
            archive.add(ROOT / name, f"{stem}/{name}")
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    write_wheel(Path(sys.argv[1]))
