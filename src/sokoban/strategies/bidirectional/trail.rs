//! From a meeting to its plan. No parents are stored: each move is found again by trying to take it back.

use super::layout::Layout;
use super::rules::{Rules, Shift};
use super::shard::{Meeting, Shard, hash_of, owner};
use super::table::Arrival;
use crate::grid::Direction;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::Move;

pub(super) struct Trail<'a, const N: usize> {
    pub(super) rules: &'a Rules<N>,
    pub(super) shards: &'a [Shard],
}

impl<const N: usize> Trail<'_, N> {
    pub(super) fn pushes(&self, meeting: Meeting) -> Option<Vec<Move>> {
        let (pulls, root) = self.back_to_root(meeting.layout, meeting.forward)?;
        let mut pushes: Vec<(Cell, Cell)> = pulls.iter().rev().map(|pull| (pull.to, pull.from)).collect();
        if let Some(backward) = meeting.backward {
            pushes.extend(
                self.back_to_root(meeting.layout, backward)?.0.iter().map(|push| (push.from, push.to)),
            );
        }
        // The trail may have led to a mirror image of the start.
        let puzzle = &self.rules.puzzle;
        let mut symmetries = self.rules.layouts.symmetries.iter();
        let symmetry =
            symmetries.find(|symmetry| symmetry[usize::from(root)] == puzzle.start_position().player)?;
        let image = |(from, to): (Cell, Cell)| {
            let (from, to) = (symmetry[usize::from(from)], symmetry[usize::from(to)]);
            let direction =
                Direction::ALL.into_iter().find(|&direction| puzzle.board.step(from, direction) == to)?;
            Some(Move { from, to, direction })
        };
        pushes.into_iter().map(image).collect()
    }

    /// The moves that take back an arrival's path, and the player's cell at its root.
    fn back_to_root(&self, mut layout: Layout, mut arrival: Arrival) -> Option<(Vec<Shift>, Cell)> {
        let (rules, undoing, mut shifts) = (self.rules, arrival.search_direction().opposite(), Vec::new());
        while arrival.g() > 0 {
            let stands = rules.stands(undoing, rules.layouts.cells(&layout).collect());
            let mut directions =
                Direction::ALL.into_iter().filter(|&to| stands[to as usize].contains(arrival.player()));
            let shift;
            (shift, layout, arrival) = directions.find_map(|direction| {
                let shift = rules.shift(undoing, layout, arrival.player(), direction);
                let before = rules.layouts.moved(layout, shift.stone, shift.to);
                let left = arrival.g().checked_sub(rules.puzzle.push_cost(shift.stone))?;
                let leads_here = |earlier: &Arrival| {
                    earlier.search_direction() == arrival.search_direction()
                        && rules
                            .walk(before, earlier.player(), shift.player)
                            .is_some_and(|walk| earlier.g() + walk <= left)
                };
                Some((shift, before, self.arrivals(before).into_iter().find(leads_here)?))
            })?;
            shifts.push(shift);
        }
        Some((shifts, arrival.player()))
    }

    /// The arrivals in any layout, turned back from the image that they are filed under.
    fn arrivals(&self, layout: Layout) -> Vec<Arrival> {
        let mut arrivals = Vec::new();
        self.rules.layouts.canonical::<N>(layout, |image, symmetry| {
            let (hash, known) = (hash_of(image, &self.rules.puzzle), arrivals.len());
            let table = &self.shards[owner(hash, self.shards.len())].table;
            if let Some(id) = table.store.find(&image.words(), hash) {
                table.read(id, &mut arrivals);
            }
            for arrival in &mut arrivals[known..] {
                let player = symmetry.iter().position(|&image| image == arrival.player()).unwrap_or(0);
                *arrival = Arrival::open(arrival.search_direction(), player as Cell, arrival.g());
            }
        });
        arrivals
    }
}
