//! Goes through files and levels, and makes a job of each level that is to be searched.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::after::Opening;
use super::certificate::Certifying;
use super::collection::{self, Layout, Slot, in_place, merge};
use super::jobs::Recorder;
use super::output::{Output, Turn};
use super::progress::Total;
use super::start::Start;
use super::trace::TraceFile;
use super::{Args, fitting_puzzle};
use crate::cli::files::is_stream;
use crate::cli::inputs::{Chosen, Selection};
use crate::config::{Config, Settings};
use crate::formats::{Entry, Level};
use crate::report::sok::{self, Saved};
use crate::report::{Format, Record};
use crate::source::{Source, SourceError};
use crate::{Batch, Job, News, Registry};

/// How long the next level waits before it asks again whether the output has caught up.
const PAUSE: Duration = Duration::from_millis(2);

type Input = Result<Source, SourceError>;

pub(super) struct Session<'a> {
    pub(super) args: &'a Args,
    pub(super) selection: Selection,
    pub(super) config: Config,
    /// By puzzle, as each is first met.
    pub(super) settings: HashMap<&'static str, Settings>,
    pub(super) start: Start,
    pub(super) trace: Option<TraceFile>,
    pub(super) certifying: Option<Certifying>,
    pub(super) batch: Batch,
    pub(super) output: Output,
    /// `None` where nobody follows the progress, since counting reads each file twice.
    pub(super) total: Option<Total>,
}

impl Session<'_> {
    fn registry(&self) -> &Registry {
        &self.batch.solver().registry
    }

    /// Solves the levels of some files, whose results go to one file or to none.
    pub(super) fn files(&mut self, paths: &[PathBuf], target: Option<PathBuf>) -> ControlFlow<()> {
        match target {
            Some(target) if self.args.in_place => return self.in_place(&target),
            Some(target) if self.args.format() == Format::Sok && !is_stream(&target) => {
                return self.merged_files(paths, target);
            }
            Some(target) => self.output.save_to(target, None),
            None => {}
        }
        paths.iter().try_for_each(|path| self.file(path, self.open(path), |_| None))
    }

    fn in_place(&mut self, path: &Path) -> ControlFlow<()> {
        match in_place::open(path, &self.args.read, &self.selection, self.registry()) {
            Ok((source, Layout { collection, mut slots })) => {
                self.output.save_to(path.to_owned(), Some(collection));
                self.file(path, Ok(source), |number| slots.remove(&(0, number)))
            }
            Err(error) => self.file(path, Err(error), |_| None),
        }
    }

    /// The inputs are all read first, since every version of the file has all their levels.
    fn merged_files(&mut self, paths: &[PathBuf], target: PathBuf) -> ControlFlow<()> {
        let inputs: Vec<_> = paths.iter().map(|path| self.open(path)).collect();
        let mut slots = match merge::lay_out(&target, &inputs, &self.selection, self.args.resume) {
            Ok(Layout { collection, slots }) => {
                self.output.save_to(target, Some(collection));
                slots
            }
            Err(error) => {
                return paths.iter().try_for_each(|path| self.file(path, Err(error.clone()), |_| None));
            }
        };
        let mut inputs = paths.iter().zip(inputs).enumerate();
        inputs.try_for_each(|(index, (path, input))| {
            self.file(path, input, |number| slots.remove(&(index, number)))
        })
    }

    fn open(&self, path: &Path) -> Input {
        let source = self.read(path)?;
        let first =
            (self.args.format() == Format::Sok).then(|| self.registry().levels(&source).flatten().next());
        match first.flatten().map(|entry| entry.level) {
            Some(level @ Level::Other(_)) => {
                Err(source
                    .error(format!("SOK has no form for {}; choose another --format", level.puzzle_name())))
            }
            _ => Ok(source),
        }
    }

    fn read(&self, path: &Path) -> Input {
        if path.is_file() && path != Path::new("-") {
            self.args.read.open(path)
        } else if self.is_only_copying() {
            Err(Source::new(path.to_string_lossy(), "").error("the run was interrupted before it was read"))
        } else {
            self.output.while_waiting(|| self.args.read.open(path))
        }
    }

    /// Whether the run has been interrupted, and goes on only to write the levels that it did not reach.
    fn is_only_copying(&self) -> bool {
        self.args.format() == Format::Sok && self.batch.solver().cancel.is_cancelled()
    }

    /// `slot_of` tells where a level is in the collection that is being written, if there is one.
    fn file(
        &mut self,
        path: &Path,
        input: Input,
        mut slot_of: impl FnMut(usize) -> Option<Slot>,
    ) -> ControlFlow<()> {
        self.count_levels(input.as_ref().ok());
        let source = match input {
            Ok(source) => source,
            Err(error) => return self.refuse(self.output.next_turn(), &path.to_string_lossy(), None, error),
        };
        if self.certifying.is_some()
            && self.selection.levels(self.registry().levels(&source)).nth(1).is_some()
        {
            let error = source.error("--certificate is for one level; choose it with --level");
            return self.refuse(self.output.next_turn(), source.name(), None, error);
        }
        for Chosen { number, entry, excerpt } in
            self.selection.clone().chosen(self.registry().levels(&source))
        {
            let turn = self.output.next_turn();
            match entry {
                Ok(entry) => self.level(turn, source.name(), entry, slot_of(number))?,
                Err(error) => {
                    let copied = excerpt.filter(|_| self.args.format() == Format::Sok);
                    if let Some(copy) = copied.and_then(|excerpt| excerpt.verbatim(source.text())) {
                        turn.record(Record::Unreadable(Arc::new(copy)));
                    }
                    self.refuse(turn, source.name(), Some(number), error)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Adds a file to the total. One that cannot be read counts as one refused level.
    fn count_levels(&mut self, source: Option<&Source>) {
        let Some(total) = &mut self.total else { return };
        total.unopened_files -= 1;
        let levels = source.map(|source| self.batch.solver().registry.levels(source));
        total.counted += levels.map_or(1, |levels| match &self.args.level {
            Some(selection) => selection.levels(levels).count(),
            None => levels.count(),
        });
        self.output.expect(*total);
    }

    fn level(&mut self, turn: Turn, file: &str, mut entry: Entry, slot: Option<Slot>) -> ControlFlow<()> {
        // This many of the level's plans, from the first, are in the file that is being written.
        let mut in_output = if self.args.in_place { entry.plans.len() } else { 0 };
        if let Some(Slot { gap, held }) = slot {
            turn.reserve(gap);
            collection::put_first(&held, &mut entry);
            in_output += held.len();
        }
        let entry = Arc::new(entry);
        let solves = |plan| sok::replayed(&entry.level, plan).is_some();
        let is_solved = self.args.resume && entry.plans[..in_output].iter().any(solves);
        if is_solved || self.is_only_copying() {
            turn.record(Record::Unsearched { entry, is_solved });
            drop(turn);
            return self.proceed();
        }

        entry.warnings.iter().for_each(|warning| turn.record(Record::Warning(warning.to_string())));
        let settings = self.settings(&turn, entry.level.puzzle_name());
        // What suits no puzzle would be refused again on every level.
        let is_hopeless = settings.is_err() && fitting_puzzle(&self.config, self.registry()).is_none();
        let admitted = |settings| match self.certifying.as_ref().map(|it| it.admit(&entry.level, &settings)) {
            Some(Err(cause)) => Err(Source::new(file, "").error(cause)),
            _ => Ok(settings),
        };
        let start = settings
            .and_then(admitted)
            .and_then(|settings| Ok((self.start.of(&turn, &entry, settings.objective)?, settings)));
        match start {
            Ok(((opening, known_plan), settings)) => {
                let level = opening.as_ref().map_or(&entry.level, Opening::rest).clone();
                let saved = Some(Saved::new(&entry, settings.objective, in_output));
                let cancel = self.batch.solver().cancel.clone();
                let (trace, sink) = (self.trace.clone(), self.trace.as_ref().map(TraceFile::sink));
                let mut recorder =
                    Recorder { turn, file: file.to_owned(), entry, saved, opening, trace, cancel };
                let certifying = self.certifying.clone();
                self.batch.submit(Job { level, settings, known_plan, trace: sink }, move |news| {
                    if let (Some(certifying), News::Ended(outcome)) = (&certifying, &news) {
                        certifying.note(outcome);
                    }
                    recorder.record(news);
                });
                self.proceed()
            }
            Err(error) if is_hopeless => {
                self.refuse(turn, file, Some(entry.number), error)?;
                ControlFlow::Break(())
            }
            Err(error) => {
                turn.record(Record::Unsearched { entry: entry.clone(), is_solved: false });
                self.refuse(turn, file, Some(entry.number), error)
            }
        }
    }

    fn settings(&mut self, turn: &Turn, puzzle: &'static str) -> Result<Settings, SourceError> {
        if !self.settings.contains_key(puzzle) {
            let registry = self.registry();
            let settings = self.args.search.settings(&self.config, registry, puzzle)?;
            for warning in self.config.warnings(registry, puzzle) {
                turn.record(Record::Warning(warning.to_string()));
            }
            self.settings.insert(puzzle, settings);
        }
        Ok(self.settings[puzzle].clone())
    }

    fn refuse(
        &mut self,
        turn: Turn,
        file: &str,
        level: Option<usize>,
        error: SourceError,
    ) -> ControlFlow<()> {
        // What the run did not reach has no say in its exit status.
        if !self.is_only_copying() {
            turn.record(Record::Error { file: file.to_owned(), level, error });
        }
        drop(turn);
        self.proceed()
    }

    /// Waits until the next level may begin, if one should.
    fn proceed(&mut self) -> ControlFlow<()> {
        loop {
            let is_interrupted = self.batch.solver().cancel.is_cancelled();
            if self.output.is_unread() || is_interrupted && !self.is_only_copying() {
                return ControlFlow::Break(());
            }
            // After an interrupt the files must be completed, even if nobody reads what is printed.
            let jobs = self.batch.jobs();
            let must_wait =
                self.output.is_saving_behind(jobs) || !is_interrupted && self.output.is_printing_behind(jobs);
            if !must_wait {
                return ControlFlow::Continue(());
            }
            self.batch.flush();
            std::thread::sleep(PAUSE);
        }
    }
}
