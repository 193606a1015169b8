//! The heuristic `script`: `fn estimate(state)`.

use crate::search::prices;
use std::sync::{Arc, Mutex};

use rhai::{Dynamic, Engine};

use super::sandbox::{self, Answer, Script, Signature, halted};
use super::{PATH, Scripted, fields, finite_or_infinity, lock, matching, table};
use crate::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, effort};

const ADMISSIBLE: Opt = Opt::new(
    "admissible",
    OptKind::Flag { default: false },
    "your word that it never overestimates, which proofs then rest on",
);
const CONSISTENT: Opt = Opt::new(
    "consistent",
    OptKind::Flag { default: false },
    "with `admissible`, your word that no move lowers it by more than the move costs; `bidirectional` then steers by it",
);
const ESTIMATE: Signature = Signature { name: "estimate", parameters: &["state"] };

struct ScriptHeuristic<P: Scripted> {
    script: Script,
    puzzle: Arc<P>,
    /// The state in hand, for the built-in heuristics that the script asks.
    state: Arc<Mutex<P::State>>,
    is_trusted: bool,
}

impl<P: Scripted> Heuristic<P> for ScriptHeuristic<P> {
    fn estimate(&mut self, state: &P::State) -> Option<Cost> {
        effort::spend(prices::SCRIPT_ESTIMATE);
        lock(&self.state).clone_from(state);
        let Some(value) = self.script.call((self.puzzle.show(state),)) else { return Some(0) };
        // A script estimates the first count of a pair.
        let scaled = |estimate: Cost| Some(estimate.saturating_mul(self.puzzle.objective().scale()));
        match (value.as_int(), value.as_float()) {
            (Ok(estimate @ 0..), _) => scaled(estimate as Cost),
            // Only the user's word lets a script rule a state out. Without it, the state just comes last.
            (_, Ok(f64::INFINITY)) if self.is_trusted => None,
            (_, Ok(estimate @ 0.0..)) => scaled(estimate as Cost),
            _ => {
                self.script.refuse(&value, "a number that is 0 or more");
                Some(0)
            }
        }
    }
}

/// Gives scripts `heuristic(name)`.
fn lend_heuristics<P: Scripted>(engine: &mut Engine, context: &Context<'_, P>, state: Arc<Mutex<P::State>>) {
    let ask = context.lender();
    engine.register_fn("heuristic", move |name: rhai::ImmutableString| -> Answer<Dynamic> {
        if name == "script" {
            return Err("a script cannot ask for a script".into());
        }
        ask(&name, &lock(&state)).map(finite_or_infinity).map_err(halted)
    });
}

fn build<P: Scripted>(context: &Context<'_, P>) -> Result<ScriptHeuristic<P>, Halt> {
    let (puzzle, budget, options) = (context.puzzle(), context.budget(), context.options());
    let (mut engine, state) = (sandbox::engine(budget), Arc::new(Mutex::new(puzzle.start())));
    matching::register(&mut engine, budget);
    table::register(&mut engine, budget);
    lend_heuristics(&mut engine, context, state.clone());
    let mut level = puzzle.introduce(&mut engine, budget);
    level.extend(fields([
        ("puzzle", P::NAME.into()),
        ("objective", puzzle.objective().first().name().into()),
        ("start", puzzle.show(&puzzle.start()).into()),
    ]));
    let script = Script::load(
        &options.text(&PATH),
        ESTIMATE,
        engine,
        vec![("level".to_owned(), level.into())],
        budget,
    )?;
    Ok(ScriptHeuristic { script, puzzle, state, is_trusted: options.flag(&ADMISSIBLE) })
}

pub(crate) fn plugin<P: Scripted>() -> Plugin<P> {
    let summary = "`fn estimate(state)` in a Rhai file";
    Plugin::heuristic("script", summary, Admissible::OnUsersWord(&ADMISSIBLE), build)
        .with_option(&PATH)
        .with_option(&ADMISSIBLE)
        .consistent_on_word(&CONSISTENT)
}
