"""Levels from files, text and arrays, and plans for them."""

import pickle

import numpy as np
import pytest
from support import HALL, MAPS, command, level

import anystar

# A bare Moving AI map is no level.
ALL_MAPS = sorted(path for path in MAPS.glob("*/*") if path.suffix != ".map")


@pytest.mark.parametrize("path", ALL_MAPS, ids=lambda path: path.name)
def test_every_map_survives_text_and_pickling(path):
    for original in anystar.load(path):
        copy = pickle.loads(pickle.dumps(original))
        assert anystar.parse(original.text) == copy == original
        assert (copy.file, copy.number, copy.title) == (str(path), original.number, original.title)
        assert hash(copy) == hash(original)


# Arrays lose the labels of cars and the letters of terrains.
@pytest.mark.parametrize("path", [path for path in ALL_MAPS if path.parent.name not in ("rush-hour", "grid")], ids=str)
def test_arrays_give_the_same_level_again(path):
    original = anystar.load(path)[0]
    assert anystar.Level.from_arrays(**original.to_arrays()) == original


def test_rush_hour_comes_from_a_grid_of_numbers():
    original = level("roadworks")
    again = anystar.Level.from_arrays(**original.to_arrays())
    assert (again.to_arrays()["cars"] == original.to_arrays()["cars"]).all()
    assert anystar.solve(again).cost == anystar.solve(original).cost > 0


def test_the_player_may_be_a_point_and_stones_may_weigh():
    arrays = anystar.parse(HALL).to_arrays() | {"player": (1, 1), "weights": np.array([4])}
    assert anystar.solve(anystar.Level.from_arrays(**arrays)).cost == 11


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"player": (3, 1)}, "x=3, y=1 is in both `player` and `stones`"),
        ({"player": (0, 0)}, "in both `walls` and `player`"),
        ({"player": (-1, 1)}, "off the board"),
        ({"goals": np.zeros((2, 2))}, "`goals` has the shape"),
        ({"stones": np.full((3, 7), 0.5)}, "whole numbers from 0 to 1"),
        ({"stones": None}, "Sokoban needs `stones`"),
        ({"walls": [1, 1]}, "rows and columns"),
        ({"weights": [-1]}, "negative"),
        ({"dots": np.zeros((3, 7))}, "a maze has no `goals`"),
    ],
)
def test_bad_arrays_are_refused_with_their_cause(change, cause):
    with pytest.raises(anystar.InputError, match=cause):
        anystar.Level.from_arrays(**anystar.parse(HALL).to_arrays() | change)


@pytest.mark.parametrize("text", ["#####\n#@$@#\n#####\n", "", None])
def test_a_bad_file_raises_with_the_message_of_the_command_line(tmp_path, text):
    path = tmp_path / "bad.txt"
    if text is not None:
        path.write_text(text)
    with pytest.raises(anystar.InputError) as caught:
        anystar.load(path)
    assert command("solve", path).stderr.strip() == f"error: {caught.value}"


def test_a_bad_level_can_be_skipped(tmp_path):
    path = tmp_path / "three.txt"
    path.write_text(f"{HALL}\n\n#####\n#@$@#\n#####\n\n{HALL}\n")
    with pytest.warns(anystar.LevelWarning, match="three.txt:6"):
        assert [level.number for level in anystar.load(path, errors="skip")] == [1, 3]


def test_parse_takes_one_level_of_several_only_if_told_which():
    with pytest.raises(anystar.InputError, match="2 levels"):
        anystar.parse(f"{HALL}\n\n{HALL}")
    assert anystar.parse(f"{HALL}\n\n{HALL}", level=2).number == 2
    assert anystar.parse(HALL.replace("#", "W"), symbols="wall=W") == anystar.parse(HALL)


def test_verify_gives_the_cost_or_the_first_illegal_move():
    hall = anystar.parse(f"4\n{HALL}")
    assert anystar.verify(hall, "3r")[:6] == (True, "valid", "rRR", 11, 3, 2)
    assert anystar.verify(hall, "rRR", objective="pushes").cost == 2
    assert not anystar.verify(hall, "rR")
    assert anystar.verify(hall, "ru").message == "move 2 walks into a wall"
    with pytest.raises(anystar.InputError, match="objective"):
        anystar.verify(hall, "rRR", objective="steps")


def test_moves_leave_another_level():
    assert anystar.solve(anystar.parse(HALL).after("rR")).plan == "R"


def test_a_notebook_gets_the_player_and_a_title_stays_text(tmp_path):
    import html

    title = '</script>"><img src=x>'
    (tmp_path / "l.toml").write_text(f"title = '{title}'\nboard = '''\n{HALL}\n'''")
    hall = anystar.load(tmp_path / "l.toml")[0]
    result = anystar.solve(hall)
    written = command("replay", tmp_path / "l.toml", result.plan, "--html", "-").stdout
    assert result.html() == written.replace("solved, cost", "optimal, cost")
    for shown in (hall, result):
        before, page, after = shown._repr_html_().rsplit('"', 2)
        assert before.startswith("<iframe")
        assert after == "></iframe>"
        assert '"scene"' in html.unescape(page)
        assert "<img" not in html.unescape(page)


def test_a_maze_with_open_edges_and_moved_cars_survive_pickling():
    maze = anystar.Level.from_arrays([[0, 1, 0], [0, 0, 0]], player=(0, 0), dots=[[0, 0, 1], [0, 0, 0]])
    assert anystar.solve(maze).plan == "drru"
    assert anystar.Level.from_arrays(**maze.to_arrays()) == maze
    moves = anystar.solve(level("roadworks")).plan.split()
    for each in [maze, *(level("roadworks").after(" ".join(moves[:count])) for count in range(len(moves)))]:
        assert pickle.loads(pickle.dumps(each)) == each


def test_allowed_goals_may_be_a_boolean_mask_but_no_other():
    arrays = level("corner").to_arrays()
    by_mask = anystar.Level.from_arrays(**arrays, allowed=~np.eye(2, dtype=bool))
    assert by_mask == anystar.Level.from_arrays(**arrays, allowed=[[2], [1]])
    with pytest.raises(anystar.InputError, match="names a goal twice"):
        anystar.Level.from_arrays(**arrays, allowed=np.ones((2, 2), int))
