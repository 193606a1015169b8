//! `--repeat`: several seeds as one configuration.

use serde_json::json;

use super::journals::{Journal, found};
use super::{SCALES, columns, events, words_of};
use crate::support::Folder;

#[test]
fn each_repeat_is_what_solve_gives_with_its_seed() {
    let folder = Folder::with("scales.txt", SCALES);
    let flags = "scales.txt -s hill-climbing --threads 1";
    let ran = folder
        .line(&format!("compare {flags} --seed 5 --repeat 3 --csv runs.csv --jsonl runs.jsonl"))
        .exits(0);
    let wanted = [(1, 5), (2, 6), (3, 7)].map(|(repeat, seed)| {
        let result = folder.line(&format!("solve {flags} --seed {seed} --format jsonl")).result();
        format!("hill-climbing {repeat} {seed} {}", result["expanded"])
    });
    assert_eq!(columns(&folder, "runs.csv", &["configuration", "repeat", "seed", "expanded"]), wanted);
    assert_eq!(events(&folder, "runs.jsonl", "result")[2]["seed"], 7);
    assert!(!ran.stdout.contains("the seed changed nothing"), "{}", ran.stdout);
}

#[test]
fn a_seed_that_changes_nothing_is_noted() {
    let folder = Folder::with("scales.txt", SCALES);
    folder
        .line("compare scales.txt -s astar --repeat 2")
        .exits(0)
        .prints("the seed changed nothing on 1 of 1 level");
}

#[test]
fn the_tables_have_means_and_confidence_intervals() {
    let mut journal = Journal::new(&["dice"], 1, 3);
    for (repeat, cost) in [(1, 100), (2, 110), (3, 120)] {
        journal.run("dice", &[found(f64::from(repeat), cost)], &json!({ "repeat": repeat }));
    }
    let ran = Folder::with("runs.jsonl", journal.text()).line("compare --merge runs.jsonl").exits(0);
    // The standard deviation is 10, so the margin is 4.303 * 10 / √3.
    assert_eq!(words_of(&ran, "a ")[2..7], ["solved", "(time)", "110.0", "±", "24.8"]);
    assert_eq!(words_of(&ran, "dice")[1..8], ["3", "3", "0", "0", "110.0", "±", "24.8"]);
    // The integrals are 1, 2 + 8/11 and 3 + 7/6.
    ran.prints("8.59% ± 20.74%").prints("2.63 s ± 3.94 s");
}

#[test]
fn more_repeats_resume_and_shards_of_them_merge() {
    let (folder, grid) =
        (Folder::with("scales.txt", SCALES), "compare scales.txt -s astar,hill-climbing --threads 1");
    folder.line(&format!("{grid} --jsonl runs.jsonl")).exits(0);
    let ran = folder.line(&format!("{grid} --repeat 3 --jsonl runs.jsonl --csv whole.csv"));
    ran.exits(0).complains("resuming with 2 runs");
    assert!(!folder.path("runs.jsonl.old").exists());

    folder.line(&format!("{grid} --repeat 3 --shard 1/2 --jsonl parts/1.jsonl")).exits(0);
    folder.line("compare --merge parts").exits(3).complains("astar on scales.txt, level 1, seed 1");
    folder.line(&format!("{grid} --repeat 3 --shard 2/2 --jsonl parts/2.jsonl")).exits(0);
    folder.line("compare --merge parts --csv merged.csv").exits(0);
    let keys = ["configuration", "seed", "cost", "expanded"];
    assert_eq!(columns(&folder, "merged.csv", &keys), columns(&folder, "whole.csv", &keys));
    assert_eq!(columns(&folder, "merged.csv", &["seed"]), ["0", "1", "2", "0", "1", "2"]);
}

#[test]
fn a_bad_number_of_repeats_is_refused() {
    let folder = Folder::with("scales.txt", SCALES);
    folder.line("compare scales.txt --repeat 0").exits(2).complains("1..=10000");
    folder.write("runs.jsonl", Journal::new(&["none"], 1, 0).text());
    folder.line("compare --merge runs.jsonl").exits(2).complains("runs.jsonl:1: `repeats` must be from 1");
}
