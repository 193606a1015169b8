//! The order `script`: `fn order(g, h, weight)`.

use super::PATH;
use super::sandbox::{self, Script, Signature};
use crate::search::prices;
use crate::search::{Cost, Plugin, Puzzle, effort};

const ORDER: Signature = Signature { name: "order", parameters: &["g", "h", "weight"] };

pub(crate) fn plugin<P: Puzzle>() -> Plugin<P> {
    let summary = "`fn order(g, h, weight)` in a Rhai file; the lowest is expanded first";
    Plugin::<P>::order("script", summary, |context| {
        let (path, budget) = (context.options().text(&PATH), context.budget());
        let mut script = Script::load(&path, ORDER, sandbox::engine(budget), Vec::new(), budget)?;
        let scale = (context.puzzle().objective().scale() * context.puzzle().unit()) as f64;
        // Floats, so that a formula neither overflows nor rounds its quotients down.
        Ok(Box::new(move |g: Cost, h: Cost, weight: f64| {
            effort::spend(prices::SCRIPT_ORDER);
            let Some(value) = script.call((g as f64 / scale, h as f64 / scale, weight)) else { return 0.0 };
            match value.as_float().or_else(|_| value.as_int().map(|whole| whole as f64)) {
                Ok(priority) if !priority.is_nan() => priority,
                _ => {
                    script.refuse(&value, "a number");
                    0.0
                }
            }
        }))
    })
    .with_option(&PATH)
}
