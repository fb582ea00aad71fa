"""The wheel says what it holds and needs, and builds for different processors accept each other's proofs."""
import importlib.metadata
import importlib.util
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import COMMAND, EXAMPLES, ROOT, command

import spectral_kernels as sk

spec = importlib.util.spec_from_file_location("build_backend", ROOT / "python/build_backend.py")
backend = importlib.util.module_from_spec(spec)
spec.loader.exec_module(backend)

INSTALLED = importlib.metadata.distribution("spectral-kernels")
PACKAGE = Path(sk.__file__).parent
CROSS = os.environ.get("KERNELS_CROSS")


def test_the_wheel_holds_every_module():
    def modules(folder):
        return {path.relative_to(folder) for path in folder.rglob("*.py")}

    assert modules(PACKAGE) == modules(ROOT / "python/spectral_kernels")


def test_the_second_checker_runs_from_the_wheel():
    command("bound", EXAMPLES / "band.csv", "--target", "gaussian(x,1)", "--at", 1, "--output", "result.json")
    run = subprocess.run([sys.executable, "-m", "spectral_kernels.audit", "result.json"], capture_output=True)
    assert run.returncode == 0 and b"2 finite claim(s) proved" in run.stdout


def test_the_metadata_are_those_of_the_project_table():
    project = pytest.importorskip("tomllib").loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    fields = {"name": "Name", "description": "Summary", "license": "License-Expression",
              "requires-python": "Requires-Python", "license-files": "License-File"}
    for key, field in fields.items():
        value = project.pop(key)
        assert INSTALLED.metadata.get_all(field) == (value if isinstance(value, list) else [value])
    extras = project.pop("optional-dependencies")
    optional = [f'{need}; extra == "{extra}"' for extra, needs in extras.items() for need in needs]
    assert INSTALLED.requires == project.pop("dependencies") + optional
    assert {point.name: point.value for point in INSTALLED.entry_points} == project.pop("scripts")
    assert set(project) == {"dynamic", "readme"}, "the backend leaves these keys out"


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_the_tag_names_the_newest_glibc_that_the_library_names():
    newest = max(map(int, re.findall(rb"\0GLIBC_2\.(\d+)", (PACKAGE / "libkernels.so").read_bytes())))
    assert f"Tag: py3-none-manylinux_2_{max(newest, 17)}_{os.uname().machine}\n" in INSTALLED.read_text("WHEEL")


@pytest.mark.parametrize("files, versions, tag", [
    ("libc.so.6 libm.so.6 ld-linux-aarch64.so.1", "GLIBC_2.9 GLIBC_2.34 GLIBC_2.17", "manylinux_2_34_aarch64"),
    ("libc.so.6 libpthread.so.0", "GLIBC_2.2.5", "manylinux_2_17_aarch64"),
    ("libc.so.6 libssl.so.3", "GLIBC_2.34", "linux_aarch64"),
    ("libc.so.6", "GLIBC_2.34 GLIBC_PRIVATE", "linux_aarch64"),
    ("libc.musl-aarch64.so.1", "", "linux_aarch64"),
])
def test_only_a_library_that_needs_glibc_alone_is_manylinux(files, versions, tag):
    lines = ["  Machine:      AArch64"]
    lines += [f" 0x01 (NEEDED)     Shared library: [{file}]" for file in files.split()]
    lines += [f"  0x0010:   Name: {version}  Flags: none  Version: 2" for version in versions.split()]
    assert backend.linux_tag("\n".join(lines)) == tag


@pytest.mark.skipif(not CROSS, reason="KERNELS_CROSS=aarch64 runs this, after scripts/package.sh aarch64")
@pytest.mark.parametrize("job", [
    "band.csv --target gaussian(x,1)",
    "band.csv --target gaussian(x,1) --method rk",
    "samples.txt --period 24 --target w^2/(1+exp((w-x)/0.1))",
    "samples.txt --period 24 --target gaussian(x,0.3) --method hlt",
    "samples.txt --period 24 --target gaussian(x,0.3) --interval single",
    "samples.txt --period 24 --target gaussian(x,0.3) --oscillating -1 --assume rho[1]<=3",
    "samples.txt --period 24 --target gaussian(x,0.3) --thermal boson",
    "samples.txt --period 24 --support 0.3:inf --weight t^2*exp(-x*t)",
])
def test_each_processor_verifies_the_others_result(job):
    here = [COMMAND]
    there = [f"qemu-{CROSS}", "-L", f"/usr/{CROSS}-linux-gnu", ROOT / f"artifacts/dist-{CROSS}/kernels"]
    file, *options = job.split()
    for maker, checker, result in (here, there, "here.json"), (there, here, "there.json"):
        subprocess.run([*maker, "bound", EXAMPLES / file, *options, "--at", "0.3:1.5:7", "--output", result],
                       check=True)
        assert b"14 limits proved again" in subprocess.check_output([*checker, "verify", result])
