//! The strategies that know Rush Hour. `flood` searches a small board breadth-first. On a large one `relax`
//! proves bounds and `shorten` finds plans. `auto` chooses among them.

mod flood;
mod relax;
mod shorten;

use crate::rush_hour::model::RushHour;
use crate::search::Plugin;

/// Up to this size no board has more states than a flood gets through in a blink.
const SMALL: usize = 6;

pub(crate) fn plugins() -> Vec<Plugin<RushHour>> {
    vec![
        flood::strategy().self_contained().into(),
        relax::strategy().reading(&["guide", "search"]).into(),
        shorten::strategy().self_contained().into(),
        Plugin::<RushHour>::condition("small", "the board is at most 6x6", |puzzle, _| {
            puzzle.level().size() <= SMALL
        }),
    ]
}
