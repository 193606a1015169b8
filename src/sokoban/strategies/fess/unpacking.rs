//! The backward search behind a packing order.
//!
//! It pulls the stones off the goals, and takes each off the board when it reaches a start cell that is
//! still free. Played forward, that is a way to fill the goals on a board with nothing else in the way.

use std::collections::HashSet;

use super::endings::{self, Layout};
use super::features::rooms::Rooms;
use super::front::Front;
use super::packing_order::Pull;
use super::scene::{Name, Scene};
use super::taste::Taste;
use super::tree::{Candidate, Node, Tree};
use crate::search::storage::Seeded;
use crate::search::{Budget, Halt, Meter};
use crate::sokoban::analysis::FAR;
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::matching::{BARRED, Matching};
use crate::sokoban::model::MacroMove;

/// A candidate whose rank has this bit takes its stone off the board.
const LEAVES: u64 = 1;

struct Record<const N: usize> {
    parent: Option<(u32, Pull)>,
    free_starts: Bits<N>,
}

pub(super) struct Unpacking<'a, const N: usize> {
    pub(super) front: &'a Front<N>,
    rooms: &'a Rooms<N>,
    budget: &'a Budget,
    taste: Taste,
    random: fastrand::Rng,
    targets: Bits<N>,
    /// By cell: the walk to the nearest target.
    clearance: Vec<u16>,
    tree: Tree<N>,
    records: Vec<Record<N>>,
    seen: HashSet<Name, Seeded>,
    matching: Matching,
    moves: Vec<MacroMove<N>>,
    best: (u64, u32),
}

impl<'a, const N: usize> Unpacking<'a, N> {
    /// The pulls, from the ending on, that clear the most.
    pub(super) fn run(
        (front, rooms): (&'a Front<N>, &'a Rooms<N>),
        ending: &Layout,
        (taste, seed): (Taste, u64),
        (budget, meter): (&'a Budget, &mut Meter),
    ) -> Result<Vec<Pull>, Halt> {
        let (puzzle, terrain) = (&front.puzzle, &front.terrain);
        let targets: Vec<Cell> = ending.iter().map(|&(cell, _)| cell).collect();
        let mut search = Self {
            front,
            rooms,
            budget,
            taste,
            random: fastrand::Rng::with_seed(seed),
            clearance: puzzle.board.distances_from(&targets),
            targets: targets.into_iter().collect(),
            tree: Tree::new((puzzle.colours.len() > 1).then_some(ending.len()), budget),
            records: Vec::new(),
            seen: HashSet::default(),
            matching: Matching::new(ending.len()),
            moves: Vec::new(),
            best: (u64::MAX, 0),
        };
        let mut scenes = endings::scenes(terrain, ending);
        for scene in &scenes {
            search.expand(
                scene,
                Record { parent: None, free_starts: taste.exit.map_or(terrain.goals, Bits::one) },
                0,
                u64::MAX,
            )?;
        }
        let Some(mut scene) = scenes.pop() else { return Ok(Vec::new()) };
        let mut idle = 0;
        while let Some((number, node, candidate)) =
            search.tree.pop().filter(|_| idle < taste.patience && search.best.0 >> 52 > 0)
        {
            meter.expand()?;
            let ((from, to, player), leaves) = (candidate.hop, candidate.rank & LEAVES != 0);
            let pull = Pull { from, to: (!leaves).then_some(to) };
            search.tree.enter(number, (from, pull.to, player), terrain, &mut scene);
            let starts = search.records[number as usize].free_starts;
            let record = Record {
                parent: Some((number, pull)),
                free_starts: if leaves && taste.exit.is_none() { starts.without(to) } else { starts },
            };
            let before = search.best.0 >> 32;
            search.expand(&scene, record, node.weight + u32::from(candidate.weight), node.best)?;
            idle = if search.best.0 >> 32 < before { 0 } else { idle + 1 };
        }
        let parent = |&(number, _): &(u32, Pull)| search.records[number as usize].parent;
        let last = search.records.get(search.best.1 as usize).and_then(|record| record.parent);
        let mut pulls: Vec<Pull> = std::iter::successors(last, parent).map(|(_, pull)| pull).collect();
        pulls.reverse();
        Ok(pulls)
    }

    /// Fewer stones, fewer regions, fewer on the goals, open doors, and stones far from the goals.
    fn rank(&self, stones: Bits<N>, regions: u16) -> u64 {
        let clearance: u64 =
            stones.into_iter().map(|cell| u64::from(self.clearance[usize::from(cell)].min(12))).sum();
        let (left, packed) = (stones.count() as u64, (stones & self.targets).count() as u64);
        let doors = u64::from(self.rooms.blocked_links(stones - self.targets).min(255));
        left << 52
            | u64::from(regions.min(255)) << 44
            | packed << 32
            | doors << 24
            | (0xFFFF - clearance) << 8
    }

    /// Solves the matching of the stones to the free start cells.
    fn match_starts(&mut self, scene: &Scene<N>, free_starts: Bits<N>) -> bool {
        let (puzzle, distances) = (&self.front.puzzle, &self.front.plain);
        let (starts, mut stones) = (puzzle.start_position().cells(), scene.here.stones.into_iter());
        for row in 0..starts.len() {
            let (costs, stone) = (self.matching.change_row(row), stones.next());
            let Some(cell) = stone else {
                costs.fill(0);
                continue;
            };
            let pulls = distances.row(distances.row_of(puzzle, cell, scene.here.player));
            for (start, cost) in costs.iter_mut().enumerate() {
                let fits = free_starts.contains(starts[start])
                    && puzzle.traits[start].colour == usize::from(scene.colour(cell));
                *cost = if fits && pulls[start] != FAR { 0 } else { BARRED };
            }
        }
        self.matching.solve().is_some()
    }

    /// Whether a move may take its stone off the board, leaving a start cell for each of the others.
    fn may_leave(&mut self, scene: &Scene<N>, step: &MacroMove<N>, free_starts: Bits<N>) -> bool {
        let puzzle = &self.front.puzzle;
        if !free_starts.contains(step.to)
            || self.targets.contains(step.from) && step.length < self.taste.least_pulls
        {
            return false;
        }
        if self.taste.exit.is_some() {
            return true;
        }
        let start = puzzle.start_position().stone_on(step.to);
        let mut costs = vec![BARRED; puzzle.traits.len()];
        costs[start] = 0;
        puzzle.traits[start].colour == usize::from(scene.colour(step.from))
            && (self.taste.least_pulls == 0 || self.clearance[usize::from(step.to)] > 0)
            && self.matching.total_with(scene.here.stones.count_below(step.from), &costs).is_some()
    }

    fn expand(
        &mut self,
        scene: &Scene<N>,
        record: Record<N>,
        weight: u32,
        best_before: u64,
    ) -> Result<(), Halt> {
        let (terrain, here) = (&self.front.terrain, &scene.here);
        if !self.seen.insert(scene.name_after(here))
            || !self.match_starts(
                scene,
                if self.taste.exit.is_some() { terrain.goals } else { record.free_starts },
            )
        {
            return Ok(());
        }
        let rank = self.rank(here.stones, here.regions);
        let (mut moves, mut candidates, mut leaving) =
            (std::mem::take(&mut self.moves), Vec::new(), Vec::new());
        for from in here.movable(terrain) {
            self.budget.check()?;
            moves.clear();
            here.extend(terrain, from, u16::MAX, &mut moves);
            let (mut exits, is_far) = (moves.iter(), self.taste.uses_far_starts);
            let may_leave = |step: &&MacroMove<N>| self.may_leave(scene, step, record.free_starts);
            if let Some(step) = if is_far { exits.rfind(may_leave) } else { exits.find(may_leave) } {
                let regions = MacroMove::standing(terrain, here.stones.without(from), step.player).regions;
                let nearness = moves
                    .iter()
                    .find(|step| record.free_starts.contains(step.to))
                    .map_or(0, |step| step.length);
                let nearness = if self.taste.farthest_first { 1000 - nearness.min(1000) } else { nearness };
                let order = u64::from(self.targets.contains(from)) << 40
                    | u64::from(regions) << 24
                    | u64::from(nearness.saturating_add(self.random.u16(0..=self.taste.noise))) << 8;
                let rank = (here.stones.count() as u64 - 1) << 52 | order | LEAVES;
                leaving.push(Candidate { weight: 1, rank, hop: (from, step.to, step.player) });
            } else {
                for step in
                    moves.iter().filter(|step| !self.front.patterns.any(step.to, step.stones, step.player))
                {
                    let rank = self.rank(step.stones, step.regions) | u64::from(self.random.u8(..) & !1);
                    if !self.seen.contains(&scene.name_after(step)) {
                        candidates.push(Candidate { weight: 1, rank, hop: (from, step.to, step.player) });
                    }
                }
            }
        }
        self.moves = moves;
        if !leaving.is_empty() {
            for candidate in &mut candidates {
                candidate.weight = 2;
            }
            candidates.append(&mut leaving);
        }
        // The best move that gains anything is advised, and so is the best that clears a goal at no loss.
        for mask in [u64::MAX << 8, 0xFFF << 32, 0xFF << 24] {
            let gains = |candidate: &&mut Candidate| {
                candidate.weight < 2
                    && candidate.rank & mask < rank & mask
                    && candidate.rank >> 44 <= rank >> 44
            };
            if let Some(candidate) =
                candidates.iter_mut().filter(gains).min_by_key(|candidate| candidate.rank)
            {
                candidate.weight = 0;
            }
        }
        let best = best_before.min(rank);
        let node = Node { stones: here.stones, id: 0, weight, best, cell: self.tree.space.cell(best >> 32) };
        let number = self.tree.add(node, scene, &mut candidates)?;
        self.records.push(record);
        self.best = self.best.min((rank, number));
        Ok(())
    }
}
