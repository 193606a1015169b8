//! A minimum spanning tree of the dots that are left, plus the way to the nearest.
//!
//! A tree counts a dead end once, but a walk must come back out of all but the last. So the moves inside
//! dead ends are also counted apart, exactly, beside a tree for the other moves; the higher total wins.

use crate::maze::model::Distances;
use crate::maze::model::penalties::spanning_tree;
use crate::maze::{Maze, Position};
use crate::search::storage::Store;
use crate::search::{Admissible, Budget, Cost, Halt, Heuristic, Opt, OptKind, Plugin};

const DEAD_ENDS: Opt = Opt::new(
    "dead_ends",
    OptKind::Flag { default: true },
    "count the way back out of dead ends; false gives the textbook's value",
);

/// What depends on the dots alone: their tree, their tree outside dead ends, and the moves inside dead
/// ends that connect them.
type Trees = [u32; 3];

struct SpanningTree {
    walks: Distances,
    dead_ends: Option<Distances>,
    /// `None` once its memory has run out.
    cache: Option<Store>,
    dots: Vec<usize>,
}

/// The moves in dead ends from a place to the nearest way between any of `dots`, given its distances.
fn branch(dead_ends: &Distances, from_place: &[u16], dots: &[usize]) -> u32 {
    let (root, from_root) = (dots[0], dead_ends.at_dot(dots[0]));
    let detour =
        |dot: usize| u32::from(from_place[root]) + u32::from(from_place[dot]) - u32::from(from_root[dot]);
    dots.iter().map(|&dot| detour(dot) / 2).min().unwrap_or(0)
}

impl SpanningTree {
    fn new(maze: &Maze, counts_dead_ends: bool, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            walks: Distances::of_walks(maze, budget)?,
            dead_ends: counts_dead_ends.then(|| Distances::in_dead_ends(maze, budget)).transpose()?,
            cache: Store::new(maze.level().dots().len().next_multiple_of(64), 3, &budget.portion(0.1)).ok(),
            dots: Vec::new(),
        })
    }

    fn trees(&self) -> Trees {
        let dots = &self.dots[..];
        let walks_from = |node: usize| {
            let walks = self.walks.at_dot(dots[node]);
            move |other: usize| i64::from(walks[dots[other]])
        };
        let whole = spanning_tree(dots.len(), walks_from, |_, _| ()) as u32;
        let Some(dead_ends) = &self.dead_ends else { return [whole, 0, 0] };
        let outside_from = |node: usize| {
            let (walks, inside) = (self.walks.at_dot(dots[node]), dead_ends.at_dot(dots[node]));
            move |other: usize| i64::from(walks[dots[other]] - inside[dots[other]])
        };
        let inside = (1..dots.len()).map(|new| branch(dead_ends, dead_ends.at_dot(dots[new]), &dots[..new]));
        [whole, spanning_tree(dots.len(), outside_from, |_, _| ()) as u32, inside.sum()]
    }

    fn cached_trees(&mut self, dots: &[u64]) -> Trees {
        let Some(mut cache) = self.cache.take() else { return self.trees() };
        let Ok((id, is_new)) = cache.intern(dots) else { return self.trees() };
        if is_new {
            cache.notes_mut(id).copy_from_slice(&self.trees());
        }
        let trees = std::array::from_fn(|index| cache.notes(id)[index]);
        self.cache = Some(cache);
        trees
    }
}

impl Heuristic<Maze> for SpanningTree {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.dots.clear();
        self.dots.extend(position.dots.iter_ones());
        if self.dots.is_empty() {
            return Some(0);
        }
        let [whole, outside, inside] = self.cached_trees(position.dots.as_raw_slice());
        let (walks, dots) = (self.walks.at_cell(position.player), self.dots.iter());
        let plain = whole + u32::from(dots.clone().map(|&dot| walks[dot]).min()?);
        let Some(dead_ends) = &self.dead_ends else { return Some(plain.into()) };
        let within = dead_ends.at_cell(position.player);
        let outside = outside + u32::from(dots.clone().map(|&dot| walks[dot] - within[dot]).min()?);
        let one_way = u32::from(dots.map(|&dot| within[dot]).max()?);
        let inside = 2 * (inside + branch(dead_ends, within, &self.dots)) - one_way;
        Some(plain.max(outside + inside).into())
    }
}

pub(super) fn plugin() -> Plugin<Maze> {
    let summary =
        "a minimum spanning tree of the dots, plus the way to the nearest and back out of dead ends";
    Plugin::<Maze>::heuristic("mst", summary, Admissible::Always, |context| {
        SpanningTree::new(&context.puzzle(), context.options().flag(&DEAD_ENDS), context.budget())
    })
    .with_option(&DEAD_ENDS)
}
