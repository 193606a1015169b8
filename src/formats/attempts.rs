//! Plans from a file: any of the output formats, or just the moves.

use serde::Deserialize;

use super::notes::{content, is_plan};
use super::rows::is_remark;
use super::sok_writer::board;
use super::{Entry, recognise};
use crate::source::{Source, SourceError};

/// What one strategy made of a level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// The strategy or the heading, if the file gives one.
    pub name: Option<String>,
    /// The moves as written (see [`Level::read_plan`](super::Level::read_plan)), or the verdict if there are none.
    pub plan: Result<String, String>,
}

impl Attempt {
    fn named(name: &str, plan: Result<&str, &str>) -> Self {
        Self { name: Some(name.to_owned()), plan: plan.map(str::to_owned).map_err(str::to_owned) }
    }
}

/// The attempts at `entry` that `source` records: at least one.
///
/// # Errors
/// The file is broken, or is about other levels only.
pub fn plans(source: &Source, entry: &Entry) -> Result<Vec<Attempt>, SourceError> {
    let text = source.text().trim_start();
    let attempts = if text.starts_with('{') {
        json_lines(source, entry)?
    } else if text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', ']'])) {
        ares_json(source)?
    } else if text.lines().any(is_ares_figures) {
        ares(text)
    } else if let Some(drafts) = recognise(source) {
        let wanted = board(&entry.level);
        let same = drafts.filter_map(|read| read().ok()).filter(|saved| board(&saved.level) == wanted);
        same.flat_map(|saved| saved.plans).map(|plan| Attempt::named(&plan.name, Ok(&plan.moves))).collect()
    } else {
        vec![bare(text)]
    };
    if attempts.is_empty() {
        return Err(source.error(format!("there is no plan for level {} in it", entry.number)));
    }
    Ok(attempts)
}

/// Just the moves, perhaps under a heading.
fn bare(text: &str) -> Attempt {
    let lines = || text.lines().map(content).filter(|line| !is_remark(line));
    let heading =
        lines().next().filter(|first| first.to_ascii_lowercase().starts_with("sol") && !is_plan(first));
    let inline = heading.and_then(|heading| heading.rsplit_once(':')).map(|(_, moves)| moves.trim());
    let moves = inline.filter(|moves| is_plan(moves)).into_iter().chain(lines().skip(heading.iter().count()));
    Attempt { name: None, plan: Ok(moves.collect::<Vec<_>>().join("\n")) }
}

/// As much as can be assumed of an event that we do not know.
#[derive(Deserialize)]
struct Kind {
    event: String,
}

#[derive(Deserialize)]
struct Event {
    #[serde(rename = "event")]
    kind: String,
    file: Option<String>,
    level: Option<usize>,
    strategy: Option<String>,
    plan: Option<String>,
    status: Option<String>,
    stopped: Option<String>,
    message: Option<String>,
}

fn json_lines(source: &Source, entry: &Entry) -> Result<Vec<Attempt>, SourceError> {
    let mut by_file = Vec::<(Option<String>, Vec<Attempt>)>::new();
    // The best plan so far of a search that has not ended, which is all that a killed run leaves.
    let mut is_running = false;
    for line in source.text().split_inclusive('\n').filter(|line| !line.trim().is_empty()) {
        let event = match serde_json::from_str::<Kind>(line) {
            Ok(Kind { event }) if !["solution", "result", "error"].contains(&event.as_str()) => continue,
            Ok(_) => serde_json::from_str::<Event>(line).map_err(|error| json_error(source, line, &error))?,
            Err(error) if error.is_eof() && !line.ends_with('\n') && !by_file.is_empty() => break,
            Err(error) => return Err(json_error(source, line, &error)),
        };
        if event.level.is_some_and(|level| level != entry.number) {
            continue;
        }
        if by_file.last().is_none_or(|(file, _)| *file != event.file) {
            by_file.push((event.file.clone(), Vec::new()));
            is_running = false;
        }
        if let Some((_, attempts)) = by_file.last_mut() {
            attempts.truncate(attempts.len() - usize::from(is_running));
            is_running = event.kind == "solution";
            let verdict = verdict(&event);
            attempts.push(Attempt { name: event.strategy, plan: event.plan.ok_or(verdict) });
        }
    }
    Ok(choose(by_file.into_iter().map(|(_, attempts)| attempts).collect(), entry))
}

fn verdict(event: &Event) -> String {
    let words = match (event.status.as_deref(), event.stopped.as_deref()) {
        (Some("unsolvable"), _) => "unsolvable",
        (_, Some("time")) => "no plan within the time limit",
        (_, Some("memory")) => "no plan within the memory limit",
        (_, Some("nodes")) => "no plan within the node limit",
        (_, Some("interrupt")) => "interrupted before a plan was found",
        _ => event.message.as_deref().unwrap_or("no plan found"),
    };
    words.to_owned()
}

/// Of the runs on several files, the first with a plan that solves this level, or else the first.
fn choose(mut runs: Vec<Vec<Attempt>>, entry: &Entry) -> Vec<Attempt> {
    let solves =
        |plan: &String| entry.level.read_plan(plan).and_then(|plan| entry.level.replay(&plan)).is_ok();
    let fits = runs
        .iter()
        .position(|run| runs.len() > 1 && run.iter().flat_map(|attempt| &attempt.plan).any(solves));
    if runs.is_empty() { Vec::new() } else { runs.swap_remove(fits.unwrap_or(0)) }
}

fn ares_json(source: &Source) -> Result<Vec<Attempt>, SourceError> {
    #[derive(Deserialize)]
    struct Run {
        strategy_name: String,
        solution: String,
        has_solution: bool,
    }
    let runs: Vec<Run> =
        serde_json::from_str(source.text()).map_err(|error| json_error(source, source.text(), &error))?;
    let attempt = |run: &Run| {
        Attempt::named(
            &run.strategy_name,
            if run.has_solution { Ok(&run.solution) } else { Err(&run.solution) },
        )
    };
    Ok(runs.iter().map(attempt).collect())
}

fn json_error(source: &Source, json: &str, error: &serde_json::Error) -> SourceError {
    let line = json.lines().nth(error.line().saturating_sub(1)).unwrap_or(json);
    let cause = error.to_string();
    let cause = format!("bad JSON: {}", cause.split(" at line ").next().unwrap_or(&cause));
    source.error_in(line.get(error.column().saturating_sub(1)..).unwrap_or(line), cause)
}

fn is_ares_figures(line: &str) -> bool {
    line.trim_start().starts_with("Steps:") && line.contains("Weight:")
}

/// Three lines for each strategy: its name, its figures, and its plan or verdict.
fn ares(text: &str) -> Vec<Attempt> {
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let attempt = |figures: usize| {
        let last = lines.get(figures + 1).copied().unwrap_or_default();
        Attempt::named(
            lines[figures - 1],
            if last.is_empty() || is_plan(last) { Ok(last) } else { Err(last) },
        )
    };
    (1..lines.len()).filter(|&index| is_ares_figures(lines[index])).map(attempt).collect()
}
