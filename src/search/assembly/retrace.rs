//! Finds the moves of a plan again from its states.

use crate::search::api::{Puzzle, Stride};
use crate::search::runtime::{Cost, effort, prices};

/// The moves along packed states, of which the first is `state`.
///
/// Moves are not stored: each is found again as the cheapest that leads to the next packed state.
/// Going forward from the true state also undoes whatever packing has normalised away.
pub(crate) fn moves_along<P: Puzzle>(
    puzzle: &P,
    stride: Stride,
    mut state: P::State,
    path: &[Vec<u64>],
) -> Vec<P::Move> {
    let (mut child, mut moves, mut plan) = (state.clone(), Vec::new(), Vec::new());
    let (mut packed, mut parent) = (Vec::new(), None);
    for next in path.iter().skip(1) {
        let mut leading_on = |moves: &[(P::Move, Cost)]| {
            effort::spend(prices::RETRACE.of(moves.len()));
            let leads_on = |&&(step, _): &&(P::Move, Cost)| {
                puzzle.apply(&mut child, step);
                packed.clear();
                packed.resize(next.len(), 0);
                puzzle.pack(&child, stride, &mut packed);
                puzzle.undo(&mut child, step, &state);
                packed == *next
            };
            moves.iter().find(leads_on).map(|&(step, _)| step)
        };
        moves.clear();
        // The few jumps that go on from the last are quicker to find than all, and are nearly always enough.
        if let Some(parent) = &parent {
            puzzle.moves_onward(parent, &state, stride, &mut moves);
        }
        let found = parent.as_ref().and_then(|_| leading_on(&moves)).or_else(|| {
            puzzle.moves(&state, stride, &mut moves);
            if stride == Stride::Macros {
                // A search may mix the two, and a puzzle need not count every leap among its macro moves.
                puzzle.moves(&state, Stride::Leaps, &mut moves);
            }
            moves.sort_by_key(|&(_, cost)| cost);
            leading_on(&moves)
        });
        // A puzzle that packs unlike states alike gets here; the replay then refuses the plan.
        let Some(step) = found else { break };
        parent = (stride == Stride::Jumps).then(|| state.clone());
        puzzle.apply(&mut state, step);
        puzzle.apply(&mut child, step);
        plan.push(step);
    }
    plan
}
