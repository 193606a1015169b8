//! The searches that take turns. Each suits another kind of level, and the `table` lists them all.
//!
//! A search runs as one [`Variant`], or as two if it goes both forward and backward.

mod dive;
mod draws;
mod hubs;
mod openings;
mod restarting;
mod staged;
mod table;

use super::features::Feature::{Distance, First};
use super::params::{Guidance, Root, SearchParams};
use crate::sokoban::bitboard::SearchDirection::Forward;
pub(super) use draws::leg;
pub(super) use table::{ADDED, DEFAULT_NAMES, NAMES, SHARES, for_added_heuristic, named, successor};

/// The tries of a member. When a round of them is over, the next begins.
#[derive(Clone, Debug)]
pub(super) enum Tries {
    Fixed(Vec<SearchParams>),
    Drawn(fn(&mut fastrand::Rng) -> Vec<SearchParams>),
    /// The round gives a relay its hubs, and the relay's legs follow.
    Relay(fn(&mut fastrand::Rng) -> Vec<SearchParams>),
}

/// What one member of the portfolio does.
#[derive(Clone, Debug)]
pub(super) struct Variant {
    /// That of its search.
    pub(super) name: &'static str,
    pub(super) tries: Tries,
    /// Whether it goes on to its next try when it stalls.
    pub(super) restarts: bool,
    /// Whether to break its ties by chance, because it would otherwise repeat work that has been done.
    pub(super) is_varied: bool,
    pub(super) share: f64,
}

impl Variant {
    fn new(name: &'static str, tries: Tries, share: f64) -> Self {
        Self { name, tries, restarts: true, is_varied: false, share }
    }

    /// Its tries, unless they are drawn by chance.
    pub(super) fn fixed_tries(&self) -> &[SearchParams] {
        match &self.tries {
            Tries::Fixed(tries) => tries,
            Tries::Drawn(_) | Tries::Relay(_) => &[],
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
            if params.search_direction == Forward && !params.features.contains(&First) {
                params.features.iter_mut().filter(|feature| **feature == Distance).for_each(|it| *it = First);
            }
        }
    }
}

fn in_order(params: SearchParams) -> SearchParams {
    params.going(Forward, Root::End, Guidance::PackingOrder)
}
