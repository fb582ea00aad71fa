"""The library lives in the caller's process, and must be a good guest there."""
import multiprocessing
import pickle
import platform
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import AT, COMMAND, EXAMPLES, TARGET, blocks, command, limits

import spectral_kernels as sk


def test_ctrl_c_stops_a_scan_and_leaves_the_data_usable(data):
    before = limits(data)
    # A shell starts a job in the background with the signal ignored, and Python leaves it so.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        data.bound(TARGET, at="0:2:300000", method="hlt", output="result.json")

    # The whole scan would take many minutes.
    deadline = time.monotonic() + 30
    while threading.active_count() > 1 and time.monotonic() < deadline:
        time.sleep(0.01)
    assert threading.active_count() == 1 and not list(Path().iterdir())
    assert limits(data) == before


def test_threads_share_data(data):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(limits, [data] * 8)) == [limits(data, threads=1)] * 8


def long_scan(data):
    return data.bound(TARGET, at="0:2:2001")


def test_forked_workers_take_data_and_give_results(data):
    here = long_scan(data)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        scans = pool.map_async(long_scan, [data] * 2).get(120)
    assert [(scan.upper.tolist(), scan.text) for scan in scans] == [(here.upper.tolist(), here.text)] * 2
    scans[0].save("result.json")
    assert "proved again" in sk.verify("result.json").text


def test_data_survive_a_pickle(data):
    assert limits(pickle.loads(pickle.dumps(data))) == limits(data)


@pytest.mark.parametrize("target", ["(" * 10**5 + "w" + ")" * 10**5, "-" * 10**5 + "w", "w+" * 10**5 + "w", "1/(w-x)"],
                         ids=["brackets", "signs", "sum", "pole"])
def test_monstrous_targets_are_refused(data, target):
    with pytest.raises(ValueError):
        data.bound(target, at=AT)


def test_the_package_is_the_command_too():
    run = subprocess.run([sys.executable, "-m", "spectral_kernels", "demo"], capture_output=True, encoding="utf-8")
    assert (run.returncode, run.stdout) == (0, command("demo"))


def compile_and_run(source):
    folder = Path(sk.__file__).parent
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", source, "-o", "program",
                    f"-I{folder}", f"-L{folder}", f"-Wl,-rpath,{folder}", "-lkernels", "-lm"], check=True)
    run = subprocess.run(["./program"], capture_output=True, encoding="utf-8")
    return run.returncode, run.stdout, run.stderr


def test_from_c():
    assert compile_and_run(Path(__file__).with_name("from_c.c")) == (0, "", "")


def test_the_manuals_c_program():
    shutil.copytree(EXAMPLES, "examples")
    Path("job.c").write_text(blocks("c", "docs/python.md"))
    words = f"bound examples/samples.txt --period 24 --target {TARGET} --at 0.35,0.8 --format csv".split()
    assert compile_and_run("job.c") == (0, command(*words), "")


@pytest.mark.skipif(platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"), reason="needs qemu-x86_64")
def test_an_old_processor_gets_a_message():
    def on_old(*words):
        return subprocess.run(["qemu-x86_64", "-cpu", "Nehalem", *words], capture_output=True, encoding="utf-8")

    run = on_old(COMMAND, "demo")
    assert run.returncode == 2 and "needs a processor with AVX2" in run.stderr
    library = Path(sk.__file__).with_name("libkernels.so")
    run = on_old(sys.executable, "-Sc", f"import ctypes; print(ctypes.CDLL('{library}').kernels_new(None))")
    assert (run.returncode, run.stdout) == (0, "0\n")
