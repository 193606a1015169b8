//! Writes the table whose rows are sets of stones. Only the sets that are cited get a row.

use std::collections::HashMap;

use super::encoding::{Bound, Draft, Section};
use super::game::Game;
use super::knowledge::{Knowledge, Part};
use super::unsupported;
use crate::grid::Direction;
use crate::search::storage::Seeded;
use crate::search::{Halt, Reservation};
use crate::sokoban::analysis::HOPELESS;
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::model::{Sokoban, WALL};

/// The stones, the first cell of the player's region, and the excess.
type PatternRow<const N: usize> = (Bits<N>, Cell, u16);

pub(super) struct PatternTable<'a, const N: usize> {
    pub(super) knowledge: &'a mut Knowledge<N>,
    /// Its place in the certificate, which is kept free until it is finished.
    number: usize,
    rows: Vec<PatternRow<N>>,
    numbers: HashMap<PatternRow<N>, usize, Seeded>,
    memory: Reservation,
}

impl<'a, const N: usize> PatternTable<'a, N> {
    pub(super) fn new(knowledge: &'a mut Knowledge<N>, draft: &mut Draft) -> Self {
        draft.tables.push(draft.section());
        let (number, memory) = (draft.tables.len() - 1, draft.budget.empty_reservation());
        Self { knowledge, number, rows: Vec::new(), numbers: HashMap::default(), memory }
    }

    /// Writes the citation of these parts in a search.
    pub(super) fn cite(
        &mut self,
        parts: &[Part<N>],
        player: Cell,
        section: &mut Section,
    ) -> Result<(), Halt> {
        section.number(1);
        section.number(self.number);
        self.list(parts, player, section)
    }

    fn list(&mut self, parts: &[Part<N>], player: Cell, section: &mut Section) -> Result<(), Halt> {
        section.number(parts.len());
        for &(stones, excess) in parts {
            let row = (stones, self.knowledge.region_of(stones, player), excess);
            section.number(*self.numbers.entry(row).or_insert_with(|| {
                self.rows.push(row);
                self.rows.len() - 1
            }));
        }
        // A row is held twice, and both tables grow by doubling.
        self.memory.cover(5 * self.rows.len() * size_of::<PatternRow<N>>())
    }

    fn value(&self, stone: Cell, player: Cell) -> Bound {
        Some(self.knowledge.costs.value(0, stone, player)).filter(|&value| value != HOPELESS).map(i64::from)
    }

    /// Writes the table, whose `game` has the number `game_number`.
    pub(super) fn finish(
        mut self,
        puzzle: &Sokoban,
        game: &Game,
        game_number: usize,
        draft: &mut Draft,
    ) -> Result<(), Halt> {
        let (mut reasons, mut done) = (draft.section(), 0);
        while let Some(&row) = self.rows.get(done) {
            draft.budget.check()?;
            self.write_reason(row, puzzle, game, &mut reasons)?;
            reasons.book()?;
            done += 1;
        }
        let mut table = draft.section();
        table.number(game_number);
        (0..puzzle.goals.len())
            .for_each(|goal| table.unsigned(self.knowledge.costs.price_of_target(goal) as u64));
        for &cell in &puzzle.board.cells {
            for beside in puzzle.board.around(cell) {
                table.bound(if beside == WALL { None } else { self.value(cell, beside) });
            }
        }
        table.number(self.rows.len());
        for &(stones, player, excess) in &self.rows {
            table.number(stones.count());
            stones.into_iter().for_each(|stone| table.square(stone));
            table.square(player);
            let values: Bound = stones.into_iter().map(|stone| self.value(stone, player)).sum();
            table.bound(values.filter(|_| excess != HOPELESS).map(|values| values + i64::from(excess)));
            table.book()?;
        }
        table.append(&reasons)?;
        draft.tables[self.number] = table;
        Ok(())
    }

    fn write_reason(
        &mut self,
        (stones, player, excess): PatternRow<N>,
        puzzle: &Sokoban,
        game: &Game,
        section: &mut Section,
    ) -> Result<(), Halt> {
        let reach = self.knowledge.terrain.reach(stones, player);
        let fence = self.knowledge.fence(stones, reach);
        section.number(fence.map_or(0, |fence| fence.count()));
        fence.into_iter().flatten().for_each(|stone| section.number(stones.count_below(stone)));
        for from in fence.unwrap_or(stones) {
            for direction in Direction::ALL {
                let shift = game.shift(&puzzle.board, from, direction);
                let Some(to) =
                    shift.filter(|it| reach.contains(it.stand) && !stones.contains(it.to)).map(|it| it.to)
                else {
                    continue;
                };
                let wasted = self.knowledge.costs.least.of(from, direction);
                let needed = if excess == HOPELESS && wasted != HOPELESS {
                    HOPELESS
                } else {
                    excess.saturating_sub(wasted)
                };
                let parts = self.knowledge.cite(stones.without(from).with(to), from, Some(to), needed);
                self.list(&parts.ok_or_else(unsupported)?, from, section)?;
            }
        }
        Ok(())
    }
}
