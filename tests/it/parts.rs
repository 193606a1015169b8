//! The configured parts drive every strategy, and the output says what each did.

use serde_json::{Value, json};

use crate::support::Folder;

const COURTYARD: &str = include_str!("../../maps/sokoban/07-courtyard.txt");
const HARBOUR: &str = include_str!("../../maps/sokoban/11-harbour.txt");
const AUTO: &str = include_str!("../../configs/auto.toml");
const MAZE: &str = "%%%%%%%\n%P . .%\n% %%% %\n%.   .%\n%%%%%%%\n";
const JAM: &str = "....../....../XXA.../..A.../....../......";

fn solve_in(folder: &Folder, flags: &str) -> Value {
    folder.line(format!("solve level -t 10m --threads 1 --format jsonl {flags}").trim_end()).result()
}

fn solve(level: &str, flags: &str) -> Value {
    solve_in(&Folder::with("level", level), flags)
}

fn expanded(level: &str, flags: &str) -> u64 {
    solve(level, flags)["expanded"].as_u64().unwrap()
}

fn calls(result: &Value, part: &str) -> u64 {
    result["parts"][part]["calls"].as_u64().unwrap_or(0)
}

#[test]
fn a_better_heuristic_saves_bidirectional_expansions() {
    let names = ["zero", "manhattan-matching", "bfs-hungarian", "potentials"];
    let results = names.map(|name| solve(COURTYARD, &format!("-s bidirectional --heuristic {name}")));
    for (name, result) in names.iter().zip(&results) {
        assert_eq!((&result["status"], &result["cost"]), (&json!("optimal"), &results[0]["cost"]));
        assert!(calls(result, name) > 0, "{result}");
    }
    let nodes = results.map(|result| result["expanded"].as_u64());
    assert!(nodes.is_sorted_by(|a, b| a >= b) && nodes[0] > nodes[1] && nodes[2] > nodes[3], "{nodes:?}");
}

#[test]
fn bidirectional_and_fess_run_the_named_checks() {
    for strategy in ["bidirectional", "fess"] {
        let result = solve(COURTYARD, &format!("-s {strategy} --set deadlocks=[\"corners\",\"blocks\"]"));
        assert!(result["parts"]["blocks"]["removed"].as_u64() > Some(0), "{result}");
        assert_eq!(result["parts"]["blocks"]["removed"], result["pruned"]["blocks"]);
    }
    assert!(
        expanded(COURTYARD, "-s bidirectional --set deadlocks=[]") > expanded(COURTYARD, "-s bidirectional")
    );
}

#[test]
fn opposite_scripts_steer_fess_apart() {
    let folder = Folder::with("level", HARBOUR);
    let plans = ["stone.at.x", "50 - stone.at.x"].map(|term| {
        folder.write(
            "mine.rhai",
            format!(
                "fn estimate(state) {{ let sum = 0; for stone in state.stones {{ sum += {term}; }} sum }}"
            ),
        );
        let result = solve_in(&folder, "-s fess --heuristic mine.rhai --nodes 120");
        assert!(calls(&result, "script") > 0);
        result["generated"].clone()
    });
    assert_ne!(plans[0], plans[1]);
}

#[test]
fn a_script_sees_the_weight_of_each_stone_in_fess() {
    // The light stone can never leave the upper corridor, nor the heavy one the lower.
    let folder = Folder::with("level", "1 9\n########\n#@$   .#\n# ######\n# $   .#\n########");
    let script = "fn estimate(state) { for stone in state.stones { if stone.push_cost != [0, 2, 0, 10][stone.at.y] { throw \"mixed up\" } } 0 }";
    folder.write("mine.rhai", script);
    let result = solve_in(&folder, "-s fess --heuristic mine.rhai");
    assert!(result["status"] == "solved" && calls(&result, "script") > 2, "{result}");
}

#[test]
fn any_heuristic_is_a_feature_of_fess() {
    let flags = "-s fess --set strategy.searches=[\"ordered\"] --set strategy.features=";
    let result = solve(COURTYARD, &format!("{flags}[\"packed\",\"manhattan\",\"walking\"]"));
    assert!(calls(&result, "manhattan") > 0 && calls(&result, "walking") > 0, "{result}");
    Folder::with("level", COURTYARD)
        .line(&format!("solve level {flags}[\"manhatan\"]"))
        .complains("did you mean `manhattan`");
}

#[test]
fn naming_a_default_changes_nothing() {
    let folder = Folder::with("level", HARBOUR);
    folder.write("shown.toml", folder.line("solve level --show-config").exits(0).stdout);
    folder.write("copy.toml", AUTO);
    let search = |flags: &str| solve_in(&folder, &format!("--nodes 3000 {flags}"))["parts"].clone();
    let usual = search("");
    let checks = "--set deadlocks=[\"freeze\",\"dead-squares\",\"dead-subsets\"]";
    for flags in [
        checks,
        "--heuristic push-hungarian",
        "--set search.tie_break=low-h",
        "-c shown.toml",
        "-c copy.toml",
    ] {
        assert_eq!(search(flags), usual, "{flags}");
    }
}

#[test]
fn editing_a_copy_of_auto_changes_the_search() {
    let folder = Folder::with("level", COURTYARD);
    folder.write("copy.toml", AUTO.replace("heuristic = \"potentials\"", "heuristic = \"manhattan\""));
    let result = solve_in(&folder, "-c copy.toml");
    assert!(calls(&result, "manhattan") > 0 && calls(&result, "potentials") == 0, "{result}");
    folder.write("copy.toml", AUTO.replace("when = \"compact\"", "when = \"compat\""));
    folder.line("solve level -c copy.toml").exits(2).complains("did you mean `compact`");
}

#[test]
fn auto_keeps_its_proof_under_any_parts_and_says_how_to_see_them_alone() {
    let folder = Folder::with("level", COURTYARD);
    folder.write("slow.rhai", "fn estimate(state) { for i in 0..3000 { } 1000 }");
    for flags in ["--heuristic greedy-chain", "--heuristic slow.rhai", "--set pruning=[\"pi-corral\"]"] {
        let result = solve_in(&folder, flags);
        assert_eq!(
            (&result["status"], &result["proved_by"]),
            (&json!("optimal"), &json!("bidirectional")),
            "{flags}"
        );
        assert!(result["notes"][0].as_str().unwrap().contains("alone"), "{result}");
        assert_eq!(result["warnings"], Value::Null);
    }
}

#[test]
fn plans_and_bounds_are_credited() {
    let folder = Folder::with("level", HARBOUR);
    let ran = folder.line("solve level --threads 1 --nodes 20000 --format jsonl");
    let finders: Vec<_> = ran.events("solution").iter().map(|event| event["found_by"].clone()).collect();
    assert!(finders[0] == "fess" && finders.contains(&json!("improve")), "{finders:?}");
    let plan = ran.result()["plan"].as_str().unwrap().to_owned();
    let given = solve_in(&folder, &format!("-s fess --nodes 1 --from {plan}"));
    assert_eq!((&given["found_by"], &given["proved_by"]), (&json!("given"), &Value::Null));
    Folder::with("level", COURTYARD)
        .line("solve level")
        .prints("bidirectional (the plan and the bound)")
        .prints("dead-squares");
}

#[test]
fn a_choice_that_had_no_effect_is_named_in_every_puzzle() {
    for (level, flags, warning) in [
        (MAZE, "-s tour --heuristic manhattan", "`manhattan` ran nowhere: `tour` ignores `heuristic`"),
        (&JAM.replace('/', "\n"), "-s flood --heuristic zero", "`zero` ran nowhere"),
        (COURTYARD, "-s bfs --heuristic manhattan --nodes 9", "`manhattan` ran nowhere"),
        (COURTYARD, "-s bidirectional --set pruning=[\"tunnels\"]", "`tunnels` ran nowhere"),
        (COURTYARD, "-s bidirectional --heuristic hotspots", "`bidirectional` ignores `hotspots`"),
        (COURTYARD, "-s fess --heuristic zero --set strategy.searches=aiming", "`zero` ran nowhere"),
        (COURTYARD, "-c anytime -s bfs --nodes 99", "`bfs` ignores `guide`"),
        (COURTYARD, "-s beam --set guide=hotspots --nodes 9", "`beam` ignores `guide`"),
        (COURTYARD, "-s fess --set search.tie_break=fifo", "`fess` ignores `search.tie_break`"),
    ] {
        Folder::with("level", level).line(&format!("solve level {flags}")).complains(warning);
    }
    for flags in [
        "-c anytime -s astar --nodes 99",
        "--objective pushes",
        "-s bfs,astar --heuristic manhattan --nodes 99",
        "-s fess --set search.goal_test=late",
    ] {
        assert_eq!(
            Folder::with("level", COURTYARD).line(&format!("solve level {flags}")).stderr,
            "",
            "{flags}"
        );
    }
}

#[test]
fn a_guide_finds_a_plan_and_costs_no_bound() {
    let (plain, guided) = (
        solve(HARBOUR, "-s anytime-astar --first --nodes 3000"),
        solve(HARBOUR, "-c anytime --first --nodes 3000"),
    );
    assert_eq!((&plain["status"], &guided["status"]), (&json!("unknown"), &json!("solved")));
    assert!(guided["lower_bound"].as_u64() > Some(100), "{guided}");
    assert_eq!(
        solve(COURTYARD, "-s astar --set guide=greedy-chain")["cost"],
        solve(COURTYARD, "-s astar")["cost"]
    );
}

#[test]
fn the_preset_hard_solves_a_large_level_by_a_generic_search() {
    let result = solve(HARBOUR, "-c hard --nodes 2000");
    assert_eq!(result["status"], "solved");
    assert!(["packing-order", "connectivity"].iter().all(|part| calls(&result, part) > 0), "{result}");
}

#[test]
fn a_section_holds_for_its_puzzle_alone_and_a_flag_overrides_it() {
    let config = "strategy = 'astar'\n[sokoban]\nheuristic = 'misplaced'\n[maze]\nheuristic = 'mst'";
    for (level, flags, used) in
        [(COURTYARD, "", "misplaced"), (MAZE, "", "mst"), (MAZE, "--heuristic zero", "zero")]
    {
        let folder = Folder::with("level", level);
        folder.write("mine.toml", config);
        assert!(calls(&solve_in(&folder, &format!("-c mine.toml --nodes 9 {flags}")), used) > 0, "{used}");
        folder.write("mine.toml", config.replace("mst", "mts"));
        folder.line("solve level -c mine.toml").exits(2).complains("mine.toml:5");
    }
}
