//! Costs that are fractions, and whole ones that no float could hold.

use serde_json::json;

use super::journals::{Journal, found, proof};
use super::{columns, words_of};
use crate::support::Folder;

#[test]
fn fractions_keep_their_digits_and_are_not_taken_for_moves() {
    let mut journal = Journal::new(&["exact", "rough"], 1, 1);
    // The bound is rounded another way than the cost, which is no contradiction.
    journal.run("exact", &[found(1.0, 62.154_328_93)], &proof(1.0, 62.154_328_94, 10));
    journal.run("rough", &[found(1.0, 77.692_911_162_5)], &json!({}));
    let folder = Folder::with("runs.jsonl", journal.text());
    let ran = folder.line("compare --merge runs.jsonl --csv runs.csv").exits(0);
    assert_eq!(words_of(&ran, "exact")[5], "62.154");
    let rows = columns(&folder, "runs.csv", &["cost", "lower_bound", "primal_integral"]);
    assert_eq!(rows, ["62.15432893 62.15432894 1.000000", "77.6929111625  2.800000"]);
}

#[test]
fn a_fraction_can_refute_a_bound() {
    let mut journal = Journal::new(&["liar", "honest"], 1, 1);
    journal.run("liar", &[found(1.0, 63)], &proof(1.0, 63, 10)).run(
        "honest",
        &[found(1.0, 62.5)],
        &json!({}),
    );
    let ran = Folder::with("runs.jsonl", journal.text()).line("compare --merge runs.jsonl").exits(1);
    ran.prints("claims that no plan has cost below 63, but honest found one with 62.5");
}

#[test]
fn whole_costs_are_exact_beyond_the_reach_of_floats() {
    let (cost, mut journal) = (1_u64 << 63, Journal::new(&["liar", "honest"], 1, 1));
    journal.run("liar", &[found(1.0, cost)], &proof(1.0, cost, 10)).run(
        "honest",
        &[found(1.0, cost - 1)],
        &json!({}),
    );
    let folder = Folder::with("runs.jsonl", journal.text());
    folder.line("compare --merge runs.jsonl --csv runs.csv").exits(1).prints("9,223,372,036,854,775,807");
    assert_eq!(columns(&folder, "runs.csv", &["cost"]), ["9223372036854775808", "9223372036854775807"]);
    if cfg!(feature = "charts") {
        folder.line("compare --merge runs.jsonl --html page.html").exits(1);
        assert!(folder.read("page.html").contains("Cost and bound over time"));
    }
}
