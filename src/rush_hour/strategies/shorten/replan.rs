//! A* over the places of the free cars and the period of the timetable. Waiting for a kept slide is free.

use crate::rush_hour::prices;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ahash::RandomState;
use fastrand::Rng;

use super::timetable::Timetable;
use crate::rush_hour::model::{Move, RushHour};
use crate::search::{Halt, Meter, effort};

/// The offsets of so many cars fit in a word.
pub(super) const MOST_FREE_CARS: usize = u64::BITS as usize / OFFSET_BITS;
const OFFSET_BITS: usize = 4;
/// For a node, its place in the map and in the heap, and their room to grow.
pub(super) const BYTES_A_NODE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// `OFFSET_BITS` for each free car.
    offsets: u64,
    period: u32,
}

impl State {
    fn offset(self, index: usize) -> u8 {
        (self.offsets >> (OFFSET_BITS * index)) as u8 & ((1 << OFFSET_BITS) - 1)
    }
}

#[derive(Clone, Copy)]
struct Node {
    state: State,
    g: u32,
    parent: u32,
}

/// The buffers, which serve one search after another.
#[derive(Default)]
pub(super) struct Replanner {
    nodes: Vec<Node>,
    least_g: std::collections::HashMap<State, u32, RandomState>,
    /// By g + h, then the furthest on, then by lot: plans of equal cost are all welcome.
    open: BinaryHeap<(Reverse<u32>, u32, u32)>,
}

impl Replanner {
    fn reach(&mut self, node: Node, f: u32, random: &mut Rng) {
        effort::spend(prices::REPLAN_NODE);
        let least = self.least_g.entry(node.state).or_insert(u32::MAX);
        if node.g < *least {
            *least = node.g;
            let progress = (node.state.period + node.g) << u8::BITS | u32::from(random.u8(..));
            self.open.push((Reverse(f), progress, self.nodes.len() as u32));
            self.nodes.push(node);
        }
    }

    /// A cheapest plan with the kept slides, unless that takes more than `most_nodes`.
    pub(super) fn search(
        &mut self,
        puzzle: &RushHour,
        table: &Timetable,
        most_nodes: usize,
        random: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Move>>, Halt> {
        let board = &puzzle.board;
        let cars = || table.free.iter().copied().enumerate();
        let estimate = |state: State| {
            let lanes = table.lanes(state.period as usize).iter().enumerate();
            lanes.fold(0, |sum: u32, (index, lane)| {
                sum.saturating_add(lane.rest[usize::from(state.offset(index))])
            })
        };
        self.nodes.clear();
        self.least_g.clear();
        self.open.clear();
        let offsets =
            cars().map(|(index, car)| u64::from(board.start.offset(car)) << (OFFSET_BITS * index)).sum();
        let start = State { offsets, period: 0 };
        self.reach(Node { state: start, g: 0, parent: 0 }, estimate(start), random);
        while let Some((Reverse(f), _, parent)) = self.open.pop().filter(|_| self.nodes.len() < most_nodes) {
            let Node { state, g, .. } = self.nodes[parent as usize];
            let is_last = state.period as usize == table.events.len();
            if is_last && f == g {
                return Ok(Some(self.plan(table, parent)));
            }
            meter.expand()?;
            effort::spend(prices::REPLAN_EXPANSION.of(table.free.len()));
            let (mut lines, mut is_clear) = ([0; _], !is_last);
            cars().for_each(|(index, car)| board.toggle_car(&mut lines, car, state.offset(index)));
            let mut offer = |state, g: u32, h| {
                if u64::from(g.saturating_add(h)) <= table.old_cost {
                    meter.generated.add(1);
                    self.reach(Node { state, g, parent }, g + h, random);
                }
            };
            for ((index, car), lane) in cars().zip(table.lanes(state.period as usize)) {
                let (track, from) = (board.tracks[car], state.offset(index));
                is_clear &= track.sweep(from, from, track.line) & lane.swept == 0;
                let others = f - g - lane.rest[usize::from(from)];
                for to in
                    track.range(from, lines[usize::from(track.line)] | lane.taken).filter(|&to| to != from)
                {
                    let next = State {
                        offsets: state.offsets ^ u64::from(from ^ to) << (OFFSET_BITS * index),
                        ..state
                    };
                    let cost = puzzle.slide_cost(from.abs_diff(to)) as u32;
                    offer(next, g + cost, others + lane.rest[usize::from(to)]);
                }
            }
            if is_clear {
                let next = State { period: state.period + 1, ..state };
                offer(next, g, estimate(next));
            }
        }
        Ok(None)
    }

    /// The free cars' slides on the way to a node, woven into the kept ones.
    fn plan(&self, table: &Timetable, mut id: u32) -> Vec<Move> {
        let (mut plan, mut kept) = (Vec::new(), &table.kept[..]);
        while id != 0 {
            let Node { state, parent, .. } = self.nodes[id as usize];
            let before = self.nodes[parent as usize].state;
            if before.period == state.period {
                let index = (before.offsets ^ state.offsets).trailing_zeros() as usize / OFFSET_BITS;
                plan.push(Move {
                    car: table.free[index] as u8,
                    from: before.offset(index),
                    to: state.offset(index),
                });
            } else {
                let (earlier, passed) = kept.split_at(table.events[before.period as usize]);
                plan.extend(passed.iter().rev());
                kept = earlier;
            }
            id = parent;
        }
        plan.extend(kept.iter().rev());
        plan.reverse();
        plan
    }
}
