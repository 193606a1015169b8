//! An audit in words, with a board for each counterexample.

use std::fmt::Write;

use super::{Audit, Example, Finding};
use crate::formats::Level;
use crate::search::Amount;
use crate::source::harmless;

impl Audit {
    /// The audit of `level` under a heading, as `anystar audit` prints it.
    pub fn describe(&self, heading: &str, level: &Level) -> String {
        let mut text = format!("{heading}\n");
        self.coverage.iter().for_each(|line| _ = writeln!(text, "  {line}"));
        for findings in self.findings.chunk_by(|a, b| a.part == b.part) {
            _ = writeln!(text, "{}", harmless(&findings[0].part));
            for Finding { statement, examples, .. } in findings {
                _ = writeln!(text, "  {statement}");
                for example in examples {
                    _ = write!(text, "\n{}\n", example.describe(level));
                }
            }
        }
        text + "\n"
    }
}

impl Example {
    /// The state as a board of `level`, with what is wrong there and how to check it.
    pub fn describe(&self, level: &Level) -> String {
        let Self { path, plan, cost, unit, is_exact, remark } = self;
        let cost = Amount::new(*cost, *unit);
        let (state, _) = level.dispatch().after(&level.notation().split(path));
        let mut lines = state.dispatch().rows();
        lines.extend(state.dispatch().caption());
        lines.push(format!("{remark}; the true cost is {}{cost}", if *is_exact { "" } else { "at most " }));
        lines.push(format!(
            "plan: {}",
            if plan.is_empty() { "none is needed, the level is solved" } else { plan }
        ));
        lines.push(if path.is_empty() {
            "this is the start".to_owned()
        } else {
            format!("reached from the start by: {path}")
        });
        lines.iter().flat_map(|line| ["    ", line, "\n"]).collect()
    }
}
