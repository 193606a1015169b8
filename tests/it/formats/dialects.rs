//! Sokoban levels and mazes as other courses and programs write them.

use anystar::formats::{self, Level};
use anystar::source::Source;

use super::{HALL, YARD, all, drawn, one, refused, warnings, with_symbols};

const LISTS: &str = "3 6\n14 1 1 1 2 1 3 1 4 1 5 1 6 2 1 2 6 3 1 3 2 3 3 3 4 3 5 3 6\n1 2 3\n1 2 5\n2 2\n";

#[test]
fn an_ampersand_is_the_player_among_capital_stones() {
    assert_eq!(drawn(&one("#######\n#X&B .#\n#######")), "#######\n#*@$ .#\n#######\n");
    assert_eq!(drawn(&one("######\n#%B  #\n######")), "######\n#+$  #\n######\n");
}

#[test]
fn lists_of_coordinates_are_a_board() {
    let from_zero = "3 6\n14 0 0 0 1 0 2 0 3 0 4 0 5 1 0 1 5 2 0 2 1 2 2 2 3 2 4 2 5\n1 1 2\n1 1 4\n1 1";
    for text in [LISTS, &LISTS.replacen("3 6", "6 3", 1), from_zero] {
        assert_eq!((drawn(&one(text)).as_str(), warnings(text).as_str()), (HALL, ""), "{text}");
    }
    assert!(warnings(&LISTS.replace("\n1 2 3", "\n2 2 3")).contains("lists 1 stone"));
    assert!(warnings(&LISTS.replacen("3 6", "3 5", 1)).contains("6 columns"));
    refused(&LISTS.replace("\n1 2 3", "\n1 2 6"), (3, 3), "row 2, column 6 is already taken");
    refused(&LISTS.replace("\n1 2 3", "\n1 2"), (3, 1), "pair up");
    refused(&LISTS.replace("\n2 2\n", ""), (4, 1), "five lines");
    refused(&LISTS.replace("1 4 1 5", "1 5"), (2, 1), "row 1, column 4");
}

#[test]
fn a_maze_goes_from_its_start_to_its_end_and_needs_no_outer_wall() {
    for text in ["###B#\n#   #\nA ###", "###E#\n#...#\nS.###", "###G#\n#   #\nS ###"] {
        let entry = one(text);
        assert_eq!((drawn(&entry).as_str(), entry.warnings.len()), ("%%%.%\n%   %\nP %%%\n", 0));
        assert!(entry.level.replay("l").is_err());
        assert_eq!(one(&formats::write_sok(&entry, None)).level.replay("rurru").unwrap().moves, 5);
    }
    assert_eq!(one("A..\n##.\nB..").level.replay("rrddll").unwrap().moves, 6);
    refused("#####\n#ABB#\n#####", (2, 4), "second end");
    assert!(warnings("######\n#A B.#\n######").contains("if it is a goal"));
}

#[test]
fn digits_in_a_pacman_layout_are_ghosts() {
    assert_eq!(drawn(&one("100%\n%%%%%%\n%P12.%\n%%%%%%")), "%%%%%%\n%P  .%\n%%%%%%\n");
}

#[test]
fn a_size_or_a_comment_does_not_disturb_the_weights() {
    let weight = |text: &str, plan| one(text).level.replay(plan).unwrap().weight;
    for above in [
        "4 19 # weights",
        "4 19 // kg",
        "4 19 #",
        "4 19 ; 2 stones; heavy",
        "4; 19",
        "4, 19 ; light, heavy",
        "6 7\n4 19",
        "4 19\n7 6",
        "6 7 2\n4 19",
    ] {
        let text = format!("{above}\n{YARD}");
        assert_eq!((weight(&text, "RRlldRR"), warnings(&text).as_str()), (46, ""), "{above}");
    }
    let three = "3 9\n#########\n#@$.#**##\n#########";
    assert_eq!((weight(three, "R"), warnings(three).as_str()), (0, ""));
    assert_eq!(weight(&format!("3 6\n{HALL}"), "RR"), 0);
}

#[test]
fn a_guess_names_the_other_reading() {
    let guesses = [
        (format!("6 7\n{YARD}"), "may be the size"),
        (format!("3 6\n{HALL}"), "not as weights"),
        (format!("6 7 2\n{YARD}"), "not as weights"),
        (format!("2004\n{HALL}"), "may be a title"),
        (format!("12\n\n{HALL}"), "may be a title"),
        (format!("4 19 kilos\n{YARD}"), "not as weights"),
        (HALL.replace('@', "P"), "player=P"),
        (HALL.replace('$', "B"), "starts solved"),
    ];
    for (text, words) in guesses {
        assert!(warnings(&text).contains(words), "{text}: {}", warnings(&text));
    }
    assert_eq!(warnings(&format!("12\n{HALL}")), "");
    assert_eq!(warnings("#######\n#  @  #\n# * * #\n#######\nallowed: 2; 1"), "");
}

#[test]
fn symbols_name_the_letters_of_a_file() {
    let spellings = [
        ("XXXXXX\nX@* .X\nXXXXXX", "wall=X,stone=*"),
        ("Warehouse\nWWWWWW\nWSB.TW\nWWWWWW", "wall=W,player=S,stone=B,floor=.,goal=T"),
        ("111111\n123041\n111111", "wall=1,player=2,stone=3,floor=0,goal=4"),
        ("██████\n█☺■ ·█\n██████", "wall=█,player=☺,stone=■,goal=·"),
        ("######\n#PB .#\n######", "player=P,stone=B"),
        ("%%%%%%\n%@$ .%\n%%%%%%", "wall=%"),
    ];
    for (text, symbols) in spellings {
        let entry = with_symbols(text, symbols).unwrap();
        assert_eq!((drawn(&entry).as_str(), entry.warnings.len()), (HALL, 0), "{text}");
    }
    let maze = with_symbols("s00\n110\ne00", "wall=1,floor=0,player=s,goal=e").unwrap();
    assert!(matches!(maze.level, Level::Maze(_)) && maze.level.replay("rrddll").is_ok());
    assert!(with_symbols("XXXXXX\nX@$ .#\nXXXXXX", "wall=X").is_err());
}

#[test]
fn what_is_not_read_is_named() {
    let refusals = [
        ("type octile\nheight 1\nwidth 3\nmap\n@.@", "Moving AI"),
        (";; #####\n(define (problem p))", "PDDL"),
        ("XXXXXX\nX@* .X\nXXXXXX", "--symbols"),
        ("XXXXX\nXP.BX\nXXXXX\nXXXXX\nXXXXX", "--symbols"),
        ("######\n#@O .#\n######", "--symbols"),
        ("# # # # #\n# @ $ . #\n# # # # #", "between every two"),
    ];
    for (text, words) in refusals {
        assert!(all(text).remove(0).unwrap_err().cause().contains(words), "{text}");
    }
    let archive = Source::from_bytes("file", b"PK\x03\x04\x14\0\0\0".to_vec());
    assert!(archive.unwrap_err().cause().contains("archive"));
}

#[test]
fn stones_on_goals_may_begin_a_row_and_frozen_ones_close_a_board() {
    let boards = [
        "#####\n#@$.#\n#####\n * *\n#####\n",
        " ***\n#####\n#@$.#\n#####\n",
        "######\n#@$ .#\n##**##\n  **\n",
        "#######\n**@$.**\n**   **\n**###**\n",
    ];
    for text in boards {
        assert_eq!(drawn(&one(text)), text);
        assert_eq!(one(&formats::write_sok(&one(text), None)).level, one(text).level);
    }
    refused("######\n#@$ .#\n##**##", (3, 3), "walls are open");
}

#[test]
fn a_packed_board_may_have_empty_rows_and_a_numbered_title() {
    for text in ["#1\n5#|#@$.#|5#||3#", "# 1\n5#|#@$.#|5#|\n2-|\n3#"] {
        let entry = one(text);
        assert_eq!(drawn(&entry), "#####\n#@$.#\n#####\n\n###\n");
        assert_eq!(entry.title.as_deref(), text.lines().next());
    }
}

#[test]
fn a_line_that_begins_with_the_size_is_no_list_of_weights() {
    let weight = |text: &str| one(text).level.replay("RRlldRR").unwrap().weight;
    for above in ["6 7 2", "07 06 02", "7 6 9", "7, 6, 2, 1"] {
        let text = format!("{above}\n{YARD}");
        assert!(weight(&text) == 0 && warnings(&text).contains("`weights:`"), "{above}");
    }
    let three_stones = "#######\n#@$  .#\n# $  .#\n# $  .#\n#######\n";
    assert_eq!(one(&format!("7 5 3\n{three_stones}")).level, one(three_stones).level);
    let said = format!("weights: 6 7\n{YARD}");
    assert_eq!((weight(&said), warnings(&said).as_str()), (26, ""));
    assert_eq!(weight(&format!("7 6\n6 7\n{YARD}")), 26);
}

#[test]
fn jewels_are_stones_under_a_line_with_the_size() {
    let board = "XXXXXX\nXMJ.GX\nXXXXXX\n";
    for (above, is_doubtful) in [("06 03 01\n", false), ("", false), ("6 3 2\n", true), ("9 9 1\n", true)] {
        let entry = one(&format!("{above}{board}"));
        assert_eq!((entry.level, !entry.warnings.is_empty()), (one(HALL).level, is_doubtful), "{above}");
    }
    let named = with_symbols(&format!("6 3 1\n{board}"), "wall=X,stone=J,goal=G,player=M,floor=.");
    assert_eq!(named.unwrap().level, one(HALL).level);
    assert_eq!(all(&format!("6 3 1\n{board}6 3 1\n{board}")).into_iter().flatten().count(), 2);
}

#[test]
fn an_exclamation_mark_is_the_player_on_a_goal_unless_there_is_another() {
    let board = "######\n#    #\n#!$  #\n#    #\n######\n";
    assert_eq!(drawn(&one(board)), board.replace('!', "+"));
    assert_eq!(all(&format!("{HALL}\nGo!\n{board}")).into_iter().flatten().count(), 2);
    refused(&board.replace("$  ", "$ @"), (3, 2), "'!'");
}
