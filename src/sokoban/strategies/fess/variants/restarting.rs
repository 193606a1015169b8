//! `restarting`: follows a packing order, and starts again with another order and other features whenever it stalls.

use super::in_order;
use crate::sokoban::strategies::fess::advisors::Advisor::{
    self, Approach, Best, Connect, Doorway, Explore, Novelty, Pack, Rescue, Unblock,
};
use crate::sokoban::strategies::fess::features::Feature::{
    Clearance, Connectivity, Distance, Hotspots, OutOfPlan, Packed, Rooms,
};
use crate::sokoban::strategies::fess::params::SearchParams;

/// Several mixes of features, with the `chosen` one of the configuration after each.
pub(super) fn round(chosen: &SearchParams) -> Vec<SearchParams> {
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
    others.into_iter().flat_map(|other| [other, chosen.clone()]).map(in_order).collect()
}
