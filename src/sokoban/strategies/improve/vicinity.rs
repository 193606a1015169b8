//! Vicinity search: the cheapest way through the layouts that differ from those of a plan by a few stones,
//! each a few cells from where the plan has it.

use super::layout_set::LayoutSet;
use super::push_plan::{Stretch, StretchResult};
use crate::search::storage::{Entry, Id, OpenList, Tree, hash};
use crate::search::{Budget, Cost, Halt, Meter, Puzzle, Stride, TieBreak, effort};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Move, Position, Sokoban, WALL, contains};
use crate::sokoban::prices;

/// About one in so many moves of slack is taken to be a push, which costs the weight of the heaviest stone too.
const MOVES_A_PUSH: Cost = 4;

/// A layout is known by the exclusive or of its cells' keys, whatever the stones on them.
fn key(cell: Cell) -> u64 {
    hash(&[u64::from(cell)])
}

/// The live cells nearest to `cell`, at most `count`.
fn nearby(puzzle: &Sokoban, cell: Cell, count: usize) -> Vec<Cell> {
    let (mut found, mut next) = (vec![cell], 0);
    while let Some(&from) = found.get(next).filter(|_| found.len() <= count) {
        next += 1;
        for beside in puzzle.board.around(from) {
            if beside != WALL && contains(&puzzle.live, beside) && !found.contains(&beside) {
                found.push(beside);
            }
        }
    }
    found.into_iter().skip(1).take(count).collect()
}

pub(super) struct Vicinity<'a> {
    stretch: &'a Stretch<'a>,
    keys: Vec<u64>,
    layouts: LayoutSet,
    /// By push: the highest cost at which a layout near it is still worth a look.
    limits: Vec<Cost>,
}

/// The stones that a stretch moves.
fn loose_stones(stretch: &Stretch<'_>) -> Vec<usize> {
    let mut loose = stretch.stones.to_vec();
    loose.sort_unstable();
    loose.dedup();
    loose
}

/// An upper estimate: for each push, the ways to displace no stone, one stone, two stones and so on.
fn count_layouts(stretch: &Stretch<'_>, ranges: &[usize]) -> f64 {
    let (loose, mut each, mut sum) = (loose_stones(stretch).len(), 1.0, 1.0);
    for (taken, &range) in ranges.iter().enumerate() {
        let orders = if taken > 0 && ranges[taken - 1] == range { 2.0 } else { 1.0 };
        each *= (loose.saturating_sub(taken) * range) as f64 / orders;
        sum += each;
    }
    sum * (stretch.pushes.len() + 1) as f64
}

impl<'a> Vicinity<'a> {
    /// That of some stretches with the same start, of which the first is the one to beat. The first stone may be
    /// displaced to `ranges[0]` cells, a second to `ranges[1]`, and so on. A path may fall `slack` moves behind the plan
    /// that it is near. `None` if that makes more than `most` layouts.
    pub(super) fn new(
        stretches: &'a [Stretch<'a>],
        ranges: &[usize],
        slack: Cost,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let count: f64 = stretches.iter().map(|stretch| count_layouts(stretch, ranges)).sum();
        let positions: usize = stretches.iter().map(|stretch| stretch.pushes.len() + 1).sum();
        if count > most as f64 || positions > LayoutSet::MOST_PUSHES {
            return Ok(None);
        }
        let (stretch, layouts) = (&stretches[0], LayoutSet::new(count as usize, budget)?);
        let keys = (0..stretch.puzzle.board.size()).map(|cell| key(cell as Cell)).collect();
        let mut vicinity = Self { stretch, keys, layouts, limits: Vec::new() };
        for stretch in stretches {
            vicinity.add(stretch, ranges, slack, budget)?;
        }
        effort::spend(count as usize * prices::VICINITY_LAYOUT);
        Ok(Some(vicinity))
    }

    fn add(
        &mut self,
        stretch: &Stretch<'_>,
        ranges: &[usize],
        slack: Cost,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let (puzzle, loose, first) = (stretch.puzzle, loose_stones(stretch), self.limits.len());
        let dearest = loose.iter().map(|&stone| puzzle.push_cost(stone)).max().unwrap_or(puzzle.walk_cost());
        let slack = slack * puzzle.walk_cost() + slack / MOVES_A_PUSH * (dearest - puzzle.walk_cost());
        self.limits.extend(std::iter::once(0).chain(stretch.costs()).scan(slack, |sum, cost| {
            *sum += cost;
            Some(*sum)
        }));
        let mut position = stretch.start.clone();
        // By loose stone: what each of its displacements does to the hash of a layout.
        let mut shifts: Vec<Vec<u64>> = vec![Vec::new(); loose.len()];
        for index in 0..=stretch.pushes.len() {
            budget.check()?;
            for (shifts, &stone) in shifts.iter_mut().zip(&loose) {
                let cell = position.cells()[stone];
                if index == 0 || stretch.stones[index - 1] == stone {
                    *shifts =
                        nearby(puzzle, cell, ranges[0]).into_iter().map(|to| key(cell) ^ key(to)).collect();
                }
            }
            self.add_displaced(self.layout(&position), &shifts, ranges, &mut Vec::new(), first + index);
            stretch.pushes.get(index).into_iter().for_each(|&push| puzzle.apply(&mut position, push));
        }
        Ok(())
    }

    fn layout(&self, position: &Position) -> u64 {
        position.cells().iter().fold(0, |layout, &cell| layout ^ self.keys[usize::from(cell)])
    }

    /// `taken` holds the stones displaced so far, each with its range.
    fn add_displaced(
        &mut self,
        layout: u64,
        shifts: &[Vec<u64>],
        ranges: &[usize],
        taken: &mut Vec<(usize, usize)>,
        push: usize,
    ) {
        self.layouts.insert(layout, push);
        let Some((&range, rest)) = ranges.split_first() else { return };
        // Stones of equal range are taken in order, so that no set comes twice.
        let first = taken.last().filter(|&&(_, last)| last == range).map_or(0, |&(stone, _)| stone + 1);
        for stone in first..shifts.len() {
            if taken.iter().all(|&(other, _)| other != stone) {
                taken.push((stone, range));
                for shift in shifts[stone].iter().take(range) {
                    if rest.is_empty() {
                        self.layouts.insert(layout ^ shift, push);
                    } else {
                        self.add_displaced(layout ^ shift, shifts, rest, taken, push);
                    }
                }
                taken.pop();
            }
        }
    }

    /// What the rest of the plan costs after `step` has led to `position`, if the stretch can end so.
    fn cost_to_finish(&self, position: &Position, step: Move) -> Option<Cost> {
        let stretch = self.stretch;
        let may_end = if stretch.ends_plan {
            stretch.puzzle.is_goal(position)
        } else {
            Some(&step) == stretch.pushes.last()
        };
        position
            .cells()
            .iter()
            .enumerate()
            .map(|(stone, &cell)| may_end.then(|| stretch.cost_after(stone, cell))?)
            .sum()
    }

    /// Dijkstra's algorithm, over the vicinity and all places of the player.
    pub(super) fn search(
        &self,
        most_nodes: usize,
        budget: &Budget,
        meter: &mut Meter,
    ) -> Result<StretchResult, Halt> {
        let (stretch, puzzle) = (self.stretch, self.stretch.puzzle);
        let mut open = OpenList::new(TieBreak::LowH, 0, budget);
        let mut position = stretch.start.clone();
        let mut state = vec![0; puzzle.packed_bits().div_ceil(64)];
        puzzle.pack(&position, Stride::Leaps, &mut state);
        let mut tree = Tree::rooted(puzzle.packed_bits(), &state, budget)?;
        open.push(Entry { id: 0, g: 0, h: 0 }, &mut |g, _| g)?;
        let (mut bound, mut best) = (stretch.cost_with(0..puzzle.traits.len()) + 1, None);
        let (mut moves, mut expanded) = (Vec::new(), 0);
        while let Some(Entry { id, g, .. }) = open.pop().filter(|entry| entry.g < bound) {
            if g != tree.g(id) {
                continue;
            }
            meter.expand()?;
            expanded += 1;
            if expanded > most_nodes {
                return Ok(StretchResult::TooLarge);
            }
            tree.states.read(id, &mut state);
            puzzle.unpack(&state, &mut position);
            moves.clear();
            puzzle.moves(&position, Stride::Leaps, &mut moves);
            meter.generated.add(moves.len());
            effort::spend(prices::VICINITY_EXPANSION.of(moves.len()));
            let (layout, player) = (self.layout(&position), position.player);
            let after =
                |step: Move| layout ^ self.keys[usize::from(step.from)] ^ self.keys[usize::from(step.to)];
            for &(step, cost) in &moves {
                let g = g + cost;
                if self
                    .layouts
                    .nearest_push(after(step))
                    .and_then(|push| self.limits.get(push))
                    .is_none_or(|&limit| g > limit)
                {
                    continue;
                }
                puzzle.apply(&mut position, step);
                if let Some(rest) = self.cost_to_finish(&position, step).filter(|rest| g + rest < bound) {
                    (bound, best) = (g + rest, Some((id, step)));
                }
                state.fill(0);
                puzzle.pack(&position, Stride::Leaps, &mut state);
                position.move_stone(step.to, step.from);
                position.player = player;
                if let Some((child, is_new)) = tree.reach(&state, id)?
                    && (is_new || g < tree.g(child))
                {
                    tree.link(child, id, g)?;
                    open.push(Entry { id: child, g, h: 0 }, &mut |g, _| g)?;
                }
            }
        }
        Ok(best.map_or(StretchResult::Nothing, |(id, last)| {
            StretchResult::Pushes(self.pushes_to(&tree, id, last))
        }))
    }

    fn pushes_to(&self, tree: &Tree, id: Id, last: Move) -> Vec<Move> {
        let mut pushes = crate::search::moves_along(
            self.stretch.puzzle,
            Stride::Leaps,
            self.stretch.start.clone(),
            &tree.path(id),
        );
        pushes.push(last);
        pushes
    }
}
