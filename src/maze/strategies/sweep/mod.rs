//! `sweep`: the exact walk, by dynamic programming over regions of the maze.
//!
//! A walk is known by how often it uses each edge: never, once or twice. Those edges must be connected,
//! touch every dot, and meet in an even number at every cell but the two ends. So all that the rest of the
//! maze needs to know about a region is a [`Pattern`] on its border cells. Regions start as single edges
//! and are joined in the order of a [`Schedule`], keeping the cheapest way to each pattern.
//!
//! The time is linear in the size of the maze, whatever the number of dots, and exponential in the
//! longest border.

mod pattern;
mod schedule;

use crate::maze::prices;
use std::sync::Arc;

use pattern::{Pattern, Seam};
use schedule::Schedule;

use crate::maze::model::{Graph, Maze};
use crate::search::effort::{self, Slice};
use crate::search::storage::{Column, List, Store};
use crate::search::{Cost, Guarantee, Halt, Meter, Progress, Run, Search, Strategy};

/// The cheapest way to a pattern.
#[derive(Clone, Copy)]
struct Way {
    pattern: Pattern,
    cost: u32,
    /// Its row in the history.
    record: u32,
}

/// The first rows of the history stand for using an edge 0, 1 and 2 times.
const USES: [Way; 3] = [
    Way { pattern: Pattern::EMPTY, cost: 0, record: 0 },
    Way { pattern: Pattern::of_edge(true), cost: 1, record: 1 },
    Way { pattern: Pattern::of_edge(false), cost: 2, record: 2 },
];

/// A join at work. The notes of a pattern are its cost, and the records of its two halves.
struct Joining {
    seam: Seam,
    /// `None` for a single edge.
    halves: [Option<List<Way>>; 2],
    done: usize,
    patterns: Store,
}

struct Sweep {
    run: Run,
    maze: Arc<Maze>,
    meter: Meter,
    schedule: Schedule,
    /// The ways of each joined region, until it is joined in turn.
    tables: Vec<Option<List<Way>>>,
    /// For every way, the records of the two that it was made of.
    history: Column<u32>,
    joining: Option<Joining>,
}

impl Sweep {
    fn new(run: &Run) -> Result<Self, Halt> {
        let maze = run.puzzle::<Maze>();
        let (schedule, mut history) = (Schedule::new(&maze.graph, &run.budget)?, Column::new(2, &run.budget));
        for _ in USES {
            history.push_row()?;
        }
        Ok(Self {
            run: run.clone(),
            maze,
            meter: run.meter(),
            schedule,
            tables: Vec::new(),
            history,
            joining: None,
        })
    }

    fn begin_join(&mut self) -> Result<Joining, Halt> {
        let (parts, seam) = self.schedule.join(self.tables.len(), &self.maze.graph);
        let halves = parts.map(|part| self.tables[part.checked_sub(self.schedule.edges.len())?].take());
        effort::spend(prices::JOIN);
        Ok(Joining { seam, halves, done: 0, patterns: Store::new(64, 3, &self.run.budget)? })
    }

    /// Joins the next way of the first half to every way of the second. Returns whether there was one.
    fn extend(&mut self, joining: &mut Joining) -> Result<bool, Halt> {
        let [firsts, seconds] = joining.halves.each_ref().map(|half| half.as_deref().unwrap_or(&USES));
        let Some(first) = firsts.get(joining.done) else { return Ok(false) };
        joining.done += 1;
        self.meter.expand()?;
        self.meter.generated.add(seconds.len());
        effort::spend(seconds.len() * prices::JOIN_PAIR);
        for second in seconds {
            let cost = first.cost + second.cost;
            if Cost::from(cost) >= self.run.incumbent.ceiling() {
                continue;
            }
            let Some(Pattern(bits)) = joining.seam.join(first.pattern, second.pattern) else { continue };
            let (id, is_new) = joining.patterns.intern(&[bits])?;
            let notes = joining.patterns.notes_mut(id);
            if is_new || cost < notes[0] {
                notes.copy_from_slice(&[cost, first.record, second.record]);
            }
        }
        Ok(true)
    }

    fn finish_join(&mut self, patterns: &Store) -> Result<(), Halt> {
        let (mut table, mut bits) = (List::new(&self.run.budget), [0]);
        self.meter.stored.add(patterns.len());
        for id in 0..patterns.len() as u32 {
            patterns.read(id, &mut bits);
            let (notes, record) = (patterns.notes(id), self.history.len().try_into().or(Err(Halt::Memory))?);
            table.push(Way { pattern: Pattern(bits[0]), cost: notes[0], record })?;
            self.history.push_row()?.copy_from_slice(&notes[1..]);
        }
        self.tables.push(Some(table));
        Ok(())
    }

    /// The walk that uses each edge as often as the way through the last region does.
    fn plan(&self, way: Way) -> String {
        let (graph, edges) = (&self.maze.graph, &self.schedule.edges);
        let mut exits = vec![Vec::new(); graph.len()];
        let mut regions = vec![(edges.len() + self.tables.len() - 1, way.record)];
        while let Some((region, record)) = regions.pop() {
            if let Some(&(a, b)) = edges.get(region) {
                exits[a].extend(std::iter::repeat_n(b, record as usize));
                exits[b].extend(std::iter::repeat_n(a, record as usize));
            } else {
                let records = self.history.row(record as usize).iter().copied();
                regions.extend(self.schedule.parts(region).into_iter().zip(records));
            }
        }
        // Hierholzer's algorithm, which gives the cells from the last to the first.
        let (mut stack, mut walk) = (vec![Graph::START], Vec::new());
        while let Some(&cell) = stack.last() {
            if let Some(next) = exits[cell].pop() {
                let back = exits[next].iter().position(|&exit| exit == cell);
                exits[next].swap_remove(back.expect("an edge is listed at both its ends"));
                stack.push(next);
            } else {
                walk.extend(stack.pop());
            }
        }
        graph.walk(walk.into_iter().rev())
    }

    fn conclude(&self) {
        let (graph, claims) = (&self.maze.graph, self.run.claims());
        let Some(Some(whole)) = self.tables.last().filter(|_| !graph.dots.is_empty()) else {
            // There was nothing to join: the maze has no dot, or a single edge.
            self.run.incumbent.offer(graph.walk(graph.dots.iter().copied()));
            return claims.exhausted(None);
        };
        if let Some(&way) = whole.first() {
            claims.frontier(way.cost.into());
            self.run.incumbent.offer(self.plan(way));
        }
        claims.exhausted(None);
    }
}

impl Search for Sweep {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        if !self.schedule.is_complete() {
            self.run.incumbent.note_obstacle("the maze is too wide for `sweep`");
            return Ok(Progress::Done);
        }
        while slice.remains() {
            if self.tables.len() == self.schedule.len() || self.maze.graph.dots.is_empty() {
                self.conclude();
                return Ok(Progress::Done);
            }
            let mut joining = self.joining.take().map_or_else(|| self.begin_join(), Ok)?;
            while self.extend(&mut joining)? {
                if !slice.remains() {
                    self.joining = Some(joining);
                    return Ok(Progress::Running);
                }
            }
            self.finish_join(&joining.patterns)?;
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "the exact walk through a narrow maze, however many dots it has";
    Strategy::new("sweep", summary, Guarantee::None, |run, _| Ok(Box::new(Sweep::new(run)?)))
}
