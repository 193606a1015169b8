//! `anystar replay`: a plan played in the terminal, printed frame by frame, or written as a page.
//!
//! `playback` is where in a plan we are, and `screen` owns the terminal and its keys.

mod playback;
mod screen;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::inputs::{self, ReadFlags};
use super::{Exit, Result, files, terminal};
use crate::Registry;
use crate::formats::{Attempt, Level};
use crate::report::page::title_of;
use crate::report::{Replay, Take};
use crate::search::{Objective, PlanError};
use crate::source::harmless;
use playback::Playback;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A level file, or - for standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// The moves, or a file in any output format [default: the plans saved in FILE]
    #[arg(value_name = "PLAN")]
    plan: Option<String>,
    /// The level by its position in the file, from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    level: usize,
    /// What the running cost counts: cost, moves, pushes, steps, or the first of moves-pushes or pushes-moves
    #[arg(long, value_name = "NAME", default_value = "cost")]
    objective: String,
    /// Write the player as one HTML page that works offline; - for standard output
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    let source = args.read.open(&args.file)?;
    let entry = registry.levels(&source).get(args.level)?;
    entry.warnings.iter().for_each(terminal::warning);
    let objective = objective(registry, &entry.level, &args.objective)?;
    let attempts = match &args.plan {
        Some(plan) => inputs::open_plan(plan)?
            .for_one_level(registry.levels(&source).nth(1).is_none())
            .attempts(&entry)?,
        None => entry.plans.iter().cloned().map(Attempt::from).collect(),
    };
    let (takes, faults) = takes(&entry.level, objective, attempts);
    faults.iter().for_each(terminal::error);
    if takes.is_empty() {
        return Err(source
            .error(format!("level {} has no saved plan; give one as PLAN", entry.number))
            .into());
    } else if faults.len() == takes.len() {
        return Ok(Exit::Refuted);
    }
    let replay = Replay::new(title_of(registry, &source, &entry), entry.level, objective, takes);
    match &args.html {
        Some(path) => write_page(args, path, &replay.html())?,
        None if io::stdout().is_terminal() => screen::play(&replay)?,
        None => print_frames(&replay)?,
    }
    Ok(if faults.is_empty() { Exit::Success } else { Exit::Refuted })
}

fn objective(registry: &Registry, level: &Level, name: &str) -> Result<Objective> {
    let known = registry.objectives(level.puzzle_name());
    known.iter().copied().find(|objective| objective.name() == name).ok_or_else(|| {
        let names: Vec<_> = known.iter().map(|objective| objective.name()).collect();
        format!("{} has no objective `{name}`; choose from {}", level.puzzle_name(), names.join(", ")).into()
    })
}

/// A take for each attempt, and what is wrong with those whose moves are illegal.
fn takes(level: &Level, objective: Objective, attempts: Vec<Attempt>) -> (Vec<Take>, Vec<String>) {
    let mut faults = Vec::new();
    let take = |Attempt { name, plan, .. }| {
        let name = harmless(name.as_deref().unwrap_or("Plan")).into_owned();
        let (plan, verdict) = match plan.map(|text| level.read_plan(&text)) {
            Ok(Ok(plan)) => {
                let verdict = level
                    .replay(&plan)
                    .map(|tally| format!("solved, {} {}", objective.first(), tally.amount(objective)));
                (Some(plan), verdict.unwrap_or_else(|unfinished: PlanError| unfinished.to_string()))
            }
            Ok(Err(illegal)) => {
                faults.push(format!("{name}: {illegal}"));
                (None, illegal.to_string())
            }
            Err(verdict) => (None, verdict),
        };
        Take { name, plan, verdict: harmless(&verdict).into_owned() }
    };
    (attempts.into_iter().map(take).collect(), faults)
}

fn write_page(args: &Args, path: &Path, html: &str) -> Result<()> {
    if path == Path::new("-") {
        terminal::print(html)?;
        return Ok(());
    }
    let inputs = [Some(args.file.as_path()), args.plan.as_deref().map(Path::new)];
    let is_input =
        |own: PathBuf| inputs.iter().flatten().any(|input| input.canonicalize().is_ok_and(|it| it == own));
    if path.canonicalize().is_ok_and(is_input) {
        return Err(format!("--html would overwrite the input {}", path.display()).into());
    }
    super::inputs::spare_map(path)?;
    Ok(files::write(path, html).map_err(|error| files::complaint(path, &error))?)
}

fn print_frames(replay: &Replay) -> io::Result<()> {
    for take in &replay.takes {
        let mut is_read = terminal::print(&format!("{}: {}\n\n", take.name, take.verdict))?;
        let Some(plan) = &take.plan else { continue };
        let mut playback = Playback::new(&replay.level, plan, replay.objective);
        for step in 0..=playback.length() {
            if !is_read {
                return Ok(());
            }
            playback.seek(step);
            is_read =
                terminal::print(&format!("{playback}\n{}\n\n", playback.level().draw("", 0).join("\n")))?;
        }
    }
    Ok(())
}
