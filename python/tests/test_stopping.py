"""A heuristic that does not return costs only its own search, and never the interpreter."""

import contextlib
import itertools
import os
import sys
import threading
import time

import pytest
from support import HALL, level, manhattan, run_program

import anystar

pytestmark = pytest.mark.filterwarnings("ignore::anystar.SearchWarning")
HANG = 60


def spins(state=None):
    while True:
        pass


def catches_errors(state):
    while True:
        with contextlib.suppress(Exception):
            spins()


def catches_everything(state):
    while True:
        try:
            while True:
                with contextlib.suppress(BaseException):
                    spins()
        except BaseException:
            pass


def recurses_on_failure(state):
    try:
        spins()
    finally:
        recurses_on_failure(state)


def naps(state):
    while True:
        with contextlib.suppress(BaseException):
            time.sleep(0.01)


def feeds_the_engine(state):
    return anystar.manhattan((0, 0), ((1, 1) for _ in itertools.count()))


def searches(state):
    anystar.solve(level("depot"), strategy="improve", time=None, threads=1)
    spins()


def abandon(function, **keywords):
    """Ends a search while `function` is being called."""
    begun = threading.Event()
    heuristic = anystar.heuristic(lambda state: begun.set() or function(state), batch=keywords.pop("batch", False))
    with anystar.search(level("depot"), heuristic=heuristic, **{"strategy": "astar", **keywords}) as search:
        assert begun.wait(HANG)
    assert search.wait().stopped == "interrupt"


def wait_until(condition):
    deadline = time.monotonic() + HANG
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_running(function):
    def frames(frame):
        while frame is not None:
            yield frame
            frame = frame.f_back

    return any(frame.f_code is function.__code__ for top in sys._current_frames().values() for frame in frames(top))


@pytest.mark.parametrize(
    "function", [spins, catches_errors, catches_everything, recurses_on_failure, naps, feeds_the_engine, searches]
)
def test_a_call_is_stopped_once_its_search_has_ended(function):
    def call(state):
        function(state)

    abandon(call)
    wait_until(lambda: not is_running(call))


@pytest.mark.parametrize("keywords", [{"batch": True}, {"strategy": "auto", "threads": 3}, {"strategy": "fess"}])
def test_calls_are_stopped_in_batches_and_on_every_thread(keywords):
    abandon(spins, **keywords)
    wait_until(lambda: not is_running(spins))


def test_the_call_of_an_audit_is_stopped():
    assert not anystar.audit(level("corner"), heuristic=spins, time=0.3).complete
    wait_until(lambda: not is_running(spins))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_blocked_call_holds_up_no_level_and_no_strategy_and_is_stopped_when_it_wakes(jobs):
    gate = threading.Event()

    def blocks(state):
        gate.wait()
        spins()

    levels = [anystar.parse(HALL)] * 3
    results = anystar.solve_all(levels, jobs=jobs, strategy=["astar", "greedy"], heuristic=blocks, time=0.1)
    assert [run.stopped for result in results for run in result.runs] == ["time"] * 6
    gate.set()
    wait_until(lambda: not is_running(blocks))


def test_a_stopped_call_cleans_up_and_fails_no_later_level():
    lock = threading.Lock()

    def spins_in_the_hall(state):
        with lock:
            return spins() if state.level.height == 3 else manhattan(state)

    levels = [anystar.parse(HALL), level("corner")]
    results = anystar.solve_all(levels, jobs=1, strategy="astar", heuristic=spins_in_the_hall, time=2)
    assert [result.stopped for result in results] == ["time", "finished"]


def test_an_import_is_not_cut_short(tmp_path, monkeypatch):
    (tmp_path / "slow_to_load.py").write_text("import time\nfor _ in range(50): time.sleep(0.01)\nis_whole = True")
    monkeypatch.syspath_prepend(tmp_path)

    def imports(state):
        import slow_to_load  # noqa: F401

        spins()

    abandon(imports)
    wait_until(lambda: not is_running(imports))
    assert sys.modules["slow_to_load"].is_whole


@pytest.mark.parametrize("strategy", ["astar", "auto", {"name": "bidirectional", "parallel_from": 0}], ids=str)
def test_a_thread_keeps_its_state_between_calls_and_releases_it_at_its_end(strategy):
    own, made, released = threading.local(), [], []

    class Token:
        def __del__(self):
            released.append(None)

    @anystar.heuristic(admissible=True, consistent=True)
    def marks(state):
        if not hasattr(own, "token"):
            own.token = Token()
            made.append(None)
        return manhattan(state)

    result = anystar.solve(level("depot"), strategy=strategy, heuristic=marks, threads=2, nodes=20_000)
    assert 0 < len(made) < result.parts["python:marks"]["calls"] / 10
    wait_until(lambda: len(released) == len(made))


# The last object's destructor lets other threads run while Python shuts down, when taking the GIL ends them.
SLOW_EXIT = """
import itertools, threading, time
class Last:
    def __del__(self, sleep=time.sleep):
        gate.set()
        sleep(0.3)
gate, begun = threading.Event(), threading.Event()
time.last = Last()
def stuck(state):
    begun.set()
    {}
search = anystar.search(depot, strategy="astar", heuristic=stuck)
begun.wait()
"""


@pytest.mark.parametrize("end", ["", "search.stop(); search.wait()"], ids=["running", "ended"])
@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "while True:\n        try: time.sleep(0.01)\n        except BaseException: pass",
        "time.sleep(600)",
        "gate.wait()",
        "anystar.manhattan((0, 0), (gate.wait() for _ in itertools.count()))",
    ],
    ids=["spins", "catches", "sleeps", "wakes", "wakes-under-native-code"],
)
def test_a_program_ends_well_whatever_its_heuristic_is_doing(body, end):
    run_program(SLOW_EXIT.format(body) + end)


@pytest.mark.skipif(sys.platform != "linux", reason="the memory of the process is known only there")
@pytest.mark.parametrize("before", ["", "anystar.solve(hall)"], ids=["first search", "later search"])
def test_the_default_memory_limit_leaves_room_beside_the_programs_own_data(before):
    code = f"""
{before}
data = b"x" * (300 << 20)
assert anystar.solve(hall).status == "optimal"
assert [result.status for result in anystar.solve_all([hall] * 2, jobs=2)] == ["optimal"] * 2
assert anystar.solve(hall, memory="200MB").stopped == "memory"
"""
    run_program(code, env={**os.environ, "SLURM_MEM_PER_NODE": "500"})
