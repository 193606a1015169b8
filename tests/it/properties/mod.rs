//! Every registered promise, held against brute force on small random levels.
//!
//! A file for each puzzle makes the levels and states their rules once more, plainly. `oracle` turns those
//! rules into exact costs. `parts` and `strategies` go through the registry, so a plugin is tested by being
//! registered, and `impostors` shows that false promises are caught.
//!
//! `ANYSTAR_CASES` sets the number of levels for each test, and `ANYSTAR_SEED` the first of them:
//!
//! ```text
//! ANYSTAR_CASES=5000 cargo test --profile quick --test it properties
//! ```

mod batches;
mod choices;
mod consistency;
mod grid;
mod impostors;
mod maze;
mod oracle;
mod parts;
mod rush_hour;
mod sokoban;
mod sokoban_boards;
mod strategies;
mod survey;
mod tiles;

use anystar::Registry;
use anystar::search::{Objective, Puzzle};

use oracle::Oracle;

/// A broken promise, in words.
type Finding = Result<(), String>;

fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Finding {
    if holds { Ok(()) } else { Err(otherwise()) }
}

/// One level under one objective, with the truth about it.
struct Case<P> {
    seed: u64,
    text: String,
    objective: Objective,
    build: fn(&str, Objective) -> P,
    oracle: Oracle,
    /// Whether states are so slow to work with, unoptimised, that only some can be looked at.
    is_huge: bool,
}

impl<P> Case<P> {
    fn puzzle(&self) -> P {
        (self.build)(&self.text, self.objective)
    }
}

type Property<P> = fn(&Registry, &Case<P>) -> Finding;

fn seeds(usual_count: u64) -> std::ops::Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse().expect("a whole number"));
    let first = setting("ANYSTAR_SEED").unwrap_or(0);
    first..first + setting("ANYSTAR_CASES").unwrap_or(usual_count)
}

/// The first of the cases that breaks `property`, with all that it takes to repeat it.
fn try_cases<P: Puzzle>(
    registry: &Registry,
    mut cases: impl Iterator<Item = Case<P>>,
    property: Property<P>,
) -> Finding {
    cases.try_for_each(|case| {
        property(registry, &case).map_err(|finding| {
            let Case { seed, objective, text, .. } = case;
            format!("{finding}\nANYSTAR_SEED={seed}, objective `{objective}`, level:\n{text}")
        })
    })
}

/// The built-in plugins, and the strategy that the manual teaches by.
fn with_the_example() -> Registry {
    let mut registry = Registry::default();
    registry.add_strategy(crate::own_strategy::textbook_astar::strategy());
    registry
}

/// The same tests for each puzzle, on so many levels for the parts and for the strategies.
macro_rules! properties {
    ($($name:ident: $case:path, $parts:literal, $strategies:literal;)*) => {$(
        mod $name {
            use super::*;

            fn hold<P: Puzzle>(count: u64, case: fn(u64) -> Case<P>, property: Property<P>) {
                if let Err(finding) = try_cases(&with_the_example(), seeds(count).map(case), property) {
                    panic!("{finding}");
                }
            }

            #[test]
            fn parts_keep_their_guarantees() {
                hold($parts, $case, parts::keep_their_guarantees);
            }

            #[test]
            fn strategies_keep_their_guarantees() {
                hold($strategies, $case, strategies::keep_their_guarantees);
            }

            #[test]
            fn every_admissible_heuristic_gives_the_proof() {
                hold($strategies, $case, strategies::prove_with_every_heuristic);
            }

            #[test]
            fn bounded_strategies_prove_their_factor() {
                hold($strategies, $case, strategies::prove_their_factor);
            }

            #[test]
            fn batches_cost_no_proof() {
                hold($strategies, $case, batches::cost_no_proof);
            }

            #[test]
            fn claims_are_true_under_any_switches() {
                hold($strategies, $case, strategies::claim_only_the_truth);
            }
        }
    )*};
}

properties! {
    of_grids: grid::case, 40, 24;
    of_tiles: tiles::case, 24, 16;
    of_mazes: maze::case, 60, 30;
    of_rush_hour: rush_hour::case, 40, 20;
    of_sokoban: sokoban::case, 120, 48;
}

#[test]
fn jumps_lose_no_cheapest_path() {
    if let Err(finding) =
        try_cases(&Registry::default(), seeds(200).map(grid::uniform_case), strategies::prove_by_jumps)
    {
        panic!("{finding}");
    }
}

/// `deliver` guarantees nothing, so it would pass the tests above without a single plan.
#[test]
fn deliver_solves_most_levels_and_betters_some_plans() {
    let registry = Registry::default();
    let count = |case: Case<_>| {
        strategies::count_plans(&registry, &case, "deliver")
            .unwrap_or_else(|finding| panic!("{finding}\nANYSTAR_SEED={}", case.seed))
    };
    let solvable = seeds(120).map(sokoban::case).filter(|case| case.oracle.optimum().is_some());
    let counts: Vec<usize> = solvable.map(count).collect();
    let with_plans = |least| counts.iter().filter(|&&count| count >= least).count();
    assert!(with_plans(1) * 10 >= counts.len() * 9 && with_plans(2) * 20 >= counts.len(), "{counts:?}");
}

#[test]
fn the_bound_of_clearing_is_true_and_often_exact_where_walking_costs() {
    let registry = Registry::default();
    let is_exact = |case: &Case<_>| {
        strategies::bound_by_clearing(&registry, case)
            .unwrap_or_else(|finding| panic!("{finding}\nANYSTAR_SEED={}", case.seed))
    };
    let cases = seeds(200).map(sokoban::case).filter(|case| !case.is_huge);
    let walking: Vec<bool> = cases
        .filter_map(|case| Some(is_exact(&case)).filter(|_| case.objective == Objective::Moves))
        .collect();
    assert!(walking.iter().filter(|&&is_exact| is_exact).count() * 4 >= walking.len(), "{walking:?}");
}

/// Nor does `clearing` guarantee a plan.
#[test]
fn clearing_solves_most_levels_with_restricted_stones_too() {
    let registry = Registry::default();
    let is_restricted = |case: &Case<anystar::sokoban::Sokoban>| {
        let level = case.puzzle().level().clone();
        level.stones().iter().any(|stone| (0..level.goals().len()).any(|goal| !stone.may_end_on(goal)))
    };
    let is_solved = |case: Case<_>| {
        let plans = strategies::count_plans(&registry, &case, "clearing");
        plans.unwrap_or_else(|finding| panic!("{finding}\nANYSTAR_SEED={}", case.seed)) > 0
    };
    let solvable =
        seeds(200).map(sokoban::case).filter(|case| case.oracle.optimum().is_some() && !case.is_huge);
    let (restricted, free): (Vec<_>, Vec<_>) = solvable.partition(is_restricted);
    for cases in [restricted, free] {
        let (all, solved) = (cases.len(), cases.into_iter().map(is_solved).filter(|&it| it).count());
        assert!(solved * 10 >= all * 8 && all > 10, "{solved} of {all}");
    }
}

#[test]
fn plans_are_valid_where_the_stones_share_some_goals() {
    let registry = Registry::default();
    for strategy in ["clearing", "deliver", "fess", "improve"] {
        let count = |case: Case<_>| {
            strategies::count_plans(&registry, &case, strategy).unwrap_or_else(|finding| {
                panic!("{strategy}: {finding}\nANYSTAR_SEED={}\n{}", case.seed, case.text)
            })
        };
        let seeds = seeds(if strategy == "clearing" { 400 } else { 60 });
        let counts: Vec<usize> = seeds.map(sokoban::overlapping_case).map(count).collect();
        assert!(
            counts.iter().filter(|&&plans| plans > 0).count() * 10 >= counts.len() * 8,
            "{strategy}: {counts:?}"
        );
    }
}

#[test]
fn each_search_of_fess_solves_what_can_be_solved() {
    let solvable =
        seeds(120).map(sokoban::case).filter(|case| case.oracle.optimum().is_some() && !case.is_huge);
    if let Err(finding) = try_cases(&Registry::default(), solvable, strategies::solve_by_each_search_of_fess)
    {
        panic!("{finding}");
    }
}
