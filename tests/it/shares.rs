//! The table of the searches of `fess`, and its shares in a configuration.

use std::time::Duration;

use anystar::search::{Choice, Objective, OptKind, Setup, Shares, Value};
use anystar::{Registry, Solver};

use crate::support::Folder;

const DEPOT: &str = include_str!("../../maps/sokoban/09-depot.txt");
const OLD_NAMES: [(&str, &str); 3] = [("novelty", "greedy"), ("aiming", "hubs"), ("parts", "relay")];

/// The effort tells any two searches apart.
fn effort(flags: &str) -> Duration {
    let result = crate::sokoban::solve(DEPOT, format!("-s fess --threads 1 --nodes 200 {flags}").trim_end());
    Duration::from_secs_f64(result["effort"].as_f64().unwrap())
}

#[test]
fn the_presets_spell_out_every_default_share() {
    let registry = Registry::default();
    let fess = registry.plugins_for("sokoban").find(|about| about.name == "fess").unwrap();
    let shares = fess.options.iter().find(|opt| opt.name == "shares").unwrap();
    let OptKind::Shares { default } = shares.kind else { panic!("{shares:?}") };
    let shown = Folder::new().line("solve --show-config -s fess").exits(0).stdout;
    let mut defaults = shown.parse::<toml::Table>().unwrap()["strategy"]["shares"].clone();
    assert!(default.iter().all(|row| defaults.get(row.name).is_some()), "{shown}");
    defaults.as_table_mut().unwrap().retain(|name, _| OLD_NAMES.iter().all(|&(old, _)| old != name));

    let preset: toml::Table = include_str!("../../configs/fess.toml").parse().unwrap();
    assert_eq!(preset["strategy"]["shares"], defaults);
    let auto: toml::Table = include_str!("../../configs/auto.toml").parse().unwrap();
    let members = auto["sokoban"]["auto"]["members"].as_array().unwrap();
    let first_plans = members.iter().find_map(|member| member.get("first_plans")).unwrap();
    assert_eq!(first_plans[0]["shares"], defaults);
}

#[test]
fn an_old_name_runs_the_search_that_replaced_it() {
    for (old, new) in OLD_NAMES {
        let alone = |name| effort(&format!("--set strategy.searches={name} --set strategy.shares.{name}=1"));
        assert_eq!(alone(old), alone(new), "{old}");
    }
}

#[test]
fn a_share_steers_the_search() {
    let both = |shares: &str| effort(&format!("--set strategy.searches=[\"ordered\",\"hubs\"] {shares}"));
    let (usual, alone) = (both(""), effort("--set strategy.searches=ordered"));
    assert_ne!(usual, alone);
    assert_eq!(both("--set strategy.shares.hubs=3"), usual);
    assert_eq!(both("--set strategy.shares.hubs=0"), alone);
    assert_ne!(both("--set strategy.shares.ordered=1000"), both("--set strategy.shares.ordered=0.001"));
    // The level is compact and not vast. Where no case holds, the default does.
    assert_eq!(both("--set strategy.shares.hubs.compact=0"), alone);
    assert_eq!(both("--set strategy.shares.hubs.vast=0"), usual);
}

#[test]
fn a_bad_share_is_an_error() {
    let folder = Folder::with("level", DEPOT);
    for (assignment, complaint) in [
        ("shares.hub=1", "unknown search `hub`; did you mean `hubs`?"),
        ("searches=hub", "did you mean `hubs`?"),
        ("shares.hubs.goal-arae=1", "did you mean `goal-area`?"),
        ("shares.hubs=-1", "must be a number from 0"),
        ("shares=1", "expected a table"),
    ] {
        folder
            .line(&format!("solve level -s fess --set strategy.{assignment}"))
            .exits(2)
            .complains(complaint);
    }
    let all_off = "solve level -s fess --set strategy.searches=hubs --set strategy.shares.hubs=0";
    folder.line(all_off).prints("has a share of 0");

    let mut solver = Solver::default();
    solver.setup =
        Setup::new(Choice::from("fess").with("shares", Value::Shares(Shares::default().with("hub", 1.0))));
    let outcome = solver.solve_level(&DEPOT.parse().unwrap(), Objective::Cost, |_| {});
    assert!(outcome.error.is_some_and(|error| error.contains("`shares`")));
}
