//! Result files that are made up, so that times and costs are known exactly.

use serde_json::{Value, json};

/// A plan that a run announces.
pub(super) struct Found {
    pub(super) seconds: f64,
    pub(super) cost: Value,
}

pub(super) fn found(seconds: f64, cost: impl Into<Value>) -> Found {
    Found { seconds, cost: cost.into() }
}

/// Its runs have ten seconds and one thread.
pub(super) struct Journal {
    events: Vec<Value>,
}

impl Journal {
    pub(super) fn new(configurations: &[&str], levels: usize, repeats: usize) -> Self {
        let limits = json!({ "memory_mb": 512.0, "threads": 1, "seed": 0 });
        let configuration = |name| json!({ "name": name, "fingerprint": name, "objective": "cost", "time_limit": 10.0, "repeats": repeats, "limits": limits, "toml": "" });
        let level = |level| json!({ "file": "a.txt", "level": level, "fingerprint": "a" });
        let grid = json!({
            "event": "grid",
            "program": "",
            "configurations": configurations.iter().map(configuration).collect::<Vec<_>>(),
            "levels": (1..=levels).map(level).collect::<Vec<_>>(),
        });
        Self { events: vec![grid] }
    }

    /// Adds a run that its deadline ended, unless the keys of `result` say otherwise. `result` may also give its
    /// `level` and `repeat`.
    pub(super) fn run(&mut self, configuration: &str, plans: &[Found], result: &Value) -> &mut Self {
        let status = if plans.is_empty() { "unknown" } else { "solved" };
        let mut last = json!({
            "event": "result", "file": "a.txt", "level": 1, "repeat": 1, "configuration": configuration,
            "seconds": 10.0, "status": status, "stopped": "time", "objective": "cost", "expanded": 1000,
        });
        last.as_object_mut().unwrap().extend(result.as_object().unwrap().clone());
        for Found { seconds, cost } in plans {
            self.events.push(json!({
                "event": "solution", "file": "a.txt", "level": last["level"], "repeat": last["repeat"],
                "configuration": configuration, "seconds": seconds, "cost": cost, "moves": 7, "weight": 0, "plan": "R",
            }));
        }
        self.events.push(last);
        self
    }

    pub(super) fn text(&self) -> String {
        self.events.iter().fold(String::new(), |text, event| format!("{text}{event}\n"))
    }
}

/// The keys of a result that proves `cost` optimal.
pub(super) fn proof(seconds: f64, cost: impl Into<Value>, expanded: u64) -> Value {
    json!({ "status": "optimal", "stopped": "finished", "seconds": seconds, "lower_bound": cost.into(), "expanded": expanded })
}
