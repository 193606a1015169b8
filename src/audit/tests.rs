//! No built-in check or rule is unsound, so these tests bring their own.

use super::*;
use crate::search::{Admissible, Cost, DeadlockCheck, Heuristic, Keeps, Plugin, PruningRule};
use crate::sokoban::{Move, Position, Sokoban};

const ROOM: &str = "#######\n#     #\n# $ $ #\n#. @ .#\n#######\n";

/// Wrong about pushes alone, and only straight after them.
struct Hasty;

impl DeadlockCheck<Sokoban> for Hasty {
    fn is_dead(&mut self, _: &Position) -> bool {
        false
    }

    fn is_dead_after(&mut self, _: &Position, step: Move) -> bool {
        step.is_push()
    }
}

impl Heuristic<Sokoban> for Hasty {
    fn estimate(&mut self, _: &Position) -> Option<Cost> {
        Some(0)
    }

    fn estimate_after(&mut self, _: &Position, step: Move) -> Option<Cost> {
        Some(step.is_push().into())
    }
}

impl PruningRule<Sokoban> for Hasty {
    fn prune(&mut self, _: &Position, moves: &mut Vec<(Move, Cost)>) {
        moves.retain(|(step, _)| step.direction != crate::grid::Direction::Down);
    }
}

/// The violations that are found, once over all states and once in a sample.
fn violations(plugin: fn() -> Plugin<Sokoban>) -> [Vec<String>; 2] {
    [100_000, 0].map(|states| {
        let (mut solver, plugin) = (Solver::new(Setup::new("astar").with_heuristic("zero")), plugin());
        match plugin.about.kind {
            crate::search::Kind::Deadlock => solver.setup.deadlocks = Some(vec!["hasty".into()]),
            crate::search::Kind::Pruning => solver.setup.pruning = Some(vec!["hasty".into()]),
            _ => solver.setup.heuristic = Some("hasty".into()),
        }
        solver.registry.add(plugin);
        let scope = Scope { states, samples: 20, plan: None };
        let audit = audit(&mut solver, &ROOM.parse().unwrap(), Objective::Cost, &scope).unwrap();
        assert!(audit.is_complete && audit.coverage.concat().contains("sample") == (states == 0));
        audit
            .findings
            .into_iter()
            .filter(|finding| finding.is_violation)
            .map(|finding| finding.statement)
            .collect()
    })
}

fn assert_caught(plugin: fn() -> Plugin<Sokoban>, words: &str) {
    for found in violations(plugin) {
        assert!(found.len() == 1 && found[0].starts_with(words), "{found:?}");
    }
}

#[test]
fn faults_in_the_incremental_methods_are_caught() {
    assert_caught(|| Plugin::deadlock("hasty", "", |_| Ok(Hasty)), "UNSOUND: rejects");
    assert_caught(
        || Plugin::heuristic("hasty", "", Admissible::Always, |_| Ok(Hasty)),
        "NOT ADMISSIBLE: too high after",
    );
}

/// Sound at first, until it draws a false lesson from the states that it has seen.
struct Learner(usize);

impl DeadlockCheck<Sokoban> for Learner {
    fn is_dead(&mut self, _: &Position) -> bool {
        self.0 += 1;
        self.0 > 4
    }

    fn is_dead_after(&mut self, _: &Position, _: Move) -> bool {
        false
    }
}

#[test]
fn a_check_keeps_what_it_learns_along_a_plan() {
    let mut solver = Solver::default();
    solver.registry.add(Plugin::deadlock("learner", "", |_| Ok(Learner(0))));
    solver.setup.deadlocks = Some(vec!["learner".into()]);
    let scope = Scope { states: 0, samples: 0, plan: Some("uLulDurrrDldR".to_owned()) };
    let audit = audit(&mut solver, &ROOM.parse().unwrap(), Objective::Cost, &scope).unwrap();
    assert!(audit.findings.iter().any(|finding| finding.statement.starts_with("UNSOUND: rejects")));
}

#[test]
fn a_rule_is_held_to_what_it_declares() {
    assert_caught(
        || Plugin::pruning("hasty", "", Keeps::SomePlan, |_| Ok(Hasty)),
        "UNSOUND: loses every plan",
    );
    assert!(
        violations(|| Plugin::pruning("hasty", "", Keeps::Nothing, |_| Ok(Hasty))).iter().all(Vec::is_empty)
    );
}
