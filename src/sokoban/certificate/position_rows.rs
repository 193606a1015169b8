//! Writes down a search of whole positions: a row for each node below its bound, and a reason for each move.

use super::encoding::{Bound, Draft, Section};
use super::pattern_table::PatternTable;
use super::position_search::{NodeOrder, PositionSearch};
use super::positions::{GamePosition, Positions};
use super::price_tables::{PriceTables, Stance};
use super::unsupported;
use crate::search::{Cost, Halt};
use crate::sokoban::analysis::HOPELESS;

/// A node is fetched so many rows before it is read.
const PREFETCH_ROWS: usize = 8;

/// What stands for a successor at which one half of a meeting was cut off.
const BEYOND: u32 = u32::MAX;

/// Adds a search that has no perimeter to a certificate. Dead positions cite the `patterns`, whose knowledge must be that of
/// the search.
pub(super) fn write_alone<const N: usize>(
    search: PositionSearch<'_, N>,
    patterns: Option<&mut PatternTable<'_, N>>,
    draft: &mut Draft,
) -> Result<(), Halt> {
    let (Positions { puzzle, game, .. }, mut section) = (&search.positions, draft.section());
    section.number(game.write(&puzzle.board, draft));
    section.number(0);
    let bound = search.bound;
    write(search, bound, patterns, &mut section, draft)?;
    draft.searches.push(section);
    Ok(())
}

/// Adds the rows of a search to a section, with what they must show for the `proved` bound.
pub(super) fn write<const N: usize>(
    mut search: PositionSearch<'_, N>,
    proved: Cost,
    patterns: Option<&mut PatternTable<'_, N>>,
    section: &mut Section,
    draft: &mut Draft,
) -> Result<(), Halt> {
    let Positions { puzzle, game, lone, .. } = search.positions;
    replace_nodes_by_rows(&mut search, draft)?;
    let [mut stones, reasons] = [(); 2].map(|()| draft.section());
    section.number(search.complete);
    let prices = PriceTables::new(&puzzle.board, game, lone, draft);
    let mut citer = Citer { prices, patterns, reasons, stances: Vec::new() };
    let starts = search.positions.starts();
    let (mut position, mut after, mut moves) =
        (search.positions.blank(), GamePosition::default(), Vec::new());
    let proved: Bound = Some(proved).filter(|&bound| bound != Cost::MAX).map(|bound| bound as i64);
    let mut recorded = starts.len()..;
    for row in 0..search.complete {
        draft.budget.check()?;
        search.tree.prefetch_node(search.expanded[(row + PREFETCH_ROWS).min(search.complete - 1)]);
        let id = search.expanded[row];
        search.read(id, &mut position);
        let bound = proved.map(|proved| proved - search.tree.g(id) as i64);
        section.square(position.player);
        section.bound(bound);
        for stone in &position.stones {
            stones.number(5 * stones.square_of(stone.cell()) + usize::from(stone.aside().unwrap_or(4)));
        }
        search.positions.moves(&position, &mut moves);
        for (&step, place) in moves.iter().zip(&mut recorded) {
            Positions::<N>::make(&position, step, &mut after);
            citer.cite(&search, place, &after, bound.map(|bound| bound - step.cost), draft)?;
        }
        [&mut *section, &mut stones, &mut citer.reasons].into_iter().try_for_each(Section::book)?;
    }
    for (place, start) in starts.iter().enumerate() {
        citer.cite(&search, place, start, proved, draft)?;
    }
    drop(search);
    section.append(&stones)?;
    section.append(&citer.reasons)
}

/// Each recorded successor becomes 1 more than the number of its row, or [`BEYOND`], or 0 if it must cite a table.
fn replace_nodes_by_rows<const N: usize>(
    search: &mut PositionSearch<'_, N>,
    draft: &Draft,
) -> Result<(), Halt> {
    let _memory = draft.budget.reserve(search.tree.states().len() * size_of::<u32>())?;
    let mut row_of = vec![0; search.tree.states().len()];
    for (row, id) in row_of.iter_mut().zip(0..).filter(|_| search.order == NodeOrder::ByG) {
        draft.budget.check()?;
        *row = if search.tree.g(id) >= search.bound { BEYOND } else { 0 };
    }
    for row in 0..search.complete {
        row_of[search.expanded[row] as usize] = row as u32 + 1;
    }
    for place in 0..search.successors.len() {
        draft.budget.check()?;
        let successor = &mut search.successors.row_mut(place)[0];
        *successor = row_of.get(*successor as usize).copied().unwrap_or(0);
    }
    Ok(())
}

/// Finds and writes the reason for each successor's bound.
struct Citer<'a, 'b, 'c, const N: usize> {
    prices: PriceTables<'a>,
    patterns: Option<&'b mut PatternTable<'c, N>>,
    reasons: Section,
    stances: Vec<Stance>,
}

impl<const N: usize> Citer<'_, '_, '_, N> {
    /// For the successor that was recorded at this `place`. The cheapest ways to find a reason come first.
    fn cite(
        &mut self,
        search: &PositionSearch<'_, N>,
        place: usize,
        position: &GamePosition,
        needed: Bound,
        draft: &mut Draft,
    ) -> Result<(), Halt> {
        if search.successors[place] == BEYOND {
            self.reasons.number(2);
            return Ok(());
        }
        if let Some(row) = search.successors[place].checked_sub(1) {
            self.reasons.number(0);
            self.reasons.number(row as usize);
            return Ok(());
        }
        self.stances.clear();
        self.stances.extend(search.positions.stances(position));
        let mut table = self.prices.find_recent(&self.stances, needed);
        if table.is_none() {
            if let Some(patterns) = &mut self.patterns
                && let Some(dead) =
                    patterns.knowledge.patterns(position.on_board(), position.player, HOPELESS, false)
            {
                return patterns.cite(&dead, position.player, &mut self.reasons);
            }
            table = self.prices.exact(&self.stances, needed, draft)?;
        }
        for number in [1, table.ok_or_else(unsupported)?, 0] {
            self.reasons.number(number);
        }
        Ok(())
    }
}
