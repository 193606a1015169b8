//! What you edit is what runs, and the result says what that was.

use anystar::Registry;
use anystar::config::Config;
use anystar::source::{Source, SourceError};
use serde_json::{Value, json};

use crate::support::{Folder, Ran, project_file};

const CORNER: &str = include_str!("../../maps/sokoban/02-corner.txt");
const HARBOUR: &str = include_str!("../../maps/sokoban/11-harbour.txt");

fn solve(level: &str, config: &str) -> Ran {
    let folder = Folder::with("level", level);
    folder.write("mine.toml", config);
    folder.line("solve level -c mine.toml --threads 1 --format jsonl")
}

fn setup_of(config: &str) -> Value {
    solve(CORNER, config).result()["setup"].clone()
}

/// The lines of the keys that are warned of.
fn overridden(config: &Config, puzzle: &str) -> Vec<usize> {
    config.warnings(&Registry::default(), puzzle).iter().filter_map(SourceError::line).collect()
}

fn parse(text: &str) -> Config {
    Config::parse(Source::new("mine.toml", text), "".as_ref()).unwrap()
}

#[test]
fn a_key_that_is_overridden_wherever_it_could_apply_is_warned_of() {
    let everywhere = |key| {
        ["sokoban", "maze", "rush-hour", "tiles", "grid"]
            .map(|puzzle| format!("[{puzzle}]\n{key}\n"))
            .concat()
    };
    for (text, lines) in [
        ("deadlocks = ['corners']\n[sokoban]\ndeadlocks = ['freeze']", vec![1]),
        ("deadlocks = []\n[sokoban]\ndeadlocks = ['freeze']", vec![1]),
        ("deadlocks = ['cornres']\n[sokoban]\ndeadlocks = ['freeze']", vec![1]),
        (
            "strategy = 'fess'\nobjective = 'pushes'\n[sokoban]\nstrategy = 'bfs'\nobjective = 'moves'",
            vec![1, 2],
        ),
        ("strategy = { name = 'astar', search.tie_break = 'fifo' }\nsearch.tie_break = 'lifo'", vec![2]),
        ("strategy = { name = 'astar', pruning = [] }\n[sokoban]\npruning = ['tunnels']", vec![3]),
        (
            "guide = 'zero'\n[strategy]\nname = 'portfolio'\nmembers = [{ name = 'astar', guide = 'hotspots' }]",
            vec![1],
        ),
        (&format!("limits.seed = 1\nlimits.first = true\n{}", everywhere("limits.seed = 2")), vec![1]),
        (
            "[strategy]\nname = 'portfolio'\npruning = []\nmembers = [{ name = 'astar', pruning = 'tunnels' }]",
            vec![3],
        ),
        ("strategy = 'astar'\n[sokoban.auto]\nmembers = ['bfs']", vec![2]),
        ("strategy = { name = 'auto', members = ['dfs'] }\n[sokoban.auto]\nmembers = ['bfs']", vec![2]),
        // Each of these holds somewhere.
        ("strategy = 'astar'\n[sokoban]\nstrategy = 'fess'", vec![]),
        ("heuristic = 'manhattan'\n[sokoban]\nheuristic = 'walking'", vec![]),
        ("heuristic = 'zero'\nstrategy = ['astar', { name = 'greedy', heuristic = 'walking' }]", vec![]),
        (
            "heuristic = 'zero'\n[strategy]\nname = 'auto'\nmembers = [{ name = 'astar', heuristic = 'walking' }]",
            vec![],
        ),
    ] {
        assert_eq!(overridden(&parse(text), "sokoban"), lines, "{text}");
    }
}

#[test]
fn the_warning_names_both_lines_once_and_the_section_still_wins() {
    let folder = Folder::with(
        "mine.toml",
        "strategy = 'astar'\ndeadlocks = ['corners']\n[sokoban]\ndeadlocks = ['freeze']",
    );
    folder.write("a.txt", CORNER);
    folder.write("b.txt", CORNER);
    for command in ["solve", "compare"] {
        let ran = folder.line(&format!("{command} a.txt b.txt -c mine.toml")).exits(0).prints("freeze");
        let warning =
            "mine.toml:2:1: this `deadlocks` has no effect, because the more specific one on line 4";
        assert_eq!(ran.stderr.matches(warning).count(), 1, "{}", ran.stderr);
    }
}

#[test]
fn no_preset_overrides_itself_and_no_flag_is_overridden() {
    for file in std::fs::read_dir(project_file("configs")).unwrap().map(|entry| entry.unwrap().path()) {
        if file.extension().is_some_and(|ending| ending == "toml") {
            let mut config = Config::load(&file).unwrap();
            assert_eq!(overridden(&config, "sokoban"), [0; 0], "{file:?}");
            config.set("search.successors=steps").unwrap();
            config.set("deadlocks=[]").unwrap();
            assert_eq!(overridden(&config, "sokoban"), [0; 0], "{file:?}");
        }
    }
}

#[test]
fn the_strategy_at_the_top_of_a_preset_is_the_one_that_runs() {
    for preset in ["anytime", "auto", "hard", "optimal", "quick"] {
        let text = std::fs::read_to_string(project_file(&format!("configs/{preset}.toml"))).unwrap();
        let mut config: toml::Table = text.parse().unwrap();
        assert!(config.insert("strategy".to_owned(), "greedy".into()).is_some());
        assert_eq!(setup_of(&config.to_string())["strategy"], "greedy", "{preset}");
    }
}

#[test]
fn another_strategy_on_the_anytime_preset_has_its_own_successors() {
    let result = Folder::with("level", CORNER).line("solve level -c anytime -s bfs --format jsonl").result();
    assert_eq!([&result["status"], &result["setup"]["successors"]], ["optimal", "steps"]);
}

#[test]
fn a_part_is_told_apart_by_its_key_and_a_member_that_had_no_turn_is_named() {
    solve(CORNER, "strategy = 'idastar'\nheuristic = 'manhattan'\nguide = 'manhattan'")
        .complains("`idastar` ignores `guide`");
    solve(
        CORNER,
        "strategy = { name = 'portfolio', members = ['astar', { name = 'greedy', heuristic = 'hotspots' }] }",
    )
    .complains("`hotspots` ran nowhere: its member `greedy` had no turn");
}

#[test]
fn the_setup_has_the_defaults_that_each_strategy_took() {
    let checks = ["dead-squares", "freeze", "dead-subsets"];
    let taken = |strategy, heuristic: Option<&str>, successors| {
        let parts = json!({ "strategy": strategy, "heuristic": heuristic, "successors": successors,
            "guide": null, "deadlocks": checks, "pruning": [] });
        assert_eq!(setup_of(&format!("strategy = '{strategy}'")), parts);
    };
    taken("bfs", None, "steps");
    taken("ucs", None, "pushes");
    taken("astar", Some("push-hungarian"), "pushes");
    taken("bidirectional", Some("potentials"), "pushes");
    assert_eq!(setup_of("strategy = 'fess'\nguide = 'hotspots'")["guide"], "hotspots");
    let line = "Setup:    successors steps; deadlocks dead-squares, freeze, dead-subsets\n";
    Folder::with("level", CORNER).line("solve level -s bfs").prints(line);
}

#[test]
fn the_setup_is_written_as_a_configuration_would_have_it() {
    let config = "strategy = 'greedy'
        heuristic = { max = ['manhattan', { scale = 0.5, of = { name = 'walking', slopes = 2 } }] }
        guide = { lexicographic = ['connectivity', 'hotspots'] }
        deadlocks = ['corners', { name = 'dead-subsets', patience = 7 }]
        pruning = ['pi-corral']";
    let (setup, typed) = (setup_of(config), json!(config.parse::<toml::Table>().unwrap()));
    for key in ["strategy", "heuristic", "guide", "deadlocks", "pruning"] {
        assert_eq!(setup[key], typed[key]);
    }
}

#[test]
fn a_portfolio_lists_the_members_that_ran() {
    let setup = setup_of(
        "strategy = { name = 'portfolio', members = ['dfs', { name = 'bfs', when = 'vast' }, 'astar'] }",
    );
    let members: Vec<_> =
        setup["members"].as_array().unwrap().iter().map(|it| [&it["strategy"], &it["successors"]]).collect();
    assert_eq!(json!(members), json!([["dfs", "steps"], ["astar", "pushes"]]));
    Folder::with("level", CORNER).line("solve level").prints("members prover (bidirectional)");
}

#[test]
fn a_part_that_had_no_time_or_no_search_is_not_said_to_have_run_nowhere() {
    let parts = "heuristic = 'sequencing'\ndeadlocks = ['corral']\npruning = ['tunnels']";
    let levels = [
        (HARBOUR, "limits.nodes = 0"),
        (HARBOUR, "limits.time = '1ms'"),
        ("#####\n#@ *#\n#####", ""),
        ("######\n#$@ .#\n######", ""),
        ("######\n# $  #\n#@  .#\n######", ""),
    ];
    for (level, limit) in levels {
        for strategy in ["astar", "auto", "portfolio"] {
            let result = solve(level, &format!("strategy = '{strategy}'\n{parts}\n{limit}")).result();
            assert_eq!(
                [&result["warnings"], &result["ignored"]],
                [&Value::Null; 2],
                "{strategy} {limit}\n{level}"
            );
        }
    }
}

#[test]
fn compare_marks_what_a_row_ignored_and_says_why_a_proof_was_lost() {
    let folder = Folder::with("mine.toml", "strategy = ['bfs', 'astar']\nheuristic = 'greedy-chain'");
    folder.write("level", CORNER);
    let ran = folder.line("compare level -c mine.toml --jsonl runs.jsonl").exits(0);
    for output in [ran.stdout, folder.line("compare --merge runs.jsonl").stdout] {
        let rows: Vec<Vec<_>> = output.lines().map(|line| line.split_whitespace().collect()).collect();
        assert!(rows[0].ends_with(&["successors", "ignored"]), "{output}");
        assert!(
            rows[1].ends_with(&["steps", "greedy-chain"]) && rows[2].ends_with(&["pushes", "-"]),
            "{output}"
        );
        assert!(output.contains("the heuristic `greedy-chain` is not known to be admissible"), "{output}");
    }
}
