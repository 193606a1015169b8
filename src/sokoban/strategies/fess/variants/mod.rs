//! The searches that take turns. Each suits another kind of level.

mod dive;
mod draws;
mod hubs;
mod parts;
mod relay;
mod staged;

use super::advisors::Advisor::{
    self, Approach, Best, Connect, Doorway, Explore, Novelty, Pack, Rescue, Unblock,
};
use super::features::Feature::{
    Clearance, Connectivity, Distance, First, Hotspots, OutOfPlan, Packed, Rooms,
};
use super::params::{Guidance, Root, SearchParams, WidthParams};
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};

pub(super) const NAMES: [&str; 12] = [
    "ordered",
    "restarting",
    "greedy",
    "novelty",
    "stepwise",
    "aiming",
    "width",
    "hubs",
    "relay",
    "parts",
    "dive",
    "staged",
];

/// The share of each search by a heuristic that `auto` has added.
const ADDED_SHARE: f64 = 0.8;

/// The tries of a member. When a round of them is over, the next begins.
#[derive(Clone, Debug)]
pub(super) enum Tries {
    Fixed(Vec<SearchParams>),
    Drawn(fn(&mut fastrand::Rng) -> Vec<SearchParams>),
}

/// What one member of the portfolio does.
#[derive(Clone, Debug)]
pub(super) struct Variant {
    pub(super) tries: Tries,
    /// Whether it goes on to its next try when it stalls.
    pub(super) restarts: bool,
    pub(super) share: f64,
}

impl Variant {
    fn new(params: SearchParams, share: f64) -> Self {
        Self { tries: Tries::Fixed(vec![params]), restarts: true, share }
    }

    fn drawn(round: fn(&mut fastrand::Rng) -> Vec<SearchParams>, share: f64) -> Self {
        Self { tries: Tries::Drawn(round), restarts: true, share }
    }

    fn in_both_directions(params: SearchParams, share: f64) -> Vec<Self> {
        let backward = SearchParams { search_direction: Backward, ..params.clone() };
        [params, backward].map(|params| Self::new(params, share)).into()
    }

    /// Its tries, unless they are drawn by chance.
    pub(super) fn fixed_tries(&self) -> &[SearchParams] {
        match &self.tries {
            Tries::Fixed(tries) => tries,
            Tries::Drawn(_) => &[],
        }
    }

    /// Whether it only ever moves stones by single steps.
    pub(super) fn is_stepwise(&self) -> bool {
        matches!(self.fixed_tries(), [only] if only.longest == 1)
    }

    /// Whether it has one try, which heads for the targets in any order. Another from the same root would repeat it.
    pub(super) fn repeats_itself(&self) -> bool {
        matches!(self.fixed_tries(), [only] if only.guidance == Guidance::Targets)
    }

    /// Puts the configured heuristic in the place of `distance`, where that is the distance to the goals.
    pub(super) fn steer_by_heuristic(&mut self) {
        let Tries::Fixed(tries) = &mut self.tries else { return };
        for params in tries {
            let heads_for_goals =
                params.search_direction == Forward && params.guidance != Guidance::OtherDirection;
            if heads_for_goals && !params.features.contains(&First) {
                params.features.iter_mut().filter(|feature| **feature == Distance).for_each(|it| *it = First);
            }
        }
    }
}

fn in_order(params: SearchParams) -> SearchParams {
    params.going(Forward, Root::End, Guidance::PackingOrder)
}

/// Other mixes of features, with the `chosen` one after each.
fn restarting_tries(chosen: &SearchParams) -> Tries {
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
    Tries::Fixed(others.into_iter().flat_map(|other| [other, chosen.clone()]).map(in_order).collect())
}

/// The variants that go by one of [`NAMES`]. `ordered` has the `chosen` parameters.
pub(super) fn named(name: &str, chosen: &SearchParams, share: f64) -> Vec<Variant> {
    let new = SearchParams::new;
    let in_both_directions = |params| Variant::in_both_directions(params, share);
    match name {
        "ordered" => vec![Variant { restarts: false, ..Variant::new(in_order(chosen.clone()), share) }],
        "restarting" => vec![Variant { tries: restarting_tries(chosen), restarts: true, share }],
        "greedy" => in_both_directions(new(&[Packed, Connectivity, Distance], 2, &[Best])),
        "novelty" => {
            in_both_directions(new(&[Connectivity, Packed, Distance], 2, &[Pack, Connect, Explore, Novelty]))
        }
        "stepwise" => in_both_directions(SearchParams::stepwise(&[Distance, Connectivity])),
        "aiming" => {
            let params = new(&[Packed, Connectivity, Distance], 2, &[Pack, Connect, Explore, Best, Novelty]);
            vec![Variant::new(params.going(Forward, Root::End, Guidance::OtherDirection), share)]
        }
        "width" => in_both_directions(SearchParams::by_width(WidthParams::default())),
        "hubs" => vec![Variant::drawn(hubs::round, share)],
        "relay" => vec![Variant::drawn(relay::round, share)],
        "parts" => vec![Variant::drawn(parts::round, share)],
        "staged" => vec![Variant::drawn(staged::round, share)],
        _ => vec![Variant::drawn(dive::round, share)],
    }
}

/// The searches by a heuristic that `auto` has added: one follows it alone, and one within a packing order.
pub(super) fn for_added_heuristic() -> [Variant; 2] {
    let within_order =
        SearchParams::new(&[Packed, Connectivity, First, OutOfPlan], 2, &[Pack, Connect, Explore, Best]);
    [SearchParams::stepwise(&[First, Connectivity]), in_order(within_order)]
        .map(|params| Variant::new(params, ADDED_SHARE))
}
