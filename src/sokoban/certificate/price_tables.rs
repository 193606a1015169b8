//! The tables with which a certificate shows the cost of a matching: a price for each target, and what a lone stone then
//! pays for the cheapest. One table serves many positions, so the latest are tried before a new one is made.

use std::collections::HashMap;

use super::encoding::{Bound, Draft};
use super::game::{Game, LoneStones};
use crate::search::{Halt, Reservation};
use crate::sokoban::matching::{BARRED, GoalPrices};
use crate::sokoban::model::Board;

/// So many tables are tried. More make a smaller certificate, and slow the positions that need a new table.
const MOST_RECENT: usize = 24;

/// A stone, as its kind and its stance.
pub(super) type Stance = (usize, usize);

struct PriceTable {
    /// Its place in the certificate.
    number: usize,
    /// Whether moves cost nothing in it. Any bound above 0 then shows that there is no plan.
    is_free: bool,
    refund: i64,
    /// By kind and stance; [`BARRED`] where no target can be reached.
    values: Vec<i64>,
}

impl PriceTable {
    fn shows(&self, stones: &[Stance], stances: usize, needed: Bound) -> bool {
        let value =
            |&(kind, stance): &Stance| Some(self.values[kind * stances + stance]).filter(|&it| it != BARRED);
        match stones.iter().map(value).sum::<Option<i64>>() {
            None => true,
            Some(sum) if self.is_free => sum > self.refund,
            Some(sum) => needed.is_some_and(|needed| sum - self.refund >= needed),
        }
    }
}

pub(super) struct PriceTables<'a> {
    board: &'a Board,
    lone: &'a LoneStones,
    /// The numbers of the game without its walks, and of the same with no costs at all.
    games: [usize; 2],
    tables: Vec<PriceTable>,
    /// Places in `tables`: by whether it is free and its prices, and of those that were last used.
    known: HashMap<(bool, Vec<i64>), usize>,
    recent: Vec<usize>,
    memory: Reservation,
}

impl<'a> PriceTables<'a> {
    pub(super) fn new(board: &'a Board, game: &Game, lone: &'a LoneStones, draft: &mut Draft) -> Self {
        let usual = Game { counts_walks: false, ..game.clone() };
        let free = Game { counts_weights: false, costs: vec![[0; 4]; board.size()], ..usual };
        let games = [usual.write(board, draft), free.write(board, draft)];
        let (tables, known, recent) = Default::default();
        Self { board, lone, games, tables, known, recent, memory: draft.budget.empty_reservation() }
    }

    /// The number of a recent table that shows the `needed` bound for these stones.
    pub(super) fn find_recent(&mut self, stones: &[Stance], needed: Bound) -> Option<usize> {
        let shows = |&table: &usize| self.tables[table].shows(stones, self.lone.stances(), needed);
        let place = self.recent.iter().position(shows)?;
        self.recent[..=place].rotate_right(1);
        Some(self.tables[self.recent[0]].number)
    }

    /// The same for the table that is exact for these stones. It is `None` if their matching costs less than is needed.
    pub(super) fn exact(
        &mut self,
        stones: &[Stance],
        needed: Bound,
        draft: &mut Draft,
    ) -> Result<Option<usize>, Halt> {
        let targets = self.lone.targets.len();
        let fill = |stone: usize, row: &mut [i64]| self.lone.fill(stones[stone].0, stones[stone].1, row);
        let matched =
            (stones.len() <= targets).then(|| GoalPrices::exact_for(stones.len(), targets, fill)).flatten();
        let key =
            matched.map_or_else(|| (true, self.scarce_targets(stones)), |(prices, _)| (false, prices.0));
        let place = if let Some(&place) = self.known.get(&key) {
            place
        } else {
            let table = self.write(key.0, &GoalPrices(key.1.clone()), draft)?;
            self.memory
                .cover((self.tables.len() + 1) * (table.values.len() + 3 * targets) * size_of::<i64>())?;
            self.tables.push(table);
            self.known.insert(key, self.tables.len() - 1);
            self.tables.len() - 1
        };
        self.recent.retain(|&other| other != place);
        self.recent.insert(0, place);
        self.recent.truncate(MOST_RECENT);
        let table = &self.tables[place];
        Ok(table.shows(stones, self.lone.stances(), needed).then_some(table.number))
    }

    /// For stones with no matching: a price of 1 on some targets, to which more stones are confined than there are targets.
    /// Those are the targets that the search for an augmenting path visits in vain.
    fn scarce_targets(&self, stones: &[Stance]) -> Vec<i64> {
        fn assign(
            stone: usize,
            rows: &[Vec<i64>],
            owners: &mut [Option<usize>],
            visited: &mut [i64],
        ) -> bool {
            (0..owners.len()).any(|target| {
                let is_new = rows[stone][target] != BARRED && std::mem::replace(&mut visited[target], 1) == 0;
                let is_had =
                    is_new && owners[target].is_none_or(|owner| assign(owner, rows, owners, visited));
                owners[target] = is_had.then_some(stone).or(owners[target]);
                is_had
            })
        }
        let targets = self.lone.targets.len();
        let mut rows = vec![vec![0; targets]; stones.len()];
        rows.iter_mut().zip(stones).for_each(|(row, &(kind, stance))| self.lone.fill(kind, stance, row));
        let mut owners = vec![None; targets];
        let failure = |stone| {
            let mut visited = vec![0; targets];
            (!assign(stone, &rows, &mut owners, &mut visited)).then_some(visited)
        };
        (0..stones.len()).find_map(failure).unwrap_or_else(|| vec![0; targets])
    }

    fn write(&self, is_free: bool, prices: &GoalPrices, draft: &mut Draft) -> Result<PriceTable, Halt> {
        let (lone, mut section) = (self.lone, draft.section());
        let (mut values, mut row) = (vec![BARRED; lone.kinds() * lone.stances()], vec![0; prices.0.len()]);
        section.number(self.games[usize::from(is_free)]);
        prices.0.iter().for_each(|&price| section.unsigned(price as u64));
        for kind in 0..lone.kinds() {
            draft.budget.check()?;
            for stance in
                self.board.cells.iter().flat_map(|&cell| (0..4).map(move |side| 4 * usize::from(cell) + side))
            {
                lone.fill(kind, stance, &mut row);
                row.iter_mut().filter(|cost| is_free && **cost != BARRED).for_each(|cost| *cost = 0);
                let value = prices.paid(&row);
                section.bound(value);
                values[kind * lone.stances() + stance] = value.unwrap_or(BARRED);
            }
        }
        section.number(0);
        section.book()?;
        draft.tables.push(section);
        Ok(PriceTable { number: draft.tables.len() - 1, is_free, refund: prices.refund(), values })
    }
}
