//! The strategies that know Rush Hour. `flood` searches a small board breadth-first. On a large one `relax`
//! proves bounds and `shorten` finds plans. `auto` chooses among them.

mod auto;
mod flood;
mod relax;
mod shorten;

use crate::rush_hour::model::RushHour;
use crate::search::Plugin;

pub(crate) fn plugins() -> Vec<Plugin<RushHour>> {
    vec![flood::plugin(), relax::plugin(), shorten::plugin(), auto::plugin()]
}
