//! The strategies that know Sokoban, a folder for each.
//!
//! `bidirectional` proves the cheapest plan of a small level, and `clearing` the fewest pushes of a large one.
//! `fess` finds some plan for a hard level, and `improve` makes a plan cheaper. `deliver` does both on a vast
//! board. `configs/auto.toml` combines them, by the `conditions`.

mod bidirectional;
pub(super) mod clearing;
mod conditions;
mod deliver;
mod fess;
mod improve;

use crate::search::{FinderRole, Plugin};
use crate::sokoban::model::Sokoban;

pub(super) fn plugins() -> Vec<Plugin<Sokoban>> {
    let strategies = [
        bidirectional::strategy().into(),
        Plugin::from(clearing::strategy()).with_finder(clearing::finder, FinderRole::Later),
        deliver::strategy().into(),
        Plugin::from(fess::strategy().reading(&["guide"])).with_finder(fess::finder, FinderRole::First),
        improve::strategy().into(),
    ];
    strategies.into_iter().chain(conditions::plugins()).collect()
}
