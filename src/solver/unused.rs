//! The warnings for choices that had no effect.

use crate::config::auto;
use crate::search::{Choice, Estimate, Kind, Setup, Stop};
use crate::{Outcome, Registry};

impl Setup {
    /// The parts that it names itself, each with its key and its kind.
    pub(crate) fn named_parts(&self) -> impl Iterator<Item = (&'static str, Kind, &Choice)> {
        let estimates = [("heuristic", &self.heuristic), ("guide", &self.guide)].into_iter().flat_map(
            |(key, estimate)| {
                estimate.iter().flat_map(Estimate::plugins).map(move |choice| (key, Kind::Heuristic, choice))
            },
        );
        let checks = self.deadlocks.iter().flatten().map(|choice| ("deadlocks", Kind::Deadlock, choice));
        estimates
            .chain(checks)
            .chain(self.pruning.iter().flatten().map(|choice| ("pruning", Kind::Pruning, choice)))
    }
}

/// A setup, and all its members at any depth.
fn with_members(registry: &Registry, puzzle: &str, setup: &Setup) -> Vec<Setup> {
    let members =
        registry.members(puzzle, setup).into_iter().flat_map(|it| with_members(registry, puzzle, &it));
    std::iter::once(setup.clone()).chain(members).collect()
}

/// Whether a part that no search took might still have had its turn. A portfolio starts its members one by one, so that
/// is so if a limit cut it short, or if the level was settled at its start.
fn ended_too_soon_to_tell(outcome: &Outcome) -> bool {
    let is_cut_short = !matches!(outcome.stopped, Stop::Finished | Stop::First);
    let has_chosen_its_parts = outcome.setup.parts.successors.is_some();
    !has_chosen_its_parts && (is_cut_short || outcome.statistics.expanded == 0)
}

/// Lists each switch that is ignored and each part that ran nowhere, and warns of those that were not meant for
/// another strategy of the same list.
pub(super) fn warn(outcome: &mut Outcome, registry: &Registry, puzzle: &str, chosen: &Setup) {
    let has_choices = chosen.has_own_parts() || !chosen.strategy.options.0.is_empty();
    let has_searched = !outcome.setup.strategy.is_empty();
    if outcome.error.is_some() || !has_choices || !has_searched {
        return;
    }
    // The members of the preset are there for all levels, and most have nothing to do on any one.
    let preset = with_members(registry, puzzle, &auto::spelled_out(&Setup::default(), registry, puzzle));
    let is_in_preset =
        |name: &str| preset.iter().flat_map(Setup::named_parts).any(|(.., it)| it.name == name);
    for (place, setup) in with_members(registry, puzzle, chosen).iter().enumerate() {
        let (strategy, ignored) = (&setup.strategy.name, registry.ignored_keys(puzzle, setup));
        for (key, kind, Choice { name, .. }) in setup.named_parts() {
            // A strategy may have a part built in, and count it. One heuristic may also stand under both of its keys.
            let is_counted = outcome.statistics.parts.contains_key(name.as_str())
                && !["heuristic", "guide"].iter().any(|key| outcome.setup.has_part(key, name));
            let has_run = is_counted || outcome.setup.has_part(key, name);
            if has_run || place > 0 && is_in_preset(name) {
                continue;
            }
            let reason = match registry.about(puzzle, kind, name).and_then(|about| about.variants) {
                _ if ignored.contains(&key) => format!("`{strategy}` ignores `{key}`"),
                _ if ended_too_soon_to_tell(outcome) => continue,
                _ if !outcome.setup.has_strategy(strategy) => format!("its member `{strategy}` had no turn"),
                Some(variants) => format!("it acts only on {variants}"),
                None => "no search that ran had a use for it".to_owned(),
            };
            let is_explained = outcome.warnings.iter().any(|warning| warning.contains(&format!("`{name}`")));
            if !is_explained && !setup.excused.contains(&key) {
                outcome.warnings.push(format!("the {} `{name}` ran nowhere: {reason}", kind.name()));
            }
            outcome.ignored.push(name.clone());
        }
        for key in ignored.iter().filter(|key| key.starts_with("search")) {
            if !setup.excused.contains(key) {
                outcome.warnings.push(format!("`{strategy}` ignores `{key}`"));
            }
            outcome.ignored.push((*key).to_owned());
        }
    }
    outcome.ignored.sort();
    outcome.ignored.dedup();
}
