//! Grids through the program.

use anystar::formats::Level;

use crate::support::{Folder, project_file};

const MAP: &str = "type octile\nheight 3\nwidth 4\nmap\n....\n.@..\n....\n";

fn with_map(row: &str) -> Folder {
    let folder = Folder::with("sets/a.scen", format!("version 1\n{}\n", row.replace(' ', "\t")));
    folder.write("sets/a.map", MAP);
    folder
}

#[test]
fn every_exact_search_finds_the_costs_that_the_scenario_gives() {
    let scenario = project_file("maps/grid/04-town.map.scen");
    for flags in [
        "-s auto",
        "-s astar",
        "-s bidirectional",
        "-s astar --heuristic landmarks",
        "-s arastar --heuristic euclidean",
    ] {
        let results =
            Folder::new().line(&format!("solve {scenario} --format jsonl {flags}")).exits(0).events("result");
        assert_eq!(results.len(), 12);
        for result in results {
            let error = result["cost"].as_f64().unwrap() - result["best_in_file"].as_f64().unwrap();
            assert!(
                error.abs() < 1e-7
                    && result["status"] == "optimal"
                    && result["cost"] == result["lower_bound"],
                "{result}"
            );
        }
    }
}

#[test]
fn jumps_and_landmarks_each_save_many_nodes() {
    let scenario = project_file("maps/grid/04-town.map.scen");
    let nodes = |flags: &str| -> u64 {
        let results =
            Folder::new().line(&format!("solve {scenario} --format jsonl -s astar{flags}")).events("result");
        results.iter().map(|result| result["expanded"].as_u64().unwrap()).sum()
    };
    let [plain, jumps, landmarks] =
        ["", " --set search.successors=jumps", " --heuristic landmarks"].map(nodes);
    assert!(jumps * 3 < plain && landmarks * 3 < plain * 2, "{plain}, {jumps}, {landmarks}");
}

#[test]
fn where_jumps_are_not_exact_it_says_so_and_steps() {
    let line = format!(
        "solve {} -s astar --set search.successors=jumps --format jsonl",
        project_file("maps/grid/02-marsh.toml")
    );
    let result = Folder::new().line(&line).exits(0).complains("jumps are exact only").result();
    assert_eq!((&result["setup"]["successors"], &result["status"]), (&"steps".into(), &"optimal".into()));
}

#[test]
fn manhattan_proves_only_with_four_neighbours() {
    let folder = with_map("0 maps/elsewhere/a.map 4 3 0 0 3 2 4.41421");
    folder
        .line("solve sets -s astar --heuristic manhattan")
        .exits(0)
        .prints("admissible only on grids with four");
    let result = folder
        .line("solve sets -s astar --heuristic manhattan --neighbours 4 --format jsonl")
        .exits(0)
        .result();
    assert_eq!(
        (&result["status"], &result["cost"], &result["best_in_file"]),
        (&"optimal".into(), &5.into(), &().into())
    );
}

#[test]
fn every_command_counts_in_fractions() {
    let folder = with_map("0 a.map 4 3 0 0 3 2 4.41421");
    folder.write(
        "h.rhai",
        "fn estimate(state) { if state.player == level.goal { 0 } else { heuristic(\"octile\") + 0.75 } }",
    );
    let run = |line: &str| folder.line(&line.replacen(' ', " sets/a.scen ", 1));
    run("solve -s astar").exits(0).prints("optimal, cost 4.41421 (4 moves)").prints("In file:  cost 4.41421");
    run("solve --after S1").exits(0).prints("cost 5 (5 moves)");
    run("solve -s astar --set search.bound.f=4").exits(3).prints("bound 4.41421");
    run("verify e2,se,s1").exits(0).prints("cost 4.41421");
    run("verify SE1").exits(1).prints("move 1 (SE1) is blocked");
    run("verify E1,SE1").exits(1).prints("move 2 (SE1) is blocked, or cuts a corner");
    run("replay E2,SE1,S1").exits(0).prints("cost 3.41421");
    run("audit --heuristic manhattan").exits(1).prints("the estimate is 2; the true cost is 1.41421");
    run("compare -s astar,bidirectional").exits(0).prints("4.414");
    if cfg!(feature = "script") {
        run("audit --heuristic h.rhai").exits(1).prints("the estimate is 1.75; the true cost is 1");
    }
}

#[test]
fn a_step_costs_its_length_times_the_mean_of_its_two_squares() {
    let level: Level = "start = [0, 0]\ngoal = [2, 1]\ncosts = { x = 4, '\"' = 2, G = 'wall' }\nterrain = '''\n.x.\nG.\"\n'''".parse().unwrap();
    assert_eq!(level.replay("E1 SE1").unwrap().fraction.unwrap().to_string(), "6.74264");
    assert!(level.replay("S1").is_err_and(|error| error.to_string().contains("blocked")));
    assert_eq!(level.file_text().unwrap().parse(), Ok(level));
}

#[test]
fn a_bad_scenario_is_refused_with_its_place_and_cause() {
    for (row, place, cause) in [
        ("0 b.map 4 3 0 0 3 2 4.4", "a.scen:2:3", "the map b.map is missing"),
        ("0 a.map 4 4 0 0 3 2 4.4", "a.scen:2:9", "disagrees with the map, which is 4x3"),
        ("0 a.map 4 3 1 1 3 2 4.4", "a.scen:2:13", "the start (1, 1) lies inside a wall"),
        ("0 a.map 4 3 0 0 4 2 4.4", "a.scen:2:17", "the goal (4, 2) lies outside"),
        ("0 a.map 4 3 0 0 3 -2 4.4", "a.scen:2:19", "whole number"),
        ("0 a.map 4 3 0 0 3 2", "a.scen:2:1", "nine fields"),
        ("0 a.scen 4 3 0 0 3 2 4.4", "a.scen:2:3", "no Moving AI map"),
    ] {
        with_map(row).line("solve sets/a.scen").exits(2).complains(place).complains(cause);
    }
    for (map, place, cause) in [
        (MAP.replace("height 3", "height 4"), "a.map:2:1", "the map has 3 rows"),
        (MAP.replace(".@..", ".@."), "a.map:6:1", "this row has 3 squares"),
        (MAP.replace(".@..", ".@é."), "a.map:6:3", "'é' is no terrain"),
        (MAP.replace("width 4", "width 4097"), "a.map:3:7", "limit of 4096"),
    ] {
        let folder = with_map("0 a.map 4 3 0 0 3 2 4.4");
        folder.write("sets/a.map", map);
        folder.line("solve sets/a.scen").exits(2).complains(place).complains(cause);
    }
}

#[test]
fn a_bad_toml_level_is_refused_with_its_place_and_cause() {
    for (line, place, cause) in [
        ("neighbours = 6", "3:14", "4 or 8"),
        ("costs = { '.' = 1.5 }", "3:17", "whole number from 1 to 1000"),
        ("costs = { grass = 2 }", "3:11", "one ASCII"),
        ("cost = 2", "3:1", "unknown field"),
        ("", "6:2", "'x' is no terrain"),
    ] {
        let text = format!("start = [0, 0]\ngoal = [1, 0]\n{line}\nterrain = '''\n..\n.x\n'''");
        Folder::with("a.toml", text)
            .line("solve a.toml")
            .exits(2)
            .complains(&format!("a.toml:{place}"))
            .complains(cause);
    }
}

#[test]
fn no_row_of_a_terrain_is_dropped_or_shifted() {
    let solve = |terrain: &str| {
        Folder::with("a.toml", format!("start = [0, 0]\ngoal = [0, 1]\nterrain = '''\n{terrain}\n'''"))
            .line("solve a.toml")
    };
    solve("...\n   \n...").exits(2).complains("a.toml:5:1").complains("0 squares");
    solve(" .@.\n....").exits(2).complains("a.toml:4:1").complains("' ' is no terrain");
    solve("\n  .@.\n  ...\n").exits(0).prints("optimal, cost 1");
}

#[test]
fn water_and_land_do_not_connect_and_a_price_on_water_is_warned_of() {
    let level =
        |terrain: &str| format!("start = [0, 0]\ngoal = [2, 0]\ncosts = {{ W = 5 }}\nterrain = '{terrain}'");
    Folder::with("a.toml", level("W.."))
        .line("solve a.toml")
        .exits(1)
        .prints("in water and the other on land");
    Folder::with("a.toml", level(".W."))
        .line("solve a.toml")
        .exits(1)
        .complains("for a ford, use another symbol");
    Folder::with("a.toml", level("WWW")).line("solve a.toml").exits(0).prints("optimal, cost 10");
}

#[test]
fn no_output_overwrites_a_map() {
    let folder = with_map("0 a.map 4 3 0 0 3 2 4.4");
    for line in ["solve -o", "solve --trace", "compare -s astar --csv", "replay --html"] {
        let plan = if line.starts_with("replay") { " E3,S2" } else { "" };
        folder
            .line(&format!("{line} sets/a.map sets/a.scen{plan}"))
            .exits(2)
            .complains("is the map of a grid");
        assert_eq!(folder.read("sets/a.map"), MAP);
    }
}

#[test]
fn a_plan_is_read_in_words_and_with_run_lengths() {
    let folder = with_map("0 a.map 4 3 0 0 3 2 4.4");
    let verify = |plan: &str| folder.run(&["verify", "sets/a.scen", plan]);
    for plan in [
        "e3 s2",
        "3E 2S",
        "E3S2",
        "3r2d",
        "rrrdd",
        "east east east down down",
        "['East', 'E2', 'South', 'S']",
    ] {
        verify(plan).exits(0).prints("cost 5");
    }
    for plan in ["E2 south-east S", "right, right, Directions.SOUTH_EAST, down"] {
        verify(plan).exits(0).prints("cost 4.41");
    }
    for (plan, item) in
        [("E3 sideways", "move 2 (sideways)"), ("E-3", "move 1 (E-3)"), ("3E2", "move 1 (3E2)")]
    {
        verify(plan).exits(1).prints(item);
    }
}

#[test]
fn text_that_was_pasted_opens_no_file() {
    let text = format!("version 1\n0\t{}\t64\t40\t0\t0\t0\t0\t0\n", project_file("maps/grid/04-town.map"));
    assert!(text.parse::<Level>().is_err_and(|error| error.to_string().contains("is missing")));
}
