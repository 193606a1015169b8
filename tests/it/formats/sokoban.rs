use anystar::formats::{Entry, Level};

use super::{HALL, YARD, all, drawn, one, refused};

fn stones(entry: &Entry) -> Vec<(u64, Option<Vec<usize>>)> {
    let Level::Sokoban(level) = &entry.level else { panic!("not Sokoban") };
    level.stones().iter().map(|stone| (stone.weight, stone.allowed.as_deref().map(<[_]>::to_vec))).collect()
}

fn weights(text: &str) -> Vec<u64> {
    stones(&one(text)).into_iter().map(|(weight, _)| weight).collect()
}

fn with_margin(margin: &str) -> String {
    YARD.lines().flat_map(|row| [margin, row, "\n"]).collect()
}

#[test]
fn every_spelling_gives_the_same_board() {
    let spellings = [
        YARD.replace(' ', "-"),
        YARD.replace(' ', "_").replace('@', "p").replace('$', "b"),
        YARD.replace('#', "%").replace('@', "P").replace('$', "b"),
        "7#|#5-#|#@$-.-#\n#-$-.-#|#2(2(-))-#|7#|".to_owned(),
        with_margin("\t\t"),
        with_margin("> > "),
        with_margin("    "),
        format!("```toml\nboard = '''\n{YARD}'''\n```\n"),
        format!("```text\n{YARD}```"),
        format!("##########\n\n# About\n#\n# this file\n\n{YARD}"),
        format!("board = '''\n{}'''", with_margin("\t")),
    ];
    for text in spellings {
        assert_eq!(drawn(&one(&text)), YARD, "{text}");
    }
}

#[test]
fn bad_boards_are_refused_where_they_are_wrong() {
    refused("#####\n# $.#\n#####", (1, 1), "no player");
    refused("######\n#@$.+#\n######", (2, 5), "second player");
    refused("#####\n#@$.\n#####", (2, 5), "walls are open");
    refused("#####\n#@$.#\n## ##", (3, 3), "walls are open");
    refused("#####\n#@$.#\n#?? #\n#####", (3, 2), "'?'");
    refused("#####\n#@$.#\n?   #\n#####", (3, 1), "'?'");
    refused("#####\n#@$.#\n#\t#\n#####", (3, 2), "tab");
    refused("#####\n\t#@$.#\n#####", (2, 1), "same tabs");
    refused("# easy\n#####\n#@$.#\n#####", (1, 3), "'e'");
    refused("5#|#@$.#|2(2#", (1, 1), "parentheses");
    refused("%%%%%%\n%PbG.%\n%%%%%%", (2, 4), "'G'");
    refused("######\n#@$.%#\n######", (2, 5), "outside");
}

#[test]
fn limits_are_reached_and_named() {
    let board = |side: usize| format!("{side}#|#@$.{}-#|{}(#{}-#|){side}#", side - 5, side - 3, side - 2);
    assert_eq!(one(&board(255)).level.draw("", 0).len(), 255);
    refused(&board(256), (1, 1), "255x255");
    refused(&format!("{}\n#@$.#\n#####", "#".repeat(256)), (1, 1), "255x255");
    refused("5#|#@$.#|99999999999999999999(99999#)", (1, 1), "255x255");
    refused(&format!("5#|#@$.#|{}#{}", "(".repeat(65), ")".repeat(65)), (1, 1), "limit of 64");
    refused("<?xml version='1.0'?>\n<!DOCTYPE a [<!ENTITY b 'c'>]>\n<a/>", (2, 1), "entities");
    let nested = format!("board = ''\nallowed = {}", "[".repeat(10_000));
    assert!(all(&nested)[0].as_ref().unwrap_err().cause().contains("limit"));
}

#[test]
fn titles_notes_and_plans_go_to_their_own_boards() {
    let text = format!(
        ":: ####\nCollection: Three\n\nRudd\n\n{HALL}Author: A\nComment:\n####\n#  #\nComment-End:\nSolution\nR\nR\n\n\
         Lull\n{HALL}Comment: never closed\nSavegame: R\n\n#3 (last)\n\n{HALL}Title: Named\nBest solution\n\n2R\n"
    );
    let entries: Vec<_> = all(&text).into_iter().map(Result::unwrap).collect();
    let titles: Vec<_> = entries.iter().map(|entry| entry.title.as_deref().unwrap()).collect();
    assert_eq!(titles, ["Rudd", "Lull", "Named"]);
    let notes: Vec<_> = entries.iter().map(|entry| entry.notes.join("|")).collect();
    assert_eq!(notes, ["Author: A|####|#  #", "Comment: never closed", "#3 (last)"]);
    let plans = entries.iter().flat_map(|entry| &entry.plans);
    let plans: Vec<_> =
        plans.map(|plan| (plan.name.as_str(), plan.moves.as_str(), plan.is_solution())).collect();
    assert_eq!(plans, [("Solution", "R\nR", true), ("Savegame", "R", false), ("Best solution", "2R", true)]);
}

#[test]
fn a_line_of_numbers_above_the_only_board_gives_weights() {
    for line in ["4 19", "04,19", "4.0 19.00", "\t4\t19 ", "Yard\n4, 19\n", "4 19\n; by nobody"] {
        assert_eq!(weights(&format!("{line}\n{YARD}")), [4, 19], "{line}");
    }
    assert_eq!(one(&format!("Yard\n4 19\n{YARD}")).title.as_deref(), Some("Yard"));
    assert_eq!(weights(&format!("1000000000\n{HALL}")), [1_000_000_000]);
    assert_eq!(weights("9 2\n%########\n##*#@$.##\n%########"), [9, 2]);
    assert_eq!(one(&format!("41\n{YARD}")).title.as_deref(), Some("41"));
    assert_eq!(
        one(&format!("4 19 6\n{YARD}")).warnings[0].cause(),
        "3 weights for 2 stones: the rest are dropped"
    );
}

#[test]
fn numbers_that_are_not_taken_as_weights_get_a_warning() {
    assert!(one(&format!("4 l9\n{YARD}")).warnings[0].cause().contains("not all numbers"));
    let first = all(&format!("4 19\n{YARD}\n{HALL}")).remove(0).unwrap();
    assert_eq!(stones(&first), [(0, None), (0, None)]);
    assert!(first.warnings[0].cause().contains("`weights:`"));
}

#[test]
fn bad_weights_and_goals_are_refused() {
    refused(&format!("4 -1\n{YARD}"), (1, 3), "negative");
    refused(&format!("4 1.000\n{YARD}"), (1, 3), "whole number");
    refused(&format!("4 1.5\n{YARD}"), (1, 3), "whole number");
    refused(&format!("1000000001\n{HALL}"), (1, 1), "limit");
    refused(&format!("{YARD}weights: 4"), (7, 10), "only 1 weight for 2 stones");
    refused(&format!("{YARD}allowed: 1; 3"), (7, 13), "no goal 3");
    refused(&format!("{YARD}allowed: 1"), (7, 10), "1 list");
    refused(&format!("{YARD}allowed: 1; 2\nboxorder: 1"), (7, 10), "not both");
    refused(&format!("weights: 1 2\n{YARD}\n{YARD}"), (1, 1), "below its board");
    refused("%%%%\n%P.%\n%%%%\nweights: 1", (4, 10), "only stones");
}

#[test]
fn notes_restrict_stones_to_goals() {
    let allowed = |notes: &str| -> Vec<_> {
        stones(&one(&format!("{YARD}{notes}"))).into_iter().map(|stone| stone.1).collect()
    };
    assert_eq!(allowed("allowed: 2 1; 2"), [None, Some(vec![1])]);
    assert_eq!(allowed("boxorder: 5 3\ngoalorder: 3 5"), [Some(vec![1]), Some(vec![0])]);
    assert_eq!(allowed("BoxOrder: 1\nGoalOrder: 99 1"), [Some(vec![1]), Some(vec![0])]);
    assert_eq!(allowed("Allowed: any use"), [None, None]);
}

#[test]
fn rows_of_floor_join_decorations_to_their_board() {
    let entry = one(&format!("6 2\n* #\n--\n{HALL}"));
    assert_eq!(entry.level.replay("RR").unwrap().weight, 4);
}

#[test]
fn toml_is_read_and_its_faults_are_located() {
    let file = |keys: &str| format!("{keys}\nboard = \"\"\"\n{YARD}\"\"\"\n");
    let entry = one(&file("title = 'Yard'\nweights = [1_000, 2]\nallowed = [[2], [1, 2]]"));
    assert_eq!(
        (entry.title.as_deref(), stones(&entry)),
        (Some("Yard"), vec![(1000, Some(vec![1])), (2, None)])
    );
    refused(&file("alowed = [[1], [2]]"), (1, 1), "did you mean `allowed`");
    refused(&file("weights = [1, 2.5]"), (1, 15), "whole number");
    refused(&file("allowed = [[1], [0]]"), (1, 18), "no goal 0");
    refused(&file("").replace("# $", "#!$"), (6, 2), "'!'");
    refused("weights = [1]", (1, 1), "missing field `board`");
}

#[test]
fn slc_is_read_up_to_its_first_fault() {
    let level = "<Level Id='A &amp; B'><L> #####</L><L>&#35;#@$.#</L><L><![CDATA[ #####]]></L></Level>\n";
    let levels = all(&format!("<SokobanLevels><LevelCollection Copyright='C'>\n{level}{}", &level[..40]));
    let entry = levels[0].as_ref().unwrap();
    assert_eq!(drawn(entry), " #####\n##@$.#\n #####\n");
    assert_eq!((entry.title.as_deref(), entry.notes[0].as_str()), (Some("A & B"), "Author: C"));
    assert!(levels[1].as_ref().unwrap_err().cause().contains("bad XML"));
    assert_eq!(levels.len(), 2);
}

#[test]
fn a_pacman_board_without_stones_is_a_maze() {
    let entry = one("%%%%%%\n%PGo.%\n%%%%%%");
    assert!(matches!(entry.level, Level::Maze(_)));
    assert_eq!(entry.level.draw("rrr", 2), ["%%%%%%", "%  P.%", "%%%%%%"]);
    assert_eq!(entry.level.replay("rrr").unwrap().moves, 3);
}

#[test]
fn an_open_wall_is_shown_at_its_hole() {
    refused("#######\n#     #\n#@$ .  \n#     #\n#######", (3, 6), "a row ends too soon");
    refused("######\n#@$ .#\n#\n#    #\n######", (3, 2), "a row ends too soon");
    refused("######\n#    #\n##\n#@$ .#\n######", (3, 3), "a row ends too soon");
    refused("######\n#@$ .#\n####", (3, 5), "a row ends too soon");
    refused("###\n#@$ .#\n######", (1, 4), "a row ends too soon");
    refused("###\n# ## ##\n#@$  .#\n#######", (2, 5), "walls are open");
    refused("###   ###\n# #   # #\n# ## ## #\n#@$    .#\n#########", (3, 5), "walls are open");
    refused("     ####\n      @$#\n     # .#\n######  #\n#       #\n#########", (2, 6), "walls are open");
}
