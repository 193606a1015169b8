"""The examples, the benchmark and the manual's snippets run."""

import doctest
import re
import subprocess
import sys

import pytest
from support import COMMAND, MAPS, PYTHON

import anystar


def run(*arguments):
    return subprocess.check_output([sys.executable, *arguments], text=True)


def test_the_exercise_refutes_the_first_try_and_passes_the_second():
    printed = run(PYTHON / "examples/exercise.py")
    assert "first_try: not admissible" in printed
    assert "second_try: admissible here" in printed
    rows = [line.split() for line in printed.splitlines()[-3:]]
    assert len({(status, cost) for _, status, cost, _ in rows}) == 1
    assert int(rows[2][3]) < int(rows[0][3])


def test_the_learned_heuristic_solves_the_other_levels():
    printed = run(PYTHON / "examples/learned.py", "--levels", "6")
    optimal, learned = (int(line.split()[2]) for line in printed.splitlines()[-2:])
    assert 0 < optimal <= learned


def test_the_benchmark_runs():
    arguments = [MAPS / "sokoban/02-corner.txt", "--program", COMMAND, "--rounds", "1", "--nodes", "2000"]
    printed = run(PYTHON / "benches/measure.py", *arguments)
    assert printed.count("states a second") == 4
    assert len(re.findall(r"8-puzzle.*\[\(31, \d+\), \(31, \d+\)\]", printed)) == 4


def test_the_jugs_are_measured():
    lines = run(PYTHON / "examples/jugs.py").splitlines()
    assert (lines[0], lines[6]) == ("optimal: 6 actions", "  ('pour', 0, 1) leaves (4, 3)")
    assert lines[7:] == ["optimal: 9 litres", "unsolvable: an odd amount from even jugs"]


def test_the_roads_mislead_only_the_greedy_search():
    printed = run(PYTHON / "examples/roads.py")
    rows = [line.split()[:3] for line in printed.splitlines()[:4]]
    assert rows == [["greedy", "solved", "89.5"]] + [
        [it, "optimal", "81.25"] for it in ("ucs", "astar", "bidirectional")
    ]
    assert "the straight line is admissible: True\n    state: 'Ivelock'" in printed
    assert "A* expands Alderby: g = 0, h = 66.0" in printed


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "python/DESCRIPTION.md"])
def test_the_snippets_of_a_page_run_in_order(page, monkeypatch):
    monkeypatch.chdir(PYTHON.parent)
    snippets = re.findall(r"```python\n(.*?)```", (PYTHON.parent / page).read_text(), re.DOTALL)
    assert snippets
    exec("\n".join(snippets), {})


def test_the_docstring_of_the_module_is_true():
    assert doctest.testmod(anystar) == (0, 4)
