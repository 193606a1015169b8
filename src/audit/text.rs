//! An audit in words, with a board for each counterexample.

use std::fmt::Write;

use super::{Audit, Example, Finding};
use crate::formats::Level;
use crate::source::harmless;

pub(crate) fn describe(heading: &str, level: &Level, audit: &Audit) -> String {
    let mut text = format!("{heading}\n");
    audit.coverage.iter().for_each(|line| _ = writeln!(text, "  {line}"));
    for findings in audit.findings.chunk_by(|a, b| a.part == b.part) {
        _ = writeln!(text, "{}", harmless(&findings[0].part));
        for Finding { statement, examples, .. } in findings {
            _ = writeln!(text, "  {statement}");
            for example in examples {
                _ = write!(text, "\n{}\n", show(level, example));
            }
        }
    }
    text + "\n"
}

pub(crate) fn show(level: &Level, Example { path, plan, cost, is_exact, remark }: &Example) -> String {
    let mut lines = level.draw(path, usize::MAX);
    if let Level::Sokoban(level) = level
        && level.stones().iter().any(|stone| stone.weight > 0 || stone.allowed.is_some())
    {
        let mut position = level.start();
        _ = path.chars().try_for_each(|letter| position.play(letter));
        let stones = position.stones().map(|(_, stone)| &level.stones()[stone]).map(|stone| {
            let goals =
                stone.allowed.iter().flat_map(|goals| goals.iter()).map(|goal| (goal + 1).to_string());
            let goals =
                stone.allowed.as_ref().map(|_| format!(" (goals {})", goals.collect::<Vec<_>>().join(" ")));
            format!("{}{}", stone.weight, goals.unwrap_or_default())
        });
        lines.push(format!("weights in reading order: {}", stones.collect::<Vec<_>>().join(", ")));
    }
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
