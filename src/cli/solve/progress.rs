//! How far a run has come: the live line on the way, and the summary at the end.

use std::collections::HashMap;
use std::time::Instant;

use crate::report::figures::{self, count, counted};
use crate::report::{Record, text};
use crate::{Snapshot, Status};

/// The summary names the levels that are left, up to this many.
const MOST_NAMED: usize = 20;

/// How many levels a run has.
#[derive(Clone, Copy, Default)]
pub(super) struct Total {
    pub(super) counted: usize,
    /// Each holds one level at least.
    pub(super) unopened_files: usize,
}

/// A level that is being solved.
struct Running {
    number: usize,
    /// The most that its strategies have settled.
    status: Status,
    snapshot: Option<Snapshot>,
}

pub(super) struct Progress {
    began: Instant,
    total: Total,
    /// By turn.
    running: HashMap<usize, Running>,
    /// The first file, and whether another has followed.
    file: Option<String>,
    has_several_files: bool,
    solved: u64,
    /// Of those that are solved.
    optimal: u64,
    unsolvable: u64,
    refused: u64,
    /// Those that `--resume` found solved.
    skipped: u64,
    /// The positions of the levels with no plan and no proof.
    left: Vec<usize>,
}

impl Progress {
    pub(super) fn new() -> Self {
        Self {
            began: Instant::now(),
            total: Total::default(),
            running: HashMap::new(),
            file: None,
            has_several_files: false,
            solved: 0,
            optimal: 0,
            unsolvable: 0,
            refused: 0,
            skipped: 0,
            left: Vec::new(),
        }
    }

    pub(super) fn expect(&mut self, total: Total) {
        self.total = total;
    }

    pub(super) fn add(&mut self, turn: usize, record: &Record) {
        match (record, self.running.get_mut(&turn)) {
            (Record::Level { file, entry, .. }, _) => {
                self.has_several_files |= self.file.get_or_insert_with(|| file.clone()) != file;
                self.running
                    .insert(turn, Running { number: entry.number, status: Status::Unknown, snapshot: None });
            }
            (Record::Error { .. }, _) => self.refused += 1,
            (Record::Unsearched { is_solved: true, .. }, _) => self.skipped += 1,
            (Record::Snapshot(snapshot), Some(level)) => level.snapshot = Some(snapshot.clone()),
            (Record::Outcome(outcome), Some(level)) => {
                level.snapshot = None;
                if level.status == Status::Unknown || outcome.status == Status::Optimal {
                    level.status = outcome.status;
                }
            }
            (Record::LevelEnd, Some(level)) => {
                match level.status {
                    Status::Optimal | Status::Solved => self.solved += 1,
                    Status::Unsolvable => self.unsolvable += 1,
                    Status::Unknown => self.left.push(level.number),
                }
                self.optimal += u64::from(level.status == Status::Optimal);
                self.running.remove(&turn);
            }
            _ => {}
        }
    }

    fn ended(&self) -> u64 {
        self.solved + self.unsolvable + self.refused + self.skipped + self.left.len() as u64
    }

    fn least_total(&self) -> u64 {
        (self.total.counted + self.total.unopened_files) as u64
    }

    /// `12 levels`, or `12 of 155 levels` where more are known to follow.
    fn levels(&self) -> String {
        if self.least_total() <= self.ended() {
            return counted(self.ended(), "level", "levels");
        }
        let about = if self.total.unopened_files > 0 { "at least " } else { "" };
        format!("{} of {about}{} levels", count(self.ended()), count(self.least_total()))
    }

    pub(super) fn line(&self) -> Option<String> {
        let collection = (self.least_total() > 1).then(|| {
            format!("{} | {} solved, {} optimal", self.levels(), count(self.solved), count(self.optimal))
        });
        let searches = match self.running.len() {
            0 | 1 => self.running.values().find_map(|level| level.snapshot.as_ref()).map(text::status),
            several => Some(format!("{several} running | {:.1} s", self.began.elapsed().as_secs_f64())),
        };
        collection.into_iter().chain(searches).reduce(|line, part| format!("{line} | {part}"))
    }

    /// `None` for a single search, whose result says it all.
    pub(super) fn summary(&self) -> Option<String> {
        let if_any = |number, label| (number > 0).then(|| format!("{} {label}", count(number)));
        let parts = [
            Some(format!("{} solved ({} proved optimal)", count(self.solved), count(self.optimal))),
            if_any(self.skipped, "solved before"),
            if_any(self.unsolvable, "proved unsolvable"),
            if_any(self.refused, "refused"),
            Some(format!(
                "{} left{}",
                count(self.left.len() as u64),
                self.names_of_left().unwrap_or_default()
            )),
        ];
        let parts = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let summary = format!("{} in {}: {parts}", self.levels(), figures::time(self.began.elapsed()));
        (self.ended().max(self.least_total()) > 1 || self.skipped > 0).then_some(summary)
    }

    /// The flag that picks those levels for another try.
    fn names_of_left(&self) -> Option<String> {
        if self.has_several_files || !(1..=MOST_NAMED).contains(&self.left.len()) {
            return None;
        }
        let mut numbers = self.left.clone();
        numbers.sort_unstable();
        Some(format!(" (--level {})", numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(",")))
    }
}
