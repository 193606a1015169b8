use anystar::formats;
use anystar::source::Source;

use super::{all, drawn, one, refused, warnings, with_symbols};

const LOT: &str = "..A.\nXXA.\n....\nBB..\n";
const CSV: &str = "car,orientation,col,row,length\nX,H,1,2,2\nA,V,3,1,2\nB,H,1,4,2\n";

#[test]
fn every_form_gives_the_same_board() {
    let forms = [
        LOT,
        "EASY ONE\n. . A .\nX X A .\n. . . .\nB B . .",
        "..A.XXA.....BB..",
        "# a comment\n2 ooAoXXAoooooBBoo 17 3",
        "Like XX..............\n--- RH-input ---\n..A.XXA.....BB..\n--- end RH-input ---\n",
        "Jam 1\n4\n0 1 h 2\n2 0 v 2\n0 3 h 2\n.\n",
        CSV,
        "#XX..............\n..A.XXA.....BB.. A100 Q0 # easy",
        "..A. # top\nXXA.\n....\nBB..",
        "note,car,orientation,col,row,length\n\"a,\n\"\"b\"\"\",X,H,0,1,2\n# c\n,A,V,2,0,2\n,B,H,0,3,2",
        &CSV.replace(",2", ",2.0"),
        "\"Row\";\"Col\";\"Car\";\"Length\";\"Orientation\"\n2;1;X;2;h\n;;;;\n1;3;A;2;v\n4;1;B;2;h",
    ];
    for text in forms {
        assert_eq!(drawn(&one(text)), LOT, "{text}");
    }
}

#[test]
fn strings_and_rows_of_sixteen_are_told_apart() {
    assert_eq!(all(&"..A.XXA.....BB..\n".repeat(16)).len(), 16);
    let rows = format!("XX..............\n{}", "...............x\n".repeat(15));
    assert_eq!(drawn(&one(&rows)), rows);
    assert_eq!(all(&LOT.repeat(2)).len(), 2);
}

#[test]
fn the_red_car_is_a_where_there_is_no_x() {
    assert_eq!(one("....AA..x.......").level.replay("AR2").unwrap().steps, Some(2));
}

#[test]
fn a_csv_file_takes_its_size_from_its_name() {
    let entry = formats::level(&Source::new("in/3x3/lot7x7_2.csv", CSV), 1).unwrap();
    assert_eq!(entry.level.draw("", 0).len(), 7);
}

#[test]
fn the_plans_of_rh_txt_go_to_their_problems() {
    let boards = "--- RH-input ---\n....XX..........\n..A.XXA.....BB..\n--- end RH-input ---\n";
    let levels = all(&format!("{boards}Problem 2 (Easy)\n\n  Sol: AD2\n   XR4 .\n"));
    assert!(levels[0].as_ref().unwrap().plans.is_empty());
    let second = levels[1].as_ref().unwrap();
    assert_eq!(second.title.as_deref(), Some("Problem 2 (Easy)"));
    assert_eq!(second.level.read_plan(&second.plans[0].moves).unwrap(), "AD2 XR2");
}

#[test]
fn bad_cars_are_named() {
    refused("..A.\nXXAA\n....\n....", (2, 4), "car A is bent");
    refused("B.B.\nXX..\n....\n....", (1, 3), "car B is bent, or in several pieces");
    refused("..C.XX..........", (1, 3), "car C must cover two");
    refused("..B...B.CC......", (1, 1), "no red car");
    refused("X...X...CC......", (1, 1), "red car X is vertical");
    refused("....XX...?...............", (1, 10), "`?`");
    refused("....XX..................", (1, 1), "24 squares");
    refused("....\nXX..\n...\n....", (3, 1), "not square");
    refused(&format!("{CSV}C,V,2,2,2"), (5, 1), "car C overlaps car X");
    refused("Jam\n4\n0 1 h 2\n3 3 v 2\n.", (4, 1), "car A sticks out");
    refused("Jam\n17\n0 1 h 2\n.", (2, 1), "16x16");
    refused(&format!("XX{}", ".".repeat(17 * 17 - 2)), (1, 1), "16x16");
}

/// Found by fuzzing.
#[test]
fn notes_that_look_like_other_forms_stay_notes() {
    for note in ["Columns: car,orientation,col,row", "0 1 h 2", "Comment:\n--- RH-input ---\nComment-End:"] {
        assert_eq!(drawn(&one(&format!("{LOT}{note}"))), LOT, "{note}");
    }
}

#[test]
fn an_exit_may_be_on_any_side_of_a_board_that_is_not_square() {
    let boards = [
        ("3 4\n1\n....\nPP..K\nXX..", "PR2"),
        ("3 4\n1\n XX..\nK..PP\n ....", "PL2"),
        ("3 4\n1\nXX..\nK..PP\n....", "PL2"),
        ("4 3\n0\n K\n...\n...\n.P.\n.P.", "PU2"),
        ("4 3\n0\n    K\n. . .\n. . .\n. . P\n. . P", "PU2"),
        ("3 4\n0\n.P.\n.P.\n...\n...\n K", "PD2"),
    ];
    for (text, plan) in boards {
        let entry = one(text);
        assert_eq!((entry.level.replay(plan).unwrap().moves, entry.warnings.len()), (1, 0), "{text}");
        assert!(entry.level.replay(&plan.replace('2', "1")).is_err());
        assert!(entry.level.replay(&plan.replace('2', "3")).is_err());
        assert_eq!(entry.level.read_plan(&plan.replace('2', "4")).unwrap(), plan);
        let again = all(&formats::write_sok(&entry, Some(plan)).repeat(2)).remove(1).unwrap();
        assert_eq!((&again.level, again.plans[0].moves.as_str()), (&entry.level, plan));
    }
}

#[test]
fn a_bad_exit_or_size_is_named() {
    refused("3 3\n0\n...K\nPP.\n...", (3, 4), "not in line");
    refused("3 3\n0\nK\n...\nPP.\n...", (3, 1), "not in line");
    refused("3 3\n0\n...\nPP.\n...", (3, 1), "no exit");
    refused("3 3\n0\n...\nKPP.K\n...", (4, 5), "second exit");
    refused("3 3\n0\n...\nPPK.\n...", (4, 3), "outside");
    refused("4 3\n0\n...\nPP.K\n...", (1, 1), "4 rows");
    refused("3 3\n0\n....\nPP.K\n...", (3, 1), "3 columns");
    assert!(warnings("3 3\n5\n...\nPP.K\n...").contains("0 cars besides"));
}

#[test]
fn fuel_that_could_run_out_is_refused() {
    refused("..A.XXA.....BB.. A100 B4", (1, 23), "fuel is not modelled");
    assert!(all("....XX......BBBB B0")[0].is_ok());
}

#[test]
fn the_red_car_is_guessed_or_named() {
    let guessed = one("..AArr..........");
    assert!(guessed.level.replay("rR2").is_ok() && guessed.warnings.is_empty());
    assert!(warnings("....xx......AA..").contains("red=x"));
    assert!(warnings("PP..AA..........").contains("red=P"));
    assert!(one("..aarr..........").level.replay("rR2").is_ok());
    assert!(warnings("AA..RR..........").contains("red=R"));
    assert!(warnings("......XX........").contains("starts solved"));
    let named =
        [("....xx......AA..", "red=x", "xR2"), ("XX__\nQQ__\n___#\n____", "red=Q,floor=_,wall=#", "QR2")];
    for (text, symbols, plan) in named {
        let entry = with_symbols(text, symbols).unwrap();
        assert!(entry.level.replay(plan).is_ok(), "{text}");
        assert_eq!(one(&formats::write_sok(&entry, None)).level, entry.level);
    }
}

#[test]
fn csv_may_count_y_from_the_bottom() {
    let read = |name: &str, text: &str| formats::level(&Source::new(name, text), 1);
    let wanted = "...BB.\n......\nXX..A.\n....A.\n....A.\n......\n";
    let cars = "X,H,1,4,2\nA,V,5,2,3\nB,H,4,6,2\n";
    let named = [
        "car, orientation, \"x,y\", length\nX, H, \"1,4\", 2\nA, V, \"5, 2\", 3\nB, H, \"(4,6)\", 2"
            .to_owned(),
        "car;orientation;x,y;length\nX;H;1,4;2\nA;V;5,2;3\nB;H;4,6;2".to_owned(),
        format!("car,orientation,x,y,length\n{cars}"),
    ];
    for text in named {
        let entry = read("lot.csv", &text).unwrap();
        assert_eq!((drawn(&entry).as_str(), entry.warnings.len()), (wanted, 0), "{text}");
    }
    // With the row first, B would stick out on the right.
    let unnamed = format!("car,orientation,row,col,length\n{cars}");
    let entry = read("lot6x6.csv", &unnamed).unwrap();
    assert!(
        drawn(&entry) == wanted && entry.warnings[0].cause().contains("read as x and then y from the bottom")
    );
    let fits_both_ways = read("lot6x6.csv", &unnamed.replace("row,col", "col,row")).unwrap();
    assert!(fits_both_ways.warnings[0].cause().contains("may be x and then y from the bottom"));
    let mistyped = read("lot6x6.csv", "car,orientation,row,col,length\nX,H,3,1,2\nB,H,1,6,2");
    assert!(mistyped.unwrap_err().cause().contains("car B sticks out"));
}
