//! The strategies that only sliding tiles have, and the condition by which `auto` chooses its members.

mod beam;
mod descent;
mod row_by_row;
mod shorten;

use anystar::search::Plugin;

use super::Tiles;

pub(super) fn plugins() -> Vec<Plugin<Tiles>> {
    vec![
        row_by_row::strategy().into(),
        descent::strategy().into(),
        shorten::strategy().into(),
        Plugin::<Tiles>::condition("small", "the board has at most 16 squares", |tiles, _| {
            tiles.level().tiles().len() <= 16
        }),
        Plugin::<Tiles>::condition("weighted", "some tiles cost more to move than others", |tiles, _| {
            (1..tiles.level().tiles().len()).any(|tile| tiles.cost(tile as u8) != tiles.cost(1))
        }),
    ]
}
