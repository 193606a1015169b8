//! A comparison as JSON Lines: a `grid` event, and then the events of each finished run together.
//!
//! Runs are appended as they end, so the file is also what a comparison resumes from.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use serde::Serialize;

use super::grid::is_same;
use super::run::Event;
use super::{Cell, Comparison, Configuration, Grid, MOST_REPEATS, Run, Subject};

pub(crate) fn write(comparison: &Comparison) -> String {
    comparison.runs.values().fold(heading(&comparison.grid), |text, run| text + &run.lines)
}

/// The `grid` event. A later one adds its levels and configurations to those before.
pub(crate) fn heading(grid: &Grid) -> String {
    #[derive(Serialize)]
    #[serde(tag = "event", rename = "grid")]
    struct Heading<'a> {
        #[serde(flatten)]
        grid: &'a Grid,
    }
    serde_json::to_string(&Heading { grid }).expect("every key is text") + "\n"
}

pub(crate) fn lines(run: &Run) -> &str {
    &run.lines
}

/// Finds runs in a grid by their names.
#[derive(Default)]
struct Index {
    levels: HashMap<(String, usize), usize>,
    configurations: HashMap<String, usize>,
}

impl Index {
    fn of(grid: &Grid) -> Self {
        Self {
            levels: grid
                .levels
                .iter()
                .map(|subject| (subject.file.clone(), subject.level))
                .zip(0..)
                .collect(),
            configurations: grid.configurations.iter().map(|it| it.name.clone()).zip(0..).collect(),
        }
    }

    /// `grid` is the one that the index was made of.
    fn cell(&self, event: &Event, grid: &Grid) -> Option<Cell> {
        let level = *self.levels.get(&(event.file.clone(), event.level))?;
        let configuration = *self.configurations.get(&event.configuration)?;
        let repeat = event.repeat.unwrap_or(1).checked_sub(1)?;
        (repeat < grid.configurations[configuration].repeats).then_some(Cell { level, configuration, repeat })
    }
}

/// Whether the names that two grids share are known to stand for the same levels and settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Joined {
    Checked,
    /// Their fingerprints are of different versions.
    OnTrust,
}

/// Adds the levels and configurations of `other` that `grid` lacks.
fn join(grid: &mut Grid, other: Grid) -> Result<Joined, String> {
    let (known, mut joined) = (Index::of(grid), Joined::Checked);
    let mut agree = |ours: &str, theirs: &str| {
        is_same(ours, theirs).unwrap_or_else(|| {
            joined = Joined::OnTrust;
            true
        })
    };
    for subject in other.levels {
        let Subject { file, level, fingerprint, .. } = &subject;
        match known.levels.get(&(file.clone(), *level)) {
            Some(&index) if agree(&grid.levels[index].fingerprint, fingerprint) => {}
            Some(_) => {
                return Err(format!(
                    "level {level} of {file} is not the same board as in the results before"
                ));
            }
            None => grid.levels.push(subject),
        }
    }
    for configuration in other.configurations {
        let Configuration { name, fingerprint, repeats, .. } = &configuration;
        if !(1..=MOST_REPEATS).contains(repeats) {
            return Err(format!("`repeats` must be from 1 to {MOST_REPEATS}"));
        }
        match known.configurations.get(name) {
            Some(&index) if agree(&grid.configurations[index].fingerprint, fingerprint) => {
                let known = &mut grid.configurations[index].repeats;
                *known = (*known).max(*repeats);
            }
            Some(_) => {
                return Err(format!(
                    "`{name}` has other settings, limits or scripts than in the results before"
                ));
            }
            None => grid.configurations.push(configuration),
        }
    }
    grid.program = other.program;
    grid.version = other.version.or(grid.version.take());
    grid.jobs = grid.jobs.max(other.jobs);
    Ok(joined)
}

impl Comparison {
    /// Adds the grid and the runs of a journal. Of a run that is there already, the first stands.
    ///
    /// # Errors
    /// The file cannot be read, is no journal, or gives a name to something else than an earlier one did.
    pub(crate) fn merge(&mut self, path: &Path) -> Result<Joined, String> {
        let unreadable = |error| format!("{}: cannot read it: {error}", path.display());
        let mut reader = BufReader::new(File::open(path).map_err(unreadable)?);
        let (mut index, mut run, mut bytes) = (None, Run::default(), Vec::new());
        let mut joined = Joined::Checked;
        for number in 1.. {
            bytes.clear();
            reader.read_until(b'\n', &mut bytes).map_err(unreadable)?;
            let (text, is_last) = (String::from_utf8_lossy(&bytes), !bytes.ends_with(b"\n"));
            let (line, fault) = (text.trim(), |cause: &str| format!("{}:{number}: {cause}", path.display()));
            match (serde_json::from_str::<Event>(line), &index) {
                (Ok(event), _) if event.kind == "grid" => {
                    let grid = serde_json::from_str(line).map_err(|error| fault(&error.to_string()))?;
                    joined = joined.max(join(&mut self.grid, grid).map_err(|cause| fault(&cause))?);
                    (index, run) = (Some(Index::of(&self.grid)), Run::default());
                }
                (_, None) => {
                    return Err(fault(
                        "expected the `grid` event that `anystar compare --jsonl` begins with",
                    ));
                }
                (Ok(event), Some(index)) => {
                    let cell = index
                        .cell(&event, &self.grid)
                        .ok_or_else(|| fault("the event belongs to no run of the grid"))?;
                    if run.add(line, event) {
                        self.runs.entry(cell).or_insert(std::mem::take(&mut run));
                    }
                }
                // A process that was killed leaves half a line, of a run that then counts as missing.
                (Err(_), _) if is_last || line.is_empty() => {}
                (Err(error), _) => return Err(fault(&format!("this is no event: {error}"))),
            }
            if is_last {
                break;
            }
        }
        Ok(joined)
    }

    /// Takes over the runs of `earlier` that are still the same runs, and counts those that are not.
    pub(crate) fn resume(&mut self, earlier: Self) -> usize {
        let (index, now, then, mut stale) = (Index::of(&self.grid), &mut self.grid, &earlier.grid, 0);
        for (old, run) in earlier.runs {
            let is_current = |new: &Cell| {
                now.program == then.program
                    && now.levels[new.level].fingerprint == then.levels[old.level].fingerprint
                    && now.configurations[new.configuration].fingerprint
                        == then.configurations[old.configuration].fingerprint
            };
            match index.cell(&run.end, now).filter(is_current) {
                Some(new) => {
                    // The default memory moves with what the machine has free. The record stays that of the first runs.
                    let limits = now.configurations[new.configuration].limits.as_mut();
                    if let Some((limits, first)) =
                        limits.zip(then.configurations[old.configuration].limits.as_ref())
                    {
                        limits.memory_mb = first.memory_mb;
                    }
                    self.runs.insert(new, run);
                }
                None => stale += 1,
            }
        }
        stale
    }
}
