//! Mazes with no outer wall: every row counts, also one with no wall in it.

use super::{all, one, refused, warnings, with_symbols};

/// The way from `A` to `B` leads through the row of blanks.
const UNDERPASS: &str = "#####\n#A#B#\n# # #\n     \n#####\n";

#[track_caller]
fn solves(text: &str, plan: &str) {
    assert!(one(text).level.replay(plan).is_ok(), "{plan} in\n{text}");
}

#[test]
fn a_row_of_blanks_is_floor() {
    let mazes = [
        (UNDERPASS.to_owned(), "ddrruu"),
        (UNDERPASS.replace('#', "%"), "ddrruu"),
        (UNDERPASS.replace('A', "S").replace('B', "E"), "ddrruu"),
        (UNDERPASS.lines().flat_map(|row| ["\t", row, "\r\n"]).collect(), "ddrruu"),
        ("#A###\n     \n     \n### #\n     \n#B###".to_owned(), "drrdddlld"),
        ("     \n#A#B#\n#####".to_owned(), "urrd"),
        ("#####\n#A#B#\n     \n".to_owned(), "drru"),
    ];
    for (text, plan) in mazes {
        solves(&text, plan);
        assert_eq!(warnings(&text), "", "{text}");
    }
    let own = with_symbols(&UNDERPASS.replace('#', "W"), "wall=W,player=A,goal=B").unwrap();
    assert_eq!(own.level, one(UNDERPASS).level);
}

#[test]
fn a_row_may_hold_only_the_start_or_the_end() {
    solves("#B##\n#  #\n## #\n   A", "luulu");
    solves("A\n ###\n   #\n## #\n  B", "ddrrdd");
    solves("#A##\n# ##\n B\n####", "dd");
    assert_eq!(one("A\n#####\n#A B#\n#####").title.as_deref(), Some("A"));
}

#[test]
fn a_row_that_has_lost_its_blanks_is_floor_with_a_warning() {
    for row in ["", " "] {
        let text = UNDERPASS.replace("     ", row);
        solves(&text, "ddrruu");
        assert!(warnings(&text).contains("row of floor"), "{text}");
    }
}

#[test]
fn mazes_of_a_collection_stay_apart() {
    for between in ["\n", "  \n", "\nSecond\n\n", "Solution\nddrruu\n\n", "\n##########\n\n"] {
        let levels: Vec<_> = all(&[UNDERPASS, between, UNDERPASS].concat()).into_iter().flatten().collect();
        assert_eq!(levels.len(), 2, "{between:?}");
        assert!(levels.iter().all(|entry| entry.level == one(UNDERPASS).level), "{between:?}");
    }
}

#[test]
fn a_row_with_a_stray_symbol_and_no_wall_is_refused() {
    refused(&UNDERPASS.replace("     ", "  ?  "), (4, 3), "'?'");
}

#[test]
fn blanks_beside_a_maze_get_a_warning_where_they_matter() {
    let only_way = "#A \n## \n#B \n";
    solves(only_way, "rddl");
    assert!(warnings(only_way).contains("read as floor"));
    let short_cut = "  A  #\n  ## #\n  B  #\n";
    solves(short_cut, "rrddll");
    assert!(warnings(short_cut).contains("read as margins"));
    assert_eq!(warnings("  #A#  \n  # #  \n  #B#  \n"), "");
}

#[test]
fn sparse_walls_get_a_warning_and_a_spaced_out_drawing_is_refused() {
    let sparse = "A # #\n  #  \n    B";
    solves(sparse, "ddrrrr");
    assert!(warnings(sparse).contains("between every two"));
    refused("# # # # #\n# A   B #\n# # # # #", (1, 2), "between every two");
}
