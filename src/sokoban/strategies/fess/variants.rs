//! The searches that take turns. Each suits another kind of level.

use super::advisors::Advisor::{
    self, Approach, Best, Connect, Doorway, Explore, Novelty, Pack, Rescue, Unblock,
};
use super::features::Feature::{
    self, Clearance, Connectivity, Distance, First, Hotspots, OutOfPlan, Packed, Rooms,
};
use crate::sokoban::bitboard::SearchDirection::{self, Backward, Forward};

pub(super) const NAMES: [&str; 6] = ["ordered", "restarting", "greedy", "novelty", "stepwise", "aiming"];

// Each search's share of the time. Searches along a packing order solve most levels, so they get most; a larger
// share for another speeds up its own kind of level and slows all the rest.
const ORDERED_SHARE: f64 = 1.3;
const RESTARTING_SHARE: f64 = 4.5;
const GREEDY_SHARE: f64 = 0.4;
const NOVELTY_SHARE: f64 = 0.5;
const STEPWISE_SHARE: f64 = 0.7;
const AIMING_SHARE: f64 = 0.6;
/// That of each search by a heuristic that `auto` has added.
const ADDED_SHARE: f64 = 0.8;

/// How one search moves, and how it judges positions.
#[derive(Clone, Debug)]
pub(super) struct SearchParams {
    pub(super) search_direction: SearchDirection,
    /// The most important first.
    pub(super) features: Vec<Feature>,
    /// How many of the first features span the feature space; no more than there are.
    pub(super) dimensions: usize,
    pub(super) advisors: Vec<Advisor>,
    /// The most steps of one stone in a move.
    pub(super) longest: u16,
    /// Whether moves that no advisor names weigh anything. If not, the search is greedy by rank.
    pub(super) is_weighted: bool,
    /// Whether a stone that can be packed at no loss is packed at once, and packed stones stay. That can lose plans.
    pub(super) is_eager: bool,
}

impl SearchParams {
    /// Forward, by macro moves.
    pub(super) fn new(features: &[Feature], dimensions: usize, advisors: &[Advisor]) -> Self {
        Self {
            search_direction: Forward,
            features: features.to_vec(),
            dimensions: dimensions.min(features.len()),
            advisors: advisors.to_vec(),
            longest: u16::MAX,
            is_weighted: true,
            is_eager: false,
        }
    }
}

/// What a search heads for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guidance {
    /// The goals, in any order; going backward, the start cells.
    Targets,
    /// The goals, in a packing order.
    PackingOrder,
    /// The best position of a search in the other direction.
    OtherDirection,
}

/// What one member of the portfolio does.
#[derive(Clone, Debug)]
pub(super) struct Variant {
    /// All of one direction. Each start takes the next.
    pub(super) params: Vec<SearchParams>,
    pub(super) guidance: Guidance,
    /// Whether it starts again when it stalls, with another ending, packing order or aim.
    pub(super) restarts: bool,
    pub(super) share: f64,
}

impl Variant {
    fn new(params: SearchParams, guidance: Guidance, share: f64) -> Self {
        Self { params: vec![params], guidance, restarts: true, share }
    }

    /// Puts the configured heuristic in the place of `distance`, where that is the distance to the goals.
    pub(super) fn steer_by_heuristic(&mut self) {
        if self.guidance == Guidance::OtherDirection {
            return;
        }
        for params in self.params.iter_mut().filter(|params| params.search_direction == Forward) {
            if !params.features.contains(&First) {
                params.features.iter_mut().filter(|feature| **feature == Distance).for_each(|it| *it = First);
            }
        }
    }

    fn in_both_directions(params: SearchParams, share: f64) -> Vec<Self> {
        let backward = SearchParams { search_direction: Backward, ..params.clone() };
        [params, backward].map(|params| Self::new(params, Guidance::Targets, share)).into()
    }
}

/// Other mixes of features, with the `chosen` one after each.
fn restarting_params(chosen: &SearchParams) -> Vec<SearchParams> {
    let new = SearchParams::new;
    let others = [
        new(&[Packed, Connectivity, Distance, OutOfPlan], 2, &[Pack, Connect, Explore, Best]),
        SearchParams {
            is_eager: true,
            ..new(&[Connectivity, Packed, Rooms, OutOfPlan], 3, &[Pack, Connect, Doorway, Explore, Novelty])
        },
        new(
            &[OutOfPlan, Packed, Connectivity, Rooms, Hotspots, Clearance],
            3,
            &[Pack, Connect, Doorway, Unblock, Rescue, Approach, Explore],
        ),
        new(&[Connectivity, Packed, Distance, OutOfPlan], 2, &[Pack, Connect, Explore, Best, Novelty]),
        new(&[Packed, Connectivity, Rooms, Hotspots, OutOfPlan], 4, &Advisor::ALL),
        new(&[Connectivity, OutOfPlan, Packed, Rooms, Hotspots, Clearance], 3, &Advisor::ALL),
    ];
    others.into_iter().flat_map(|other| [other, chosen.clone()]).collect()
}

/// The variants that go by one of [`NAMES`]. `ordered` has the `chosen` parameters.
pub(super) fn named(name: &str, chosen: &SearchParams) -> Vec<Variant> {
    let new = SearchParams::new;
    let in_order = |share| Variant::new(chosen.clone(), Guidance::PackingOrder, share);
    match name {
        "ordered" => vec![Variant { restarts: false, ..in_order(ORDERED_SHARE) }],
        "restarting" => vec![Variant { params: restarting_params(chosen), ..in_order(RESTARTING_SHARE) }],
        "greedy" => {
            Variant::in_both_directions(new(&[Packed, Connectivity, Distance], 2, &[Best]), GREEDY_SHARE)
        }
        "novelty" => {
            let params = new(&[Connectivity, Packed, Distance], 2, &[Pack, Connect, Explore, Novelty]);
            Variant::in_both_directions(params, NOVELTY_SHARE)
        }
        "stepwise" => {
            let params =
                SearchParams { longest: 1, is_weighted: false, ..new(&[Distance, Connectivity], 0, &[Best]) };
            Variant::in_both_directions(params, STEPWISE_SHARE)
        }
        _ => {
            let params = new(&[Packed, Connectivity, Distance], 2, &[Pack, Connect, Explore, Best, Novelty]);
            vec![Variant::new(params, Guidance::OtherDirection, AIMING_SHARE)]
        }
    }
}

/// The searches by a heuristic that `auto` has added: one follows it alone, and one within a packing order.
pub(super) fn for_added_heuristic() -> [Variant; 2] {
    let alone = SearchParams {
        longest: 1,
        is_weighted: false,
        ..SearchParams::new(&[First, Connectivity], 0, &[Best])
    };
    let in_order =
        SearchParams::new(&[Packed, Connectivity, First, OutOfPlan], 2, &[Pack, Connect, Explore, Best]);
    [
        Variant::new(alone, Guidance::Targets, ADDED_SHARE),
        Variant::new(in_order, Guidance::PackingOrder, ADDED_SHARE),
    ]
}
