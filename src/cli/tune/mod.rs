//! `anystar tune`: iterated racing, after Birattari's F-Race and its successor irace.
//!
//! The levels are `split`, and some are held out. A `tuner` takes batches of `candidates`, which are those of the
//! flags or are drawn from the registry by `mutation`, and runs a `race` between each batch and the best so far. It
//! may then build a `portfolio` of them. All runs go through `trials`, which keeps the clock and the `archive`. The
//! `report` holds the winner against the starting configuration, on the levels that were held out.

mod archive;
mod candidates;
mod mutation;
mod option_values;
mod portfolio;
mod race;
mod report;
mod split;
mod trials;
mod tuner;

use std::path::PathBuf;
use std::time::Duration;

use super::compare::Experiment;
use super::compare::outputs::Contents;
use super::compare::plan::Plan;
use super::compare::variants::Variant;
use super::files::is_stream;
use super::{Exit, Result, signals, terminal};
use crate::Registry;
use crate::compare::measure::Measure;
use crate::config::units;
use crate::search::Limits;
use archive::Archive;
use candidates::Candidates;
use report::Report;
use trials::Trials;
use tuner::Tuner;

/// The time of a run, unless the user sets one. The minute of `solve` would leave room for only a few runs.
const USUAL_TIME: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
#[command(
    after_help = "With --vary or --ablate, the candidates are the combinations that `compare` would run. Without, they \
        are drawn from the registry, and what -s, --heuristic and --set choose stays as it is.\n\n\
        Exit status: 0 there is a winner, 1 two runs contradict each other, 2 bad input, 3 interrupted or no winner.",
    mut_arg("time", |time| time.help("For each run: 500ms, 1.5s, 2m, bare seconds, or none [default: 1s]")),
)]
pub(super) struct Args {
    /// Level files, folders of them, or - for standard input; add :1-10 to choose levels of one
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The time for the whole tuning: 90s, 10m, 2h
    #[arg(long, value_name = "TIME", default_value = "5m", value_parser = budget)]
    budget: Duration,
    /// What to minimise
    #[arg(long, value_enum, value_name = "MEASURE", default_value_t)]
    by: Measure,
    /// Also build a portfolio of the candidates, which wins if it beats the best of them
    #[arg(long)]
    portfolio: bool,
    #[command(flatten)]
    experiment: Experiment,
}

fn budget(text: &str) -> std::result::Result<Duration, &'static str> {
    units::time(text).ok().flatten().ok_or("expected a time above 0, such as 90s, 10m or 2h")
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    let experiment = &args.experiment;
    let mut plan = experiment.plan(&args.files, None, registry)?;
    let mut listed = std::mem::take(&mut plan.variants);
    let mut start = plan.unvaried(&experiment.limits).unwrap_or_else(|| listed[0].clone());
    "start".clone_into(&mut start.name);
    refuse_several_objectives(&listed)?;
    // The winner's objective may have come from a list of one value.
    if start.objectives().ne(listed[0].objectives()) {
        start = Variant { name: start.name, ..listed[0].clone() };
    }
    let mut all: Vec<_> = listed.iter_mut().chain([&mut start]).collect();
    settle_limits(&mut all, args, &plan);

    let seed = start.settings().next().map_or(0, |(_, settings)| settings.limits.seed);
    let cancel = signals::cancel_on_signal();
    let archive = Archive::open(args, &plan, &listed.iter().chain([&start]).collect::<Vec<_>>())?;
    let candidates = Candidates::new(args, registry, listed, seed);
    let mut trials = Trials::new(args, plan, archive, cancel);
    let start = trials.add(start).0;
    let outcome = Tuner::new(&mut trials, start, seed).tune(candidates, args.portfolio)?;

    let report = Report::new(&trials, &outcome);
    let (held_out, best) = (report.held_out_runs(), || report.best_toml());
    let contents = Contents { runs: trials.archive(), report: &held_out, best: &best };
    let mut failures = experiment.outputs.write(&contents, |path| !is_stream(path));
    let shown = terminal::print(&report.text(terminal::paint()));
    failures.extend(experiment.outputs.write(&contents, is_stream));
    if !failures.is_empty() {
        return Err(failures.join("\n").into());
    }
    let contradictions = trials.archive().contradictions();
    if let Some((_, sentence)) = contradictions.first() {
        terminal::warning(format!("CONTRADICTION: {sentence}"));
    }
    let is_interrupted = trials.is_interrupted();
    if is_interrupted {
        terminal::warning("the tuning was interrupted; the same command resumes");
    } else {
        trials.close();
    }
    shown?;
    Ok(match (contradictions.is_empty(), is_interrupted || outcome.winner.is_none()) {
        (false, _) => Exit::Refuted,
        (true, true) => Exit::Undecided,
        (true, false) => Exit::Success,
    })
}

fn refuse_several_objectives(variants: &[Variant]) -> Result<()> {
    let all: Vec<_> = variants.iter().flat_map(Variant::objectives).collect();
    let differs = |(puzzle, objective): &(&str, _)| {
        all.iter().find(|(first, _)| first == puzzle).is_some_and(|(_, usual)| usual != objective)
    };
    if all.iter().any(differs) {
        return Err(
            "costs under different objectives cannot be raced; tune for one objective at a time".into()
        );
    }
    Ok(())
}

/// Writes the time and the threads of a run into the settings, so that the winner's file runs as it was scored.
fn settle_limits(variants: &mut [&mut Variant], args: &Args, plan: &Plan<'_>) {
    let mut flagged = Limits { time: Some(Duration::ZERO), ..Limits::default() };
    args.experiment.limits.apply(&mut flagged);
    let mut times = variants.iter().flat_map(|it| it.settings()).map(|(_, settings)| settings.limits.time);
    let is_time_open =
        flagged.time == Some(Duration::ZERO) && times.all(|time| time == Limits::default().time);
    drop(times);
    for (_, settings) in variants.iter_mut().flat_map(|variant| variant.settings_mut()) {
        settings.limits.threads.get_or_insert(plan.threads());
        if is_time_open {
            settings.limits.time = Some(USUAL_TIME);
        }
    }
}
