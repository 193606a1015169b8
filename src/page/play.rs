//! The user's own moves. The page has no rules of its own, and asks here whether each move is legal.

use serde::Deserialize;
use serde_json::{Value, json};

use super::Backend;
use super::levels::Address;
use crate::search::{Objective, PlanError};

#[derive(Deserialize)]
pub(super) struct Request {
    level: Address,
    /// The name of what the frames count.
    objective: String,
    /// The moves so far, in canonical form.
    plan: String,
    /// The next moves, as they were typed.
    more: String,
}

impl Backend {
    /// The longer plan, or what is wrong with the new moves.
    pub(super) fn play(&self, request: &Request) -> Result<Value, String> {
        let level = self.entry(&request.level)?.level;
        let objective = Objective::ALL.iter().copied().find(|known| known.name() == request.objective);
        let extended = || -> Result<String, PlanError> {
            let more = level.after(&request.plan)?.read_plan(&request.more)?;
            level.read_plan([request.plan.as_str(), &more].join(level.notation().separator()).trim())
        };
        Ok(match extended() {
            Ok(plan) => json!({
                "frames": level.frames(&plan, objective.unwrap_or_default()),
                "is_solved": level.replay(&plan).is_ok(),
                "plan": plan,
            }),
            Err(illegal) => json!({ "problem": illegal.to_string() }),
        })
    }
}
