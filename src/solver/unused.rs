//! The warnings for choices that had no effect.

use crate::config::auto;
use crate::search::{Choice, Estimate, Kind, Setup};
use crate::{Outcome, Registry};

/// The parts that a setup itself names, each with its key and its kind.
fn parts(setup: &Setup) -> impl Iterator<Item = (&'static str, Kind, &Choice)> {
    let estimates =
        [("heuristic", &setup.heuristic), ("guide", &setup.guide)].into_iter().flat_map(|(key, estimate)| {
            estimate.iter().flat_map(Estimate::plugins).map(move |choice| (key, Kind::Heuristic, choice))
        });
    let checks = setup.deadlocks.iter().flatten().map(|choice| ("deadlocks", Kind::Deadlock, choice));
    estimates
        .chain(checks)
        .chain(setup.pruning.iter().flatten().map(|choice| ("pruning", Kind::Pruning, choice)))
}

/// A setup, and all its members at any depth.
fn with_members(registry: &Registry, puzzle: &str, setup: &Setup) -> Vec<Setup> {
    let members =
        registry.members(puzzle, setup).into_iter().flat_map(|it| with_members(registry, puzzle, &it));
    std::iter::once(setup.clone()).chain(members).collect()
}

/// Adds a warning for each switch that is ignored, and for each part that ran nowhere.
pub(super) fn warn(outcome: &mut Outcome, registry: &Registry, puzzle: &str, chosen: &Setup) {
    if outcome.error.is_some() || !chosen.has_own_parts() && chosen.strategy.options.0.is_empty() {
        return;
    }
    // The members of the preset are there for all levels, and most have nothing to do on any one.
    let preset = with_members(registry, puzzle, &auto::spelled_out(&Setup::default(), registry, puzzle));
    let is_in_preset = |name: &str| preset.iter().flat_map(parts).any(|(.., choice)| choice.name == name);
    for (place, setup) in with_members(registry, puzzle, chosen).iter().enumerate() {
        let (strategy, ignored) = (&setup.strategy.name, registry.ignored_keys(puzzle, setup));
        let mut warnings = Vec::new();
        for (key, kind, Choice { name, .. }) in parts(setup).filter(|(key, ..)| !setup.excused.contains(key))
        {
            let is_explained = outcome.warnings.iter().any(|warning| warning.contains(&format!("`{name}`")));
            if is_explained
                || outcome.statistics.parts.contains_key(name.as_str())
                || place > 0 && is_in_preset(name)
            {
                continue;
            }
            let reason = match registry.about(puzzle, kind, name).and_then(|about| about.variants) {
                _ if ignored.contains(&key) => format!("`{strategy}` ignores `{key}`"),
                Some(variants) => format!("it acts only on {variants}, once the search gets to it"),
                None => "no search that ran had a use for it".to_owned(),
            };
            warnings.push(format!("the {} `{name}` ran nowhere: {reason}", kind.name()));
        }
        let switches = ignored.iter().filter(|key| key.starts_with("search") && !setup.excused.contains(key));
        warnings.extend(switches.map(|key| format!("`{strategy}` ignores `{key}`")));
        outcome.warnings.append(&mut warnings);
    }
}
