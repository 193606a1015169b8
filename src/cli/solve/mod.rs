//! `anystar solve`.
//!
//! A [`Session`] goes through files and levels, and makes one of the `jobs` of each; `after` lets it begin in the
//! middle of a game. A job tells the `output` what happens, which hands that to two threads: the `screen` prints
//! it with the `progress`, and a `saver` keeps the file of `-o` current. Both keep the levels to their `turns`.
//! `targets` says which files `-o` stands for.

mod after;
mod jobs;
mod output;
mod progress;
mod saver;
mod screen;
mod targets;
mod turns;

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::flags::SearchFlags;
use super::inputs::{self, ReadFlags, Selection};
use super::{Exit, Result, signals, terminal};
use crate::config::{Config, Settings, show};
use crate::formats::{self, Entry, PlanFile};
use crate::report::{Format, Record};
use crate::search::{Objective, Puzzle};
use crate::sokoban::Sokoban;
use crate::source::{Source, SourceError};
use crate::{Registry, Solver};
use after::Opening;
use jobs::{Job, Pool};
use output::{Output, Turn};
use progress::Total;

/// How long the next level waits before it asks again whether the output has caught up.
const PAUSE: Duration = Duration::from_millis(2);

#[derive(clap::Args)]
pub(super) struct Args {
    /// Level files, folders of them, or - for standard input
    #[arg(required_unless_present = "show_config", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Levels by position in the file, from 1: N, A-B or A,B [default: all]
    #[arg(long, value_name = "N")]
    level: Option<Selection>,
    /// Start from a known plan (a string or a file) and improve it
    #[arg(long, value_name = "PLAN")]
    from: Option<String>,
    /// Play these moves first (a string or a file), and search from where they end
    #[arg(long, value_name = "MOVES")]
    after: Option<String>,
    /// Solve N levels at once, which share the threads and the memory [default: 1]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// How results are written
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write to a file, or to a folder with a file for each input; replaced at each better plan
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Print the resolved configuration as TOML, and do not search
    #[arg(long)]
    show_config: bool,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    search: SearchFlags,
}

pub(super) fn run(args: &Args, registry: Registry) -> Result {
    if args.show_config {
        return show_config(args, &registry);
    }
    let plans = args.from.iter().chain(&args.after).map(Path::new);
    if args.files.iter().map(PathBuf::as_path).chain(plans).filter(|path| path.as_os_str() == "-").count() > 1
    {
        return Err("standard input can be read only once, but `-` is given twice".into());
    }
    let is_watched = io::stderr().is_terminal() || args.jobs.is_some();
    let output = Output::new(args.format, is_watched || args.format == Format::Text)?;
    let late = output.clone();
    let mut solver = Solver::with_registry(registry);
    solver.cancel = signals::cancel_or_else(move || late.exit_unless_searching());
    let (config, files) = (args.search.config()?, inputs::files(&args.files)?);
    let known = args.from.as_deref().map(inputs::open_plan).transpose()?;
    let played = args.after.as_deref().filter(|moves| !moves.trim().is_empty());
    let played = played.map(inputs::open_plan).transpose()?;
    let mut targets = targets::choose(args, &files, &config)?.into_iter();
    let pool = Pool::new(solver, args.jobs.map_or(1, usize::from));
    let total = is_watched.then_some(Total { counted: 0, unopened_files: files.len() });
    let mut session = Session { args, config, known, played, pool, output, total, settings: HashMap::new() };
    for file in &files {
        if let Some(target) = targets.next() {
            session.output.save_to(target);
        }
        if session.file(file).is_break() {
            break;
        }
    }
    let (ended, exit) = (session.pool.finish(), session.output.finish());
    ended.map(|()| exit).map_err(|_| "a job failed, and its level has no result".into())
}

/// Names are resolved for the puzzle of the first level, or without one for the first that knows them.
fn show_config(args: &Args, registry: &Registry) -> Result {
    let config = args.search.config()?;
    let puzzle = if let Some(file) = inputs::files(&args.files)?.first() {
        let (source, selection) = (args.read.open(file)?, args.level.clone().unwrap_or_default());
        let first = selection.levels(&source).next().map(|(_, entry)| entry).transpose()?;
        first.map(|entry| entry.level.puzzle_name())
    } else {
        fitting_puzzle(&config, registry)
    };
    let puzzle = puzzle.unwrap_or(Sokoban::NAME);
    let settings = args.search.settings(&config, registry, puzzle)?;
    terminal::print(&show::Writer { registry, puzzle }.document(&settings))?;
    Ok(Exit::Success)
}

fn fitting_puzzle(config: &Config, registry: &Registry) -> Option<&'static str> {
    registry.puzzles().into_iter().find(|puzzle| config.resolve(registry, puzzle).is_ok())
}

struct Session<'a> {
    args: &'a Args,
    config: Config,
    /// By puzzle, as each is first met.
    settings: HashMap<&'static str, Settings>,
    /// What `--from` gave.
    known: Option<PlanFile>,
    /// What `--after` gave.
    played: Option<PlanFile>,
    pool: Pool,
    output: Output,
    /// `None` where nobody follows the progress, since counting reads each file twice.
    total: Option<Total>,
}

impl Session<'_> {
    fn file(&mut self, path: &Path) -> ControlFlow<()> {
        let source = match self.args.read.open(path) {
            Ok(source) => source,
            Err(error) => {
                self.count_levels(None);
                return self.refuse(self.output.next_turn(), &path.to_string_lossy(), None, error);
            }
        };
        self.count_levels(Some(&source));
        for (number, entry) in self.args.level.clone().unwrap_or_default().levels(&source) {
            let turn = self.output.next_turn();
            match entry {
                Ok(entry) => self.level(turn, source.name(), Arc::new(entry))?,
                Err(error) => self.refuse(turn, source.name(), Some(number), error)?,
            }
        }
        ControlFlow::Continue(())
    }

    /// Adds a file to the total. One that cannot be read counts as one refused level.
    fn count_levels(&mut self, source: Option<&Source>) {
        let Some(total) = &mut self.total else { return };
        total.unopened_files -= 1;
        total.counted += source.map_or(1, |source| match &self.args.level {
            Some(selection) => selection.levels(source).count(),
            None => formats::levels(source).count(),
        });
        self.output.expect(*total);
    }

    fn level(&mut self, turn: Turn, file: &str, entry: Arc<Entry>) -> ControlFlow<()> {
        entry.warnings.iter().for_each(|warning| turn.record(Record::Warning(warning.to_string())));
        let settings = match self.settings(entry.level.puzzle_name()) {
            Ok(settings) => settings,
            Err(error) => {
                self.refuse(turn, file, Some(entry.number), error)?;
                // What suits no puzzle would be refused again on every level.
                let may_suit_others = fitting_puzzle(&self.config, &self.pool.solver.registry).is_some();
                return if may_suit_others { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
            }
        };
        let opening =
            self.played.as_ref().map_or(Ok(None), |played| Opening::read(played, &entry, settings.objective));
        let start = opening.and_then(|opening| {
            Ok((self.known_plan(&turn, &entry, settings.objective, opening.as_ref())?, opening))
        });
        match start {
            Ok((known_plan, opening)) => {
                self.pool.submit(Job { turn, file: file.to_owned(), entry, settings, opening, known_plan });
                self.proceed()
            }
            Err(error) => self.refuse(turn, file, Some(entry.number), error),
        }
    }

    fn settings(&mut self, puzzle: &'static str) -> std::result::Result<Settings, SourceError> {
        if !self.settings.contains_key(puzzle) {
            let settings = self.args.search.settings(&self.config, &self.pool.solver.registry, puzzle)?;
            self.settings.insert(puzzle, settings);
        }
        Ok(self.settings[puzzle].clone())
    }

    /// A plan that fails is an error. A level that an earlier run left without one starts afresh.
    fn known_plan(
        &self,
        turn: &Turn,
        entry: &Entry,
        objective: Objective,
        opening: Option<&Opening>,
    ) -> std::result::Result<Option<String>, SourceError> {
        let Some(known) = &self.known else { return Ok(None) };
        let has_none = known.attempts(entry).unwrap_or_default().iter().all(|attempt| attempt.plan.is_err());
        if has_none {
            let warning = known.source().error(format!("no plan for level {} to start from", entry.number));
            turn.record(Record::Warning(warning.to_string()));
            return Ok(None);
        }
        let plan = inputs::best_plan(known, entry, objective)?;
        let Some(opening) = opening else { return Ok(Some(plan)) };
        let differs = || known.source().error("it does not begin with the moves of --after");
        Ok(Some(opening.rest_of(&plan).ok_or_else(differs)?.to_owned()))
    }

    fn refuse(
        &mut self,
        turn: Turn,
        file: &str,
        level: Option<usize>,
        error: SourceError,
    ) -> ControlFlow<()> {
        turn.record(Record::Error { file: file.to_owned(), level, error });
        drop(turn);
        self.proceed()
    }

    /// Waits until the next level may begin, if one should.
    fn proceed(&mut self) -> ControlFlow<()> {
        while !(self.pool.solver.cancel.is_cancelled() || self.output.is_unread()) {
            if !self.output.is_behind(self.pool.size) {
                return ControlFlow::Continue(());
            }
            self.pool.release();
            std::thread::sleep(PAUSE);
        }
        ControlFlow::Break(())
    }
}
