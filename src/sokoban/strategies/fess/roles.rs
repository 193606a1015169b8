//! The searches that a crew can be made of. Each suits another kind of level.

use super::advisors::Advisor::{self, Best, Connect, Explore, Novelty, Pack};
use super::features::Feature::{self, Clearance, Connectivity, Distance, Hotspots, OutOfPlan, Packed, Rooms};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};

/// How a search judges positions.
#[derive(Clone, Debug)]
pub(super) struct Style {
    pub(super) search_direction: SearchDirection,
    /// The most important first.
    pub(super) features: Vec<Feature>,
    /// How many of the first features span the feature space.
    pub(super) dimensions: usize,
    pub(super) advisors: Vec<Advisor>,
    /// The most steps of one stone in a move.
    pub(super) longest: u16,
    /// Whether moves that no advisor names weigh anything.
    pub(super) weighted: bool,
    /// Whether a stone that can be packed at no loss is packed at once, and packed stones stay.
    pub(super) eager: bool,
}

impl Style {
    /// Forward, by macro moves.
    pub(super) fn new(features: &[Feature], dimensions: usize, advisors: &[Advisor]) -> Self {
        let (features, advisors) = (features.to_vec(), advisors.to_vec());
        let dimensions = dimensions.min(features.len());
        Self {
            search_direction: Forward,
            features,
            dimensions,
            advisors,
            longest: u16::MAX,
            weighted: true,
            eager: false,
        }
    }
}

/// A place in the crew, and what is done there.
#[derive(Clone, Debug)]
pub(super) struct Role {
    /// All of one search_direction. Each start takes the next.
    pub(super) styles: Vec<Style>,
    pub(super) follows_order: bool,
    /// Whether it heads for the best position of the other search_direction, in place of the goals.
    pub(super) aims: bool,
    /// Whether it starts again from time to time, with another ending, packing order or aim.
    pub(super) restarts: bool,
    pub(super) share: f64,
}

pub(super) const NAMES: [&str; 6] = ["ordered", "restarting", "greedy", "novelty", "stepwise", "aiming"];

fn restarting_styles(chosen: &Style) -> Vec<Style> {
    let all = &Advisor::ALL;
    let others = [
        Style::new(&[Packed, Connectivity, Distance, OutOfPlan], 2, &[Pack, Connect, Explore, Best]),
        Style {
            eager: true,
            ..Style::new(
                &[Connectivity, Packed, Rooms, OutOfPlan],
                3,
                &[Pack, Connect, Advisor::Doorway, Explore, Novelty],
            )
        },
        Style::new(&[OutOfPlan, Packed, Connectivity, Rooms, Hotspots, Clearance], 3, &all[..7]),
        Style::new(&[Connectivity, Packed, Distance, OutOfPlan], 2, &[Pack, Connect, Explore, Best, Novelty]),
        Style::new(&[Packed, Connectivity, Rooms, Hotspots, OutOfPlan], 4, all),
        Style::new(&[Connectivity, OutOfPlan, Packed, Rooms, Hotspots, Clearance], 3, all),
    ];
    others.into_iter().flat_map(|other| [other, chosen.clone()]).collect()
}

/// The roles that go by one of [`NAMES`]. `ordered` has the `chosen` style.
pub(super) fn named(name: &str, chosen: &Style) -> Vec<Role> {
    let ordered =
        Role { styles: vec![chosen.clone()], follows_order: true, aims: false, restarts: false, share: 1.3 };
    let plain =
        |style, share| Role { styles: vec![style], follows_order: false, aims: false, restarts: true, share };
    let both_directions = |style: Style, share| {
        vec![plain(style.clone(), share), plain(Style { search_direction: Backward, ..style }, share)]
    };
    let packing_first = &[Packed, Connectivity, Distance];
    match name {
        "ordered" => vec![ordered],
        "restarting" => {
            vec![Role { styles: restarting_styles(chosen), restarts: true, share: 4.5, ..ordered }]
        }
        "greedy" => both_directions(Style::new(packing_first, 2, &[Best]), 0.4),
        "novelty" => both_directions(
            Style::new(&[Connectivity, Packed, Distance], 2, &[Pack, Connect, Explore, Novelty]),
            0.5,
        ),
        "stepwise" => both_directions(
            Style { longest: 1, weighted: false, ..Style::new(&[Distance, Connectivity], 0, &[Best]) },
            0.7,
        ),
        _ => vec![Role {
            aims: true,
            ..plain(Style::new(packing_first, 2, &[Pack, Connect, Explore, Best, Novelty]), 0.6)
        }],
    }
}
