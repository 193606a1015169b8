//! Writes the nodes of one space to the trace.
//!
//! A space sees states and estimates, and its strategy says which successors it keeps. The tracer joins the two. It holds
//! the successors of an expansion back until the next, when their fates are known.

use std::collections::HashMap;

use serde_json::Value;

use crate::search::api::{Bounds, Describe, Puzzle, Run, Setup};
use crate::search::runtime::{Amount, Claims, Cost, Incumbent, Trace, TraceEvent};

#[derive(Clone, Copy)]
struct Node {
    id: u64,
    parent: Option<u64>,
    g: Cost,
    h: Option<Cost>,
    priority: Option<f64>,
}

/// What the trace has said of a state.
#[derive(Default)]
struct History {
    /// The nodes that were kept, the latest last. No two have the same g.
    kept: Vec<Node>,
    /// The pass in which it was last expanded.
    expanded_in: u64,
}

struct Successor {
    node: Node,
    packed: Vec<u64>,
    state: Value,
    /// The check that removed it, or the heuristic.
    removed_by: Option<String>,
    is_kept: bool,
    is_goal: bool,
}

/// A state that the strategy has taken from its open list, and has not expanded so far.
struct Taken {
    packed: Vec<u64>,
    /// The second opinion on it, or the name of the part that found it dead.
    verdict: Result<Cost, String>,
    is_goal: bool,
}

pub(super) struct Tracer<P: Puzzle> {
    trace: Trace,
    describe: Describe<P>,
    incumbent: Incumbent,
    claims: Claims,
    bounds: Bounds,
    heuristic: String,
    /// What the strategy's priorities are divided by.
    pub(super) priority_unit: f64,
    states: HashMap<Vec<u64>, History>,
    /// It counts up whenever a search begins again at its root.
    pass: u64,
    /// The g, the h and the priority of the next expansion, if the strategy has told them.
    announced: Option<(Cost, Cost, f64)>,
    /// Whether the strategy says which successors it keeps.
    is_told: bool,
    expanded: Option<Node>,
    successors: Vec<Successor>,
    /// The places among them of those that the strategy sees, by its own indices.
    seen: Vec<usize>,
    taken: Vec<Taken>,
}

impl<P: Puzzle> Tracer<P> {
    pub(super) fn new(trace: Trace, describe: Describe<P>, run: &Run, setup: &Setup, claims: Claims) -> Self {
        Self {
            trace,
            describe,
            incumbent: run.incumbent.clone(),
            claims,
            bounds: setup.search.bound,
            heuristic: setup
                .heuristic
                .as_ref()
                .map(|it| it.formula(&|choice| choice.name.clone()))
                .unwrap_or_default(),
            // The user's own order sees whole units already.
            priority_unit: if setup.search.order.is_some() {
                1.0
            } else {
                (run.incumbent.unit() * run.incumbent.objective().scale()) as f64
            },
            states: HashMap::new(),
            pass: 0,
            announced: None,
            is_told: false,
            expanded: None,
            successors: Vec::new(),
            seen: Vec::new(),
            taken: Vec::new(),
        }
    }

    pub(super) fn announce(&mut self, g: Cost, h: Cost, priority: f64) {
        (self.announced, self.is_told) = (Some((g, h, priority)), true);
    }

    /// The strategy has asked about a state before expanding it. A `check` has rejected it, or it has this `estimate`.
    #[cold]
    pub(super) fn take(
        &mut self,
        packed: Vec<u64>,
        check: Option<&str>,
        estimate: Option<Cost>,
        is_goal: bool,
    ) {
        if self.trace.takes_skips() {
            let verdict = estimate.ok_or_else(|| check.unwrap_or(&self.heuristic).to_owned());
            self.taken.push(Taken { packed, verdict, is_goal });
        }
    }

    pub(super) fn expand(&mut self, puzzle: &P, state: &P::State, packed: Vec<u64>) {
        self.taken.pop_if(|taken| taken.packed == packed);
        self.flush();
        let (announced, history) = (self.announced.take(), self.states.entry(packed).or_default());
        let known = history.kept.iter().rfind(|node| announced.is_none_or(|(g, ..)| node.g == g)).copied();
        let mut node = known.unwrap_or_else(|| Node {
            id: self.trace.new_id(),
            parent: None,
            g: 0,
            h: None,
            priority: None,
        });
        if let Some((g, h, priority)) = announced {
            node = Node { g, h: Some(h), priority: Some(priority), ..node };
        }
        if known.is_none() {
            history.kept.push(node);
        } else if node.parent.is_none() {
            self.pass += 1;
        }
        history.expanded_in = self.pass + 1;
        self.write("expand", node, (self.describe)(puzzle, state), None);
        self.expanded = Some(node);
    }

    /// A successor of the last expansion, which a check may have `removed`.
    pub(super) fn generate(
        &mut self,
        puzzle: &P,
        state: &P::State,
        packed: Vec<u64>,
        cost: Cost,
        removed: Option<&str>,
    ) {
        let (parent, g) = (self.expanded.map(|node| node.id), self.expanded.map_or(0, |node| node.g) + cost);
        let node = Node { id: self.trace.new_id(), parent, g, h: None, priority: None };
        self.seen.extend(removed.is_none().then_some(self.successors.len()));
        let is_goal = puzzle.is_goal(state);
        let (state, removed_by) = ((self.describe)(puzzle, state), removed.map(str::to_owned));
        self.successors.push(Successor { node, packed, state, removed_by, is_kept: false, is_goal });
    }

    /// The index of the successor that was last generated and not removed.
    pub(super) fn last_index(&self) -> usize {
        self.seen.len() - 1
    }

    pub(super) fn estimated(&mut self, index: usize, h: Option<Cost>) {
        let successor = &mut self.successors[self.seen[index]];
        successor.node.h = h;
        successor.removed_by = h.is_none().then(|| self.heuristic.clone());
    }

    pub(super) fn keep(&mut self, index: usize, h: Option<Cost>, priority: Option<f64>) {
        let successor = &mut self.successors[self.seen[index]];
        (successor.node.h, successor.node.priority, successor.is_kept) = (h, priority, true);
        self.is_told = true;
    }

    /// Writes the successors of the last expansion.
    fn flush(&mut self) {
        self.seen.clear();
        for Successor { mut node, packed, state, removed_by, is_kept, is_goal } in
            std::mem::take(&mut self.successors)
        {
            let is_new = !self.states.contains_key(&packed);
            let (bound, history) = (self.broken_bound(node), self.states.entry(packed).or_default());
            let is_duplicate = history.kept.iter().any(|known| known.g <= node.g);
            let fate = if is_kept || !self.is_told && removed_by.is_none() && !is_duplicate {
                history.kept.retain(|known| known.g != node.g);
                history.kept.push(node);
                if history.expanded_in > self.pass { "reopened" } else { "open" }.to_owned()
            } else if is_goal && self.incumbent.cost() == Some(node.g) && is_new {
                "goal".to_owned()
            } else {
                let usual = match node.h {
                    // The search has ended among the successors before it.
                    None if is_new => "unexamined",
                    // It has met the strategy's own limit, as the threshold of IDA*.
                    Some(_) if history.kept.is_empty() || self.pass > 0 => "cutoff",
                    _ => "duplicate",
                };
                node.h = node.h.or(history.kept.last().and_then(|known| known.h));
                removed_by.or(bound).unwrap_or_else(|| usual.to_owned())
            };
            self.write("generate", node, state, Some(fate));
        }
        for taken in std::mem::take(&mut self.taken) {
            self.write_skip(taken);
        }
    }

    fn write_skip(&mut self, Taken { packed, verdict, is_goal }: Taken) {
        let Some(node) = self.states.get_mut(&packed).and_then(|history| history.kept.last_mut()) else {
            return;
        };
        let fate = match verdict {
            Err(part) => part,
            Ok(h) if node.h.is_some_and(|first| h > first) => {
                node.h = Some(h);
                "second-opinion".to_owned()
            }
            Ok(_) => if is_goal { "goal" } else { "unexpanded" }.to_owned(),
        };
        let node = *node;
        self.write("skip", node, Value::Null, Some(fate));
    }

    fn broken_bound(&self, Node { g, h, .. }: Node) -> Option<String> {
        let (h, scale) = (h?, self.incumbent.objective().scale());
        let whole = |cost: Cost| (cost / scale).div_ceil(self.incumbent.unit());
        let is_too_dear = self.claims.least_cost(g, h) >= self.incumbent.ceiling();
        let own = self.bounds.broken_by(whole(g), whole(h)).map(|key| format!("bound.{key}"));
        own.or(is_too_dear.then(|| "best-plan".to_owned()))
    }

    fn write(&self, event: &'static str, node: Node, state: Value, fate: Option<String>) {
        let amount = |cost| Amount::new(cost / self.incumbent.objective().scale(), self.incumbent.unit());
        let Node { id, parent, g, h, priority } = node;
        let (g, h, priority) = (Some(amount(g)), h.map(amount), priority.map(|it| it / self.priority_unit));
        self.trace.write(&TraceEvent { parent, g, h, priority, state, fate, ..self.trace.bare(event, id) });
    }
}

impl<P: Puzzle> Drop for Tracer<P> {
    fn drop(&mut self) {
        self.flush();
    }
}
