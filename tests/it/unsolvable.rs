//! A level with no plan says which stones and goals are at fault.

use serde_json::json;

use crate::support::Folder;

/// Rows of the level and of its marked picture are joined by `|`.
#[track_caller]
fn assert_explains(level: &str, note: &str, marked: &str) {
    let folder = Folder::with("level", level.replace('|', "\n"));
    for strategy in ["auto", "bfs"] {
        let picture = format!("At fault: {}\n", marked.replace('|', "\n          "));
        let ran = folder.line(&format!("solve level -s {strategy}")).exits(1);
        ran.prints(&format!("Note:     {note}\n")).prints(&picture);
    }
}

#[test]
fn a_stone_on_a_dead_square() {
    assert_explains(
        "#######|#  $  #|#@$ ..#|#     #|#######",
        "the stone in row 2, column 4 is on a dead square: no pushes take it to any of its goals",
        "#######|#  !  #|#@$ ..#|#     #|#######|! is a stone",
    );
}

#[test]
fn a_stone_that_cannot_reach_the_goals_of_its_own() {
    assert_explains(
        "allowed = [[2], [1]]|board = '''|#######|#  $ .#|#@$ . #|#     #|#######|'''",
        "the stone in row 2, column 4 is on a dead square: no pushes take it to any of its goals",
        "#######|#  ! .#|#@$ . #|#     #|#######|! is a stone",
    );
}

#[test]
fn a_frozen_group_without_the_stones_that_merely_touch_it() {
    assert_explains(
        "########|# $**  #|#@   . #|#      #|########",
        "the 2 stones in row 2, column 3 and row 2, column 4 are frozen: they hold each other in place, \
         and the stone in row 2, column 3 is off its goals",
        "########|# !!*  #|#@   . #|#      #|########|! is a stone",
    );
}

#[test]
fn a_stone_out_of_reach() {
    assert_explains(
        "#########|#@ .# $ #|#########",
        "the stone in row 2, column 7 is off its goals, and the player can never get to it",
        "#########|#@ .# ! #|#########|! is a stone",
    );
}

#[test]
fn stones_with_too_few_goals() {
    assert_explains(
        "########|# $ $ .#|#@ $.. #|#   .  #|########",
        "the 2 stones in row 2, column 3 and row 2, column 5 have too few goals: \
         between them they can end only on the goal in row 2, column 7",
        "########|# ! ! ?#|#@ $.. #|#   .  #|########|! is a stone, ? is a goal",
    );
}

#[test]
fn a_goal_that_no_stone_can_fill() {
    assert_explains(
        "#########|#     #.#|#@$$ .###|#     #|#######",
        "no stone can fill the goal in row 2, column 8",
        "#########|#     #?#|#@$$ .###|#     #|#######|? is a goal",
    );
}

#[test]
fn the_smallest_set_that_a_search_finds() {
    assert_explains(
        "###########|#    ######|# $.@ $$..#|#    ######|###########",
        "the 2 stones in row 3, column 7 and row 3, column 8 are frozen: they hold each other in place, \
         and the stone in row 3, column 7 is off its goals",
        "###########|#    ######|# $.@ !!..#|#    ######|###########|! is a stone",
    );
    assert_explains(
        "#############|#    ########|# $.@  $ $..#|#    ########|#############",
        "the 2 stones in row 3, column 8 and row 3, column 10 cannot all get to goals, \
         even with the other movable stones taken away",
        "#############|#    ########|# $.@  ! !..#|#    ########|#############|! is a stone",
    );
}

#[test]
fn a_stone_that_is_frozen_on_its_goal_is_named_where_the_cause_rests_on_it() {
    assert_explains(
        "######|#*  *#|#    #|#   $#|#@.  #|######",
        "the stone in row 4, column 5 is on a dead square: no pushes take it to any of its goals, \
         given that the stone in row 2, column 5 can never move",
        "######|#*  !#|#    #|#   !#|#@.  #|######|! is a stone",
    );
}

#[test]
fn the_dots_out_of_reach_in_a_maze() {
    assert_explains(
        "%%%%%%%%%|%.%P.%..%|%%%%%%%%%",
        "the dots in row 2, column 2; row 2, column 7; and row 2, column 8 cannot be reached",
        "%%%%%%%%%|%?%P.%??%|%%%%%%%%%|? is a dot",
    );
}

#[test]
fn the_result_has_the_squares_and_the_counts_of_the_proof_alone() {
    let folder =
        Folder::with("level", "#############\n#    ########\n# $.@  $ $..#\n#    ########\n#############");
    let result = folder.line("solve level -s bfs --set deadlocks=[] --format jsonl").result();
    assert_eq!(result["at_fault"], json!([{ "row": 3, "column": 8 }, { "row": 3, "column": 10 }]));
    assert_eq!(result["parts"], json!({}));
}

#[test]
fn after_some_moves_the_board_is_marked_as_they_leave_it() {
    let folder = Folder::with("level", "#######\n#     #\n#@$  .#\n#     #\n#######");
    folder
        .line("solve level --after urD")
        .exits(1)
        .prints("# @  .#\n          # !   #")
        .prints("! is a stone");
}
