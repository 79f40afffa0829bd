"""Real processes that are interrupted, or that meet a full disk or a damaged cache."""

import os
import signal
import subprocess
import sys
import threading
import time

import pytest

from codegain.methods import sweeps
from codegain.numerics.integral import integral
from codegain.numerics.proof import working_precision
from codegain.simulation.workers import Workers
from codegain.support import progress
from codegain.support.errors import TooLargeError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and devices")
PROGRAM = [sys.executable, "-m", "codegain"]
TEXT = {"stderr": subprocess.PIPE, "text": True}


def run(line, environment=(), **options):
    options = {"stdout": subprocess.PIPE, "env": os.environ | dict(environment)} | options
    return subprocess.run([*PROGRAM, *line.split()], timeout=120, **TEXT, **options)


def test_ctrl_c_passes_quietly_through_an_integral(capfd):
    calls = []

    def integrand(z, _):
        calls.append(z)
        if len(calls) == 5:
            signal.raise_signal(signal.SIGINT)
        return (z * z).sin()

    with working_precision(200), pytest.raises(KeyboardInterrupt):
        integral(integrand, 0, 30)
    assert len(calls) == 5 and capfd.readouterr().err == ""


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(
    "line",
    [
        "ber mariner9 orthogonal:64,6 --ebn0 0:10:0.011 --digits 30",
        "required mariner9 --ber 1e-5 --digits 1000",
        "simulate layland-lushbaugh:limit=1000000 --ebn0 0 --workers 2",
        "simulate conv:171,133 --ebn0 9 --max-bits 1e12 --workers 2",
    ],
)
def test_a_signal_stops_a_long_job(line, stop):
    options = {"stdout": subprocess.PIPE, "start_new_session": True}
    with subprocess.Popen([*PROGRAM, *line.split()], **TEXT, **options) as process:
        try:
            time.sleep(4)
            os.killpg(process.pid, stop)
            _, err = process.communicate(timeout=10)  # The pipes close once no worker is left.
        finally:
            process.kill()
    assert process.returncode == 128 + stop
    assert all(line.startswith("codegain: ") for line in err.splitlines()), err


def test_sigterm_leaves_no_draft(tmp_path):
    line = [*PROGRAM, "encode", "hamming:7,4", "-", "--output", tmp_path / "out"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, **TEXT) as process:
        while not any(tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.02)
        process.terminate()
        assert (process.wait(60), process.stderr.read()) == (143, "")
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    "line", [f"encode hamming:7,4 {__file__} --output -", "budget --example mars-express"]
)
def test_a_full_disk_and_a_closed_pipe(line):
    with open("/dev/full", "w") as full:
        outcome = run(line, stdout=full)
    message = "codegain: error: cannot write to standard output: no space left on device\n"
    assert (outcome.returncode, outcome.stderr) == (2, message)
    reader, writer = os.pipe()
    os.close(reader)
    outcome = run(line, stdout=writer)
    os.close(writer)
    assert (outcome.returncode, outcome.stderr) == (141, "")


def test_a_damaged_or_full_kernel_cache_is_done_without(tmp_path, monkeypatch):
    import numba
    from numba.core.caching import IndexDataCacheFile

    from codegain.numerics.jit import kernel

    def successor(number):
        return number + 1

    def loads():
        fresh = kernel()(successor)
        assert fresh(1) == 2
        return bool(fresh.stats.cache_hits)

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    with monkeypatch.context() as patch:
        patch.setattr(IndexDataCacheFile, "_save_data", full)
        assert not loads()
    assert not loads() and loads()
    for pattern, size in (("*.nbc", 100), ("*.nbi", 0)):
        (path,) = tmp_path.rglob(pattern)
        os.truncate(path, size)
        assert not loads() and loads()


@pytest.mark.slow
def test_a_plot_needs_no_backend_and_no_settings(tmp_path):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nfont.family: none such\nno.key: 1\n")
    backend = {"MPLBACKEND": "inline-of-another-python", "MATPLOTLIBRC": str(tmp_path)}
    outcome = run(f"ber uncoded --ebn0 1,2 --plot {tmp_path}/p.svg", backend)
    assert (outcome.returncode, outcome.stderr) == (0, "")


def test_a_terminal_without_greek_gets_the_letters_names():
    reader, terminal = os.openpty()
    outcome = run("budget mars-express", {"PYTHONIOENCODING": "cp1252"}, stdout=terminal)
    os.close(terminal)
    shown = b""
    with pytest.raises(OSError):
        while True:
            shown += os.read(reader, 1 << 16)
    os.close(reader)
    assert outcome.returncode == 0 and b"sigma" in shown and b"?" not in shown


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_standard_output_by_name_adds_to_a_log(name, tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as file:
        assert run(f"ber uncoded --ebn0 1 --output {name}", stdout=file).returncode == 0
    assert log.read_text().startswith("earlier\nScheme")


def test_a_process_with_threads_is_not_forked():
    finished = threading.Event()
    threading.Thread(target=finished.wait).start()
    try:
        with Workers(2).executor() as pool:
            assert pool.submit(os.getpid).result() == os.getpid()
    finally:
        finished.set()


@pytest.mark.skipif(sys.platform != "linux", reason="workers are threads elsewhere")
def test_the_threads_of_numpy_do_not_stop_a_fork_but_other_native_ones_do():
    program = (
        "import _thread, os, time, numpy\n"
        "from codegain.simulation.workers import Workers\n"
        "for _ in range(2):\n"
        "    numpy.ones((300, 300)) @ numpy.ones((300, 300))\n"
        "    with Workers(2).executor() as pool:\n"
        "        print(pool.submit(os.getpid).result() != os.getpid())\n"
        "    _thread.start_new_thread(time.sleep, (60,))  # The module threading does not see it.\n"
    )
    outcome = subprocess.run(
        [sys.executable, "-W", "error", "-c", program],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "2"},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert (outcome.stdout.split(), outcome.stderr) == (["True", "False"], "")


def test_the_pace_of_a_grid_counts_the_time_of_workers(monkeypatch):
    monkeypatch.setattr(sweeps, "_PACE_SECONDS", 0.05)
    busy = "import time\nwhile time.process_time() < 0.1: pass"
    with pytest.raises(TooLargeError, match="1 hour"), sweeps.paced("it", 10**6) as advance:
        advance(1)
        subprocess.run([sys.executable, "-c", busy], check=True)
        advance(1)


def test_a_long_proof_shows_that_it_is_running(codegain, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert "still working" in codegain("required uncoded --ber 1e-5 --digits 100").err


@pytest.mark.slow
def test_a_predicted_slope_of_zero_gives_no_ratio(codegain):
    line = "eval sequential.measured scheme=layland-lushbaugh ebn0_db=0 information_bits=2000"
    (row,) = codegain.rows(line)
    assert row["slope"] > 0 and (row["predicted_slope"], row["slope_ratio"]) == (0, None)
