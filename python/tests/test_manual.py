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
    assert run(PYTHON / "benches/measure.py", *arguments).count("states a second") == 4


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "python/DESCRIPTION.md"])
def test_the_snippets_of_a_page_run_in_order(page, monkeypatch):
    monkeypatch.chdir(PYTHON.parent)
    snippets = re.findall(r"```python\n(.*?)```", (PYTHON.parent / page).read_text(), re.DOTALL)
    assert snippets
    exec("\n".join(snippets), {})


def test_the_docstring_of_the_module_is_true():
    assert doctest.testmod(anystar) == (0, 4)
