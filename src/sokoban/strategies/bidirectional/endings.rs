//! Every layout that ends a plan. Stones of several kinds, or spare goals, give many.

use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::Sokoban;

/// Past this many steps of the enumeration, a backward search has too many beginnings to be of use.
const MOST_STEPS: usize = 20_000;

/// Each ending as the cell of each stone; `None` if there are too many.
pub(super) fn all(puzzle: &Sokoban) -> Option<Vec<Vec<Cell>>> {
    let mut endings = Vec::new();
    extend(puzzle, &mut Vec::new(), &mut endings, &mut { MOST_STEPS }).map(|()| endings)
}

fn extend(
    puzzle: &Sokoban,
    goals: &mut Vec<usize>,
    endings: &mut Vec<Vec<Cell>>,
    steps: &mut usize,
) -> Option<()> {
    *steps = steps.checked_sub(1)?;
    let stone = goals.len();
    let Some(traits) = puzzle.traits.get(stone) else {
        endings.push(goals.iter().map(|&goal| puzzle.goals[goal]).collect());
        return Some(());
    };
    // The stones of a kind take their goals in order, and leave enough for the rest of the kind.
    let first = if stone > 0 && puzzle.traits[stone - 1] == *traits { goals[stone - 1] + 1 } else { 0 };
    let alike = puzzle.traits[stone..].iter().take_while(|other| *other == traits).count();
    let open = puzzle.colour(stone).allows.iter_ones().filter(|goal| *goal >= first && !goals.contains(goal));
    let open: Vec<usize> = open.collect();
    for &goal in &open[..(open.len() + 1).saturating_sub(alike)] {
        goals.push(goal);
        extend(puzzle, goals, endings, steps)?;
        goals.pop();
    }
    Some(())
}
