//! The options of `fess`, and the searches that they ask for.

use super::advisors::Advisor;
use super::features::Feature;
use super::params::SearchParams;
use super::sharing;
use super::variants::{self, Variant};
use crate::search::{Estimate, Halt, Opt, OptKind, Run, Setup};

/// Among the features, this word stands for the configuration's guide, or else its heuristic.
const CONFIGURED: &str = "heuristic";
/// What it stands for if there is neither.
const USUAL_HEURISTIC: &str = "push-hungarian";

pub(super) const SEARCHES: Opt = Opt::new(
    "searches",
    OptKind::Words { default: variants::DEFAULT_NAMES, choices: &variants::NAMES },
    "the searches that run, taking turns",
);
pub(super) const SHARES: Opt = Opt::new(
    "shares",
    OptKind::Shares { default: &variants::SHARES },
    "each search's share of the time, relative to the others; 0 switches it off, and one that is left out keeps its default",
);
pub(super) const FEATURES: Opt = Opt::new(
    "features",
    OptKind::WordsOrHeuristics {
        default: &["packed", "connectivity", "out-of-plan", "rooms", "hotspots", "clearance"],
        choices: &[
            "packed",
            "connectivity",
            "out-of-plan",
            "rooms",
            "hotspots",
            "clearance",
            "distance",
            CONFIGURED,
        ],
    },
    "what the search `ordered` ranks positions by, the most important first; `heuristic` stands for the configured heuristic",
);
pub(super) const DIMENSIONS: Opt = Opt::new(
    "dimensions",
    OptKind::Integer { default: 3, min: 0, max: Feature::NAMES.len() as u64 },
    "how many of the first features sort the positions into the cells of the feature space, which take turns",
);
pub(super) const ADVISORS: Opt = Opt::new(
    "advisors",
    OptKind::Words {
        default: &["pack", "connect", "doorway", "unblock", "rescue", "approach", "explore"],
        choices: &Advisor::NAMES,
    },
    "the rules that pick the moves which the search `ordered` tries first",
);

pub(super) const PATIENCE: Opt = Opt::new(
    "patience",
    OptKind::Integer { default: 15_000, min: 0, max: 1_000_000_000 },
    "a search restarts after this many microseconds of effort without progress; later tries wait longer",
);

pub(super) const THRIFTY: Opt = Opt::new(
    "thrifty",
    OptKind::Flag { default: false },
    "whether to put off moves that waste pushes; plans then take longer to find, and are shorter",
);

pub(super) const DECOMPOSE: Opt = Opt::new(
    "decompose",
    OptKind::Flag { default: true },
    "whether to also solve the parts of a level that no stone can leave, each alone, and then join their plans",
);

/// The values that `words` name, each once.
fn chosen<T: Copy + PartialEq>(words: &[String], names: &[&str], values: &[T]) -> Vec<T> {
    let mut chosen = Vec::new();
    for word in words {
        let value = names.iter().position(|name| name == word).map(|index| values[index]);
        chosen.extend(value.filter(|value| !chosen.contains(value)));
    }
    chosen
}

/// The features that the option names. Each heuristic among them is looked up in `estimates`, or added to them.
fn features(
    setup: &Setup,
    configured: Option<&Estimate>,
    estimates: &mut Vec<Estimate>,
) -> Result<Vec<Feature>, Halt> {
    let too_many =
        || Halt::Failed("the `features` of `fess` are more than a rank can hold; leave one out".to_owned());
    let mut features = Vec::new();
    for word in setup.strategy.options.words(&FEATURES) {
        let feature = if let Some(index) = Feature::NAMES.iter().position(|&name| name == word) {
            Feature::ALL[index]
        } else {
            let usual = || configured.cloned().unwrap_or(USUAL_HEURISTIC.into());
            let estimate = if word == CONFIGURED { usual() } else { word.as_str().into() };
            let index = estimates.iter().position(|known| *known == estimate).unwrap_or_else(|| {
                estimates.push(estimate);
                estimates.len() - 1
            });
            *Feature::HEURISTICS.get(index).ok_or_else(too_many)?
        };
        features.extend(Some(feature).filter(|feature| !features.contains(feature)));
    }
    if features.iter().map(|feature| feature.bits()).sum::<u32>() > u64::BITS {
        return Err(too_many());
    }
    Ok(features)
}

/// The searches, and the heuristics that their features stand for.
pub(super) fn searches(run: &Run, setup: &Setup) -> Result<(Vec<Variant>, Vec<Estimate>), Halt> {
    let options = &setup.strategy.options;
    let named = setup.guide.as_ref().or(setup.heuristic.as_ref());
    let added = setup.added.guide.as_ref().or(setup.added.heuristic.as_ref());
    let mut estimates: Vec<Estimate> = named.or(added).cloned().into_iter().collect();
    let mut features = features(setup, named.or(added), &mut estimates)?;
    if named.is_some() && options.get(&FEATURES) == FEATURES.default_value() {
        // The heuristic replaces `distance`, but the default features have none. So it replaces the last of them, which
        // decides between most moves.
        features.pop();
        features.push(Feature::First);
    }
    let advisors = chosen(&options.words(&ADVISORS), &Advisor::NAMES, &Advisor::ALL);
    let params = SearchParams::new(&features, options.integer(&DIMENSIONS) as usize, &advisors);
    let wanted = chosen(&options.words(&SEARCHES), &variants::NAMES, &variants::NAMES);
    let mut shares: Vec<(&str, f64)> = Vec::new();
    for &name in &wanted {
        let (share, name) = (options.share(&SHARES, name, run)?, variants::successor(name));
        match shares.iter_mut().find(|(known, _)| *known == name) {
            Some((_, sum)) => *sum += share,
            None => shares.push((name, share)),
        }
    }
    shares.retain(|&(_, share)| share > 0.0);
    if shares.is_empty() && !wanted.is_empty() {
        run.incumbent.note_obstacle("every search of `fess` has a share of 0 on this level");
    }
    let searches = shares.into_iter().filter_map(|(name, share)| variants::named(name, &params, share));
    let mut all = sharing::for_worker(searches.flatten().collect(), run.worker);
    if named.is_some() {
        all.iter_mut().for_each(Variant::steer_by_heuristic);
    } else if added.is_some() {
        let share = options.share(&SHARES, variants::ADDED.name, run)?;
        all.extend(variants::for_added_heuristic(share).into_iter().filter(|_| share > 0.0));
    }
    // A heuristic that no search has as a feature is not built, so that the user hears that it ran nowhere.
    if !all.iter().flat_map(Variant::fixed_tries).any(SearchParams::has_heuristic) {
        estimates.clear();
    }
    Ok((all, estimates))
}
