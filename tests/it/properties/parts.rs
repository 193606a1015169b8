//! Heuristics, deadlock checks and pruning rules, asked about every state as a search would ask them.

use std::sync::{Arc, Mutex, mpsc};

use anystar::search::{
    Admissible, Aim, Choice, Context, Cost, DeadlockCheck, Estimate, Guarantee, Halt, Heuristic, Keeps, Kind,
    Objective, Plugin, PruningRule, Puzzle, Setup, Stride,
};
use anystar::{Registry, Solver};

use super::choices::all_of;
use super::consistency::Consistent;
use super::oracle::costs_to;
use super::survey::{Node, agrees_with_oracle, survey};
use super::{Case, Finding, require};

type Part<T> = (Choice, Guarantee, Box<T>);

/// Every setting of every part, built for one level.
struct Parts<P> {
    puzzle: Arc<P>,
    heuristics: Vec<Part<dyn Heuristic<P>>>,
    consistent: Vec<Consistent<P>>,
    checks: Vec<Part<dyn DeadlockCheck<P>>>,
    rules: Vec<Part<dyn PruningRule<P>>>,
}

fn build_all<P: Puzzle>(registry: &Registry, context: &Context<'_, P>, seed: u64) -> Result<Parts<P>, Halt> {
    let mut parts = Parts {
        puzzle: context.puzzle(),
        heuristics: vec![],
        consistent: vec![],
        checks: vec![],
        rules: vec![],
    };
    for (about, choice) in all_of::<P>(registry, Kind::Heuristic, seed) {
        let heuristic = context.heuristic(&Estimate::Plugin(choice.clone()))?;
        for aim in [Aim::Goal, Aim::Start] {
            if about.is_reversible || about.is_consistent && aim == Aim::Goal {
                let heuristic = context.aimed_at(aim).heuristic(&Estimate::Plugin(choice.clone()))?;
                parts.consistent.push(Consistent {
                    choice: choice.clone(),
                    aim,
                    is_reversible: about.is_reversible,
                    heuristic,
                });
            }
        }
        parts.heuristics.push((choice, about.guarantee, heuristic));
    }
    for (about, choice) in all_of::<P>(registry, Kind::Deadlock, seed) {
        parts.checks.extend(context.deadlock_check(&choice)?.map(|check| (choice, about.guarantee, check)));
    }
    for (about, choice) in all_of::<P>(registry, Kind::Pruning, seed) {
        parts.rules.extend(context.pruning_rule(&choice)?.map(|rule| (choice, about.guarantee, rule)));
    }
    Ok(parts)
}

/// Parts live only as long as their search. So one is started, and held up in a plugin that hands them out.
fn with_parts<P: Puzzle>(
    registry: &Registry,
    case: &Case<P>,
    test: impl FnOnce(Parts<P>) -> Finding + Send,
) -> Finding {
    let ((hand_out, built), (finish, finished)) = (mpsc::channel(), mpsc::channel::<()>());
    let (tested, seed, finished) = (registry.clone(), case.seed, Mutex::new(finished));
    let mut solver = Solver::new(Setup::new("astar").with_heuristic("probe"));
    (solver.registry, solver.limits.time, solver.limits.threads) = (registry.clone(), None, Some(1));
    solver.registry.add(Plugin::<P>::heuristic("probe", "", Admissible::Never, move |context| {
        _ = hand_out.send(build_all(&tested, context, seed)?);
        _ = finished.lock().map(|finished| finished.recv());
        Err::<Box<dyn Heuristic<P>>, _>(Halt::Stopped)
    }));
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(16 << 20).spawn_scoped(scope, move || {
            let _finish = finish;
            built.recv().map_or(Ok(()), test)
        });
        let error = solver.solve(case.puzzle(), |_| ()).error;
        drop(solver);
        thread.unwrap().join().unwrap_or_else(|_| Err("a part panicked".to_owned()))?;
        error.map_or(Ok(()), Err)
    })
}

/// Calls `visit` for each successor of a node, made by the move itself and not looked up.
fn each_child<P: Puzzle>(
    puzzle: &P,
    node: &Node<P>,
    mut visit: impl FnMut(&P::State, P::Move, usize) -> Finding,
) -> Finding {
    let mut child = node.state.clone();
    node.moves.iter().flatten().try_for_each(|&(step, _, to)| {
        puzzle.apply(&mut child, step);
        let finding = visit(&child, step, to);
        puzzle.undo(&mut child, step, &node.state);
        finding
    })
}

fn heuristic_holds<P: Puzzle>(puzzle: &P, nodes: &[Node<P>], part: &mut Part<dyn Heuristic<P>>) -> Finding {
    let (choice, guarantee, heuristic) = part;
    let is_admissible = match guarantee {
        Guarantee::Admissible(Admissible::Always) => true,
        Guarantee::Admissible(Admissible::For(objectives)) => objectives.contains(&puzzle.objective()),
        _ => false,
    };
    let judge = |method: &str, estimate: Option<Cost>, Node { path, cost, .. }: &Node<P>| {
        let holds =
            cost.is_none_or(|cost| estimate.is_some_and(|estimate| estimate <= cost || !is_admissible));
        require(holds, || {
            format!("`{method}` of {choice:?} gives {estimate:?} after `{path}`, where the cost is {cost:?}")
        })
    };
    for node in nodes {
        let estimate = heuristic.estimate(&node.state);
        judge("estimate", estimate, node)?;
        if estimate.is_some() && node.moves.is_some() {
            judge("refine", heuristic.refine(&node.state), node)?;
            heuristic.prepare(&node.state);
            each_child(puzzle, node, |child, step, to| {
                judge("estimate_after", heuristic.estimate_after(child, step), &nodes[to])
            })?;
        }
    }
    Ok(())
}

fn check_holds<P: Puzzle>(puzzle: &P, nodes: &[Node<P>], part: &mut Part<dyn DeadlockCheck<P>>) -> Finding {
    let (choice, _, check) = part;
    let judge = |method: &str, is_dead: bool, Node { path, cost, .. }: &Node<P>| {
        require(!is_dead || cost.is_none(), || {
            format!("`{method}` of {choice:?} rejects the solvable state after `{path}`")
        })
    };
    // The dead come first, so that a check which learns from them has to apply its lessons.
    let (dead, living): (Vec<_>, Vec<_>) = nodes.iter().partition(|node| node.cost.is_none());
    for node in dead.into_iter().chain(living) {
        let is_dead = check.is_dead(&node.state);
        judge("is_dead", is_dead, node)?;
        if !is_dead {
            each_child(puzzle, node, |child, step, to| {
                judge("is_dead_after", check.is_dead_after(child, step), &nodes[to])
            })?;
        }
    }
    Ok(())
}

/// Whether a guarantee covers some plan, and the cheapest.
fn promise(guarantee: Guarantee, objective: Objective) -> (bool, bool) {
    match guarantee {
        Guarantee::Keeps(Keeps::SomePlan) => (true, false),
        Guarantee::Keeps(Keeps::OptimalPlanFor(objectives)) => (true, objectives.contains(&objective)),
        _ => (false, false),
    }
}

/// For each node, the edges that a rule leaves, if it removes any.
type Cuts = Vec<Option<Vec<(Cost, usize)>>>;

fn cuts<P: Puzzle>(puzzle: &P, nodes: &[Node<P>], stride: Stride, rule: &mut dyn PruningRule<P>) -> Cuts {
    let packed = |parent: &P::State, step| {
        let (mut child, mut words) = (parent.clone(), vec![0; puzzle.packed_bits().div_ceil(64).max(1)]);
        puzzle.apply(&mut child, step);
        puzzle.pack(&child, stride, &mut words);
        words
    };
    let cut = |Node { state, moves, .. }: &Node<P>| {
        let all = moves.as_ref()?;
        let mut kept = all.iter().map(|&(step, cost, _)| (step, cost)).collect();
        rule.prune(state, &mut kept);
        (kept.len() < all.len()).then(|| {
            let targets: Vec<_> = all.iter().map(|&(step, _, to)| (packed(state, step), to)).collect();
            let target =
                |words| targets.iter().find(|target| target.0 == words).expect("a rule adds no move").1;
            kept.into_iter().map(|(step, cost)| (cost, target(packed(state, step)))).collect()
        })
    };
    nodes.iter().map(cut).collect()
}

/// Rules act as in a search: the first that removes a move has the last word.
fn rules_hold<P: Puzzle>(
    nodes: &[Node<P>],
    objective: Objective,
    rules: &[&(&Choice, Guarantee, Cuts)],
) -> Finding {
    let edges = nodes.iter().enumerate().flat_map(|(id, node)| {
        let all = || node.moves.iter().flatten().map(|&(_, cost, to)| (cost, to)).collect();
        let kept: Vec<_> = rules.iter().find_map(|rule| rule.2[id].clone()).unwrap_or_else(all);
        kept.into_iter().map(move |(cost, to)| (id, cost, to))
    });
    let ends = nodes
        .iter()
        .enumerate()
        .filter_map(|(id, node)| Some((id, node.cost.filter(|_| node.moves.is_none())?)));
    let keeps_a_plan = rules.iter().all(|rule| promise(rule.1, objective).0);
    let keeps_cheapest = rules.iter().all(|rule| promise(rule.1, objective).1);
    nodes.iter().zip(costs_to(nodes.len(), edges, ends)).try_for_each(|(Node { path, cost, .. }, left)| {
        let holds =
            if keeps_cheapest { left == *cost } else { !keeps_a_plan || left.is_some() == cost.is_some() };
        require(holds, || {
            let names: Vec<_> = rules.iter().map(|rule| rule.0).collect();
            format!("pruning by {names:?} leaves the cost {left:?} after `{path}`, not {cost:?}")
        })
    })
}

fn all_rules_hold<P: Puzzle>(
    puzzle: &P,
    nodes: &[Node<P>],
    stride: Stride,
    rules: &mut [Part<dyn PruningRule<P>>],
) -> Finding {
    let rules: Vec<_> = rules
        .iter_mut()
        .map(|(choice, guarantee, rule)| (&*choice, *guarantee, cuts(puzzle, nodes, stride, rule.as_mut())))
        .filter(|(_, guarantee, cuts)| {
            promise(*guarantee, puzzle.objective()).0 && cuts.iter().any(Option::is_some)
        })
        .collect();
    let alone = rules.iter().map(|rule| vec![rule]);
    let pairs =
        rules.iter().flat_map(|a| rules.iter().filter(|b| a.0.name != b.0.name).map(move |b| vec![a, b]));
    let together = (rules.len() > 2).then(|| rules.iter().collect());
    alone.chain(pairs).chain(together).try_for_each(|team| rules_hold(nodes, puzzle.objective(), &team))
}

pub fn keep_their_guarantees<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Finding {
    with_parts(registry, case, |Parts { puzzle, mut heuristics, mut consistent, mut checks, mut rules }| {
        // Only Sokoban has macro moves, and they are too many to try on every level.
        let has_macros = P::NAME == "sokoban" && !case.is_huge && case.seed.is_multiple_of(4);
        [Stride::Leaps, Stride::Steps].into_iter().chain(has_macros.then_some(Stride::Macros)).try_for_each(
            |stride| {
                let (puzzle, nodes) = (&*puzzle, survey(case, &puzzle, stride));
                agrees_with_oracle(&nodes, puzzle.least_move_cost(stride))
                    .and_then(|()| checks.iter_mut().try_for_each(|check| check_holds(puzzle, &nodes, check)))
                    .and_then(|()| {
                        heuristics.iter_mut().try_for_each(|part| heuristic_holds(puzzle, &nodes, part))
                    })
                    .and_then(|()| consistent.iter_mut().try_for_each(|part| part.holds(puzzle, &nodes)))
                    .and_then(|()| all_rules_hold(puzzle, &nodes, stride, &mut rules))
                    .map_err(|finding| format!("{finding}, by {stride:?}"))
            },
        )
    })
}
