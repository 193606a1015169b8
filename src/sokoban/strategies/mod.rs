//! The strategies that know Sokoban, a folder for each.
//!
//! `bidirectional` proves the cheapest plan of a small level, and `clearing` the fewest pushes of a large one.
//! `fess` finds some plan for a hard level, and `improve` makes a plan cheaper. `deliver` does both on a vast
//! board. `configs/auto.toml` combines them, by the `conditions`.

mod bidirectional;
mod clearing;
mod conditions;
mod deliver;
pub(crate) mod fess;
mod finder;
mod improve;

use crate::search::Plugin;
use crate::sokoban::model::Sokoban;

pub(super) fn plugins() -> Vec<Plugin<Sokoban>> {
    let strategies =
        [bidirectional::plugin(), clearing::plugin(), deliver::plugin(), fess::plugin(), improve::plugin()];
    strategies.into_iter().chain(conditions::plugins()).collect()
}
