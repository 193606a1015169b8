//! `anystar audit`: each of the chosen `heuristics` on each level, and a `report` of what was found.

mod heuristics;
mod report;

use std::path::PathBuf;

use super::flags::{LimitFlags, SearchFlags};
use super::inputs::{self, Chosen, ReadFlags, Selection};
use super::{Exit, Result, picks, signals, terminal};
use crate::audit::{Audit, Scope, USUAL_STATES};
use crate::formats::{Entry, PlanFile};
use crate::search::{Objective, Setup};
use crate::source::Source;
use crate::{Registry, Solver};
use heuristics::Heuristic;
use report::{Format, Place, Report};

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 no violation found, 1 a violation, 2 bad input, 3 a limit came first."
)]
pub(super) struct Args {
    /// Level files, folders of them, or - for standard input; add :1-10 to choose levels of one
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Levels by position in the file, from 1: N, A-B or A,B [default: all]
    #[arg(long, value_name = "N")]
    level: Option<Selection>,
    /// Examine the states along a known plan (a string or a file), not the whole state space
    #[arg(long, value_name = "PLAN")]
    along: Option<String>,
    /// Take a sample where there are more states than this
    #[arg(long, value_name = "N", default_value_t = USUAL_STATES)]
    states: usize,
    /// The number of searches that make a sample [default: 200, or 0 with --along]
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    parts: PartFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

// These are the flags of `solve`, except that they take several heuristics.
#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
struct PartFlags {
    /// A TOML file, or a preset that `anystar list presets` shows [default: auto]
    #[arg(short, long, value_name = "FILE|PRESET")]
    config: Option<PathBuf>,
    /// Override one key of the configuration; the value is TOML, or a bare word
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// The strategy whose parts are audited
    #[arg(short, long, value_name = "NAME[,NAME...]")]
    strategy: Option<String>,
    /// Heuristics, .rhai scripts, or folders of scripts; each is audited alone [default: the configuration's]
    #[arg(long, value_name = "NAME[,NAME...]")]
    heuristic: Vec<String>,
    /// What the cost counts. Sokoban: cost, moves, pushes, moves-pushes, pushes-moves. Rush Hour: moves, steps. Tiles: cost, moves [default: cost]
    #[arg(long, value_name = "NAME")]
    objective: Option<String>,
}

struct Auditor<'a> {
    args: &'a Args,
    solver: Solver,
    heuristics: Vec<Heuristic>,
    /// The plan of `--along`.
    known: Option<PlanFile>,
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    // The shell turns `--heuristic *.rhai` into one value and further files.
    let (scripts, files): (Vec<_>, Vec<_>) =
        args.files.iter().cloned().partition(|it| heuristics::is_script(it));
    if files.is_empty() {
        return Err("name a file of levels to audit the scripts on".into());
    }
    let heuristics = heuristics::chosen(&args.parts, &scripts)?;
    let mut report = Report::new(args.format, heuristics.iter().map(|heuristic| heuristic.name.clone()));
    let mut solver = Solver::with_registry(registry.clone());
    solver.cancel = signals::cancel_on_signal();
    let known = args.along.as_deref().map(inputs::open_plan).transpose()?;
    let mut auditor = Auditor { args, solver, heuristics, known };
    'files: for pick in picks::read(&files, args.level.as_ref())? {
        let source = match args.read.open(&pick.file) {
            Ok(source) => source,
            Err(error) => {
                report.error(Place { file: &pick.file.to_string_lossy(), level: None }, None, &error)?;
                continue;
            }
        };
        for Chosen { number, entry, .. } in pick.levels(&source, registry) {
            match entry {
                Ok(entry) => auditor.audit_level(&source, &entry, &mut report)?,
                Err(error) => {
                    report.error(Place { file: source.name(), level: Some(number) }, None, &error)?;
                }
            }
            if report.is_cut_short {
                break 'files;
            }
        }
    }
    report.finish()
}

impl Auditor<'_> {
    /// A heuristic that fails is reported, and the others go on.
    fn audit_level(&mut self, source: &Source, entry: &Entry, report: &mut Report) -> Result<()> {
        entry.warnings.iter().for_each(terminal::warning);
        let place = Place { file: source.name(), level: Some(entry.number) };
        for heuristic in 0..self.heuristics.len() {
            if self.solver.cancel.is_cancelled() || report.is_closed {
                report.is_cut_short = true;
                break;
            }
            let mut show =
                |objective, audit: &Audit| report.audit(place, heuristic, objective, &entry.level, audit);
            if let Err(error) = self.audit(heuristic, entry, &mut show) {
                report.error(place, Some(heuristic), &error)?;
            }
        }
        Ok(())
    }

    /// Shows an audit for each set of parts that the configuration's strategies have.
    fn audit(
        &mut self,
        heuristic: usize,
        entry: &Entry,
        show: &mut dyn FnMut(Objective, &Audit) -> Result<()>,
    ) -> Result<()> {
        let Self { args, solver, heuristics, known } = self;
        let flags = SearchFlags { limits: args.limits.clone(), ..SearchFlags::default() };
        let config = &heuristics[heuristic].config;
        let mut settings = flags.settings(config, &solver.registry, entry.level.puzzle_name())?;
        // Estimates are written in the first count of a pair.
        let objective = settings.objective.first();
        let plan = known.as_ref().map(|known| known.best_plan(entry, objective)).transpose()?;
        let mut scope = Scope::new(plan);
        (scope.states, scope.samples) = (args.states, args.samples.unwrap_or(scope.samples));
        settings.setups.dedup_by_key(|setup| Setup { strategy: "auto".into(), ..setup.clone() });
        for setup in settings.setups {
            (solver.setup, solver.limits) = (setup, settings.limits.clone());
            show(objective, &solver.audit(&entry.level, objective, &scope)?)?;
        }
        Ok(())
    }
}

/// One violation settles the matter, whatever stays open on other levels.
fn worse(a: Exit, b: Exit) -> Exit {
    std::cmp::max_by_key(a, b, |&exit| (exit == Exit::BadInput, exit == Exit::Refuted, exit))
}
