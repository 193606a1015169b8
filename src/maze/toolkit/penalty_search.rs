//! Held and Karp's bound for one position. `model::penalties` has the argument.

use super::Distances;
use crate::maze::model::Position;
use crate::maze::model::penalties::{Ascent, SCALE, spanning_tree};
use crate::search::{Budget, Cost};

/// Held and Karp's lower bound on a walk through the dots.
///
/// In a walk every dot has two links, but in a spanning tree it may have more. A penalty on each link of a dot changes
/// the cost of no walk, if two are paid back, and yet it can make the cheapest tree dearer. Any penalties give a bound,
/// and this searches for those that give the highest.
pub struct PenaltySearch {
    walks: Distances,
    first_step: f64,
    budget: Budget,
    ascent: Ascent,
    dots: Vec<usize>,
}

impl PenaltySearch {
    /// The first round of each search changes a penalty by about `first_step` moves, and later rounds by less.
    pub fn new(walks: Distances, first_step: f64, budget: &Budget) -> Self {
        Self { walks, first_step, budget: budget.clone(), ascent: Ascent::default(), dots: Vec::new() }
    }

    /// The highest bound that so many `rounds` find; 0 if fewer than two dots are left. Each round takes one spanning tree.
    ///
    /// It begins with the `penalties`, one for each dot of the maze, and leaves the best ones there. Their unit is its
    /// own, so start with zeros, or with those from a similar position.
    ///
    /// # Panics
    /// If there are too few penalties.
    pub fn improve(&mut self, position: &Position, penalties: &mut [i64], rounds: usize) -> Cost {
        let Self { walks, dots, ascent, .. } = self;
        dots.clear();
        dots.extend(position.dot_numbers());
        if dots.len() <= 1 {
            return 0;
        }
        ascent.begin(dots.iter().map(|&dot| penalties[dot]), self.first_step, rounds);
        let (dots, ways_in) = (&dots[..], walks.at_player(position));
        let tree = |penalties: &[i64], links: &mut [i64]| {
            let costs_from = |node: usize| {
                let (walks, own) = (walks.at_dot(dots[node]), penalties[node]);
                move |other: usize| i64::from(walks[dots[other]]) * SCALE + own + penalties[other]
            };
            spanning_tree(dots.len(), costs_from, |a, b| [a, b].iter().for_each(|&node| links[node] += 1))
        };
        for _ in 0..rounds {
            if self.budget.check().is_err() || ascent.round(tree, |node| ways_in[dots[node]]) {
                break;
            }
        }
        dots.iter().zip(&ascent.best_penalties).for_each(|(&dot, &penalty)| penalties[dot] = penalty);
        ascent.bound()
    }
}
