//! What `audit` prints: each audit as it ends, and a summary of each heuristic, as text or as JSON.

use std::fmt::Display;

use serde_json::{Value, json};

use super::worse;
use crate::audit::{Audit, Example, Finding, Quality};
use crate::cli::{Exit, Result, terminal};
use crate::compare::table::{Row, Table};
use crate::formats::Level;
use crate::search::{Amount, Objective};
use crate::source::harmless;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object a line, each as soon as it is known
    Jsonl,
    /// The same objects in one array
    Json,
}

#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) file: &'a str,
    /// `None` where the whole file is at fault.
    pub(super) level: Option<usize>,
}

/// In how many audits a quality held, and in how many it did not. The others could not tell.
#[derive(Clone, Copy, Default)]
struct Tally {
    held: usize,
    failed: usize,
}

/// How one heuristic did on all levels.
#[derive(Default)]
struct Summary {
    name: Option<String>,
    audits: usize,
    errors: usize,
    admissible: Tally,
    consistent: Tally,
    exit: Exit,
}

pub(super) struct Report {
    format: Format,
    /// By heuristic.
    summaries: Vec<Summary>,
    /// The events of an array that is yet to be printed.
    events: Vec<String>,
    exit: Exit,
    /// Whether standard output has no reader left.
    pub(super) is_closed: bool,
    /// Whether some audits were never begun.
    pub(super) is_cut_short: bool,
}

impl Tally {
    fn add(&mut self, verdict: Option<bool>) {
        self.held += usize::from(verdict == Some(true));
        self.failed += usize::from(verdict == Some(false));
    }

    /// One counterexample settles it. Without one, it holds only if it was examined and nothing was left open.
    fn verdict(self, is_open: bool) -> Option<bool> {
        if self.failed > 0 { Some(false) } else { (self.held > 0 && !is_open).then_some(true) }
    }
}

impl Summary {
    fn verdicts(&self) -> [Option<bool>; 2] {
        let is_open = self.errors > 0 || self.exit == Exit::Undecided;
        [self.admissible, self.consistent].map(|tally| tally.verdict(is_open))
    }

    fn result(&self) -> &'static str {
        match self.exit {
            Exit::Success if self.name.is_some() && self.admissible.held + self.admissible.failed == 0 => {
                "untested"
            }
            Exit::Success => "passed",
            Exit::Refuted => "violation",
            Exit::Undecided => "incomplete",
            Exit::BadInput => "error",
        }
    }

    fn event(&self) -> Value {
        let [admissible, consistent] = self.verdicts();
        json!({
            "event": "summary", "heuristic": self.name, "result": self.result(), "admissible": admissible,
            "consistent": consistent, "audits": self.audits, "errors": self.errors,
        })
    }

    fn row(&self) -> Row {
        let word =
            |verdict: Option<bool>| verdict.map_or("unknown", |holds| if holds { "yes" } else { "no" });
        let mut cells = vec![harmless(self.name.as_deref().unwrap_or_default()).into_owned()];
        cells.extend([self.audits, self.errors].map(|number| number.to_string()));
        cells.extend(self.verdicts().map(word).into_iter().chain([self.result()]).map(str::to_owned));
        Row { cells, is_alarming: matches!(self.exit, Exit::Refuted | Exit::BadInput) }
    }
}

fn finding(finding: &Finding, level: &Level) -> Value {
    let example = |example: &Example| {
        json!({
            "path": example.path, "plan": example.plan, "cost": Amount::new(example.cost, example.unit),
            "exact": example.is_exact,
            "remark": example.remark, "text": example.describe(level),
        })
    };
    let examples: Vec<_> = finding.examples.iter().map(example).collect();
    json!({ "part": finding.part, "statement": finding.statement, "violation": finding.is_violation, "examples": examples })
}

/// JSON lets the upper control characters through, and a terminal would obey them.
fn line(event: &Value) -> String {
    let escape =
        |it: char| if it.is_control() { format!("\\u{:04x}", u32::from(it)) } else { it.to_string() };
    event.to_string().chars().map(escape).collect()
}

impl Report {
    pub(super) fn new(format: Format, heuristics: impl Iterator<Item = Option<String>>) -> Self {
        let summaries = heuristics.map(|name| Summary { name, ..Summary::default() }).collect();
        Self {
            format,
            summaries,
            events: Vec::new(),
            exit: Exit::Success,
            is_closed: false,
            is_cut_short: false,
        }
    }

    fn print(&mut self, text: &str) -> Result<()> {
        self.is_closed |= !terminal::print(text)?;
        Ok(())
    }

    fn emit(&mut self, event: &Value) -> Result<()> {
        match self.format {
            Format::Text => {}
            Format::Jsonl => self.print(&(line(event) + "\n"))?,
            Format::Json => self.events.push(line(event)),
        }
        Ok(())
    }

    pub(super) fn audit(
        &mut self,
        place: Place<'_>,
        heuristic: usize,
        objective: Objective,
        level: &Level,
        audit: &Audit,
    ) -> Result<()> {
        let is_refuted = audit.findings.iter().any(|finding| finding.is_violation);
        let exit = match (is_refuted, audit.is_complete) {
            (true, _) => Exit::Refuted,
            (false, true) => Exit::Success,
            (false, false) => Exit::Undecided,
        };
        let [admissible, consistent] = [Quality::Admissible, Quality::Consistent].map(|it| audit.verdict(it));
        let summary = &mut self.summaries[heuristic];
        summary.audits += 1;
        summary.admissible.add(admissible);
        summary.consistent.add(consistent);
        summary.exit = worse(summary.exit, exit);
        if self.format == Format::Text {
            let (file, number) = (harmless(place.file), place.level.unwrap_or(1));
            return self
                .print(&audit.describe(&format!("{file}, level {number}, objective {objective}"), level));
        }
        let findings: Vec<_> = audit.findings.iter().map(|it| finding(it, level)).collect();
        let event = json!({
            "event": "audit", "file": place.file, "level": place.level, "heuristic": summary.name,
            "objective": objective.name(), "admissible": admissible, "consistent": consistent,
            "violation": is_refuted, "complete": audit.is_complete, "exhaustive": audit.is_exhaustive,
            "coverage": audit.coverage, "findings": findings,
        });
        self.emit(&event)
    }

    /// `heuristic` is `None` if the fault is the level's.
    pub(super) fn error(
        &mut self,
        place: Place<'_>,
        heuristic: Option<usize>,
        error: &dyn Display,
    ) -> Result<()> {
        terminal::error(error);
        self.exit = Exit::BadInput;
        let name = heuristic.and_then(|heuristic| {
            let summary = &mut self.summaries[heuristic];
            summary.errors += 1;
            summary.exit = Exit::BadInput;
            summary.name.clone()
        });
        self.emit(&json!({
            "event": "error", "file": place.file, "level": place.level, "heuristic": name, "message": error.to_string(),
        }))
    }

    pub(super) fn finish(mut self) -> Result {
        let mut summaries = std::mem::take(&mut self.summaries);
        for summary in &mut summaries {
            if self.is_cut_short || summary.audits == 0 {
                summary.exit = worse(summary.exit, Exit::Undecided);
            }
            self.exit = worse(self.exit, summary.exit);
            self.emit(&summary.event())?;
        }
        match self.format {
            Format::Text if summaries.len() > 1 => {
                let header = vec!["heuristic", "audits", "errors", "admissible", "consistent", "result"];
                let table =
                    Table { header, figures: 1..3, rows: summaries.iter().map(Summary::row).collect() };
                self.print(&table.text(terminal::paint()))?;
            }
            Format::Json => self.print(&format!("[\n{}\n]\n", self.events.join(",\n")))?,
            _ => {}
        }
        Ok(self.exit)
    }
}
