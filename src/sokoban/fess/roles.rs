//! The searches that a crew can be made of. Each suits another kind of level.

use super::advisors::Advisor::{self, Best, Connect, Explore, Novelty, Pack};
use super::features::Feature::{self, Connectivity, Distance, Packed};
use crate::sokoban::Sense::{self, Backward, Forward};

/// How a search judges positions.
#[derive(Clone, Debug)]
pub(super) struct Style {
    pub(super) sense: Sense,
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

/// A place in the crew, and what is done there.
#[derive(Clone, Debug)]
pub(super) struct Role {
    pub(super) style: Style,
    pub(super) follows_order: bool,
    /// Whether it heads for the best position of the other sense, in place of the goals.
    pub(super) aims: bool,
    /// Whether it starts again from time to time, with another ending, packing order or aim.
    pub(super) restarts: bool,
    pub(super) share: f64,
}

pub(super) const NAMES: [&str; 5] = ["ordered", "restarting", "greedy", "novelty", "stepwise"];

/// The roles that go by one of [`NAMES`]. Those that follow a packing order have the `chosen` style.
pub(super) fn named(name: &str, chosen: &Style) -> Vec<Role> {
    let ordered = Role { style: chosen.clone(), follows_order: true, aims: false, restarts: false, share: 2.0 };
    let both_senses = |features: &[Feature], dimensions, advisors: &[Advisor], longest, weighted| {
        let role = |sense| {
            let style = Style { sense, features: features.to_vec(), dimensions, advisors: advisors.to_vec(), longest, weighted, eager: false };
            Role { style, follows_order: false, aims: false, restarts: true, share: 0.5 }
        };
        vec![role(Forward), role(Backward)]
    };
    match name {
        "ordered" => vec![ordered],
        "restarting" => vec![Role { restarts: true, ..ordered }],
        "greedy" => both_senses(&[Packed, Connectivity, Distance], 2, &[Best], u16::MAX, true),
        "novelty" => both_senses(&[Connectivity, Packed, Distance], 2, &[Pack, Connect, Explore, Novelty], u16::MAX, true),
        _ => both_senses(&[Distance, Connectivity], 0, &[Best], 1, false),
    }
}
