//! From a meeting point to its plan. No parents are stored: each move is found again by trying to take it back.

use super::domain::{Domain, StoneMove};
use super::layout::Layout;
use super::messages::owner;
use super::shard::{MeetingPoint, Shard};
use super::table::Arrival;
use crate::grid::Direction;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::Move;

pub(super) struct PathBuilder<'a, L: Layout, const N: usize> {
    pub(super) domain: &'a Domain<L, N>,
    pub(super) shards: &'a [Shard<L>],
}

impl<L: Layout, const N: usize> PathBuilder<'_, L, N> {
    pub(super) fn pushes(&self, point: MeetingPoint<L>) -> Option<Vec<Move>> {
        let (pulls, root) = self.back_to_root(point.layout, point.forward)?;
        let mut pushes: Vec<(Cell, Cell)> = pulls.iter().rev().map(|pull| (pull.to, pull.from)).collect();
        if let Some(backward) = point.backward {
            pushes
                .extend(self.back_to_root(point.layout, backward)?.0.iter().map(|push| (push.from, push.to)));
        }
        // The path may have led to a mirror image of the start.
        let puzzle = &self.domain.puzzle;
        let mut symmetries = self.domain.layouts.symmetries.iter();
        let symmetry =
            symmetries.find(|symmetry| symmetry[usize::from(root)] == puzzle.start_position().player)?;
        let image = |(from, to): (Cell, Cell)| {
            let (from, to) = (symmetry[usize::from(from)], symmetry[usize::from(to)]);
            let direction =
                Direction::ALL.into_iter().find(|&direction| puzzle.board.step(from, direction) == to)?;
            Some(Move::single(from, to, direction))
        };
        pushes.into_iter().map(image).collect()
    }

    /// The moves that take back an arrival's path, and the player's cell at its root.
    fn back_to_root(&self, mut layout: L, mut arrival: Arrival) -> Option<(Vec<StoneMove>, Cell)> {
        let (domain, undoing, mut steps) = (self.domain, arrival.search_direction().opposite(), Vec::new());
        while arrival.g() > 0 {
            let stands = domain.stands(undoing, domain.layouts.cells(&layout).collect());
            let mut directions = stands.directions_from(arrival.player());
            let step;
            (step, layout, arrival) = directions.find_map(|direction| {
                let step = domain.stone_move(undoing, layout, arrival.player(), direction);
                let before = domain.layouts.moved(layout, step.stone, step.to);
                let left = arrival.g().checked_sub(domain.puzzle.push_cost(step.stone))?;
                let leads_here = |earlier: &Arrival| {
                    earlier.search_direction() == arrival.search_direction()
                        && domain
                            .walk(before, earlier.player(), step.player)
                            .is_some_and(|walk| earlier.g() + walk <= left)
                };
                Some((step, before, self.arrivals(before).into_iter().find(leads_here)?))
            })?;
            steps.push(step);
        }
        Some((steps, arrival.player()))
    }

    /// The arrivals in any layout, turned back from the image that they are filed under.
    fn arrivals(&self, layout: L) -> Vec<Arrival> {
        let mut arrivals = Vec::new();
        self.domain.layouts.canonical::<N>(layout, |image, symmetry| {
            let (hash, known) = (self.domain.layouts.hash(image), arrivals.len());
            let table = &self.shards[owner(hash, self.shards.len())].table;
            if let Some(id) = table.store.find_hashed(image.words().as_ref(), hash) {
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
