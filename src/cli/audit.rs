//! `anystar audit`.

use std::path::PathBuf;

use super::flags::SearchFlags;
use super::inputs::{self, ReadFlags, Selection};
use super::{Exit, Result, signals, terminal};
use crate::audit::{Scope, USUAL_STATES};
use crate::formats::Entry;
use crate::search::Setup;
use crate::source::{Source, harmless};
use crate::{Registry, Solver};

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 no violation found, 1 a violation, 2 bad input, 3 a limit came first."
)]
pub(super) struct Args {
    /// Level files, folders of them, or - for standard input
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
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    search: SearchFlags,
}

pub(super) fn run(args: &Args, registry: Registry) -> Result {
    let (config, selection) = (args.search.config()?, args.level.clone().unwrap_or_default());
    let (mut solver, mut exit) = (Solver::default(), Exit::Success);
    (solver.registry, solver.cancel) = (registry, signals::cancel_on_signal());
    let known = args.along.as_deref().map(inputs::open_plan).transpose()?;
    let audit_level = |solver: &mut Solver, source: &Source, entry: Entry| -> Result {
        entry.warnings.iter().for_each(terminal::warning);
        let mut settings = args.search.settings(&config, &solver.registry, entry.level.puzzle_name())?;
        // Estimates are written in the first count of a pair.
        settings.objective = settings.objective.first();
        let plan = known.as_ref().map(|known| known.best_plan(&entry, settings.objective)).transpose()?;
        let (mut scope, mut exit) = (Scope::new(plan), Exit::Success);
        (scope.states, scope.samples) = (args.states, args.samples.unwrap_or(scope.samples));
        settings.setups.dedup_by_key(|setup| Setup { strategy: "auto".into(), ..setup.clone() });
        for setup in settings.setups {
            (solver.setup, solver.limits) = (setup, settings.limits.clone());
            let audit = solver.audit(&entry.level, settings.objective, &scope)?;
            let heading = format!(
                "{}, level {}, objective {}",
                harmless(source.name()),
                entry.number,
                settings.objective
            );
            if !terminal::print(&audit.describe(&heading, &entry.level))? {
                solver.cancel.cancel();
            }
            let is_refuted = audit.findings.iter().any(|finding| finding.is_violation);
            exit = worse(
                exit,
                if is_refuted {
                    Exit::Refuted
                } else if audit.is_complete {
                    Exit::Success
                } else {
                    Exit::Undecided
                },
            );
        }
        Ok(exit)
    };
    let mut note = |ended: Result| {
        let ended = ended.inspect_err(|error| terminal::error(error));
        exit = worse(exit, ended.unwrap_or(Exit::BadInput));
    };
    for path in inputs::files(&args.files)? {
        let source = match args.read.open(&path) {
            Ok(source) => source,
            Err(error) => {
                note(Err(error.into()));
                continue;
            }
        };
        for (_, entry) in selection.levels(solver.registry.levels(&source)) {
            if solver.cancel.is_cancelled() {
                note(Ok(Exit::Undecided));
                return Ok(exit);
            }
            note(entry.map_err(Into::into).and_then(|entry| audit_level(&mut solver, &source, entry)));
        }
    }
    Ok(exit)
}

/// One violation settles the matter, whatever stays open on other levels.
fn worse(a: Exit, b: Exit) -> Exit {
    std::cmp::max_by_key(a, b, |&exit| (exit == Exit::BadInput, exit == Exit::Refuted, exit))
}
