//! The two forms that the "Ares's adventure" assignment asks for.

use std::time::Duration;

use serde::Serialize;

use crate::config::units::megabytes;
use crate::search::{Solution, Stop, Tally};
use crate::{Outcome, Snapshot};

/// What one strategy made of a level.
pub(super) struct Run<'a> {
    strategy: &'a str,
    /// The plan, or why there is none.
    plan: Result<&'a Solution, &'static str>,
    generated: u64,
    elapsed: Duration,
    memory: Option<usize>,
}

#[derive(Serialize)]
struct Object<'a> {
    strategy_name: &'a str,
    #[serde(rename = "numSteps")]
    steps: u64,
    #[serde(rename = "totalWeight")]
    cost: u64,
    #[serde(rename = "numNodeGenerated")]
    generated: u64,
    time: f64,
    memory: f64,
    solution: &'a str,
    has_solution: bool,
}

impl<'a> Run<'a> {
    pub(super) fn ended(strategy: &'a str, outcome: &'a Outcome) -> Self {
        let plan = outcome.best.as_ref().ok_or(match outcome.stopped {
            Stop::Time => "Time limit exceeded",
            Stop::Memory => "Memory limit exceeded",
            Stop::Interrupt => "Interrupted by user",
            _ => "No solution found",
        });
        let (generated, elapsed) = (outcome.statistics.generated, outcome.elapsed);
        Self { strategy, plan, generated, elapsed, memory: outcome.peak_memory }
    }

    /// A search that has not ended, with the figures of the last look at it.
    pub(super) fn going(strategy: &'a str, best: &'a Solution, snapshot: Option<&Snapshot>) -> Self {
        let (generated, memory) = snapshot.map_or((0, None), |now| (now.statistics.generated, now.memory));
        Self { strategy, plan: Ok(best), generated, elapsed: best.elapsed, memory }
    }

    fn name(&self) -> &str {
        match self.strategy {
            "bfs" => "BFS",
            "dfs" => "DFS",
            "ucs" => "UCS",
            "greedy" => "GBFS",
            "astar" => "A*",
            other => other,
        }
    }

    fn tally(&self) -> Tally {
        self.plan.map(|best| best.tally).unwrap_or_default()
    }

    fn solution(&self) -> &str {
        self.plan.map_or_else(|message| message, |best| &best.plan)
    }

    fn megabytes(&self) -> f64 {
        (megabytes(self.memory.unwrap_or(0)) * 100.0).round() / 100.0
    }

    pub(super) fn lines(&self) -> String {
        let (Tally { moves, weight, .. }, milliseconds) = (self.tally(), self.elapsed.as_secs_f64() * 1e3);
        format!(
            "{}\nSteps: {moves}, Weight: {weight}, Node: {}, Time (ms): {milliseconds:.2}, Memory (MB): {:.2}\n{}\n",
            self.name(),
            self.generated,
            self.megabytes(),
            self.solution(),
        )
    }

    /// An element of the JSON array, with the bracket or the comma before it.
    pub(super) fn element(&self, is_first: bool) -> String {
        let object = Object {
            strategy_name: self.name(),
            steps: self.tally().moves,
            cost: self.tally().moves + self.tally().weight,
            generated: self.generated,
            time: self.elapsed.as_micros() as f64 / 1e6,
            memory: self.megabytes(),
            solution: self.solution(),
            has_solution: self.plan.is_ok(),
        };
        let object = serde_json::to_string_pretty(&object).expect("every key is text");
        format!("{}\n  {}", if is_first { '[' } else { ',' }, object.replace('\n', "\n  "))
    }
}
