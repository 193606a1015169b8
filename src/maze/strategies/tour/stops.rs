//! The stops of a tour, and the distances between them.
//!
//! Stop 0 is the start, and the dots follow in the order of the first tour, so that neighbours in the
//! maze are mostly neighbours in memory. A last stop, free to reach, closes the walk to a ring.

use crate::maze::model::{Flood, Graph};
use crate::search::storage::Block;
use crate::search::{Budget, Halt};

/// So far that no move which makes such a link pays, nor one that cuts the link from the end to the start.
pub(super) const FAR: i64 = 1 << 32;
/// Where distances are not kept for all pairs of stops, they are for so many of each stop's nearest.
const KNOWN: usize = 32;
/// How many of its nearest a stop tries to link to. More find rarer gains, and slow every step.
const CANDIDATES: usize = 8;

/// The dots in the order of a walk that always goes to the nearest, each with the moves to it.
pub(super) fn nearest_first(graph: &Graph, budget: &Budget) -> Result<Vec<(usize, u16)>, Halt> {
    let (mut flood, mut is_left) = (Flood::new(graph), vec![true; graph.dots.len()]);
    let (mut order, mut at) = (Vec::new(), Graph::START);
    let dot_on = |(cell, distance)| Some((graph.dot_on(cell)?, distance));
    while let Some((dot, distance)) = flood.start(at).filter_map(dot_on).find(|&(dot, _)| is_left[dot]) {
        budget.check()?;
        (is_left[dot], at) = (false, graph.dots[dot]);
        order.push((dot, distance));
    }
    Ok(order)
}

pub(super) struct Stops {
    /// By stop, without the end.
    pub(super) cells: Vec<usize>,
    /// For each stop, `known` others with their distances, nearest first.
    nearest: Block<[u16; 2]>,
    known: usize,
    all_pairs: Option<Block<u16>>,
    /// The links of the first tour, however long.
    first_links: Vec<u16>,
}

impl Stops {
    /// All distances are kept if that takes no more than `most_flooding` cells of flood fills.
    pub(super) fn new(
        graph: &Graph,
        order: &[(usize, u16)],
        most_flooding: u64,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let dots = order.iter().map(|&(dot, _)| graph.dots[dot]);
        let cells: Vec<usize> = [Graph::START].into_iter().chain(dots).collect();
        let (count, mut stop_on) = (cells.len(), vec![None; graph.len()]);
        cells.iter().zip(0..).for_each(|(&cell, stop): (_, u16)| stop_on[cell] = Some(stop));
        let is_small =
            count as u64 * graph.len() as u64 <= most_flooding && count * count * 8 < budget.available();
        let mut all_pairs = is_small.then(|| Block::zeroed(count * count, budget)).transpose()?;
        let known = if is_small { CANDIDATES } else { KNOWN }.min(count - 1);
        let (mut nearest, mut flood) = (Block::zeroed(count * known, budget)?, Flood::new(graph));
        for (stop, &cell) in cells.iter().enumerate() {
            budget.check()?;
            let others = flood.start(cell).skip(1).filter_map(|(cell, far)| Some([stop_on[cell]?, far]));
            for (place, [other, distance]) in
                others.take(if is_small { count - 1 } else { known }).enumerate()
            {
                if place < known {
                    nearest[stop * known + place] = [other, distance];
                }
                if let Some(table) = &mut all_pairs {
                    table[stop * count + usize::from(other)] = distance;
                }
            }
        }
        let first_links = order.iter().map(|&(_, distance)| distance).collect();
        Ok(Self { cells, nearest, known, all_pairs, first_links })
    }

    /// The stop that closes the ring. It is linked to the start for good.
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    fn nearest(&self, stop: usize) -> &[[u16; 2]] {
        self.nearest.get(stop * self.known..(stop + 1) * self.known).unwrap_or_default()
    }

    /// The stops that are worth a link from `stop`, with their distances, nearest first.
    #[inline]
    pub(super) fn candidates(&self, stop: usize) -> impl Iterator<Item = (usize, i64)> {
        let end = (stop != 0 && stop != self.end()).then_some((self.end(), 0));
        let dots = self.nearest(stop).iter().take(CANDIDATES);
        end.into_iter().chain(dots.map(|&[other, distance]| (usize::from(other), i64::from(distance))))
    }

    /// The moves between two stops; [`FAR`] where they are not known.
    #[inline]
    pub(super) fn distance(&self, a: usize, b: usize) -> i64 {
        if a.max(b) == self.end() {
            if a.min(b) == 0 { -FAR } else { 0 }
        } else if let Some(table) = &self.all_pairs {
            table[a * self.cells.len() + b].into()
        } else {
            self.look_up(a, b).map_or(FAR, i64::from)
        }
    }

    fn look_up(&self, a: usize, b: usize) -> Option<u16> {
        if a.abs_diff(b) == 1 {
            return Some(self.first_links[a.min(b)]);
        }
        let among = |stop, sought| self.nearest(stop).iter().find(|near| usize::from(near[0]) == sought);
        among(a, b).or_else(|| among(b, a)).map(|near| near[1])
    }
}
