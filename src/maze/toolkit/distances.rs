//! The distance from every cell to every dot, for the heuristics.

use crate::maze::model::{Flood, Maze, Position};
use crate::search::storage::Block;
use crate::search::{Budget, Halt};

/// The distance from every square to every dot. Each row is indexed by the [number](Position::dot_numbers) of a dot.
pub struct Distances {
    /// By cell, then by dot.
    table: Block<u16>,
    dots: Vec<usize>,
}

impl Distances {
    /// The moves of a shortest walk.
    pub fn of_walks(maze: &Maze, budget: &Budget) -> Result<Self, Halt> {
        Self::counting(maze, budget, |_, _| true)
    }

    /// How many of the moves of a shortest walk are made inside dead ends. All shortest walks agree on that.
    pub fn in_dead_ends(maze: &Maze, budget: &Budget) -> Result<Self, Halt> {
        let is_dead_end = maze.graph.dead_ends();
        Self::counting(maze, budget, |from, to| is_dead_end[from] || is_dead_end[to])
    }

    fn counting(maze: &Maze, budget: &Budget, counts: impl Fn(usize, usize) -> bool) -> Result<Self, Halt> {
        let (graph, dots) = (&maze.graph, maze.graph.dots.clone());
        let mut table = Block::zeroed(graph.len() * dots.len(), budget)?;
        let (mut flood, mut counted) = (Flood::new(graph), vec![0; graph.len()]);
        for (dot, &source) in dots.iter().enumerate() {
            budget.check()?;
            flood.start(source);
            while let Some((cell, _)) = flood.next() {
                let before = flood.before(cell).next();
                counted[cell] = before.map_or(0, |before| counted[before] + u16::from(counts(before, cell)));
                table[cell * dots.len() + dot] = counted[cell];
            }
        }
        Ok(Self { table, dots })
    }

    /// The distances from the player to each dot.
    #[inline]
    pub fn at_player(&self, position: &Position) -> &[u16] {
        self.at_cell(position.player)
    }

    /// The distances from one dot to each dot.
    ///
    /// # Panics
    /// If there is no dot of that number.
    #[inline]
    pub fn at_dot(&self, dot: usize) -> &[u16] {
        self.at_cell(self.dots[dot])
    }

    #[inline]
    fn at_cell(&self, cell: usize) -> &[u16] {
        &self.table[cell * self.dots.len()..][..self.dots.len()]
    }
}
