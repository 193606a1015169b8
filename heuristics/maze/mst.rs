//! A minimum spanning tree of the dots that are left, plus the way to the nearest.
//!
//! A tree counts the way into a dead end once, but a walk must come back out of every dead end except the last. So there
//! is a second estimate, which counts the moves inside dead ends exactly and uses a tree only for the other moves. The
//! higher of the two counts.

use anystar::maze::toolkit::{Distances, DotSetCache, spanning_tree};
use anystar::maze::{Maze, Position};
use anystar::search::{Admissible, Budget, Cost, Halt, Heuristic, Opt, OptKind, Plugin};

const DEAD_ENDS: Opt = Opt::new(
    "dead_ends",
    OptKind::Flag { default: true },
    "count the way back out of dead ends; false gives the textbook's value",
);

struct SpanningTree {
    walks: Distances,
    dead_ends: Option<Distances>,
    cache: DotSetCache<3>,
    dots: Vec<usize>,
}

/// The moves inside dead ends that it takes to join a place to the paths between the `dots`.
/// `from_place` is that place's row of `dead_ends`.
fn branch(dead_ends: &Distances, from_place: &[u16], dots: &[usize]) -> u32 {
    let (root, from_root) = (dots[0], dead_ends.at_dot(dots[0]));
    let detour =
        |dot: usize| u32::from(from_place[root]) + u32::from(from_place[dot]) - u32::from(from_root[dot]);
    dots.iter().map(|&dot| detour(dot) / 2).min().unwrap_or(0)
}

/// What depends on the dots alone: the cost of their tree, that of a tree which counts only the moves outside dead ends,
/// and the moves inside dead ends that connect them.
fn trees(walks: &Distances, dead_ends: Option<&Distances>, dots: &[usize]) -> [u32; 3] {
    let walks_from = |node: usize| {
        let walks = walks.at_dot(dots[node]);
        move |other: usize| i64::from(walks[dots[other]])
    };
    let whole = spanning_tree(dots.len(), walks_from, |_, _| ()) as u32;
    let Some(dead_ends) = dead_ends else { return [whole, 0, 0] };
    let outside_from = |node: usize| {
        let (walks, inside) = (walks.at_dot(dots[node]), dead_ends.at_dot(dots[node]));
        move |other: usize| i64::from(walks[dots[other]] - inside[dots[other]])
    };
    let inside = (1..dots.len()).map(|new| branch(dead_ends, dead_ends.at_dot(dots[new]), &dots[..new]));
    [whole, spanning_tree(dots.len(), outside_from, |_, _| ()) as u32, inside.sum()]
}

impl SpanningTree {
    fn new(maze: &Maze, counts_dead_ends: bool, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            walks: Distances::of_walks(maze, budget)?,
            dead_ends: counts_dead_ends.then(|| Distances::in_dead_ends(maze, budget)).transpose()?,
            cache: DotSetCache::new(maze, budget),
            dots: Vec::new(),
        })
    }
}

impl Heuristic<Maze> for SpanningTree {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.dots.clear();
        self.dots.extend(position.dot_numbers());
        if self.dots.is_empty() {
            return Some(0);
        }
        let [whole, outside, inside] =
            self.cache.get_or_compute(position, || trees(&self.walks, self.dead_ends.as_ref(), &self.dots));
        let (walks, dots) = (self.walks.at_player(position), self.dots.iter());
        let plain = whole + u32::from(dots.clone().map(|&dot| walks[dot]).min()?);
        let Some(dead_ends) = &self.dead_ends else { return Some(plain.into()) };
        let within = dead_ends.at_player(position);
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
