//! `anystar solve`.
//!
//! A [`Session`] goes through files, levels and strategies, and tells the `output` what happens. That
//! prints it, and has the `saver` keep the file of `-o` current; `targets` says which file that is.

mod output;
mod saver;
mod targets;

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::flags::SearchFlags;
use super::inputs::{self, Selection};
use super::{Exit, Result, signals, terminal};
use crate::config::{Config, Settings, show};
use crate::formats::{Entry, PlanFile};
use crate::report::{Format, Record};
use crate::search::{Objective, Puzzle};
use crate::sokoban::Sokoban;
use crate::source::SourceError;
use crate::{Event, Registry, Solver};
use output::Output;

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
    search: SearchFlags,
}

pub(super) fn run(args: &Args, registry: Registry) -> Result {
    if args.show_config {
        return show_config(args, &registry);
    }
    let output = Output::new(args.format);
    let late = output.clone();
    let mut solver = Solver::with_registry(registry);
    solver.cancel = signals::cancel_or_else(move || late.exit_unless_searching());
    let (config, files) = (args.search.config()?, inputs::files(&args.files)?);
    let known = args.from.as_deref().map(inputs::open_plan).transpose()?;
    let mut targets = targets::choose(args, &files, &config)?.into_iter();
    let mut session = Session { args, config, known, solver, output, settings: HashMap::new() };
    for file in &files {
        if let Some(target) = targets.next() {
            session.output.save_to(target);
        }
        if session.file(file).is_break() {
            break;
        }
    }
    Ok(session.output.finish())
}

/// Names are resolved for the puzzle of the first level, or without one for the first that knows them.
fn show_config(args: &Args, registry: &Registry) -> Result {
    let config = args.search.config()?;
    let puzzle = if let Some(file) = inputs::files(&args.files)?.first() {
        let (source, selection) = (inputs::open(file)?, args.level.clone().unwrap_or_default());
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
    solver: Solver,
    output: Output,
}

impl Session<'_> {
    fn file(&mut self, path: &Path) -> ControlFlow<()> {
        let source = match inputs::open(path) {
            Ok(source) => source,
            Err(error) => return self.refuse(&path.to_string_lossy(), None, &error),
        };
        for (number, entry) in self.args.level.clone().unwrap_or_default().levels(&source) {
            match entry {
                Ok(entry) => self.level(source.name(), &Arc::new(entry))?,
                Err(error) => self.refuse(source.name(), Some(number), &error)?,
            }
        }
        ControlFlow::Continue(())
    }

    fn level(&mut self, file: &str, entry: &Arc<Entry>) -> ControlFlow<()> {
        entry.warnings.iter().for_each(terminal::warning);
        let settings = match self.settings(entry.level.puzzle_name()) {
            Ok(settings) => settings,
            Err(error) => {
                self.refuse(file, Some(entry.number), &error)?;
                // What suits no puzzle would be refused again on every level.
                let may_suit_others = fitting_puzzle(&self.config, &self.solver.registry).is_some();
                return if may_suit_others { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
            }
        };
        let known_plan = match self.known_plan(entry, settings.objective) {
            Ok(plan) => plan,
            Err(error) => return self.refuse(file, Some(entry.number), &error),
        };
        let (output, cancel) = (&self.output, self.solver.cancel.clone());
        output.record(Record::Level { file: file.to_owned(), entry: entry.clone() });
        self.solver.limits = settings.limits;
        for setup in settings.setups {
            output.record(Record::Search { strategy: setup.strategy.name.clone() });
            (self.solver.setup, self.solver.known_plan) = (setup, known_plan.clone());
            let outcome = self.solver.solve_level(&entry.level, settings.objective, |event| {
                output.record(match event {
                    Event::Solution(solution) => Record::Solution(solution.clone()),
                    Event::Snapshot(snapshot) => Record::Snapshot(snapshot.clone()),
                });
                if output.is_unread() {
                    cancel.cancel();
                }
            });
            output.record(Record::Outcome(Box::new(outcome)));
            if self.proceed().is_break() {
                break;
            }
        }
        output.record(Record::LevelEnd);
        self.proceed()
    }

    fn settings(&mut self, puzzle: &'static str) -> std::result::Result<Settings, SourceError> {
        if !self.settings.contains_key(puzzle) {
            let settings = self.args.search.settings(&self.config, &self.solver.registry, puzzle)?;
            self.settings.insert(puzzle, settings);
        }
        Ok(self.settings[puzzle].clone())
    }

    /// A plan that fails is an error. A level that an earlier run left without one starts afresh.
    fn known_plan(
        &self,
        entry: &Entry,
        objective: Objective,
    ) -> std::result::Result<Option<String>, SourceError> {
        let Some(known) = &self.known else { return Ok(None) };
        let has_none = known.attempts(entry).unwrap_or_default().iter().all(|attempt| attempt.plan.is_err());
        if has_none {
            terminal::warning(
                known.source().error(format!("no plan for level {} to start from", entry.number)),
            );
            return Ok(None);
        }
        inputs::best_plan(known, entry, objective).map(Some)
    }

    fn refuse(&self, file: &str, level: Option<usize>, error: &SourceError) -> ControlFlow<()> {
        terminal::error(error);
        self.output.record(Record::Error { file: file.to_owned(), level, message: error.headline() });
        self.proceed()
    }

    fn proceed(&self) -> ControlFlow<()> {
        let is_over = self.solver.cancel.is_cancelled() || self.output.is_unread();
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
