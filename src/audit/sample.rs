//! Exact costs for some states: short detours from a plan, each solved by A*.
//!
//! Only near the goal can a hard level be solved exactly, so the sample reaches back as far as A* succeeds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::examiner::{Examiner, Guide};
use super::state_graph::{NOWHERE, StateGraph};
use crate::search::{Cost, Draws, Halt, Puzzle, Run};

/// The states that one search may meet.
const MOST_STATES: usize = 30_000;
const LONGEST_DETOUR: usize = 5;

enum Verdict<M> {
    Cheapest(Cost, Vec<M>),
    NoPlan,
    TooHard,
}

fn solve<P: Puzzle>(
    like: &StateGraph<P>,
    guide: &mut Guide<P>,
    start: &P::State,
    mut prune: impl FnMut(&P::State, &mut Vec<(P::Move, Cost)>),
) -> Result<Verdict<P::Move>, Halt> {
    let (puzzle, mut seen) = (&like.puzzle, StateGraph::new(like.puzzle.clone(), like.stride, &like.budget)?);
    let (mut state, mut child, mut costs, mut moves) = (start.clone(), start.clone(), vec![0], Vec::new());
    let mut open = BinaryHeap::from([(Reverse(0), 0, seen.add(start, NOWHERE)?)]);
    while let Some((_, g, id)) = open.pop() {
        if g > costs[id as usize] {
            continue;
        }
        seen.budget.spend_node()?;
        seen.load(id, &mut state);
        if puzzle.is_goal(&state) {
            let steps = seen.travel(&mut start.clone(), &seen.way_to(id))?;
            return Ok(Verdict::Cheapest(g, steps.into_iter().map(|step| step.0).collect()));
        } else if seen.len() > MOST_STATES {
            return Ok(Verdict::TooHard);
        }
        puzzle.moves(&state, like.stride, &mut moves);
        prune(&state, &mut moves);
        child.clone_from(&state);
        guide.heuristic.prepare(&state);
        for (step, cost) in moves.drain(..) {
            puzzle.apply(&mut child, step);
            if let Some(h) = guide.estimate_after(&child, step) {
                let (next, g) = (seen.add(&child, id)?, g + cost);
                costs.resize(seen.len(), Cost::MAX);
                if g < costs[next as usize] {
                    (costs[next as usize], seen.places[next as usize].parent) = (g, id);
                    open.push((Reverse(g.saturating_add(h)), g, next));
                }
            }
            puzzle.undo(&mut child, step, &state);
        }
    }
    Ok(Verdict::NoPlan)
}

/// Plays `moves`, and adds a few random ones that are not plainly fatal.
fn detour<P: Puzzle>(
    graph: &StateGraph<P>,
    guide: &mut Guide<P>,
    moves: &mut Vec<P::Move>,
    random: &mut fastrand::Rng,
) -> P::State {
    let (puzzle, mut state) = (&graph.puzzle, graph.puzzle.start());
    for &step in &*moves {
        puzzle.apply(&mut state, step);
    }
    for _ in 0..random.index(..=LONGEST_DETOUR) {
        let Some((step, _)) = random.pick(graph.moves(&state)).filter(|_| !puzzle.is_goal(&state)) else {
            break;
        };
        let mut child = state.clone();
        puzzle.apply(&mut child, step);
        guide.heuristic.prepare(&state);
        if guide.estimate_after(&child, step).is_some() {
            state = child;
            moves.push(step);
        }
    }
    state
}

/// Tries `count` states around `plan`, and solves each again under each trial of pruning rules.
pub(super) fn add<P: Puzzle>(
    graph: &mut StateGraph<P>,
    examiner: &mut Examiner<P>,
    run: &Run,
    plan: &[P::Move],
    count: usize,
    is_late: impl Fn() -> bool,
) -> Result<(), Halt> {
    let (mut random, mut guide, mut reach) = (fastrand::Rng::with_seed(run.seed), examiner.guide(run)?, 2);
    for _ in (0..count).take_while(|_| !is_late()) {
        let back = random.index(1..=reach);
        let mut moves = plan[..plan.len().saturating_sub(back)].to_vec();
        let (state, sampled) = (detour(graph, &mut guide, &mut moves, &mut random), moves.len());
        match solve(graph, &mut guide, &state, |_, _| ())? {
            Verdict::Cheapest(_, rest) => moves.extend(rest),
            Verdict::NoPlan => continue,
            Verdict::TooHard => {
                reach -= reach / 4;
                continue;
            }
        }
        reach = (reach + 1 + reach / 8).min(plan.len().max(1));
        let Some(&id) = graph.add_plan(&moves, Some(sampled))?.get(sampled) else { continue };
        for trial in &mut examiner.trials {
            match solve(graph, &mut guide, &state, |state, moves| trial.prune(state, moves))? {
                Verdict::Cheapest(cost, _) => trial.record(graph, id, Some(cost))?,
                Verdict::NoPlan => trial.record(graph, id, None)?,
                Verdict::TooHard => {}
            }
        }
    }
    Ok(())
}
