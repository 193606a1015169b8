//! The runs of a tuning: each is made once, and kept in the journal with the time at which it ended.
//!
//! A tuning is resumed by doing it again. Every decision follows from the seed, the runs that were asked for and
//! [`Trials::elapsed`], and the journal answers for the runs that it holds. So the same decisions are made at once,
//! up to the point of the interruption.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::time::Instant;

use super::Args;
use super::archive::Archive;
use super::split::Instance;
use crate::Cancel;
use crate::cli::compare::plan::Plan;
use crate::cli::compare::variants::Variant;
use crate::cli::compare::{is_lost_to_a_signal, progress_bar};
use crate::cli::{Result, terminal};
use crate::compare::measure::{Measure, Reference};
use crate::compare::pool::Pool;
use crate::compare::{Cell, Comparison, Configuration, Run, fingerprint};

/// The seconds that it takes to start a run's process, which the run does not count.
const STARTING_TIME: f64 = 0.005;

/// A candidate, by the order in which it was added.
pub(super) type Id = usize;

/// How far a run may go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    /// Until nothing can change its score any more, as when it has a plan that is known to be optimal.
    Scored,
    ItsLimits,
}

pub(super) struct Trials<'a> {
    /// Its variants are the candidates.
    pub(super) plan: Plan<'a>,
    pub(super) measure: Measure,
    /// In seconds, like all times here.
    pub(super) budget: f64,
    /// What the live line says of the work.
    pub(super) activity: String,
    /// It also has the runs that have not been asked for again yet.
    archive: Archive,
    /// By candidate: its configuration in the archive.
    columns: Vec<usize>,
    ids: HashMap<String, Id>,
    /// The runs that have been asked for, by candidate. Only they are in the references and in `elapsed`.
    seen: BTreeSet<Cell>,
    /// By level.
    references: Vec<Reference>,
    elapsed: f64,
    /// The time that earlier attempts took, and when this one began.
    spent_before: f64,
    began: Instant,
    /// The candidates that the user chose, whose warnings are theirs to hear.
    pub(super) chosen: HashSet<Id>,
    warned: HashSet<String>,
    cancel: Cancel,
}

fn cell(candidate: Id, Instance { level, repeat }: Instance) -> Cell {
    Cell { level, configuration: candidate, repeat }
}

impl<'a> Trials<'a> {
    /// `plan` has no variants yet.
    pub(super) fn new(args: &Args, plan: Plan<'a>, archive: Archive, cancel: Cancel) -> Self {
        Self {
            measure: args.by,
            budget: args.budget.as_secs_f64(),
            activity: String::new(),
            columns: Vec::new(),
            ids: HashMap::new(),
            seen: BTreeSet::new(),
            references: vec![Reference::default(); plan.inputs.len()],
            elapsed: 0.0,
            spent_before: archive.seconds(),
            began: Instant::now(),
            chosen: HashSet::new(),
            warned: HashSet::new(),
            archive,
            plan,
            cancel,
        }
    }

    /// Adds a candidate, unless one has the same settings, and tells whether it was new.
    pub(super) fn add(&mut self, mut variant: Variant) -> (Id, bool) {
        variant.fingerprint = fingerprint(variant.short_toml(self.plan.registry));
        match self.ids.get(&variant.fingerprint) {
            Some(&id) => (id, false),
            None => (self.enter(variant), true),
        }
    }

    /// A copy of a candidate, whose runs are made anew.
    pub(super) fn add_again(&mut self, candidate: Id) -> Id {
        let original = self.plan.variants[candidate].clone();
        let (name, fingerprint) = (format!("{} again", original.name), fingerprint(&original.fingerprint));
        self.enter(Variant { name, fingerprint, ..original })
    }

    fn enter(&mut self, variant: Variant) -> Id {
        let (id, column) = (self.columns.len(), self.archive.column_of(&variant, &self.plan));
        self.ids.insert(variant.fingerprint.clone(), id);
        self.columns.push(column);
        self.plan.variants.push(variant);
        id
    }

    /// Where the archive has the run of a candidate.
    fn filed(&self, cell: Cell) -> Cell {
        Cell { configuration: self.columns[cell.configuration], ..cell }
    }

    pub(super) fn archive(&self) -> &Comparison {
        &self.archive.comparison
    }

    pub(super) fn configuration(&self, candidate: Id) -> &Configuration {
        &self.archive().grid.configurations[self.columns[candidate]]
    }

    pub(super) fn reference(&self, instance: Instance) -> &Reference {
        &self.references[instance.level]
    }

    pub(super) fn run_of(&self, candidate: Id, instance: Instance) -> Option<&Run> {
        self.archive().runs.get(&self.filed(*self.seen.get(&cell(candidate, instance))?))
    }

    pub(super) fn score(&self, candidate: Id, instance: Instance) -> Option<f64> {
        Some(self.measure.score(self.run_of(candidate, instance)?, self.reference(instance)))
    }

    pub(super) fn damped_score(&self, candidate: Id, instance: Instance) -> Option<f64> {
        Some(self.measure.damped(self.score(candidate, instance)?, self.reference(instance)))
    }

    /// What those who failed on an unsolved instance can expect to lose by it. The more have failed there, the less
    /// likely is the next to differ.
    pub(super) fn stake(&self, instance: Instance) -> f64 {
        self.measure.worst(self.reference(instance)) / (1 + self.runs_on(instance).count()) as f64
    }

    /// `None` unless the candidate has run on all of them.
    pub(super) fn total(&self, candidate: Id, instances: &[Instance]) -> Option<f64> {
        instances.iter().map(|&instance| self.score(candidate, instance)).sum()
    }

    /// The runs of all candidates on the instance's level.
    pub(super) fn runs_on(&self, Instance { level, .. }: Instance) -> impl Iterator<Item = &Run> {
        let first = Cell { level, configuration: 0, repeat: 0 };
        let cells = self.seen.range(first..Cell { level: level + 1, ..first });
        cells.map(|&cell| &self.archive().runs[&self.filed(cell)])
    }

    /// The part of the budget that one more candidate is likely to take on these instances.
    pub(super) fn expected_time(&self, instances: &[Instance]) -> f64 {
        let mean = |&instance: &Instance| {
            let seconds: Vec<_> = self.runs_on(instance).map(Run::seconds).collect();
            STARTING_TIME + seconds.iter().sum::<f64>() / seconds.len().max(1) as f64
        };
        instances.iter().map(mean).sum::<f64>() / self.plan.jobs as f64
    }

    /// Whether another run's plan refutes a claim that the candidate made on these instances.
    pub(super) fn is_refuted(&self, candidate: Id, instances: &[Instance]) -> bool {
        instances.iter().any(|&instance| self.archive().is_refuted(self.filed(cell(candidate, instance))))
    }

    pub(super) fn runs(&self) -> usize {
        self.seen.len()
    }

    /// How many different configurations have run.
    pub(super) fn tried(&self) -> usize {
        let candidates: HashSet<_> = self.seen.iter().map(|cell| cell.configuration).collect();
        candidates.iter().map(|&id| &self.configuration(id).short_toml).collect::<HashSet<_>>().len()
    }

    /// When the last run that was asked for ended. Decisions go by this, since it is the same on resuming.
    pub(super) fn elapsed(&self) -> f64 {
        self.elapsed
    }

    fn now(&self) -> f64 {
        self.spent_before + self.began.elapsed().as_secs_f64()
    }

    /// Whether the journal is still answering for work of an earlier attempt.
    pub(super) fn is_catching_up(&self) -> bool {
        self.elapsed < self.spent_before
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.cancel.is_cancelled()
    }

    pub(super) fn close(self) {
        self.archive.close();
    }

    /// Runs the candidates on one instance after another, and gives the number of instances, from the first, on
    /// which all of them have run. No run starts after `deadline`, and none outlasts the budget or a signal.
    pub(super) fn run(
        &mut self,
        candidates: &[Id],
        instances: &[Instance],
        deadline: f64,
        until: Until,
    ) -> Result<usize> {
        let cells = |&instance| candidates.iter().map(move |&candidate| cell(candidate, instance));
        let (known, missing): (Vec<_>, Vec<_>) = instances
            .iter()
            .flat_map(cells)
            .partition(|&cell| self.archive().runs.contains_key(&self.filed(cell)));
        for cell in known {
            self.take_in(cell);
        }
        let (mut waiting, mut pool) = (missing.into_iter(), Pool::new());
        // A run of a race is of no use after its deadline, and without a time limit it could take the whole budget.
        let end = if until == Until::Scored { deadline } else { self.budget };
        while !self.is_interrupted() && self.now() < end {
            let idle = if self.now() < deadline { self.plan.jobs - pool.running().len() } else { 0 };
            for cell in waiting.by_ref().take(idle) {
                let mut launch = self.plan.launch(cell);
                launch.target =
                    self.measure.target(&self.references[cell.level]).filter(|_| until == Until::Scored);
                pool.start(cell, launch).map_err(|error| format!("cannot start a run: {error}"))?;
            }
            if pool.running().len() == 0 {
                break;
            }
            terminal::show_live_line(|| self.live_line());
            let Some(ended) = pool.next() else { continue };
            let (cell, filed) = (ended.cell, self.filed(ended.cell));
            let mut labels = self.archive().grid.labels(filed);
            // Whole milliseconds read back as the same number.
            labels["tuning_seconds"] = ((self.now() * 1e3).round() / 1e3).into();
            let run = ended.into_run(&self.archive().grid.levels[cell.level], &labels);
            if !is_lost_to_a_signal(&run, &self.cancel) {
                self.warn_of(&run, cell);
                self.archive.add(filed, run);
                self.take_in(cell);
            }
        }
        Ok(instances.iter().take_while(|it| cells(it).all(|cell| self.seen.contains(&cell))).count())
    }

    fn take_in(&mut self, cell: Cell) {
        if self.seen.insert(cell) {
            let (run, limit) = (
                &self.archive.comparison.runs[&self.filed(cell)],
                self.configuration(cell.configuration).time_limit,
            );
            self.references[cell.level].learn(run, limit);
            self.elapsed = self.elapsed.max(run.tuning_seconds());
        }
    }

    /// A drawn candidate that fails or ignores a part simply loses. Only its crashes are worth a word.
    fn warn_of(&mut self, run: &Run, cell: Cell) {
        if !self.chosen.contains(&cell.configuration) && !run.has_crashed() {
            return;
        }
        for message in run.warnings().iter().map(String::as_str).chain(run.failure()) {
            if self.warned.insert(message.to_owned()) {
                terminal::warning(format!("{}: {message}", self.archive().grid.describe(self.filed(cell))));
            }
        }
    }

    fn live_line(&self) -> String {
        let (now, budget) = (self.now().min(self.budget), self.budget);
        format!(
            "{} {now:.0}/{budget:.0} s  {} runs  {}",
            progress_bar(now / budget),
            self.runs(),
            self.activity
        )
    }
}
