//! `anystar audit`.

use crate::support::{Folder, HALL, Ran};

const ROOM: &str = "2 5\n#######\n#     #\n# $ $ #\n#. @ .#\n#######\n";

fn audit(level: &str, flags: &[&str]) -> Ran {
    Folder::with("level.txt", level).run(&[&["audit", "level.txt"], flags].concat())
}

#[track_caller]
fn assert_says(ran: &Ran, phrases: &[&str]) {
    assert!(phrases.iter().all(|phrase| ran.stdout.contains(phrase)), "{}", ran.stdout);
}

#[test]
fn the_counts_and_the_average_are_right_on_a_level_small_enough_to_count() {
    // The states are the start, the two pushes, and a step back after the first.
    let ran = audit(HALL, &["--heuristic", "misplaced", "--set", "deadlocks=[]"]).exits(0);
    assert_says(
        &ran,
        &["space: 3 states, 3 of them", "steps: 4 states, 4 of them", "too high in none of 7 states"],
    );
    // By pushes 5/10 and 5/5; by steps also 5/6.
    assert_says(&ran, &["on average 76.7% of the true cost, and exact in 40.0%"]);
}

#[test]
fn an_overestimate_is_shown_on_the_board_nearest_to_the_goal() {
    let ran = audit(HALL, &["--set", "heuristic={ scale = 1.5, of = 'manhattan' }"]).exits(1);
    let example = "    # @$.#\n    ######\n    weights in reading order: 4\n    the estimate is 7; the true cost is 5\n    plan: R\n";
    assert_says(&ran, &["NOT ADMISSIBLE", example, "reached from the start by: R\n"]);
    assert_says(&audit(ROOM, &["--heuristic", "manhattan-player"]).exits(1), &["the true cost is 0"]);
}

#[test]
fn where_the_states_do_not_fit_a_sample_is_taken_and_said_to_be_one() {
    let sampled = |heuristic| audit(ROOM, &["--heuristic", heuristic, "--states", "10", "--samples", "20"]);
    assert_says(&sampled("bfs-hungarian").exits(0), &["does not fit", "a sample of", "admissible here"]);
    assert_says(&sampled("greedy-chain").exits(1), &["a sample of", "NOT ADMISSIBLE"]);
}

#[test]
fn a_known_plan_gives_upper_bounds() {
    let ran = audit(HALL, &["--along", "RlrR", "--heuristic", "greedy-chain"]).exits(1);
    assert_says(
        &ran,
        &[
            "the 3 states along a plan,",
            "the 4 states along a plan by single steps",
            "the true cost is at most 5",
        ],
    );
    audit(HALL, &["--along", "RR"]).exits(0);
    assert!(audit(HALL, &["--along", "R"]).exits(2).stderr.contains("ends too soon"));
}

#[test]
fn mazes_are_audited() {
    // The nearest dot is to the right, but the cheapest plan goes left first.
    let corridor = "%%%%%%%%%%%\n%. P.    .%\n%%%%%%%%%%%\n";
    for flags in [&[][..], &["--along", "llrrrrrrrr"], &["--states", "2"]] {
        let with = |heuristic| audit(corridor, &[&["--heuristic", heuristic], flags].concat());
        with("mst").exits(0).prints("admissible here");
        with("nearest-neighbour").exits(1).prints("NOT ADMISSIBLE").prints("%. P.    .%");
    }
}

#[test]
fn rush_hour_is_audited_under_both_objectives() {
    let lot = "...A.\nXX.A.\n.....\n.....\n.....\n";
    for (objective, states) in [("moves", "the 3 states"), ("steps", "the 6 states")] {
        let with = |flags: &[&str]| audit(lot, &[&["--objective", objective], flags].concat());
        with(&[]).exits(0).prints("the whole state space");
        with(&["--along", "AD2 XR3"]).exits(0).prints(states);
    }
    // Half way through a slide, the plan goes on with the rest of it.
    let doubled = "heuristic={ scale = 2, of = 'exit-distance' }";
    let ran = audit(lot, &["--objective", "steps", "--along", "AD2 XR3", "--set", doubled]).exits(1);
    ran.prints("plan: XR1\n    reached from the start by: AD2 XR2\n");
}

#[test]
fn a_limit_is_never_taken_for_a_pass() {
    assert_says(&audit(ROOM, &["--nodes", "5"]).exits(3), &["(nodes)"]);
}

#[cfg(feature = "script")]
#[test]
fn inconsistency_alone_is_no_failure_but_a_broken_script_is() {
    let folder = Folder::with("level.txt", ROOM);
    folder.write(
        "jumpy.rhai",
        "fn estimate(state) { if state.player.x % 2 == 0 { heuristic(\"manhattan\") } else { 0 } }",
    );
    folder.write("broken.rhai", "fn estimate(state) { -1 }");
    let run = |script| folder.run(&["audit", "level.txt", "--heuristic", script]);
    assert_says(
        &run("jumpy.rhai").exits(0),
        &["admissible here", "inconsistent: ", "the estimate falls from"],
    );
    assert!(run("broken.rhai").exits(2).stderr.contains("broken.rhai:1:4"));
}

#[test]
fn several_heuristics_are_audited_alone_and_summed_up() {
    let ran = audit(ROOM, &["--heuristic", "manhattan,greedy-chain", "--heuristic", "zero"]).exits(1);
    let rows: Vec<Vec<_>> = ran.stdout.lines().map(|line| line.split_whitespace().collect()).collect();
    let summary = [
        ["manhattan", "1", "0", "yes", "yes", "passed"],
        ["greedy-chain", "1", "0", "no", "no", "violation"],
        ["zero", "1", "0", "yes", "yes", "passed"],
    ];
    assert_eq!(rows[rows.len() - 3..], summary);
}

#[test]
fn json_has_the_verdicts_and_the_counterexample() {
    let flags = ["--set", "heuristic={ scale = 1.5, of = 'manhattan' }", "--format"];
    let event = &audit(HALL, &[&flags[..], &["jsonl"]].concat()).exits(1).events("audit")[0];
    assert!(event["admissible"] == false && event["exhaustive"] == true && event["level"] == 1, "{event}");
    let example = &event["findings"][0]["examples"][0];
    assert!(example["path"] == "R" && example["plan"] == "R" && example["cost"] == 5, "{example}");
    let array: serde_json::Value = audit(HALL, &[&flags[..], &["json"]].concat()).stdout.parse().unwrap();
    assert_eq!((&array[0], &array[1]["result"]), (event, &"violation".into()));

    let summary = &audit(ROOM, &["--nodes", "5", "--format", "jsonl"]).exits(3).events("summary")[0];
    assert!(summary["admissible"].is_null() && summary["result"] == "incomplete", "{summary}");
}

#[cfg(all(unix, feature = "script"))]
#[test]
fn a_folder_of_scripts_is_graded_and_a_broken_one_stops_no_other() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("room.txt", ROOM);
    folder.write("class/ada.rhai", "fn estimate(state) {");
    folder.write("class/bell, jo.rhai", "fn estimate(state) { 0 }");
    folder.write("class/cy.rhai", "fn estimate(state) { 1000 }");
    folder.write("class/di.rhai", "fn estimate(state) { nothing }");
    folder.write("class/notes.txt", "no script");
    for heuristics in ["class", "class/*.rhai"] {
        let ran = folder
            .shell(&format!("$ANYSTAR audit hall.txt room.txt --format jsonl --heuristic {heuristics}"));
        let ran = ran.exits(2).complains("ada.rhai:1");
        let grade = |event: &serde_json::Value| {
            format!("{} {} {}", event["heuristic"], event["result"], event["audits"])
        };
        let wanted = [
            r#""class/ada.rhai" "error" 0"#,
            r#""class/bell, jo.rhai" "passed" 2"#,
            r#""class/cy.rhai" "violation" 2"#,
            r#""class/di.rhai" "error" 0"#,
        ];
        assert_eq!(ran.events("summary").iter().map(grade).collect::<Vec<_>>(), wanted);
        assert_eq!(ran.events("error")[1]["heuristic"], "class/di.rhai");
    }
    folder.write("empty/notes.txt", "no script");
    folder.line("audit hall.txt --heuristic empty/").exits(2).complains("there is no .rhai script in empty/");
}
