//! Rules that spare a search some pushes, a file for each. None removes a walk.

mod goal_rooms;
pub(crate) mod pi_corral;
mod tunnels;

use super::Sokoban;
use crate::search::Plugin;

pub(super) fn plugins() -> Vec<Plugin<Sokoban>> {
    vec![tunnels::plugin(), pi_corral::plugin(), goal_rooms::plugin()]
}
