//! Levels to run on, one run of our program, and its figures.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{fmt, fs};

use anystar::formats::{self, Entry};
use anystar::search::{Cost, Objective};
use anystar::source::{Source, harmless};
use serde_json::Value;

use crate::Result;

pub const HEADER: &str = "  status    first s    total s        cost     nodes/s  level";

/// The build that `cargo bench` made, unless `ANYSTAR` names another.
pub fn program() -> Command {
    Command::new(std::env::var_os("ANYSTAR").unwrap_or_else(|| env!("CARGO_BIN_EXE_anystar").into()))
}

pub struct Case {
    file: PathBuf,
    pub entry: Entry,
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} #{}", harmless(&self.file.to_string_lossy()), self.entry.number)
    }
}

impl Case {
    pub fn solve<'a>(&self, flags: impl IntoIterator<Item = &'a str>) -> Result<Figures> {
        let number = self.entry.number.to_string();
        let flags: Vec<_> = flags.into_iter().collect();
        match solve(&self.file, &[&["--level", &number], flags.as_slice()].concat())?.as_slice() {
            [only] => Ok(only.clone()),
            _ => Err(format!("{self} gave several results; choose one strategy").into()),
        }
    }
}

/// Every level in these files and folders, by set. What cannot be read is named, and left out.
///
/// A collection is a set. Files of one level go by folder, down to the subfolders of a named one.
pub fn sets(paths: &[PathBuf]) -> Result<BTreeMap<PathBuf, Vec<Case>>> {
    let mut sets = BTreeMap::<_, Vec<_>>::new();
    for path in paths {
        for file in files(path)? {
            let cases = cases(&file);
            let top = file.ancestors().skip(1).find(|folder| folder.parent() == Some(path));
            let set = if cases.len() > 1 { &file } else { top.or(file.parent()).unwrap_or(path) };
            for case in cases {
                sets.entry(set.to_owned()).or_default().push(case);
            }
        }
    }
    if sets.is_empty() { Err("no level was found".into()) } else { Ok(sets) }
}

fn files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut inside = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    inside.retain(|path| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"."));
    inside.sort();
    Ok(inside.iter().map(|path| files(path)).collect::<Result<Vec<_>>>()?.concat())
}

fn cases(file: &Path) -> Vec<Case> {
    let entries =
        Source::open(file).map_or_else(|error| vec![Err(error)], |source| formats::levels(&source).collect());
    let read = entries
        .into_iter()
        .filter_map(|entry| entry.map_err(|error| eprintln!("left out: {}", error.headline())).ok());
    read.map(|entry| Case { file: file.to_owned(), entry }).collect()
}

/// What these flags minimise, so that a peer's plans are costed alike.
pub fn objective(flags: &[String]) -> Result<Objective> {
    let shown = program().args(["solve", "--show-config"]).args(flags).output()?;
    let text = String::from_utf8(shown.stdout)?;
    let chosen =
        Objective::ALL.iter().find(|objective| text.contains(&format!("objective = \"{objective}\"")));
    Ok(*chosen.ok_or_else(|| String::from_utf8_lossy(&shown.stderr).into_owned())?)
}

/// What one run on one level came to. A peer tells only its plan.
#[derive(Clone, Debug, Default)]
pub struct Figures {
    pub cost: Option<Cost>,
    pub is_proved: bool,
    /// The seconds to the first plan.
    pub first: Option<f64>,
    /// The seconds of the whole process.
    pub total: f64,
    pub stopped: String,
    pub expanded: u64,
    pub stored: u64,
    /// The seconds of the search, by the real clock and by the effort clock.
    pub seconds: f64,
    pub effort: f64,
    /// Not a number where the system does not tell.
    pub peak_mb: f64,
}

/// Runs one process, and gives the figures of each of its results.
pub fn solve(file: &Path, flags: &[&str]) -> Result<Vec<Figures>> {
    let began = Instant::now();
    let output = program().arg("solve").arg(file).args(flags).args(["--format", "jsonl"]).output()?;
    let total = began.elapsed().as_secs_f64();
    let (mut results, mut first) = (Vec::new(), None);
    for event in serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>() {
        let event = event?;
        if event["event"] == "solution" {
            first = first.or(event["seconds"].as_f64());
        } else if event["event"] == "result" {
            results.push(Figures {
                cost: event["cost"].as_u64(),
                is_proved: event["status"] == "optimal" || event["status"] == "unsolvable",
                first: first.take(),
                total,
                stopped: event["stopped"].as_str().unwrap_or_default().to_owned(),
                expanded: event["expanded"].as_u64().unwrap_or(0),
                stored: event["stored"].as_u64().unwrap_or(0),
                seconds: event["seconds"].as_f64().unwrap_or(0.0),
                effort: event["effort"].as_f64().unwrap_or(0.0),
                peak_mb: event["peak_mb"].as_f64().unwrap_or(f64::NAN),
            });
        }
    }
    if results.is_empty() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{} gave no result ({})\n{said}", file.display(), output.status).into());
    }
    Ok(results)
}

fn rate(expanded: u64, seconds: f64) -> String {
    if expanded == 0 { "-".to_owned() } else { format!("{:.0}", expanded as f64 / seconds) }
}

impl fmt::Display for Figures {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let status = match (self.is_proved, self.cost) {
            (true, _) => "proved",
            (false, Some(_)) => "solved",
            (false, None) => "-",
        };
        let first = self.first.map_or("-".to_owned(), |first| format!("{first:.4}"));
        let cost = self.cost.map_or("-".to_owned(), |cost| cost.to_string());
        let rate = rate(self.expanded, self.total);
        write!(formatter, "{status:>8} {first:>10} {:>10.4} {cost:>11} {rate:>11}", self.total)
    }
}

pub const SUMMARY: &str = "Solved | Proved | First plan (s) | Total (s) | Cost | Nodes/s";

/// The cells under [`SUMMARY`]. A run with no first plan to time counts its whole time.
pub fn summary(runs: &[Figures], costed: &[usize]) -> String {
    let total = runs.iter().map(|run| run.total).sum();
    format!(
        "{} | {} | {:.3} | {total:.3} | {} | {}",
        runs.iter().filter(|run| run.cost.is_some()).count(),
        runs.iter().filter(|run| run.is_proved).count(),
        runs.iter().map(|run| run.first.unwrap_or(run.total)).sum::<f64>(),
        costed.iter().filter_map(|&case| runs[case].cost).sum::<Cost>(),
        rate(runs.iter().map(|run| run.expanded).sum(), total),
    )
}

/// Starts a Markdown table under a heading.
pub fn table(heading: &str, columns: &str) {
    println!("\n## {heading}\n\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
}
