//! Held and Karp's bound for the whole maze, in time near linear in its cells for each round.
//!
//! The spanning tree is Mehlhorn's. Give each cell to the dot that is nearest, penalty included: some
//! minimum tree links only dots whose territories touch.

use crate::maze::prices;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::maze::model::penalties::{Ascent, SCALE};
use crate::maze::model::{Flood, Graph, Maze};
use crate::search::effort::{self, Slice};
use crate::search::{Claims, Cost, Halt, Progress, Reservation, Run, Search};

const FIRST_ROUNDS: usize = 64;
/// The ascent has come to rest once so many restarts, each twice as long, have not lifted the bound.
const MOST_IDLE_RESTARTS: usize = 3;
const BYTES_A_CELL: usize = 200;

pub(super) struct Bound {
    maze: Arc<Maze>,
    claims: Claims,
    /// By dot.
    ways_in: Vec<u16>,
    ascent: Ascent,
    rounds: usize,
    rounds_left: usize,
    idle_restarts: usize,
    best: Cost,
    _memory: Reservation,
}

impl Bound {
    pub(super) fn new(run: &Run) -> Result<Self, Halt> {
        let (maze, claims) = (run.puzzle::<Maze>(), run.claims());
        let (graph, mut ways_in) = (&maze.graph, vec![0; maze.graph.dots.len()]);
        for (cell, distance) in Flood::new(graph).start(Graph::START) {
            graph.dot_on(cell).into_iter().for_each(|dot| ways_in[dot] = distance);
        }
        // Colour the maze as a chessboard: every move changes the colour.
        let odd = ways_in.iter().filter(|&&distance| distance % 2 == 1).count();
        claims.frontier((2 * odd).saturating_sub(1).max(2 * (ways_in.len() - odd)) as Cost);
        let mut ascent = Ascent::default();
        ascent.best_penalties = vec![0; ways_in.len()];
        let memory = run.budget.reserve(graph.len() * BYTES_A_CELL)?;
        let (rounds, rounds_left) = (FIRST_ROUNDS / 2, 0);
        Ok(Self {
            maze,
            claims,
            ways_in,
            ascent,
            rounds,
            rounds_left,
            idle_restarts: 0,
            best: 0,
            _memory: memory,
        })
    }

    fn restart(&mut self) {
        let graph = &self.maze.graph;
        let spacing = (self.best as f64 / graph.dots.len() as f64).max(1.0);
        let penalties = std::mem::take(&mut self.ascent.best_penalties);
        self.rounds *= 2;
        self.rounds_left = self.rounds;
        self.idle_restarts += 1;
        self.ascent.begin(penalties.into_iter(), spacing / 2.0, self.rounds);
    }
}

/// For each cell its nearest dot, and the distance with that dot's penalty.
fn territories(graph: &Graph, penalties: &[i64]) -> Vec<(i64, usize)> {
    let mut owners = vec![(i64::MAX, 0); graph.len()];
    for (dot, &cell) in graph.dots.iter().enumerate() {
        owners[cell] = (penalties[dot], dot);
    }
    let spreads = |&&cell: &&usize| graph.around(cell).any(|next| owners[next].0 > owners[cell].0 + SCALE);
    let mut open: BinaryHeap<_> =
        graph.dots.iter().filter(spreads).map(|&cell| Reverse((owners[cell], cell))).collect();
    while let Some(Reverse(((distance, dot), cell))) = open.pop() {
        for next in graph.around(cell) {
            if distance + SCALE < owners[next].0 {
                owners[next] = (distance + SCALE, dot);
                open.push(Reverse((owners[next], next)));
            }
        }
    }
    owners
}

/// The cost of a minimum spanning tree of the dots under `penalties`, by Kruskal's algorithm.
fn spanning_tree(graph: &Graph, penalties: &[i64], links: &mut [i64]) -> i64 {
    effort::spend(graph.len() * prices::BOUND_CELL);
    let owners = territories(graph, penalties);
    let borders = graph.edges().map(|(a, b)| (owners[a].0 + SCALE + owners[b].0, owners[a].1, owners[b].1));
    // A dot whose own cell has gone to another borders on that one.
    let captives = graph
        .dots
        .iter()
        .enumerate()
        .map(|(dot, &cell)| (penalties[dot] + owners[cell].0, dot, owners[cell].1));
    let mut edges: Vec<_> = borders
        .chain(captives)
        .filter(|(_, a, b)| a != b)
        .map(|(cost, a, b)| (cost, a as u32, b as u32))
        .collect();
    edges.sort_unstable_by_key(|&(cost, ..)| cost);
    let (mut leaders, mut total) = ((0..penalties.len()).collect::<Vec<_>>(), 0);
    for (cost, a, b) in edges {
        let [first, second] = [a, b].map(|dot| {
            let mut dot = dot as usize;
            while leaders[dot] != dot {
                leaders[dot] = leaders[leaders[dot]];
                dot = leaders[dot];
            }
            dot
        });
        if first != second {
            leaders[first] = second;
            links[a as usize] += 1;
            links[b as usize] += 1;
            total += cost;
        }
    }
    total
}

impl Search for Bound {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            if self.ways_in.is_empty() || (self.rounds_left == 0 && self.idle_restarts == MOST_IDLE_RESTARTS)
            {
                return Ok(Progress::Done);
            }
            if self.rounds_left == 0 {
                self.restart();
            }
            self.rounds_left -= 1;
            let tree =
                |penalties: &[i64], links: &mut [i64]| spanning_tree(&self.maze.graph, penalties, links);
            let is_exact = self.ascent.round(tree, |dot| self.ways_in[dot]);
            if self.ascent.bound() > self.best {
                (self.best, self.idle_restarts) = (self.ascent.bound(), 0);
                self.claims.frontier(self.best);
            }
            if is_exact {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}
