//! The order in which regions are joined, chosen to keep their borders short.
//!
//! First come all joins that leave a border of two cells at most: they turn dead ends, corridors and
//! simple loops into single regions. Then one region swallows the others, greedily; of several tries
//! from different places, the one that promises the least work is kept.

use super::pattern::{Seam, Stitch, WIDEST};
use crate::maze::model::Graph;
use crate::maze::prices;
use crate::search::{Budget, Draws, Halt, Reservation, effort};

/// About how many times the patterns multiply with each cell of a border.
const PATTERNS_A_CELL: f64 = 5.0;
const MOST_TRIES: usize = 300;
/// Planning may take this share of the work that the best plan so far promises.
const PLANNING: f64 = 0.05;
const BYTES_A_CELL: usize = 500;

type Border = Vec<u16>;

/// Regions are numbered: first the edges, then the result of each join.
pub(super) struct Schedule {
    pub(super) edges: Vec<(usize, usize)>,
    joins: Vec<[usize; 2]>,
    /// By region.
    borders: Vec<Border>,
    /// By cell, the regions not yet joined that have it on their border.
    holders: Vec<Vec<usize>>,
    _memory: Reservation,
}

impl Schedule {
    pub(super) fn new(graph: &Graph, budget: &Budget) -> Result<Self, Halt> {
        let memory = budget.reserve(graph.len() * BYTES_A_CELL)?;
        let edges: Vec<_> = graph.edges().collect();
        let borders: Vec<Border> = edges.iter().map(|&(a, b)| vec![a as u16, b as u16]).collect();
        let mut holders = vec![Vec::new(); graph.len()];
        for (region, &(a, b)) in edges.iter().enumerate() {
            holders[a].push(region);
            holders[b].push(region);
        }
        let mut schedule = Self { edges, joins: Vec::new(), borders, holders, _memory: memory };
        effort::spend(graph.len() * prices::SCHEDULE_CELL);
        schedule.shrink();
        let mut order = schedule.best_order(budget)?.into_iter();
        if let Some(first) = order.next() {
            order.fold(first, |whole, region| schedule.push([whole, region]));
        }
        Ok(schedule)
    }

    pub(super) fn len(&self) -> usize {
        self.joins.len()
    }

    /// Whether the joins end in one region. They do not if that takes too long a border.
    pub(super) fn is_complete(&self) -> bool {
        self.joins.len() + 1 >= self.edges.len()
    }

    pub(super) fn parts(&self, region: usize) -> [usize; 2] {
        self.joins[region - self.edges.len()]
    }

    /// The regions of a join, and how they meet.
    pub(super) fn join(&self, index: usize, graph: &Graph) -> ([usize; 2], Seam) {
        let (parts, border) = (self.joins[index], &self.borders[self.edges.len() + index]);
        let [first, second] = parts.map(|part| &self.borders[part]);
        let stitch = |cell: &u16| Stitch {
            places: [first, second]
                .map(|part| part.iter().position(|own| own == cell).unwrap_or(WIDEST) as u8),
            is_start: usize::from(*cell) == Graph::START,
            has_dot: graph.dot_on(usize::from(*cell)).is_some(),
        };
        let all = first.iter().chain(second.iter().filter(|cell| !first.contains(cell)));
        let seam = Seam {
            shared: first.iter().filter(|cell| second.contains(cell)).map(stitch).collect(),
            border: border.iter().map(stitch).collect(),
            enclosed: all.filter(|cell| !border.contains(cell)).map(stitch).collect(),
        };
        (parts, seam)
    }

    fn joined_border(&self, parts: [usize; 2]) -> impl Iterator<Item = u16> {
        let [first, second] = parts.map(|part| &self.borders[part]);
        let all = first.iter().chain(second.iter().filter(|cell| !first.contains(cell)));
        all.copied()
            .filter(move |&cell| self.holders[usize::from(cell)].iter().any(|held| !parts.contains(held)))
    }

    fn push(&mut self, parts: [usize; 2]) -> usize {
        let (region, border): (_, Border) = (self.borders.len(), self.joined_border(parts).collect());
        for &cell in parts.iter().flat_map(|&part| &self.borders[part]) {
            self.holders[usize::from(cell)].retain(|held| !parts.contains(held));
        }
        for &cell in &border {
            self.holders[usize::from(cell)].push(region);
        }
        self.borders.push(border);
        self.joins.push(parts);
        region
    }

    fn neighbours(&self, region: usize) -> impl Iterator<Item = usize> {
        let held = self.borders[region].iter().flat_map(|&cell| &self.holders[usize::from(cell)]);
        held.copied().filter(move |&other| other != region)
    }

    fn is_open(&self, region: usize) -> bool {
        self.borders[region].iter().any(|&cell| self.holders[usize::from(cell)].contains(&region))
    }

    fn shrink(&mut self) {
        let mut pending: Vec<usize> = (0..self.edges.len()).collect();
        while let Some(region) = pending.pop() {
            let is_small =
                |&other: &usize| self.is_open(region) && self.joined_border([region, other]).count() <= 2;
            let partner = self.neighbours(region).find(is_small);
            pending.extend(partner.map(|other| self.push([region, other])));
        }
    }

    /// The open regions in the order in which to swallow them; none if every try grew too wide.
    fn best_order(&self, budget: &Budget) -> Result<Vec<usize>, Halt> {
        let open: Vec<usize> = (0..self.borders.len()).filter(|&region| self.is_open(region)).collect();
        let (mut best, mut random) = ((f64::INFINITY, Vec::new()), fastrand::Rng::with_seed(0));
        for tries in 0..MOST_TRIES.min(open.len() * 4) {
            budget.check()?;
            if (tries * open.len()) as f64 > best.0 * PLANNING {
                break;
            }
            let first = open[random.index(..open.len())];
            best = self.greedy_order(first, best.0, &mut random).unwrap_or(best);
        }
        Ok(best.1)
    }

    /// An order that always takes a region that lengthens the border least, with its work if below `most`.
    fn greedy_order(&self, first: usize, most: f64, random: &mut fastrand::Rng) -> Option<(f64, Vec<usize>)> {
        let mut unswallowed: Vec<u8> = self.holders.iter().map(|held| held.len() as u8).collect();
        let (mut is_swallowed, mut border) = (vec![false; self.borders.len()], Border::new());
        let (mut order, mut next, mut work) = (Vec::new(), Some(first), 0.0);
        effort::spend(self.holders.len() * prices::ORDER_CELL);
        // Some mazes are best swept by a front that moves evenly, others by one that finishes a corner.
        let ageing = [-1, 0, 1, 1][random.index(..4)];
        while let Some(region) = next {
            effort::spend(prices::ORDER_REGION);
            order.push(region);
            is_swallowed[region] = true;
            for &cell in &self.borders[region] {
                unswallowed[usize::from(cell)] -= 1;
                border.extend((!border.contains(&cell)).then_some(cell));
            }
            border.retain(|&cell| unswallowed[usize::from(cell)] > 0);
            work += PATTERNS_A_CELL.powi(border.len() as i32);
            if border.len() > WIDEST || work >= most {
                return None;
            }
            let growth = |region: usize| -> i32 {
                let change = |cell: &u16| match (border.contains(cell), unswallowed[usize::from(*cell)]) {
                    (true, 1) => -1,
                    (true, _) | (false, 1) => 0,
                    (false, _) => 1,
                };
                self.borders[region].iter().map(change).sum()
            };
            let beside = border.iter().zip(0..).flat_map(|(&cell, youth)| {
                self.holders[usize::from(cell)].iter().map(move |&region| (region, youth))
            });
            next = beside
                .filter(|&(region, _)| !is_swallowed[region])
                .min_by_key(|&(region, youth)| (growth(region), ageing * youth + random.i32(0..2)))
                .map(|(region, _)| region);
        }
        Some((work, order))
    }
}
