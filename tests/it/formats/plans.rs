use anystar::formats;
use anystar::source::Source;

use super::{HALL, YARD, one};

fn plan_file(text: &str) -> formats::PlanFile {
    formats::PlanFile::new(Source::new("plans", text)).unwrap()
}

/// Each attempt at level 1 as `name=plan` or `name!verdict`.
fn attempts(level: &str, file: &str) -> Vec<String> {
    let found = plan_file(file).attempts(&one(level)).unwrap();
    let show = |attempt: formats::Attempt| match (attempt.name.unwrap_or_default(), attempt.plan) {
        (name, Ok(plan)) => format!("{name}={plan}"),
        (name, Err(verdict)) => format!("{name}!{verdict}"),
    };
    found.into_iter().map(show).collect()
}

#[test]
fn lenient_plans_become_canonical() {
    let level = one(YARD).level;
    for text in [
        "RRlldRR",
        "rrlldrr",
        " RRl\n\tldRR\n",
        "2R2ld2R",
        "2(r)2(l)d2r",
        "RRlldRR*ll",
        "RR*lldRR",
        "RRLLDRR",
    ] {
        assert_eq!(level.read_plan(text).unwrap(), "RRlldRR", "{text}");
    }
    assert_eq!(level.read_plan("R*R").unwrap(), "R");
    assert_eq!(one("%%%%%\n%P .%\n%%%%%").level.read_plan("2R").unwrap(), "rr");
    let lot = one("..A.XXA.....BB..").level;
    for text in ["AD2 XR2", "ad2,\nxr4 .", "A+2 X+2", "AD2 XR2 XR2"] {
        assert_eq!(lot.read_plan(text).unwrap(), "AD2 XR2", "{text}");
    }
}

#[test]
fn the_first_illegal_move_is_named() {
    let fault = |level: &str, plan: &str| one(level).level.read_plan(plan).unwrap_err().to_string();
    assert_eq!(fault(HALL, "Rr"), "move 2 is written as a walk, but meets a stone");
    assert_eq!(fault(HALL, "rrr"), "move 3 pushes a stone into a wall");
    assert_eq!(fault(HALL, "r?"), "move 2 is not one of lurd or LURD");
    assert!(fault(HALL, "9999(99999(rl))").contains("limit of 64000000 moves"));
    assert_eq!(fault("..A.XXA.....BB..", "XR4"), "move 1 (XR2) runs into car A");
    assert_eq!(fault("..A.XXA.....BB..", "AD2 XR3 BR1"), "move 2 (XR3) leaves the board");
    assert_eq!(fault("..A.XXA.....BB..", "AL1"), "move 1 (AL1) slides a car sideways");
}

#[test]
fn json_lines_give_each_result_and_what_a_killed_run_left() {
    let events = r#"{"event":"result","file":"a","level":2,"strategy":"dfs","plan":"LL"}
        {"event":"solution","file":"a","level":1,"plan":"RlrR"}
        {"event":"result","file":"a","level":1,"strategy":"dfs","plan":"RlrR"}
        {"event":"novel","level":"any"}
        
        {"event":"result","file":"a","level":1,"strategy":"ids","status":"unknown","stopped":"time","plan":null}
        {"event":"solution","file":"a","level":1,"plan":"RR"}
        {"event":"resu"#;
    assert_eq!(attempts(HALL, events), ["dfs=RlrR", "ids!no plan within the time limit", "=RR"]);
    let two_files = r#"{"event":"result","file":"a","level":1,"plan":"LL"}
        {"event":"result","file":"b","level":1,"plan":"RR"}"#;
    assert_eq!(attempts(HALL, two_files), ["=RR"]);
}

#[test]
fn text_above_json_is_not_taken_for_moves() {
    let source = Source::new("plans", "\nwarning: late\n{\"event\":\"result\"}\n");
    let error = formats::PlanFile::new(source).unwrap_err();
    assert_eq!(error.headline(), "plans:2:1: bad JSON: this text stands above it");
}

#[test]
fn course_output_gives_each_strategy() {
    let ares =
        "BFS\nSteps: 2, Weight: 0, Node: 3\nRR\nA*\nSteps: 0, Weight: 0, Node: 9\nTime limit exceeded\n";
    assert_eq!(attempts(HALL, ares), ["BFS=RR", "A*!Time limit exceeded"]);
    let json = r#"[{"strategy_name":"BFS","solution":"RR","has_solution":true},
        {"strategy_name":"A*","solution":"Time limit exceeded","has_solution":false}]"#;
    assert_eq!(attempts(HALL, json), attempts(HALL, ares));
}

#[test]
fn a_collection_gives_the_plans_of_the_same_board() {
    let file = format!("{YARD}Solution\nRRlldRR\n\n{HALL}Solution\nRR\n");
    assert_eq!(attempts(HALL, &file), ["Solution=RR"]);
    assert!(plan_file(HALL).attempts(&one(YARD)).unwrap_err().cause().contains("no plan"));
    assert_eq!(attempts(HALL, "; mine\nSolution:\nR\nR\n"), ["=R\nR"]);
}

#[test]
fn every_output_format_reads_back() {
    let folder = crate::support::Folder::with("hall, level 9.txt", HALL);
    for format in ["text", "jsonl", "sok", "ares", "ares-json"] {
        let output =
            folder.run(&["solve", "hall, level 9.txt", "-s", "bfs,astar", "--format", format]).stdout;
        let found = attempts(HALL, &output);
        assert_eq!(found.len(), if format == "sok" { 1 } else { 2 }, "{output}");
        assert!(found.iter().all(|attempt| attempt.ends_with("=RR")), "{output}");
    }
    let output = folder.run(&["solve", "hall, level 9.txt", "-s", "bfs", "--nodes", "1"]).stdout;
    assert!(attempts(HALL, &output)[0].ends_with("stopped at the node limit"), "{output}");
}

/// The canonical form of the plan in a file.
fn read(level: &str, file: &str) -> Result<String, String> {
    let entry = one(level);
    let plan = plan_file(file).attempts(&entry).unwrap().remove(0).plan.unwrap();
    entry.level.read_plan(&plan).map_err(|error| error.to_string())
}

#[test]
fn directions_may_be_words() {
    for text in [
        "right right left left down",
        "['Right', 'Right', 'Left', 'Left', 'Down']",
        "[\"east\",\"east\",\"west\",\"west\",\"south\"]",
        "RIGHT\nRIGHT\nLEFT\nLEFT\nDOWN\n",
        "Solution: Right -> Right -> Left -> Left -> Down.",
        "Path: (Directions.EAST, Directions.EAST, Directions.WEST, Directions.WEST, Directions.SOUTH)",
        "1. right\n2. right\n3. left\n4. left\n5. down",
        "['R', 'R', 'L', 'L', 'D']",
        "[R, R, l, l, d]",
    ] {
        assert_eq!(read(YARD, text).as_deref(), Ok("RRlld"), "{text}");
    }
    assert_eq!(read("%%%\n%.%\n%P%\n%%%", "North").as_deref(), Ok("u"));
    assert!(read(YARD, "right rihgt").unwrap_err().starts_with("move 2 (rihgt) is not a direction"));
    assert!(read(YARD, "right 2 down").is_err());
}

#[test]
fn rush_hour_plans_may_be_csv_or_words() {
    let lot = "..A.XXA.....BB..";
    for text in [
        "car,move\nA,2\nX,2\n",
        "\"move\";\"car\";\"note\"\n2.0;A;first\n;;\n+4;X;off the board",
        "My plan\ncar, move\nA, 2\nX, 2",
        "A,2\nX,2",
        "A down 2, X right 2",
    ] {
        assert_eq!(read(lot, text).as_deref(), Ok("AD2 XR2"), "{text}");
    }
    assert_eq!(read(lot, "car,move\nB,1\nB,-1\nA,1\nA,-1").as_deref(), Ok("BR1 BL1 AD1 AU1"));
    for bad in ["X,far", "X,0", "X,1.5", "X"] {
        assert!(read(lot, &format!("car,move\nA,2\n{bad}")).unwrap_err().starts_with("move 2 "), "{bad}");
    }
}
