import os
import random
import signal
import threading
import time

import pytest
from distributed import LocalCluster

import oddcut
from benchmarks.searches import knapsacks
from oddcut.api import controlled
from oddcut.parallel import run_tasks
from oddcut.parallel.cluster import ClusterExecutor


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Two worker processes on the loopback interface."""
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 60}
    folder = str(tmp_path_factory.mktemp("dask"))
    with LocalCluster(
        n_workers=2, threads_per_worker=1, local_directory=folder, **settings
    ) as running:
        yield running


@pytest.fixture(params=["local", "cluster"])
def workers(request):
    """The last two arguments of `controlled`."""
    if request.param == "local":
        return 2, None
    return None, request.getfixturevalue("cluster").scheduler_address


def test_results_come_in_order_from_other_processes(workers):
    def square(control, k):
        return k * k, control.seed, os.getpid()

    with controlled(None, 7, *workers) as control:
        results = run_tasks(control, square, [(k,) for k in range(6)])
    assert [r[:2] for r in results] == [(k * k, 7) for k in range(6)] and control.jobs == 2
    assert os.getpid() not in {r[2] for r in results}


def test_the_task_of_a_killed_worker_is_run_again(workers, tmp_path):
    def dies_once(control, k, marker):
        if k == 1 and not os.path.exists(marker):
            open(marker, "w").close()
            os.kill(os.getpid(), signal.SIGKILL)
        return k

    tasks = [(k, str(tmp_path / "died")) for k in range(4)]
    with controlled(None, 0, *workers) as control:
        assert run_tasks(control, dies_once, tasks) == [0, 1, 2, 3]
        assert run_tasks(control, dies_once, tasks) == [0, 1, 2, 3]
    assert (tmp_path / "died").exists()


def test_a_search_outlives_a_worker_killed_in_mid_run(cluster, tmp_path, monkeypatch):
    submit, submitted = ClusterExecutor.submit, []

    def fatal_once(marker, function, *arguments):
        if not os.path.exists(marker):
            open(marker, "w").close()
            os.kill(os.getpid(), signal.SIGKILL)
        return function(*arguments)

    def third_task_kills(executor, *task):
        submitted.append(task)
        if len(submitted) == 3:
            task = fatal_once, str(tmp_path / "died"), *task
        return submit(executor, *task)

    monkeypatch.setattr(ClusterExecutor, "submit", third_task_kills)
    monkeypatch.setattr("oddcut.options.TEAM_WORK_ALONE", 0)
    monkeypatch.setattr("oddcut.options.TASK_LEAST_WORK", 300)
    model = knapsacks(random.Random(2), 30, 5)
    result = oddcut.solve(model, scheduler=cluster.scheduler_address, jobs=2)
    assert (tmp_path / "died").exists() and (result.status, result.verified) == ("optimal", True)
    assert result.certificate == oddcut.solve(model, jobs=2).certificate


def test_a_stop_reaches_the_workers(workers, tmp_path):
    def until_stopped(control, marker):
        open(marker, "w").close()
        give_up = time.time() + 60
        while not control.should_stop() and time.time() < give_up:
            time.sleep(0.01)
        open(f"{marker}.saw.{os.getpid()}", "w").close()
        return control.should_stop()

    markers = [tmp_path / name for name in "ab"]
    with controlled(None, 0, *workers) as control:
        control.interrupted = lambda: any(marker.exists() for marker in markers)
        assert run_tasks(control, until_stopped, [(str(m),) for m in markers]) == [True, True]
        give_up = time.time() + 30
        while {p.suffix for p in tmp_path.glob("*.saw.*")} <= {f".{os.getpid()}"}:
            assert time.time() < give_up, "no worker saw the stop"
            time.sleep(0.05)


def test_an_error_in_a_task_is_raised_here(workers):
    with controlled(None, 0, *workers) as control, pytest.raises(ZeroDivisionError):
        run_tasks(control, lambda control, k: 1 // k, [(1,), (0,)])


def test_a_bad_address_is_an_input_error():
    with pytest.raises(oddcut.InputError, match="no Dask scheduler answers"):
        oddcut.solve(oddcut.Model(), scheduler="nonsense://127.0.0.1:1")


@pytest.mark.parametrize("task_bytes", [1, 10**7])
def test_local_workers_leave_no_thread_behind(task_bytes):
    """One that outlives them holds its task for good, or prints a warning at the exit."""
    before = set(threading.enumerate())
    with controlled(None, 0, 2, None) as control:
        assert run_tasks(control, lambda control, k: k, [(1,), (2,)]) == [1, 2]
        tasks = [
            control.executor.submit(lambda data: time.sleep(60), bytes(task_bytes))
            for _ in range(4)
        ]
        while not all(task.running() for task in tasks):
            time.sleep(0.01)
    assert set(threading.enumerate()) <= before
