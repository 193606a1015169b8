//! Puts every solvable state of a state graph to the parts, in the ways that a search would.

use super::findings::{CheckRecord, Finding, HeuristicRecord, RuleRecord};
use super::state_graph::StateGraph;
use crate::search::storage::Id;
use crate::search::{
    Amount, Assembly, Choice, Cost, DeadlockCheck, Estimate, Guarantee, Halt, Heuristic, Keeps, Kind,
    Options, PruningRule, Puzzle, Run, Setup, Stride,
};

/// Pruning rules that act together, or one alone.
pub(super) struct Trial<P> {
    rules: Vec<Box<dyn PruningRule<P>>>,
    record: RuleRecord,
}

impl<P: Puzzle> Trial<P> {
    /// As in a search, the first rule that removes a move has the last word.
    pub(super) fn prune(&mut self, state: &P::State, moves: &mut Vec<(P::Move, Cost)>) {
        let before = moves.len();
        for rule in &mut self.rules {
            if moves.len() == before {
                rule.prune(state, moves);
            }
        }
        self.record.moves += before as u64;
        self.record.removed += (before - moves.len()) as u64;
    }

    /// Takes note of the cost that the rules leave to a solvable state.
    pub(super) fn record(
        &mut self,
        graph: &mut StateGraph<P>,
        id: Id,
        left: Option<Cost>,
    ) -> Result<(), Halt> {
        let cost = graph.places[id as usize].cost().unwrap_or(0);
        self.record.states += 1;
        match left {
            None => {
                self.record.lost.note(cost, || graph.example(id, None, "pruning leaves no plan".to_owned()))
            }
            Some(left) if left > cost => self.record.dearer.note(cost, || {
                let left = Amount::new(left, graph.puzzle.unit());
                graph.example(id, None, format!("pruning leaves a plan of cost {left} at best"))
            }),
            Some(_) => Ok(()),
        }
    }
}

/// The puzzle's default heuristic and deadlock checks, which lead the searches of a sample.
pub(super) struct Guide<P> {
    pub(super) heuristic: Box<dyn Heuristic<P>>,
    checks: Vec<Box<dyn DeadlockCheck<P>>>,
}

impl<P: Puzzle> Guide<P> {
    pub(super) fn estimate_after(&mut self, state: &P::State, step: P::Move) -> Option<Cost> {
        let is_dead =
            self.checks.iter_mut().any(|check| !check.is_costly() && check.is_dead_after(state, step));
        if is_dead { None } else { self.heuristic.estimate_after(state, step) }
    }
}

pub(super) struct Examiner<P: Puzzle> {
    assembly: Assembly<P>,
    heuristic: (Box<dyn Heuristic<P>>, HeuristicRecord),
    checks: Vec<(Box<dyn DeadlockCheck<P>>, CheckRecord)>,
    pub(super) trials: Vec<Trial<P>>,
    /// The parts that do not act on this level.
    idle: Vec<Finding>,
}

fn estimate_of(setup: &Setup) -> Estimate {
    setup.heuristic.clone().unwrap_or_else(|| "zero".into())
}

impl<P: Puzzle> Examiner<P> {
    pub(super) fn new(assembly: Assembly<P>, run: &Run, setup: &Setup) -> Result<Self, Halt> {
        let (options, objective) = (Options::default(), assembly.puzzle.objective());
        let (context, setup) = (assembly.context(run, &options), assembly.complete(setup, Stride::Leaps));
        let (estimate, mut checks, mut trials, mut idle) =
            (estimate_of(&setup), Vec::new(), Vec::new(), Vec::new());
        for choice in setup.deadlocks.iter().flatten() {
            match context.deadlock_check(choice)? {
                Some(check) => checks.push((check, CheckRecord::new(&choice.name))),
                None => idle.push(Finding::idle(Kind::Deadlock, &choice.name)),
            }
        }
        let keeps = |choice: &Choice| {
            let mut plugins = assembly.plugins.iter().map(|plugin| &plugin.about);
            match plugins
                .rfind(|about| about.kind == Kind::Pruning && about.name == choice.name)
                .map(|about| about.guarantee)
            {
                Some(Guarantee::Keeps(keeps)) => keeps,
                _ => Keeps::Nothing,
            }
        };
        let (mut together, mut members) = (Vec::new(), Vec::new());
        for choice in setup.pruning.iter().flatten() {
            let (Some(alone), Some(again)) = (context.pruning_rule(choice)?, context.pruning_rule(choice)?)
            else {
                idle.push(Finding::idle(Kind::Pruning, &choice.name));
                continue;
            };
            let member = (choice.name.as_str(), keeps(choice));
            trials.push(Trial { rules: vec![alone], record: RuleRecord::new(&[member], objective) });
            together.push(again);
            members.push(member);
        }
        if together.len() > 1 {
            trials.push(Trial { rules: together, record: RuleRecord::new(&members, objective) });
        }
        let heuristic = (context.heuristic(&estimate)?, HeuristicRecord::new(&estimate));
        Ok(Self { assembly, heuristic, checks, trials, idle })
    }

    pub(super) fn guide(&self, run: &Run) -> Result<Guide<P>, Halt> {
        let (options, setup) = (Options::default(), self.assembly.complete(&Setup::default(), Stride::Leaps));
        let context = self.assembly.context(run, &options);
        let checks =
            setup.deadlocks.iter().flatten().filter_map(|choice| context.deadlock_check(choice).transpose());
        Ok(Guide {
            heuristic: context.heuristic(&estimate_of(&setup))?,
            checks: checks.collect::<Result<_, _>>()?,
        })
    }

    /// Walks out from the start by real moves, so that each board that is shown is one that was asked about.
    pub(super) fn examine(&mut self, graph: &mut StateGraph<P>) -> Result<(), Halt> {
        let (mut waiting, mut is_met) = (vec![(0, graph.puzzle.start())], vec![false; graph.len()]);
        while let Some((id, state)) = waiting.pop() {
            let Some(cost) = graph.places[id as usize].cost() else { continue };
            let (estimate, alive) = self.examine_state(graph, id, cost, &state)?;
            if graph.puzzle.is_goal(&state) {
                continue;
            }
            let mut child = state.clone();
            if estimate.is_some() {
                self.heuristic.0.prepare(&state);
            }
            for step in graph.moves(&state) {
                graph.puzzle.apply(&mut child, step.0);
                let next = graph.find(&child);
                let edge = Edge { from: id, step, child: &child, to: next };
                if let Some(estimate) = estimate {
                    self.examine_estimates(graph, &edge, estimate)?;
                }
                self.examine_checks(graph, &edge, &alive)?;
                if let Some(next) = next.filter(|&next| graph.places[next as usize].parent == id)
                    && !std::mem::replace(&mut is_met[next as usize], true)
                {
                    waiting.push((next, child.clone()));
                }
                graph.puzzle.undo(&mut child, step.0, &state);
            }
        }
        Ok(())
    }

    /// Gives the estimate, and for each check whether it passed the state.
    fn examine_state(
        &mut self,
        graph: &mut StateGraph<P>,
        id: Id,
        cost: Cost,
        state: &P::State,
    ) -> Result<(Option<Cost>, Vec<bool>), Halt> {
        let (heuristic, record) = &mut self.heuristic;
        let estimate = heuristic.estimate(state);
        let best = estimate.and_then(|estimate| Some(estimate.max(heuristic.refine(state)?)));
        let alive: Vec<bool> = self.checks.iter_mut().map(|(check, _)| !check.is_dead(state)).collect();
        // What a part says once the budget is spent means nothing.
        graph.budget.check()?;
        record.measure(best, cost, graph.places[id as usize].is_exact);
        if best.is_none_or(|best| best > cost) {
            let faults =
                if graph.puzzle.is_goal(state) { &mut record.at_goals } else { &mut record.too_high };
            faults.note(cost, || {
                graph.example(id, None, format!("the estimate is {}", said(best, graph.puzzle.unit())))
            })?;
        }
        for ((_, record), &is_alive) in self.checks.iter_mut().zip(&alive) {
            record.states += 1;
            if !is_alive {
                record
                    .rejected
                    .note(cost, || graph.example(id, None, "the check calls it dead".to_owned()))?;
            }
        }
        Ok((estimate, alive))
    }

    fn examine_estimates(
        &mut self,
        graph: &mut StateGraph<P>,
        edge: &Edge<'_, P>,
        before: Cost,
    ) -> Result<(), Halt> {
        let ((heuristic, record), (step, price)) = (&mut self.heuristic, edge.step);
        let after = if heuristic.repairs() {
            heuristic.repair(edge.child, step, before)
        } else {
            heuristic.estimate_after(edge.child, step)
        };
        graph.budget.check()?;
        record.moves += 1;
        if let Some(cost) = edge.rest(graph).filter(|&cost| after.is_none_or(|after| after > cost)) {
            let remark =
                format!("straight after the last move, the estimate is {}", said(after, graph.puzzle.unit()));
            record.too_high_after.note(cost, || graph.example(edge.from, Some(step), remark))?;
        }
        if let Some(after) = after.filter(|after| after.saturating_add(price) < before) {
            let unit = graph.puzzle.unit();
            let remark = || {
                let [before, after, price] = [before, after, price].map(|cost| said(Some(cost), unit));
                format!("the estimate falls from {before} to {after} over a move that costs {price}")
            };
            let cost = graph.places[edge.from as usize].cost().unwrap_or(0);
            record.falls.note(cost, || graph.example(edge.from, None, remark()))?;
        }
        Ok(())
    }

    fn examine_checks(
        &mut self,
        graph: &mut StateGraph<P>,
        edge: &Edge<'_, P>,
        alive: &[bool],
    ) -> Result<(), Halt> {
        let is_fatal =
            edge.rest(graph).is_none() && edge.to.is_some_and(|to| graph.places[to as usize].is_exact);
        for ((check, record), _) in self.checks.iter_mut().zip(alive).filter(|(_, is_alive)| **is_alive) {
            let is_dead = check.is_dead_after(edge.child, edge.step.0);
            graph.budget.check()?;
            record.fatal_moves += u64::from(is_fatal);
            record.caught += u64::from(is_fatal && is_dead);
            if let Some(cost) = edge.rest(graph).filter(|_| is_dead) {
                let remark = "straight after the last move, the check calls it dead".to_owned();
                record.rejected_after.note(cost, || graph.example(edge.from, Some(edge.step.0), remark))?;
            }
        }
        Ok(())
    }

    pub(super) fn findings(self) -> Vec<Finding> {
        if self.heuristic.1.states == 0 {
            return Vec::new();
        }
        let checks = self.checks.into_iter().map(|(_, record)| record.finding());
        let rules = self.trials.into_iter().map(|trial| trial.record.finding());
        self.heuristic.1.findings().into_iter().chain(checks).chain(rules).chain(self.idle).collect()
    }
}

/// A move from a solvable state.
struct Edge<'a, P: Puzzle> {
    from: Id,
    step: (P::Move, Cost),
    child: &'a P::State,
    /// `None` if the graph does not hold it.
    to: Option<Id>,
}

impl<P: Puzzle> Edge<'_, P> {
    /// The cost of the best known plan after the move.
    fn rest(&self, graph: &StateGraph<P>) -> Option<Cost> {
        graph.places[self.to? as usize].cost()
    }
}

fn said(estimate: Option<Cost>, unit: Cost) -> String {
    estimate
        .filter(|&estimate| estimate != Cost::MAX)
        .map_or("infinite".to_owned(), |estimate| Amount::new(estimate, unit).to_string())
}
