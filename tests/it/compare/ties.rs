//! A lead within the noise is no lead.

use serde_json::json;

use super::journals::{Journal, found, proof};
use crate::support::Folder;

fn best(journal: &Journal) -> String {
    let ran = Folder::with("runs.jsonl", journal.text()).line("compare --merge runs.jsonl").exits(0);
    ran.stdout.lines().find(|line| line.starts_with("Best: ")).unwrap().to_owned()
}

/// Two configurations that prove one cost, in these seconds and nodes.
fn proofs(seconds: [f64; 2], nodes: [u64; 2]) -> Journal {
    let mut journal = Journal::new(&["one", "two"], 1, 1);
    for (index, name) in ["one", "two"].into_iter().enumerate() {
        journal.run(name, &[found(seconds[index], 50)], &proof(seconds[index], 50, nodes[index]));
    }
    journal
}

const TIE: &str = "Best: a tie between one and two, which differ by no more than the noise.";

#[test]
fn the_luck_of_the_clock_changes_no_verdict() {
    for seconds in [[0.001, 0.004], [0.004, 0.001], [2.0, 2.2], [2.2, 2.0]] {
        assert_eq!(best(&proofs(seconds, [9, 9])), TIE);
        assert_eq!(
            best(&proofs(seconds, [9, 8])),
            "Best: two, by its nodes, among equal costs, proofs and times."
        );
    }
    assert_eq!(
        best(&proofs([1.0, 2.0], [9, 8])),
        "Best: one, by the primal integral, among equal costs and proofs."
    );
}

#[test]
fn of_a_tie_the_first_is_written_and_the_file_says_so() {
    let folder = Folder::with("runs.jsonl", proofs([0.004, 0.001], [9, 9]).text());
    folder.line("compare --merge runs.jsonl --best best.toml").exits(0);
    assert_eq!(folder.read("best.toml"), "# The best of a comparison: one\n# It ties with two.\n\n");
}

#[test]
fn a_plan_that_came_just_before_the_deadline_decides_nothing() {
    let with_better_plan_at = |seconds| {
        let mut journal = Journal::new(&["one", "two"], 1, 1);
        journal.run("one", &[found(1.0, 101)], &json!({}));
        best(journal.run("two", &[found(1.0, 101), found(seconds, 100)], &json!({})))
    };
    assert_eq!(with_better_plan_at(9.9), TIE);
    assert_eq!(with_better_plan_at(5.0), "Best: two, by the cost of its plans.");
}

#[test]
fn a_lead_must_exceed_the_spread_of_the_seeds() {
    let against = |costs: [u64; 3]| {
        let mut journal = Journal::new(&["one", "two"], 1, 3);
        for (index, cost) in costs.into_iter().enumerate() {
            let repeat = json!({ "repeat": index + 1 });
            journal.run("one", &[found(1.0, cost)], &repeat).run("two", &[found(1.0, 100)], &repeat);
        }
        best(&journal)
    };
    assert_eq!(against([95, 110, 125]), TIE);
    assert_eq!(against([109, 110, 111]), "Best: two, by the cost of its plans.");
}
