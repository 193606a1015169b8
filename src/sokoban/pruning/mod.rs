//! Rules that spare a search some pushes, a file for each. None removes a walk.

mod goal_rooms;
mod pi_corral;
mod tunnels;

use crate::search::Plugin;
use crate::sokoban::model::Sokoban;

pub(super) fn plugins() -> Vec<Plugin<Sokoban>> {
    vec![tunnels::plugin(), pi_corral::plugin(), goal_rooms::plugin()]
}
