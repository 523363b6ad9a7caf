import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

import fprec

LONG_WORK = [
    "fprec.F(1, 1, 10**7)",
    "fprec.table('1..1e9', '1..1e9').to_csv(os.devnull)",
    "fprec.table('1..9', '1..9', 10**7).to_csv('t.csv')",
    "fprec.sum('1/(n^9+n+1)', digits=10**5)",
    "fprec.sigma('2z^6+z^5w+zw^5+2w^6', 1, terms=10**9)",
]


@pytest.mark.parametrize("work", LONG_WORK)
def test_ctrl_c_stops_the_work(work, tmp_path):
    program = f"""
import os, signal, threading, time, fprec
signal.signal(signal.SIGINT, signal.default_int_handler)
# The timer can only fire if the work has released the interpreter's lock.
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {work}
except KeyboardInterrupt:
    busy = 1
    while busy > 0.05:
        before = time.process_time()
        time.sleep(0.2)
        busy = time.process_time() - before
    print(fprec.F(1, 3, 3000).fraction, os.listdir())
"""
    done = subprocess.run(
        [sys.executable, "-c", program],
        check=False,
        capture_output=True,
        text=True,
        timeout=60,
        cwd=tmp_path,
    )
    assert (done.stdout, done.stderr) == ("1/4 []\n", "")


def work(i):
    return str(fprec.F(i, 7, 2500)), str(fprec.F(i, i)), str(fprec.sum(f"1/(n^2+{i})"))


def test_threads_and_forks_give_the_same_values():
    expected, stop = [work(i) for i in range(1, 9)], threading.Event()
    fork = partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context("fork"))

    def keep_busy():
        while not stop.is_set():
            work(3)

    busy = threading.Thread(target=keep_busy)
    busy.start()
    try:
        for executor in (ThreadPoolExecutor, fork):
            with executor(3) as pool:
                assert list(pool.map(work, range(1, 9), timeout=60)) == expected
    finally:
        stop.set()
        busy.join()


def test_too_little_memory_is_an_error_and_no_abort():
    program = """
import resource, fprec
fprec.F(1, 1, 3000)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 10**8,) * 2)
fprec.F(1, 1, 10**7)
"""
    done = subprocess.run(
        [sys.executable, "-c", program], check=False, capture_output=True, text=True
    )
    assert done.returncode == 1 and "ValueError: this needs about" in done.stderr


def test_the_command_keeps_its_exit_statuses(command):
    assert command("recover", "--descents", "4,8").returncode == 1
    assert command("--mu", "0", "--nu", "1").returncode == 2
    assert command("--version").stdout.startswith(f"fprec {fprec.__version__} (GMP")
    words = [sys.executable, "-m", "fprec", "--mu", "1..1e9", "--nu", "1..1e9"]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as endless:
        assert endless.stdout.readline().startswith(b"mu,nu,value")
        os.kill(endless.pid, signal.SIGTERM)
        assert endless.wait(60) == -signal.SIGTERM


def test_short_threads_leave_no_memory_behind():
    program = """
import resource, threading, fprec
def resident_after(count):
    for _ in range(count):
        thread = threading.Thread(target=fprec.F, args=(2, 2, 500))
        thread.start()
        thread.join()
    return int(open("/proc/self/statm").read().split()[1]) * resource.getpagesize()
before = resident_after(200)
print(resident_after(3000) - before)
"""
    done = subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)
    assert int(done.stdout) < 2_000_000
