//! Levels to run on, one run of our program, and its figures.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;
use std::{fmt, fs};

use anystar::formats::{self, Entry};
use anystar::search::{Cost, Objective};
use anystar::source::{Source, harmless};
use serde_json::Value;

use crate::Result;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_anystar");
pub const HEADER: &str = "  status    first s    total s        cost     nodes/s  level";

pub struct Case {
    file: PathBuf,
    pub entry: Entry,
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} #{}", harmless(&self.file.to_string_lossy()), self.entry.number)
    }
}

/// Every level in these files and folders. What cannot be read is named, and left out.
pub fn cases(paths: &[PathBuf]) -> Result<Vec<Case>> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            let mut inside =
                fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
            inside.sort();
            found.extend(cases(&inside)?);
            continue;
        }
        for entry in formats::levels(&Source::open(path)?) {
            match entry {
                Ok(entry) => found.push(Case { file: path.clone(), entry }),
                Err(error) => eprintln!("left out: {}", error.headline()),
            }
        }
    }
    Ok(found)
}

/// What these flags minimise, so that a peer's plans are costed alike.
pub fn objective(flags: &[String]) -> Result<Objective> {
    let shown = Command::new(PROGRAM).args(["solve", "--show-config"]).args(flags).output()?;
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
    pub expanded: u64,
    pub stored: u64,
    pub peak_mb: Option<f64>,
}

pub fn solve<'a>(case: &Case, flags: impl IntoIterator<Item = &'a str>) -> Result<Figures> {
    let mut command = Command::new(PROGRAM);
    command.arg("solve").arg(&case.file).args(["--level", &case.entry.number.to_string()]);
    let began = Instant::now();
    let output = command.args(flags).args(["--format", "jsonl"]).output()?;
    let total = began.elapsed().as_secs_f64();
    let events = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    let events = events.collect::<serde_json::Result<Vec<Value>>>()?;
    let results: Vec<_> = events.iter().filter(|event| event["event"] == "result").collect();
    let [result] = results.as_slice() else {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{case} gave {} results, not one\n{said}", results.len()).into());
    };
    Ok(Figures {
        cost: result["cost"].as_u64(),
        is_proved: result["status"] == "optimal" || result["status"] == "unsolvable",
        first: events
            .iter()
            .find(|event| event["event"] == "solution")
            .and_then(|plan| plan["seconds"].as_f64()),
        total,
        expanded: result["expanded"].as_u64().unwrap_or(0),
        stored: result["stored"].as_u64().unwrap_or(0),
        peak_mb: result["peak_mb"].as_f64(),
    })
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

/// A run with no first plan to time counts its whole time.
pub fn summary(runs: &[Figures], costed: &[usize]) -> String {
    let total = runs.iter().map(|run| run.total).sum();
    format!(
        "solved={} proved={} first={:.3}s total={total:.3}s cost={} nodes/s={}",
        runs.iter().filter(|run| run.cost.is_some()).count(),
        runs.iter().filter(|run| run.is_proved).count(),
        runs.iter().map(|run| run.first.unwrap_or(run.total)).sum::<f64>(),
        costed.iter().filter_map(|&case| runs[case].cost).sum::<Cost>(),
        rate(runs.iter().map(|run| run.expanded).sum(), total),
    )
}
