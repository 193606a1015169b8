//! The `[search]` table.

use super::tree::Node;
use crate::search::{Bounds, CycleChecking, GoalTest, SearchOptions, Stride, TieBreak};
use crate::source::SourceError;

/// A key that takes one of a few words.
pub(super) struct Switch<T: 'static> {
    pub(super) key: &'static str,
    pub(super) words: &'static [(&'static str, T)],
}

pub(super) const SUCCESSORS: Switch<Stride> = Switch {
    key: "successors",
    words: &[
        ("pushes", Stride::Leaps),
        ("steps", Stride::Steps),
        ("macros", Stride::Macros),
        ("jumps", Stride::Jumps),
    ],
};
pub(super) const CYCLE_CHECKING: Switch<CycleChecking> = Switch {
    key: "cycle_checking",
    words: &[
        ("full", CycleChecking::Full),
        ("path", CycleChecking::Path),
        ("parent", CycleChecking::Parent),
        ("none", CycleChecking::None),
    ],
};
pub(super) const GOAL_TEST: Switch<GoalTest> =
    Switch { key: "goal_test", words: &[("late", GoalTest::Late), ("early", GoalTest::Early)] };
pub(super) const TIE_BREAK: Switch<TieBreak> = Switch {
    key: "tie_break",
    words: &[
        ("low-h", TieBreak::LowH),
        ("fifo", TieBreak::Fifo),
        ("lifo", TieBreak::Lifo),
        ("random", TieBreak::Random),
        ("novel", TieBreak::Novel),
    ],
};

pub(super) const KEYS: [&str; 6] =
    [SUCCESSORS.key, CYCLE_CHECKING.key, GOAL_TEST.key, TIE_BREAK.key, "bound", "order"];

impl<T: Copy> Switch<T> {
    fn read(&self, table: &Node) -> Result<Option<T>, SourceError> {
        table.get(self.key).map(|node| node.one_of(&format!("`{}` value", self.key), self.words)).transpose()
    }
}

/// What a configuration calls a stride.
pub(crate) fn successors_word(stride: Stride) -> &'static str {
    SUCCESSORS.words.iter().find(|(_, meaning)| *meaning == stride).map_or("", |(word, _)| word)
}

/// All but `order`, which is a plugin.
pub(super) fn read(table: &Node) -> Result<SearchOptions, SourceError> {
    table.allow_keys("[search] key", &KEYS)?;
    Ok(SearchOptions {
        successors: SUCCESSORS.read(table)?,
        cycle_checking: CYCLE_CHECKING.read(table)?,
        goal_test: GOAL_TEST.read(table)?,
        tie_break: TIE_BREAK.read(table)?,
        bound: table.get("bound").map(bounds).transpose()?.unwrap_or_default(),
        order: None,
    })
}

fn bounds(table: &Node) -> Result<Bounds, SourceError> {
    table.allow_keys("bound", &["g", "h", "f"])?;
    let cost = |node: &Node| node.integer().ok_or_else(|| node.error("a bound is a whole number, 0 or more"));
    let bound = |key| table.get(key).map(cost).transpose();
    Ok(Bounds { g: bound("g")?, h: bound("h")?, f: bound("f")? })
}
