"""Configurations, results, and searches that are left or interrupted."""

import datetime
import json
import pickle
import signal
import subprocess
import sys
import threading
import time

import pytest
from support import HALL, MAPS, command, last_event, level

import anystar

ENDLESS = {"strategy": "improve", "time": None, "threads": 1}


@pytest.mark.parametrize("name", ["courtyard", "crumbs", "roadworks", "no-way-round"])
def test_a_result_has_the_keys_of_json_lines(name):
    result = anystar.solve(level(name), threads=1)
    event = last_event(result.file, "--threads", "1")
    assert result.as_dict().keys() == event.keys()
    for key in event.keys() - {"seconds", "peak_mb", "effort", "level"}:
        assert getattr(result, key) == event[key], key
    assert pickle.loads(pickle.dumps(result)).plan == result.plan


def test_keywords_a_dict_and_a_file_say_the_same(tmp_path):
    strategy = {"name": "weighted-astar", "weight": 3}
    (tmp_path / "c.toml").write_text(
        'strategy = { name = "weighted-astar", weight = 3 }\nheuristic = { max = ["manhattan", "misplaced"] }\n'
        '[search]\ntie_break = "fifo"\n[limits]\ntime = 90'
    )
    parts = {"strategy": strategy, "heuristic": {"max": ["manhattan", "misplaced"]}}
    ways = [
        {**parts, "tie_break": "fifo", "time": datetime.timedelta(seconds=90), "seed": None},
        {"config": {**parts, "search": {"tie_break": "fifo"}, "limits": {"time": None}}},
        {"config": tmp_path / "c.toml", "search": {"goal_test": "late"}},
        {"config": {**parts, "strategy": "weighted-astar"}, "strategy.weight": 3, "tie_break": "fifo"},
    ]
    expanded = {anystar.solve(level("courtyard"), **way).expanded for way in ways}
    assert expanded == {last_event(level("courtyard").file, "-c", tmp_path / "c.toml")["expanded"]}


def test_a_preset_of_several_strategies_gives_the_best_and_each():
    result = anystar.solve(level("heavy-and-light"), "ares")
    assert [run.strategy for run in result.runs] == ["bfs", "dfs", "ucs", "astar"]
    assert (result.status, result.cost) == ("optimal", min(run.cost for run in result.runs))


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"strategy": "astra"}, "unknown strategy `astra`; did you mean `astar`?"),
        ({"heuristc": "zero"}, "did you mean `heuristic`?"),
        ({"timeout": 3}, "did you mean `time`?"),
        ({"time": -1}, "expected a time"),
        ({"config": "nonesuch"}, "no such file or preset"),
        ({"config": {"limits": {"tme": 1}}}, "did you mean `time`?"),
        ({"heuristic": 'a"\nb'}, "unknown heuristic"),
        ({"plan": "ru"}, "move 2 walks into a wall"),
    ],
)
def test_a_bad_configuration_is_refused_before_the_search(keywords, cause):
    for function in (anystar.solve, anystar.search):
        with pytest.raises(anystar.InputError) as caught:
            function(anystar.parse(HALL), **keywords)
        assert cause in str(caught.value)


def test_a_list_is_not_taken_for_a_level():
    with pytest.raises(TypeError, match="take one of its levels"):
        anystar.solve([anystar.parse(HALL)])


def test_a_part_that_ran_nowhere_gives_a_warning():
    with pytest.warns(anystar.SearchWarning, match="ran nowhere"):
        anystar.solve(anystar.parse(HALL), strategy="bfs", heuristic="manhattan")


def test_a_known_plan_is_improved():
    plans = list(anystar.search(anystar.parse(HALL), plan="rlrRR"))
    assert [(better.cost, better.found_by == "given") for better in plans] == [(5, True), (3, False)]


def test_search_yields_better_plans_and_then_has_the_result():
    search = anystar.search(level("courtyard"), strategy="anytime-astar")
    costs = [better.cost for better in search]
    assert len(costs) > 1
    assert costs == sorted(set(costs), reverse=True)
    assert (search.wait().status, search.wait().cost) == ("optimal", costs[-1])


def test_leaving_the_loop_ends_the_search():
    search = anystar.search(level("depot"), **ENDLESS)
    for better in search:  # noqa: B007
        break
    assert search.wait().stopped == "interrupt"
    assert search.wait().cost <= better.cost


def test_other_threads_run_while_the_engine_works():
    search = anystar.search(level("depot"), **ENDLESS)
    next(search)
    # Without the GIL the timer could never stop it.
    threading.Timer(0.2, search.stop).start()
    assert search.wait().stopped == "interrupt"


def interrupted(code):
    """Runs code, presses Ctrl-C a while after it has said that it is ready, and reads what it prints then."""
    prelude = f"import anystar, json\ndepot = anystar.load({level('depot').file!r})[0]\nENDLESS = {ENDLESS!r}\n"
    prelude += "ENDLESS['plan'] = anystar.solve(depot, first=True).plan\nprint(flush=True)\n"
    with subprocess.Popen([sys.executable, "-c", prelude + code], stdout=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        time.sleep(1.5)
        process.send_signal(signal.SIGINT)
        printed = process.communicate(timeout=60)[0]
    assert process.returncode == 0
    return json.loads(printed)


@pytest.mark.parametrize("more", ["", "| dict(strategy='greedy', heuristic=lambda state: time.sleep(600))"])
def test_ctrl_c_returns_the_best_plan_whatever_the_heuristic_is_doing(more):
    result = interrupted(f"import time\nprint(json.dumps(anystar.solve(depot, **ENDLESS {more}).as_dict()))")
    assert (result["stopped"], result["status"]) == ("interrupt", "solved")
    assert anystar.verify(level("depot"), result["plan"]).cost == result["cost"]


def test_ctrl_c_keeps_what_solve_all_has_and_skips_the_rest():
    code = f"""
del ENDLESS["plan"]
results = anystar.solve_all([anystar.parse({HALL.replace("$ .", " * ")!r})] + [depot] * 5, jobs=2, **ENDLESS)
print(json.dumps([result.stopped for result in results]))"""
    assert interrupted(code) == ["finished", "interrupt", "interrupt"]


def test_ctrl_c_is_raised_by_an_audit_and_another_signal_carries_the_plan():
    code = """
import signal, sys, time
try:
    anystar.audit(depot, along=ENDLESS["plan"], heuristic=lambda state: time.sleep(0.1) or 0)
except KeyboardInterrupt:
    signal.signal(signal.SIGALRM, lambda *_: sys.exit())
    signal.alarm(1)
    try:
        anystar.solve(depot, **ENDLESS)
    except SystemExit as error:
        print(json.dumps(error.result.status))"""
    assert interrupted(code) == "solved"


def test_a_program_may_end_while_its_search_runs():
    code = f"import anystar, time\ndepot = anystar.load({level('depot').file!r})[0]\n"
    code += "kept = anystar.search(depot, strategy='astar', heuristic=lambda state: 0)\ntime.sleep(0.3)"
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=30, check=False)
    assert (ended.returncode, ended.stderr) == (0, b"")


@pytest.mark.parametrize("jobs", [None, 1, 3])
def test_solve_all_keeps_the_order_across_puzzles(jobs):
    levels = [level(name) for name in ("courtyard", "crumbs", "doorstep", "roadworks", "no-way-round")]
    results = anystar.solve_all(iter(levels), jobs=jobs)
    assert [result.level for result in results] == levels
    assert [result.cost for result in results] == [anystar.solve(each).cost for each in levels]
    assert anystar.solve_all([], jobs=jobs) == []


def test_the_wheel_brings_the_command_and_compare_can_start_it_again(tmp_path):
    (tmp_path / "anystar.py").write_text("raise SystemExit(9)")
    ran = command("compare", MAPS / "sokoban/02-corner.txt", "-s", "astar,bfs", cwd=tmp_path)
    assert ran.returncode == 0, ran.stderr
    assert "astar" in ran.stdout
    assert command("--version").stdout.split() == ["anystar", anystar.__version__]
    assert command("solve", MAPS / "sokoban/05-no-way-round.txt").returncode == 1


def test_importing_does_not_load_numpy():
    code = f"import anystar, sys\nanystar.solve(anystar.parse({HALL!r}))\nsys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
