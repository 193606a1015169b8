//! The options of `fess`, and the searches that they ask for.

use super::advisors::Advisor;
use super::features::Feature;
use super::params::SearchParams;
use super::shares;
use super::structure::Structure;
use super::variants::{self, Variant};
use crate::search::{Estimate, Halt, Opt, OptKind, Setup, Worker};

/// Among the features, this word stands for the configuration's guide, or else its heuristic.
const CONFIGURED: &str = "heuristic";
/// What it stands for if there is neither.
const USUAL_HEURISTIC: &str = "push-hungarian";

pub(super) const SEARCHES: Opt = Opt::new(
    "searches",
    OptKind::Words { default: &variants::NAMES, choices: &variants::NAMES },
    "the searches that take turns; each gets a share of the time that depends on the kind of level",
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
    "what `ordered` judges a position by, the most important first; `heuristic` is the configured one",
);
pub(super) const DIMENSIONS: Opt = Opt::new(
    "dimensions",
    OptKind::Integer { default: 3, min: 0, max: Feature::NAMES.len() as u64 },
    "how many of the first features span the feature space",
);
pub(super) const ADVISORS: Opt = Opt::new(
    "advisors",
    OptKind::Words {
        default: &["pack", "connect", "doorway", "unblock", "rescue", "approach", "explore"],
        choices: &Advisor::NAMES,
    },
    "who names the moves that `ordered` tries first",
);

pub(super) const PATIENCE: Opt = Opt::new(
    "patience",
    OptKind::Integer { default: 15_000, min: 0, max: 1_000_000_000 },
    "the microseconds of effort without progress after which a search restarts; later tries get more",
);

pub(super) const THRIFTY: Opt = Opt::new(
    "thrifty",
    OptKind::Flag { default: false },
    "whether wasted pushes weigh against a move; plans then come later, and are shorter",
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
pub(super) fn searches(
    setup: &Setup,
    structure: Structure,
    worker: Worker,
) -> Result<(Vec<Variant>, Vec<Estimate>), Halt> {
    let options = &setup.strategy.options;
    let named = setup.guide.as_ref().or(setup.heuristic.as_ref());
    let added = setup.added.guide.as_ref().or(setup.added.heuristic.as_ref());
    let mut estimates: Vec<Estimate> = named.or(added).cloned().into_iter().collect();
    let mut features = features(setup, named.or(added), &mut estimates)?;
    if named.is_some() && options.get(&FEATURES) == FEATURES.default_value() {
        // The usual features have no `distance`. The last of them is the one that tells most moves apart.
        features.pop();
        features.push(Feature::First);
    }
    let advisors = chosen(&options.words(&ADVISORS), &Advisor::NAMES, &Advisor::ALL);
    let params = SearchParams::new(&features, options.integer(&DIMENSIONS) as usize, &advisors);
    let wanted = chosen(&options.words(&SEARCHES), &variants::NAMES, &variants::NAMES);
    let mut all = shares::for_worker(
        wanted.into_iter().map(|name| variants::named(name, &params, shares::of(name, structure))).collect(),
        worker,
    );
    if named.is_some() {
        all.iter_mut().for_each(Variant::steer_by_heuristic);
    } else if added.is_some() {
        all.extend(variants::for_added_heuristic());
    }
    // A heuristic that no search has as a feature is not built, so that the user hears that it ran nowhere.
    if !all.iter().flat_map(Variant::fixed_tries).any(SearchParams::has_heuristic) {
        estimates.clear();
    }
    Ok((all, estimates))
}
