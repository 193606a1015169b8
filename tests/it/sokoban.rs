//! Sokoban's own strategies, on levels that are too large for the brute force of the property tests.

use serde_json::{Value, json};

use crate::support::Folder;

pub const COURTYARD: &str = include_str!("../../maps/sokoban/07-courtyard.txt");
const QUARRY: &str = include_str!("../../maps/sokoban/08-quarry.toml");
const DEPOT: &str = include_str!("../../maps/sokoban/09-depot.txt");
const HARBOUR: &str = include_str!("../../maps/sokoban/11-harbour.txt");

pub fn solve(level: &str, flags: &str) -> Value {
    Folder::with("level", level).line(&format!("solve level -t 10m --format jsonl {flags}")).result()
}

fn number(result: &Value, key: &str) -> u64 {
    result[key].as_u64().unwrap_or_else(|| panic!("no {key} in {result}"))
}

#[test]
fn fess_needs_few_expansions_where_greedy_search_has_no_plan() {
    assert_eq!(solve(HARBOUR, "-s fess --nodes 300")["status"], "solved");
    assert_eq!(
        solve(HARBOUR, "-s fess --nodes 300 --set strategy.searches=[\"ordered\"]")["status"],
        "solved"
    );
    assert_eq!(solve(HARBOUR, "-s greedy --nodes 300")["status"], "unknown");
}

#[test]
fn an_open_board_is_solved_by_single_pushes() {
    let row =
        |y: usize| format!("#{}#\n", if y % 3 == 1 { "  $ .".repeat(5) + "   " } else { " ".repeat(28) });
    let wall = "#".repeat(30);
    let level = format!("{wall}\n#@{}#\n{}{wall}", " ".repeat(27), (0..24).map(row).collect::<String>());
    assert_eq!(number(&solve(&level, "--first --threads 1 --nodes 400"), "pushes"), 80);
}

#[test]
fn clearing_proves_the_pushes_of_a_large_level() {
    // `astar` with `pattern-database` proves the same, in seconds.
    let result = solve(HARBOUR, "-s clearing --objective pushes --nodes 20000");
    assert_eq!((&result["status"], &result["cost"]), (&json!("optimal"), &json!(132)));
}

#[test]
fn clearing_sees_the_pushes_that_packing_the_goals_wastes() {
    // `bidirectional` proves 53 too, with twenty times the expansions.
    let level = [
        "##############",
        "#    #       #",
        "#  ..# $ $ $ #",
        "#..          #",
        "#  ..# $ $ $ #",
        "######   @   #",
        "     #########",
    ]
    .join("\n");
    let with = |flags| solve(&level, &format!("-s clearing --objective pushes --nodes 20000 {flags}"));
    assert_eq!(with("--set strategy.plans=false --set strategy.shortcuts=[\"parity\"]")["lower_bound"], 51);
    let result = with("--set strategy.plans=true");
    assert_eq!((&result["status"], &result["cost"]), (&json!("optimal"), &json!(53)));
    assert!(number(&result["parts"]["packing"], "calls") > 0);
}

#[test]
fn a_plan_that_ends_the_search_is_polished_first() {
    let cost = |strategy| number(&solve(HARBOUR, &format!("-s {strategy} --first --threads 1")), "cost");
    assert!(cost("improve") < cost("fess"));
}

#[test]
fn clearing_counts_the_walks_where_they_cost() {
    // The player must come back for each further stone, and go round each to turn it.
    let level = "#########\n#       #\n#@$     #\n# $     #\n# $     #\n#    ...#\n#########";
    let (bound, best) = (solve(level, "-s clearing --set strategy.plans=false"), solve(level, "-s astar"));
    assert!(
        (number(&best, "pushes") * 3 / 2..=number(&best, "cost")).contains(&number(&bound, "lower_bound")),
        "{bound} {best}"
    );
    assert!(number(&bound["parts"]["sequencing"], "calls") > 0);
}

#[test]
fn thrifty_fess_wastes_fewer_pushes() {
    let pushes = |is_thrifty| -> u64 {
        let flags = |seed| format!("-s fess --set strategy.thrifty={is_thrifty} --seed {seed}");
        [HARBOUR, DEPOT]
            .iter()
            .flat_map(|level| (0..2).map(|seed| number(&solve(level, &flags(seed)), "pushes")))
            .sum()
    };
    assert!(pushes(true) < pushes(false));
}

#[test]
fn bidirectional_takes_many_stones_many_squares_and_any_weight() {
    let many_stones = format!("#####\n#@###\n{}#####\n", "# $.#\n# ###\n".repeat(18));
    let space = format!("#{}#\n", " ".repeat(28));
    let stones = format!("#@ $ $  . .{}#\n", " ".repeat(18));
    let many_squares = format!("{0}\n{1}{stones}{1}{0}\n", "#".repeat(30), space.repeat(10));
    let heavy = "weights = [999999999, 1000, 7]\nboard = '''\n########\n#      #\n# $$ . #\n#@ $ ..#\n#      #\n########'''";
    for level in [&many_stones, &many_squares, heavy] {
        let result = solve(level, "-s bidirectional");
        assert_eq!([&result["status"], &result["proved_by"]], ["optimal", "bidirectional"]);
        assert_eq!(result["cost"], solve(level, "-s astar")["cost"]);
    }
}

#[test]
fn improve_makes_a_given_plan_cheaper() {
    let first = solve(HARBOUR, "-s fess");
    let better =
        solve(HARBOUR, &format!("-s improve --nodes 20000 --from {}", first["plan"].as_str().unwrap()));
    assert!(number(&better, "cost") < number(&first, "cost"));
}

#[test]
fn one_thread_and_one_seed_repeat_the_search() {
    let run = || {
        let result = solve(HARBOUR, "--threads 1 --seed 7 --nodes 20000");
        ["plan", "lower_bound", "generated"].map(|key| result[key].clone())
    };
    assert_eq!(run(), run());
}

#[test]
fn any_number_of_threads_proves_the_cost_that_astar_does() {
    for level in [COURTYARD, QUARRY] {
        let expected = solve(level, "-s astar")["cost"].clone();
        for threads in [1, 2, 5] {
            let result = solve(level, &format!("-s bidirectional --threads {threads}"));
            assert_eq!((&result["status"], &result["cost"]), (&json!("optimal"), &expected));
        }
    }
}

#[test]
fn threads_that_work_in_parallel_raise_the_bound_as_one_does() {
    let bound = |threads: u8| {
        number(&solve(DEPOT, &format!("-s bidirectional --nodes 30000 --threads {threads}")), "lower_bound")
    };
    let (alone, together) = (bound(1), bound(3));
    // Shards work a little ahead of the bound.
    assert!((alone - 6..=alone + 1).contains(&together), "{alone} and {together}");
}

#[test]
fn heavy_stones_do_not_fill_the_memory_of_many_threads() {
    let heavy = DEPOT.replace("3 9 1 14 6 2", "994 995 996 997 998 999");
    assert_eq!(solve(&heavy, "-s bidirectional --threads 16 -m 100MB --nodes 200")["stopped"], "nodes");
}

#[test]
fn auto_goes_on_at_the_memory_limit_and_keeps_its_bound() {
    // Most of it is the program itself, which is large when it is not optimised.
    let limit = solve(DEPOT, "--threads 1 --nodes 20000")["peak_mb"].as_f64().unwrap() + 4.0;
    let alone = solve(DEPOT, &format!("-s bidirectional --threads 1 -m {limit}"));
    assert_eq!(alone["stopped"], "memory");
    let nodes = 4 * number(&alone, "expanded");
    let auto = solve(DEPOT, &format!("--threads 1 -m {limit} --nodes {nodes}"));
    assert_eq!((&auto["status"], &auto["stopped"]), (&json!("solved"), &json!("nodes")));
    assert!(number(&auto, "lower_bound") > number(&solve(DEPOT, "--threads 1 --nodes 1"), "lower_bound"));
}

#[test]
fn the_first_plan_of_auto_comes_with_a_bound() {
    assert!(number(&solve(HARBOUR, "--first --threads 1"), "lower_bound") > 100);
}

#[test]
fn a_switch_of_the_search_leaves_auto_its_first_plan() {
    assert_eq!(
        solve(HARBOUR, "--first --threads 1 --nodes 1000 --set search.tie_break=fifo")["status"],
        "solved"
    );
}

#[test]
fn goal_rooms_prune_pushes_and_forbid_a_proof() {
    let level = "##########\n#...#    #\n#     $$ #\n#   # $ @#\n#####    #\n    ######";
    let result = solve(level, "-s astar --set pruning=[\"goal-rooms\"]");
    assert_eq!(result["status"], "solved");
    assert!(number(&result["pruned"], "goal-rooms") > 0);
}
