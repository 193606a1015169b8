//! The strategies that know mazes. `tour` improves an order of the dots by local search, `sweep` solves narrow
//! mazes exactly, and `auto` runs both beside A*.

mod auto;
mod sweep;
mod tour;

use crate::maze::model::Maze;
use crate::search::Plugin;

pub(crate) fn plugins() -> Vec<Plugin<Maze>> {
    vec![tour::plugin(), sweep::plugin(), auto::plugin()]
}
