//! A stretch of the plan, searched again by A* with a few stones free to go anywhere at any time.
//!
//! The other stones keep their pushes, in order. This finds shorter routes, pushes that are better made in passing, and
//! stones that had better exchange their goals. `problem` has the states and moves, and `estimates` the heuristic.

mod estimates;
mod problem;

use super::push_plan::{Stretch, StretchResult};
use crate::search::storage::{Entry, Id, OpenList, Tree};
use crate::search::{Budget, Halt, Meter, TieBreak, effort};
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::Move;
use crate::sokoban::prices;
use estimates::Estimates;
use problem::{FreeState, Subproblem};

/// A fixed push holds a set of cells, in a vector that may double.
const BYTES_A_PUSH_AND_WORD: usize = 16;

/// Searches with the `free` stones, which must be sorted. The last push must not be one of theirs, unless it ends
/// the plan. Some of their pushes come for nothing, on the walks between fixed ones; `boldness` is the part that the
/// estimate takes not to. Above 0 it can miss a gain, and gets through far longer stretches.
pub(super) fn search(
    stretch: &Stretch<'_>,
    free: &[usize],
    boldness: f64,
    most_nodes: usize,
    budget: &Budget,
    meter: &mut Meter,
) -> Result<StretchResult, Halt> {
    let board = &stretch.puzzle.board;
    let _memory = budget.reserve(stretch.pushes.len() * board.words() * BYTES_A_PUSH_AND_WORD)?;
    with_width!(board, N => {
        let problem = Subproblem::<N>::new(stretch, free);
        astar(&problem, &Estimates::new(&problem, boldness), most_nodes, budget, meter)
    })
}

fn astar<const N: usize>(
    problem: &Subproblem<'_, N>,
    estimates: &Estimates,
    most_nodes: usize,
    budget: &Budget,
    meter: &mut Meter,
) -> Result<StretchResult, Halt> {
    let (bits, mut words) = (problem.packed_bits(), problem.start().pack());
    let width = bits.div_ceil(64);
    let mut tree = Tree::rooted(bits, &words[..width], budget)?;
    let mut open = OpenList::new(TieBreak::LowH, 0, budget);
    open.push(Entry { id: 0, g: 0, h: 0 }, &mut |g, h| g + h)?;
    // A stretch of the same cost is welcome too: it gives later tries something new to work on.
    let mut bound = problem.stretch.cost_with(problem.free.iter().copied()) + 1;
    let mut best: Option<(Id, Move)> = None;
    let mut children = Vec::new();
    let mut failure = StretchResult::TooLarge;
    for _ in 0..most_nodes {
        let next = std::iter::from_fn(|| open.pop()).find(|entry| entry.g == tree.g(entry.id));
        let Some(Entry { id, g, .. }) = next.filter(|entry| entry.g + entry.h < bound) else {
            failure = StretchResult::Nothing;
            break;
        };
        meter.expand()?;
        tree.states.read(id, &mut words);
        problem.successors(&FreeState::unpack(words), |push, cost, child| {
            children.push((push, g + cost, child));
        });
        meter.generated.add(children.len());
        effort::spend(prices::FREE_EXPANSION.of(N) + children.len() * prices::FREE_SUCCESSOR);
        for (push, g, child) in children.drain(..) {
            if problem.next_fixed(&child).is_none() {
                if let Some(rest) = problem.cost_to_finish(&child).filter(|rest| g + rest < bound) {
                    (bound, best) = (g + rest, Some((id, push)));
                }
                if !problem.stretch.ends_plan {
                    continue;
                }
            }
            let h = estimates.of(problem, &child);
            if g + h >= bound {
                continue;
            }
            let key = &problem.normalised(child)[..width];
            if let Some((child, is_new)) = tree.reach(key, id)?
                && (is_new || g < tree.g(child))
            {
                tree.link(child, id, g)?;
                open.push(Entry { id: child, g, h }, &mut |g, h| g + h)?;
            }
        }
    }
    Ok(best.map_or(failure, |(id, last)| StretchResult::Pushes(pushes_to(problem, &tree, id, last))))
}

fn pushes_to<const N: usize>(problem: &Subproblem<'_, N>, tree: &Tree, id: Id, last: Move) -> Vec<Move> {
    let words = |state: &Vec<u64>| [state[0], state.get(1).copied().unwrap_or(0)];
    let mut pushes = Vec::new();
    for pair in tree.path(id).windows(2) {
        problem.successors(&FreeState::unpack(words(&pair[0])), |push, _, child| {
            pushes.extend((problem.normalised(child) == words(&pair[1])).then_some(push));
        });
    }
    pushes.push(last);
    pushes
}
