//! `auto` for a puzzle that brings none of its own: a quick plan, then better ones, then the proof.

use crate::search::api::{Guarantee, Plugin, Puzzle};

pub(super) fn plugin<P: Puzzle>() -> Plugin<P> {
    let summary = "a quick plan, then better ones, then the proof, by the means that suit the puzzle";
    Plugin::strategy("auto", summary, Guarantee::Proves, |run, setup| {
        run.search(&setup.under("anytime-astar"))
    })
    .by_default()
}
