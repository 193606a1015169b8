//! A* as the textbook has it, as a strategy of your own. This is the whole command line with that one added:
//!
//! ```sh
//! cargo run --release --example textbook_astar -- compare maps/sokoban/07-courtyard.txt -s textbook-astar,astar
//! ```

use std::process::ExitCode;

use anystar::Registry;
use anystar::search::effort::Slice;
use anystar::search::storage::{Entry, OpenList, Tree};
use anystar::search::{
    Claims, Cost, Guarantee, Halt, Needs, Progress, Run, Search, Setup, Space, Strategy, Successors, TieBreak,
};

struct AStar {
    run: Run,
    /// The level, with the heuristic and the deadlock checks that the user chose.
    space: Box<dyn Space>,
    /// Turns what the search has seen into a proof, as far as those parts allow one.
    claims: Claims,
    /// Every state reached, with the cheapest known path to it. Its cost is g.
    tree: Tree,
    /// The nodes that wait to be expanded.
    open: OpenList,
    successors: Successors,
}

/// The priority of a node: the cost so far, plus the estimate of the cost to come.
fn f(g: Cost, h: Cost) -> Cost {
    g + h
}

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    let (mut space, claims) = run.space(setup, Needs::INFORMED)?;
    let tree = Tree::from_start(run, &*space)?;
    let mut open = OpenList::new(TieBreak::LowH, run.seed, &run.budget);
    space.visit(&space.start());
    if let Some(h) = space.estimate() {
        open.push(Entry { id: Tree::ROOT, g: 0, h }, &mut f)?;
    }
    Ok(Box::new(AStar { run: run.clone(), space, claims, tree, open, successors: Successors::default() }))
}

impl Search for AStar {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let Some(node) = self.open.pop() else {
                self.claims.exhausted(None);
                return Ok(Progress::Done);
            };
            if node.g > self.tree.g(node.id) {
                continue; // A cheaper path to this state was found while the node waited.
            }
            self.claims.lowest_f(f(node.g, node.h));
            self.space.visit(&self.tree.state(node.id));
            if self.space.is_goal() {
                self.run.incumbent.offer(self.space.plan(&self.tree.path(node.id)));
                return Ok(Progress::Done);
            }
            if self.space.refine().is_none() {
                continue; // A costly deadlock check has ruled the state out.
            }
            self.space.expand(&mut self.successors)?;
            for index in 0..self.successors.len() {
                let g = node.g + self.successors.cost(index);
                if let Some(id) = self.tree.relax(node.id, self.successors.state(index), g)?
                    && let Some(h) = self.space.estimate_successor(index)
                {
                    self.open.push(Entry { id, g, h }, &mut f)?;
                }
            }
        }
        Ok(Progress::Running)
    }
}

pub(crate) fn strategy() -> Strategy {
    Strategy::new("textbook-astar", "A* in a few lines", Guarantee::Proves, start)
}

fn main() -> ExitCode {
    let mut registry = Registry::default();
    registry.add_strategy(strategy());
    anystar::cli::run(registry)
}
