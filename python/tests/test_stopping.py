"""However a run is stopped, it ends, and leaves nothing beside its output."""
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from conftest import COMMAND, EXAMPLES, TARGET

# A million centres of this method would take hours.
SCAN = ["bound", str(EXAMPLES / "samples.txt"), "--period", "24", "--target", TARGET, "--format", "csv"]
ENDLESS = [*SCAN, "--method", "hlt", "--at", "0:2:1000000", "--threads", "1"]
PROGRAMS = pytest.mark.parametrize("program", [[COMMAND], [sys.executable, "-m", "spectral_kernels"]],
                                   ids=["command", "module"])
FROM_PYTHON = f"""
import spectral_kernels as sk
data = sk.read({SCAN[1]!r}, period=24)
scan = data.bound({TARGET!r}, at="0:2:500")
while True:
    scan.save("result.csv")
"""


@pytest.fixture
def start():
    started = []

    def begin(words, hangup=signal.SIG_DFL, **streams):
        started.append(subprocess.Popen(words, preexec_fn=lambda: signal.signal(signal.SIGHUP, hangup), **streams))
        return started[-1]

    yield begin
    for process in started:
        process.kill()
        process.wait()


def is_writing(process):
    """Whether it holds a file of this folder open that is not empty."""
    try:
        return any(os.readlink(link).startswith(os.getcwd()) and link.stat().st_size
                   for link in Path(f"/proc/{process.pid}/fd").iterdir())
    except FileNotFoundError:
        return False


def wait_until_writing(process):
    while not is_writing(process):
        assert process.poll() is None
        time.sleep(0.001)


@PROGRAMS
def test_a_closed_pipe_ends_a_scan(program, start):
    process = start([*program, *ENDLESS], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    assert process.stdout.readline().startswith(b"at,lower")
    process.stdout.close()
    assert (process.wait(120), process.stderr.read()) == (0, b"")


@PROGRAMS
@pytest.mark.parametrize("stop, code", [(signal.SIGHUP, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_a_signal_leaves_no_file(program, stop, code, start):
    process = start([*program, *ENDLESS, "--output", "result.csv"])
    wait_until_writing(process)
    process.send_signal(stop)
    assert (process.wait(120), os.listdir()) == (code, [])


def test_nohup_is_obeyed(start):
    process = start([COMMAND, *SCAN, "--at", "0:2:20000", "--output", "result.csv"], hangup=signal.SIG_IGN)
    wait_until_writing(process)
    process.send_signal(signal.SIGHUP)
    assert (process.wait(120), os.listdir()) == (0, ["result.csv"])


def test_python_may_be_ended_while_it_saves(start):
    process = start([sys.executable, "-c", FROM_PYTHON.replace("0:2:500", "0:2:20000").replace(".csv", ".json")])
    wait_until_writing(process)
    process.send_signal(signal.SIGHUP)
    assert process.wait(120) == -signal.SIGHUP and set(os.listdir()) <= {"result.json"}


@pytest.mark.parametrize("words", [[COMMAND, *SCAN, "--at", "0:2:500", "--output", "result.csv"],
                                   [COMMAND, *ENDLESS, "--output", "result.csv"], [sys.executable, "-c", FROM_PYTHON]],
                         ids=["whole", "in parts", "python"])
def test_a_limit_on_size_is_named_and_spares_the_old_file(words):
    Path("result.csv").write_text("old")
    run = subprocess.run(words, capture_output=True, encoding="utf-8",
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)))
    assert run.returncode > 0 and "result.csv would be larger than a file may be" in run.stderr
    assert (os.listdir(), Path("result.csv").read_text()) == (["result.csv"], "old")


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two cores")
@pytest.mark.parametrize("threads, collectors", [("--threads 1", 0), ("--threads=1", 0), ("--threads 2", 2)])
def test_the_collector_keeps_to_the_threads(threads, collectors, start):
    process = start([COMMAND, *ENDLESS[:-2], *threads.split()], stdout=subprocess.PIPE)
    process.stdout.readline()
    names = [path.read_text() for path in Path(f"/proc/{process.pid}/task").glob("*/comm")]
    assert sum("Server GC" in name for name in names) == collectors
