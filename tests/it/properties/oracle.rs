//! Exact costs by brute force. It shares no code with the engine.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::hash::Hash;

use fastrand::Rng;

/// A puzzle's rules, one move at a time.
pub trait Rules {
    type State: Clone + Eq + Hash;
    /// What stands between two moves in a plan.
    const GAP: &'static str;

    fn is_goal(&self, state: &Self::State) -> bool;

    /// Each move as a plan spells it, its cost, and where it leads. States that are plainly lost may have none.
    fn moves(&self, state: &Self::State) -> Vec<(String, u64, Self::State)>;
}

/// The cost from each node of a graph to the nearest of `ends`, which come with costs of their own.
pub fn costs_to(
    nodes: usize,
    edges: impl Iterator<Item = (usize, u64, usize)>,
    ends: impl Iterator<Item = (usize, u64)>,
) -> Vec<Option<u64>> {
    let mut sources = vec![Vec::new(); nodes];
    edges.for_each(|(from, cost, to)| sources[to].push((from, cost)));
    let mut costs = vec![None; nodes];
    let mut queue: BinaryHeap<_> = ends.map(|(node, cost)| Reverse((cost, node))).collect();
    while let Some(Reverse((cost, node))) = queue.pop() {
        if costs[node].is_none() {
            costs[node] = Some(cost);
            queue.extend(sources[node].iter().map(|&(from, step)| Reverse((cost + step, from))));
        }
    }
    costs
}

/// Every state of a level, the start first.
pub struct Oracle {
    edges: Vec<Vec<(String, u64, usize)>>,
    is_goal: Vec<bool>,
    costs: Vec<Option<u64>>,
    gap: &'static str,
}

impl Oracle {
    /// `None` if there are more than `most` states.
    pub fn new<R: Rules>(rules: &R, start: R::State, most: usize) -> Option<Self> {
        let (mut ids, mut states) = (HashMap::from([(start.clone(), 0)]), vec![start]);
        let mut edges: Vec<Vec<_>> = Vec::new();
        while let Some(state) = states.get(edges.len()) {
            let onward = rules.moves(state).into_iter().map(|(word, cost, next)| {
                let id = *ids.entry(next).or_insert_with_key(|next| {
                    states.push(next.clone());
                    states.len() - 1
                });
                (word, cost, id)
            });
            edges.push(onward.collect());
            if states.len() > most {
                return None;
            }
        }
        let is_goal: Vec<bool> = states.iter().map(|state| rules.is_goal(state)).collect();
        let costs = costs_to(
            states.len(),
            edges
                .iter()
                .enumerate()
                .flat_map(|(from, out)| out.iter().map(move |edge| (from, edge.1, edge.2))),
            (0..states.len()).filter(|&id| is_goal[id]).map(|id| (id, 0)),
        );
        Some(Self { edges, is_goal, costs, gap: R::GAP })
    }

    /// The cost of the cheapest plan, if there is a plan.
    pub fn optimum(&self) -> Option<u64> {
        self.costs[0]
    }

    /// The state that some moves lead to, and their cost; `None` past an illegal move or a lost state.
    fn follow(&self, plan: &str) -> Option<(usize, u64)> {
        plan.split(self.gap).filter(|word| !word.is_empty()).try_fold((0, 0), |(at, spent), word| {
            self.edges[at].iter().find(|edge| edge.0 == word).map(|&(_, cost, to)| (to, spent + cost))
        })
    }

    /// The least cost of finishing after some moves.
    pub fn cost_after(&self, plan: &str) -> Option<u64> {
        self.costs[self.follow(plan)?.0]
    }

    /// The cost of a plan, if it solves the level.
    pub fn cost_of(&self, plan: &str) -> Option<u64> {
        self.follow(plan).filter(|&(end, _)| self.is_goal[end]).map(|(_, cost)| cost)
    }

    /// A poor plan: some random moves, and then the fewest that finish.
    pub fn wandering_plan(&self, rng: &mut Rng) -> Option<String> {
        let hops = costs_to(
            self.edges.len(),
            self.edges
                .iter()
                .enumerate()
                .flat_map(|(from, out)| out.iter().map(move |edge| (from, 1, edge.2))),
            (0..self.edges.len()).filter(|&id| self.is_goal[id]).map(|id| (id, 0)),
        );
        let (mut at, mut words, detour) = (0, Vec::new(), rng.usize(..40));
        while !self.is_goal[at] {
            let left = hops[at]?;
            let is_fit = |to: usize| hops[to].is_some_and(|hops| words.len() < detour || hops < left);
            let (word, _, to) =
                rng.choice(self.edges[at].iter().filter(|edge| is_fit(edge.2)).collect::<Vec<_>>())?;
            words.push(word.as_str());
            at = *to;
        }
        Some(words.join(self.gap))
    }
}
