"""Builds the wheel. pip calls the hooks of PEP 517 here, and scripts/package.sh runs this file on the library it made.

A wheel is a zip file with a few small lists in it. Writing it here means that building needs no Python package,
and so works on a cluster with no route to a package index.
"""
from __future__ import annotations

import base64
import configparser
import hashlib
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NAME = "spectral_kernels"
VERSION = re.findall("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text("utf-8"))[0]

# Every manylinux system has these, and the oldest that has all our processors has glibc 2.17.
GLIBC_FILE = r"lib(c|m|dl|rt|pthread)\.so\.\d|ld-linux-[\w-]+\.so\.\d"
OLDEST_GLIBC = 17
PROCESSORS = {"Advanced Micro Devices X86-64": "x86_64", "AArch64": "aarch64"}


def table(name: str) -> dict[str, Any]:
    """A table of pyproject.toml. Python has no reader of TOML before 3.11, and many clusters have 3.9."""
    file = configparser.ConfigParser(interpolation=None, strict=False)
    file.read(ROOT / "pyproject.toml", "utf-8")
    return {key: json.loads(value) for key, value in file[name].items()}


def metadata() -> bytes:
    project = table("project")
    lines = ["Metadata-Version: 2.4", f"Name: {project['name']}", f"Version: {VERSION}",
             f"Summary: {project['description']}", f"License-Expression: {project['license']}",
             f"Requires-Python: {project['requires-python']}", "Description-Content-Type: text/markdown"]
    lines += [f"License-File: {name}" for name in project["license-files"]]
    lines += [f"Requires-Dist: {need}" for need in project["dependencies"]]
    for extra, needs in table("project.optional-dependencies").items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    return "\n".join([*lines, "", (ROOT / project["readme"]).read_text("utf-8")]).encode()


def linux_tag(listing: str) -> str:
    """The platform of a library, from what readelf lists. It is manylinux only if it needs nothing but glibc."""
    processor = PROCESSORS.get(re.findall("Machine: +(.*)", listing)[0], platform.machine())
    files = re.findall(r"\(NEEDED\).*\[(.*)\]", listing)
    versions = re.findall(r"Name: (\S+)", listing)
    minors = [int(found[1]) for version in versions if (found := re.match(r"GLIBC_2\.(\d+)", version))]
    if minors and len(minors) == len(versions) and all(re.fullmatch(GLIBC_FILE, file) for file in files):
        return f"manylinux_2_{max(OLDEST_GLIBC, *minors)}_{processor}"
    return f"linux_{processor}"


def platform_tag(library: Path) -> str:
    if platform.system() == "Darwin":
        return f"macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    readelf = ["readelf", "--wide", "--file-header", "--dynamic", "--version-info", str(library)]
    return linux_tag(subprocess.check_output(readelf, text=True, env={**os.environ, "LC_ALL": "C"}))


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(dist: Path) -> None:
    """Packs the Python sources with the library and header that lie in this folder."""
    sources, info = ROOT / "python" / NAME, f"{NAME}-{VERSION}.dist-info"
    tag = f"py3-none-{platform_tag(dist / 'libkernels.so')}"
    scripts = "".join(f"{name} = {function}\n" for name, function in table("project.scripts").items())
    files = {f"{NAME}/{path.relative_to(sources)}": path.read_bytes() for path in sorted(sources.rglob("*.py"))}
    parts = [sources / "py.typed", dist / "libkernels.so", dist / "kernels.h"]
    files.update({f"{NAME}/{path.name}": path.read_bytes() for path in parts})
    files.update({f"{info}/licenses/{name}": (ROOT / name).read_bytes() for name in table("project")["license-files"]})
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/entry_points.txt"] = f"[console_scripts]\n{scripts}".encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: {NAME}\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    for old in dist.glob(f"{NAME}-*.whl"):
        old.unlink()
    with zipfile.ZipFile(dist / f"{NAME}-{VERSION}-{tag}.whl", "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, content in {**files, f"{info}/RECORD": record.encode()}.items():
            wheel.writestr(name, content)


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    if platform.system() == "Windows":
        raise SystemExit("The native library of spectral-kernels cannot be built for Windows. Use WSL.")
    if not shutil.which("dotnet"):
        raise SystemExit("Building spectral-kernels needs the .NET SDK 10 and a C compiler. "
                         "A wheel that was built elsewhere needs neither.")
    subprocess.run(["bash", ROOT / "scripts/package.sh"], check=True, env={**os.environ, "PYTHON": sys.executable})
    [wheel] = (ROOT / "artifacts/dist").glob(f"{NAME}-*.whl")
    return Path(shutil.copy(wheel, wheel_directory)).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"{NAME}-{VERSION}"
    listed = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    info = ROOT / "artifacts/PKG-INFO"
    info.parent.mkdir(exist_ok=True)
    info.write_bytes(metadata())
    with tarfile.open(Path(sdist_directory) / f"{stem}.tar.gz", "w:gz") as archive:
        archive.add(info, f"{stem}/PKG-INFO")
        for name in listed.split("\0")[:-1]:
            archive.add(ROOT / name, f"{stem}/{name}")
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    write_wheel(Path(sys.argv[1]))
