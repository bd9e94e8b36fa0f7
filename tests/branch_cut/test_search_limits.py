"""Wherever the search is stopped, and however it is shared out, its certificate holds."""

import itertools
import pickle
import random
from concurrent.futures import Future

import pytest

from benchmarks.families import build
from benchmarks.searches import knapsacks
from oddcheck.model import Model
from oddcut import options
from oddcut.api import controlled
from oddcut.control import Control
from oddcut.parallel.executor import Executor, StopFlag
from support.mixed_models import mixed_model, searched

pytestmark = pytest.mark.usefixtures("general_search")

MODELS = {
    "knapsacks": lambda: knapsacks(random.Random(1), 22, 4),
    "budget": lambda: build("budget1", 60, 3),
    "lattice": lambda: mixed_model(random.Random(1), 10**10, 6, 3, 0, 0.3),
}


def stopped_at_look(number):
    looks = itertools.count()
    return Control(interrupted=lambda: next(looks) >= number), looks


def assert_brackets(result, optimum):
    sign = -1 if result.model.maximize else 1
    assert result.bound is None or sign * result.bound <= sign * optimum
    assert result.objective is None or sign * result.objective >= sign * optimum


@pytest.mark.parametrize("name", MODELS)
def test_a_stop_at_any_stage(name):
    model = MODELS[name]()
    control, looks = stopped_at_look(10**9)
    optimum, total = searched(model, control).objective, next(looks)
    numbers = {*range(4), *(total * k // 16 for k in range(16))}
    results = [searched(model, stopped_at_look(number)[0]) for number in sorted(numbers)]
    for result in results:
        assert_brackets(result, optimum)
    assert results[0].status == "limit"
    assert any(result.status == "limit" and result.bound is not None for result in results)


def test_the_bound_improves_with_the_node_limit():
    model = MODELS["knapsacks"]()
    results = [searched(model, Control(node_limit=nodes)) for nodes in (1, 10, 60)]
    assert [result.status for result in results] == ["limit"] * 3
    assert results[0].bound > results[2].bound >= searched(model).objective


def test_a_stopped_search_keeps_its_proof_short(monkeypatch):
    model = knapsacks(random.Random(2), 30, 5)
    full = searched(model, stopped_at_look(500)[0])
    monkeypatch.setattr(options, "STOP_NONZEROS", 3000)
    short = searched(model, stopped_at_look(500)[0])
    assert short.bound > full.bound
    assert len(short.certificate["proof"]) < len(full.certificate["proof"])


def test_a_start_is_kept_or_beaten():
    model = MODELS["knapsacks"]()
    best = searched(model)
    assert searched(model, Control(start=best.point)).point == best.point
    assert searched(model, Control(start=[0] * model.columns)).objective == best.objective
    stopped = searched(model, Control(start=best.point, interrupted=lambda: True))
    assert (stopped.status, stopped.point) == ("limit", best.point)


def test_progress_closes_in_on_the_optimum():
    reports = []
    result = searched(MODELS["budget"](), Control(progress=lambda *values: reports.append(values)))
    assert all(bound <= result.objective for _, bound, _ in reports)
    assert all(best is None or best >= result.objective for best, _, _ in reports)
    nodes = [count for _, _, count in reports]
    assert nodes == sorted(nodes)
    assert reports[-1][:2] == (result.objective, result.objective)


def never():
    return False


class Copier(Executor):
    """Runs each task at once, on a copy as another process would, or loses some."""

    def __init__(self, jobs, lose_every=0):
        self.jobs, self.lose_every, self.tasks = jobs, lose_every, 0

    def submit(self, function, *arguments):
        future = Future()
        self.tasks += 1
        if self.lose_every and self.tasks % self.lose_every == 0:
            future.set_exception(OSError("the worker died"))
        else:
            result = function(*pickle.loads(pickle.dumps(arguments)))
            future.set_result(pickle.loads(pickle.dumps(result)))
        return future

    def stop_flag(self):
        return StopFlag(never)

    def stop(self):
        pass

    def has_workers(self):
        return True

    def close(self):
        pass


@pytest.fixture
def short_rounds(monkeypatch):
    monkeypatch.setattr(options, "TEAM_WORK_ALONE", 0)
    monkeypatch.setattr(options, "TASK_LEAST_WORK", 100)


SHARED = {"knapsacks": MODELS["knapsacks"], "budget": lambda: build("budget3", 80, 3)}


@pytest.mark.parametrize("name", SHARED)
def test_lost_tasks_leave_the_certificate_unchanged(name, short_rounds):
    model, sound, lossy = SHARED[name](), Copier(3), Copier(3, lose_every=2)
    first, second = (searched(model, Control(jobs=3, executor=each)) for each in (sound, lossy))
    assert sound.tasks >= 6
    assert first.objective == searched(model).objective
    assert first.certificate == second.certificate


def test_a_limit_in_a_shared_search(short_rounds):
    model, executor = knapsacks(random.Random(2), 30, 5), Copier(2)
    result = searched(model, Control(jobs=2, executor=executor, node_limit=100))
    assert executor.tasks
    assert result.status == "limit"
    assert result.bound is not None


def test_real_workers_give_the_same_certificate(short_rounds):
    model = MODELS["knapsacks"]()
    with controlled(None, 0, 2, None) as control:
        result = searched(model, control)
    assert result.certificate == searched(model, Control(jobs=2, executor=Copier(2))).certificate


def test_a_shared_search_still_turns_to_lattice_forms(short_rounds):
    rng, model = random.Random(3), Model()
    weights = {model.add_column(f"x{j}", upper=1): rng.randrange(2**40) for j in range(30)}
    total = sum(weight for weight in weights.values() if rng.random() < 0.5)
    model.add_row("sum", weights, total + 1, total + 1)
    executor = Copier(2)
    result = searched(model, Control(jobs=2, executor=executor, node_limit=5000))
    assert executor.tasks > 2
    assert result.status == "infeasible"
