//! Plans from a file: any of the output formats, or just the moves.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::notes::{content, is_plan};
use super::rows::is_remark;
use super::sok_writer::board;
use super::spelled_plans::is_spelled;
use super::{Entry, SavedPlan, recognise};
use crate::search::Objective;
use crate::source::{Source, SourceError};

/// What one strategy made of a level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// The strategy or the heading, if the file gives one.
    pub name: Option<String>,
    /// The moves as written (see [`Level::read_plan`](super::Level::read_plan)), or the verdict if there are none.
    pub plan: Result<String, String>,
    /// Whether it is a saved game, which may stop anywhere and is never owed a plan.
    pub(crate) is_saved_game: bool,
}

impl From<SavedPlan> for Attempt {
    fn from(saved: SavedPlan) -> Self {
        let is_saved_game = saved.is_reversed() || !saved.is_solution();
        let plan = if saved.is_reversed() {
            Err("it is played in reverse mode".to_owned())
        } else {
            Ok(saved.moves)
        };
        Self { name: Some(saved.name), plan, is_saved_game }
    }
}

impl Attempt {
    fn new(name: Option<String>, plan: Result<String, String>) -> Self {
        Self { name, plan, is_saved_game: false }
    }

    fn named(name: &str, plan: Result<&str, &str>) -> Self {
        Self::new(Some(name.to_owned()), plan.map(str::to_owned).map_err(str::to_owned))
    }
}

/// A file of plans, read once and then asked about any number of levels.
#[derive(Clone, Debug)]
pub struct PlanFile {
    source: Source,
    index: Index,
}

/// How a format says which level a plan is for.
#[derive(Clone, Debug)]
enum Index {
    /// It does not.
    Unsaid(Vec<Attempt>),
    /// It does not, but has a list of attempts for each level that was run.
    Unnumbered(Vec<Vec<Attempt>>),
    /// By position. A run over several files has a list of attempts for each.
    Number(BTreeMap<usize, Vec<Vec<Attempt>>>),
    Board(BTreeMap<Vec<String>, Vec<Attempt>>),
}

impl PlanFile {
    /// Recognises the format, and reads it.
    ///
    /// # Errors
    /// It is JSON, and broken.
    pub fn new(source: Source) -> Result<Self, SourceError> {
        let text = source.text().trim_start();
        let index = if text.starts_with('{') {
            json_lines(&source)?
        } else if text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', ']'])) {
            by_level(ares_json(&source)?)
        } else if text.lines().any(is_ares_figures) {
            by_level(ares(text))
        } else if let Some(index) = report(text) {
            index
        } else if is_spelled(text) {
            Index::Unsaid(vec![bare(text)])
        } else if let Some(drafts) = recognise(&source) {
            let mut boards = BTreeMap::<_, Vec<_>>::new();
            for saved in drafts.filter_map(|draft| (draft.read)().ok()) {
                boards
                    .entry(board(&saved.level))
                    .or_default()
                    .extend(saved.plans.into_iter().map(Attempt::from));
            }
            Index::Board(boards)
        } else if text.lines().any(|line| line.trim_start().starts_with('{')) {
            return Err(source.error_in(text, "bad JSON: this text stands above it"));
        } else {
            Index::Unsaid(vec![bare(text)])
        };
        Ok(Self { source, index })
    }

    /// If the file of levels has only `one`, then every attempt is meant for that, also where a strategy comes twice.
    #[cfg(feature = "cli")]
    pub(crate) fn for_one_level(self, one: bool) -> Self {
        match self.index {
            Index::Unnumbered(runs) if one => Self { index: Index::Unsaid(runs.concat()), ..self },
            _ => self,
        }
    }

    /// The text that it was read from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The attempts at `entry`: at least one.
    ///
    /// # Errors
    /// The file is about other levels only.
    pub fn attempts(&self, entry: &Entry) -> Result<Vec<Attempt>, SourceError> {
        let attempts = match &self.index {
            Index::Unsaid(attempts) => Some(attempts.clone()),
            Index::Unnumbered(runs) => Some(those_for(runs, entry)),
            Index::Number(runs) => runs.get(&entry.number).and_then(|runs| choose(runs, entry)).cloned(),
            // What looked like a board can only be moves, since no SOK file holds a level of that puzzle.
            Index::Board(_) if entry.level.is_other() => return Ok(vec![bare(self.source.text())]),
            Index::Board(boards) => boards.get(&board(&entry.level)).cloned(),
        };
        let none = || self.source.error(format!("there is no plan for level {} in it", entry.number));
        let mut attempts = attempts.filter(|attempts| !attempts.is_empty()).ok_or_else(none)?;
        // The `ares` format has plans and verdicts on the same line, and only the level can tell which is which.
        for Attempt { plan, .. } in attempts.iter_mut().filter(|_| entry.level.is_other()) {
            if let Some(moves) = plan.as_ref().err().filter(|text| entry.level.replay(text).is_ok()) {
                *plan = Ok(moves.clone());
            }
        }
        Ok(attempts)
    }

    /// The canonical form of the cheapest plan that solves `entry`.
    ///
    /// # Errors
    /// The file holds none. The error says what is wrong with its first attempt.
    pub fn best_plan(&self, entry: &Entry, objective: Objective) -> Result<String, SourceError> {
        let (source, level) = (&self.source, &entry.level);
        let replayed = |Attempt { plan, .. }| {
            let plan =
                plan.map_err(|verdict| source.error(format!("it holds no plan, but says: {verdict}")))?;
            let checked = level.read_plan(&plan).and_then(|plan| Ok((level.replay(&plan)?, plan)));
            checked
                .map(|(tally, plan)| (tally.search_cost(objective), plan))
                .map_err(|error| source.error(error))
        };
        let attempts = self.attempts(entry)?.into_iter().map(replayed);
        let best = attempts.min_by_key(|attempt| attempt.as_ref().map_or(u64::MAX, |&(cost, _)| cost));
        Ok(best.unwrap_or_else(|| Err(source.error("it holds no plan")))?.1)
    }
}

/// Whether a text is output in another format than SOK. The one for people has boards in it too.
#[cfg(feature = "cli")]
pub(super) fn is_other_output(text: &str) -> bool {
    text.starts_with("{\"") || report(text).is_some()
}

fn solves(run: &[Attempt], entry: &Entry) -> bool {
    // The `ares` format cannot tell the plan of another puzzle from a verdict.
    run.iter().any(|Attempt { plan: Ok(text) | Err(text), .. }| {
        entry.level.read_plan(text).and_then(|plan| entry.level.replay(&plan)).is_ok()
    })
}

/// Of the runs on several files, the first with a plan that solves this level, or else the first.
fn choose<'a>(runs: &'a [Vec<Attempt>], entry: &Entry) -> Option<&'a Vec<Attempt>> {
    runs.iter().find(|run| runs.len() == 1 || solves(run, entry)).or(runs.first())
}

/// The `ares` formats name no levels. The next one begins where a strategy comes again.
fn by_level(attempts: Vec<Attempt>) -> Index {
    let mut runs = Vec::<Vec<Attempt>>::new();
    for attempt in attempts {
        match runs.last_mut().filter(|run| run.iter().all(|earlier| earlier.name != attempt.name)) {
            Some(run) => run.push(attempt),
            None => runs.push(vec![attempt]),
        }
    }
    if runs.len() > 1 { Index::Unnumbered(runs) } else { Index::Unsaid(runs.concat()) }
}

/// The attempts of the runs that solve this level, or else those of the run at its position.
fn those_for(runs: &[Vec<Attempt>], entry: &Entry) -> Vec<Attempt> {
    let solving: Vec<_> = runs.iter().filter(|run| solves(run, entry)).flatten().cloned().collect();
    let at_position =
        || entry.number.checked_sub(1).and_then(|index| runs.get(index)).unwrap_or(&runs[0]).clone();
    if solving.is_empty() { at_position() } else { solving }
}

/// The text format: a heading for each level, and under it the fields of each search.
fn report(text: &str) -> Option<Index> {
    let level_in = |line: &str| {
        line.split(", level ")
            .skip(1)
            .find_map(|rest| rest.split(':').next()?.trim_end().parse::<usize>().ok())
    };
    let (mut levels, mut level) = (BTreeMap::<usize, Vec<Vec<Attempt>>>::new(), None);
    for line in text.lines() {
        let run = level.and_then(|level| levels.get_mut(&level)?.last_mut());
        match (line.split_once(':').map(|(label, value)| (label, value.trim())), run) {
            (Some(("Strategy", name)), Some(run)) => run.push(Attempt::named(name, Err("no plan found"))),
            (Some(("Result", verdict)), Some(run)) => run.last_mut()?.plan = Err(verdict.to_owned()),
            (Some(("Plan", moves)), Some(run)) => run.last_mut()?.plan = Ok(moves.to_owned()),
            (Some(("Stopped", reason)), Some(run)) => {
                if let Err(verdict) = &mut run.last_mut()?.plan {
                    verdict.extend([", stopped ", reason]);
                }
            }
            (Some(("Note", _)), _) => {}
            _ => {
                if let Some(number) = level_in(line) {
                    level = Some(number);
                    levels.entry(number).or_default().push(Vec::new());
                }
            }
        }
    }
    levels.values().flatten().any(|run| !run.is_empty()).then_some(Index::Number(levels))
}

/// Just the moves, perhaps under a heading.
fn bare(text: &str) -> Attempt {
    let lines = || text.lines().map(content).filter(|line| !is_remark(line));
    let heading =
        lines().next().filter(|first| first.to_ascii_lowercase().starts_with("sol") && !is_plan(first));
    let inline = heading.and_then(|heading| heading.rsplit_once(':')).map(|(_, moves)| moves.trim());
    let moves = inline
        .filter(|moves| is_plan(moves) || is_spelled(moves))
        .into_iter()
        .chain(lines().skip(heading.iter().count()));
    Attempt::new(None, Ok(moves.collect::<Vec<_>>().join("\n")))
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

fn json_lines(source: &Source) -> Result<Index, SourceError> {
    let (mut levels, mut subject) = (BTreeMap::<usize, Vec<Vec<Attempt>>>::new(), None);
    // Whether the last attempt is only the best plan so far, which is all that a killed run leaves.
    let mut is_running = false;
    for line in source.text().split_inclusive('\n').filter(|line| !line.trim().is_empty()) {
        let event = match serde_json::from_str::<Kind>(line) {
            Ok(Kind { event }) if !["solution", "result", "error"].contains(&event.as_str()) => continue,
            Ok(_) => serde_json::from_str::<Event>(line).map_err(|error| json_error(source, line, &error))?,
            Err(error) if error.is_eof() && !line.ends_with('\n') && subject.is_some() => break,
            Err(error) => return Err(json_error(source, line, &error)),
        };
        let Some(level) = event.level else { continue };
        let (runs, about) = (levels.entry(level).or_default(), Some((event.file.clone(), level)));
        let mut run = if subject == about { runs.pop().unwrap_or_default() } else { Vec::new() };
        if is_running {
            run.pop();
        }
        (subject, is_running) = (about, event.kind == "solution");
        let verdict = verdict(&event);
        run.push(Attempt::new(event.strategy, event.plan.ok_or(verdict)));
        runs.push(run);
    }
    Ok(Index::Number(levels))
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
