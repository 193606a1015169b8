//! `--vary` and `--ablate`.

use super::{SCALES, columns, rows};
use crate::support::{Folder, Ran};

/// Compares on a level where the parts matter, into `runs.csv`.
fn compare(folder: &Folder, flags: &[&str]) -> Ran {
    folder.write("scales.txt", SCALES);
    folder.run(&[&["compare", "scales.txt", "--threads=1", "--csv=runs.csv"], flags].concat())
}

fn names(folder: &Folder) -> Vec<String> {
    columns(folder, "runs.csv", &["configuration"])
}

/// The nodes that `solve` expands and generates with these flags.
fn nodes(folder: &Folder, flags: &[&str]) -> String {
    let result =
        folder.run(&[&["solve", "scales.txt", "--threads=1", "--format=jsonl"], flags].concat()).result();
    format!("{} {}", result["expanded"], result["generated"])
}

#[test]
fn varied_keys_multiply_and_each_row_is_what_set_gives() {
    let folder = Folder::new();
    let flags =
        ["-sweighted-astar", "--vary=strategy.weight=[1, 2.5]", "--vary=search.tie_break=[fifo, lifo]"];
    compare(&folder, &flags).exits(0);
    let mut wanted = Vec::new();
    for weight in ["weight=1", "weight=2.5"] {
        for tie_break in ["tie_break=fifo", "tie_break=lifo"] {
            let flags = [flags[0], &format!("--set=strategy.{weight}"), &format!("--set=search.{tie_break}")];
            wanted.push(format!("weighted-astar {weight} {tie_break} {}", nodes(&folder, &flags)));
        }
    }
    assert_eq!(columns(&folder, "runs.csv", &["configuration", "expanded", "generated"]), wanted);
}

#[test]
fn values_may_be_lists_and_tables() {
    let folder = Folder::new();
    let heuristics = "--vary=heuristic=[{ max = ['zero', 'manhattan'] }, { scale = 2, of = 'manhattan' }]";
    compare(&folder, &["-sastar", heuristics, "--vary=deadlocks=[[], ['corners', 'freeze']]"]).exits(0);
    assert_eq!(
        names(&folder),
        [
            "astar max(zero,manhattan) deadlocks=none",
            "astar max(zero,manhattan) deadlocks=corners,freeze",
            "astar 2*manhattan deadlocks=none",
            "astar 2*manhattan deadlocks=corners,freeze",
        ]
    );
}

#[test]
fn an_option_is_varied_within_a_varied_strategy_whichever_comes_first() {
    let folder = Folder::new();
    compare(&folder, &["--vary=strategy.weight=[1, 5]", "--vary=strategy=['weighted-astar']"]).exits(0);
    let wanted = ["1", "5"]
        .map(|weight| nodes(&folder, &["-sweighted-astar", &format!("--set=strategy.weight={weight}")]));
    assert_ne!(wanted[0], wanted[1]);
    assert_eq!(columns(&folder, "runs.csv", &["expanded", "generated"]), wanted);
}

#[test]
fn limits_are_varied_too() {
    let folder = Folder::new();
    compare(&folder, &["-sbfs", "--vary=limits.nodes=[1, 1e6]"]).exits(0);
    assert_eq!(columns(&folder, "runs.csv", &["stopped"]), ["nodes", "finished"]);
}

#[test]
fn a_bad_list_is_refused_before_any_run() {
    let hundreds = format!("{:?}", (1..=200).collect::<Vec<_>>());
    let (seeds, nodes) =
        (format!("--vary=limits.seed={hundreds}"), format!("--vary=limits.nodes={hundreds}"));
    for (flags, cause) in [
        (&["--vary=strategy"][..], "expected KEY=[V1, V2]"),
        (&["--vary=strategy=[]"], "expected KEY=[V1, V2]"),
        (&["--vary=deadlocks=[['corners']"], "expected KEY=[V1, V2]"),
        (&["--vary=search.tie_brake=[fifo]"], "did you mean `tie_break`"),
        (&["--vary=search.tie_break=[fifo, lilo]"], "--vary"),
        (&["--vary=limits.seed=[1]", "--vary=limits.seed=[2]"], "varied twice"),
        (&["--vary=strategy=[bfs]", "-sdfs"], "both --strategy and --vary"),
        (&["--vary=limits.time=[1, 2]", "-t3"], "a flag overrides it"),
        (&[&seeds, &nodes], "limit of 10000"),
    ] {
        let folder = Folder::new();
        compare(&folder, flags).exits(2).complains(cause);
        assert!(!folder.path("runs.csv").exists(), "{flags:?}");
    }
}

#[test]
fn ablation_leaves_out_each_part_in_turn() {
    let folder = Folder::with(
        "mine.toml",
        "strategy = 'astar'
         heuristic = { max = ['misplaced', 'manhattan'] }
         deadlocks = ['corners', 'blocks']
         pruning = ['tunnels']",
    );
    compare(&folder, &["-cmine.toml", "--ablate"]).exits(0);
    let wanted = [
        ("mine", "objective=cost"),
        ("mine without misplaced", "heuristic=manhattan"),
        ("mine without manhattan", "heuristic=misplaced"),
        ("mine without corners", "deadlocks=['blocks']"),
        ("mine without blocks", "deadlocks=['corners']"),
        ("mine without tunnels", "pruning=[]"),
    ];
    let wanted =
        wanted.map(|(name, rest)| format!("{name} {}", nodes(&folder, &["-cmine.toml", "--set", rest])));
    assert_eq!(columns(&folder, "runs.csv", &["configuration", "expanded", "generated"]), wanted);
}

#[test]
fn defaults_are_ablated_too_but_not_a_heuristic_that_is_never_asked() {
    let folder = Folder::new();
    compare(&folder, &["-sastar,ucs", "--set=deadlocks=['corners']", "--set=pruning=[]", "--ablate"])
        .exits(0);
    let (names, rows) = (names(&folder), rows(&folder, "runs.csv"));
    assert_eq!(names[2..], ["astar without corners", "ucs", "ucs without corners"]);
    let expanded = |row: usize| rows[row]["expanded"].parse::<u64>().unwrap();
    assert!(expanded(0) < expanded(1), "{} expands no more", names[1]);
}

#[test]
fn a_part_is_taken_from_every_member_of_a_portfolio() {
    let folder = Folder::with(
        "mine.toml",
        "heuristic = 'manhattan'
         pruning = []
         [strategy]
         name = 'portfolio'
         members = [{ name = 'astar', deadlocks = ['corners'] }, { name = 'greedy', deadlocks = ['corners', 'blocks'] }]",
    );
    compare(&folder, &["-cmine.toml", "--ablate", "--jsonl=runs.jsonl"]).exits(0);
    assert_eq!(
        names(&folder),
        ["mine", "mine without manhattan", "mine without corners", "mine without blocks"]
    );
    let grid = &super::events(&folder, "runs.jsonl", "grid")[0];
    let settings = grid["configurations"][2]["toml"].as_str().unwrap();
    assert!(!settings.contains("\"corners\"") && settings.contains("\"blocks\""), "{settings}");
}
