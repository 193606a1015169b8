//! The order `script`: `fn order(g, h, weight)`, or `fn order(g, h, weight, best)` with the cost of the best plan so far.

use super::PATH;
use super::sandbox::{self, Script, Signature};
use crate::search::prices;
use crate::search::{Cost, Plugin, Puzzle, effort};

const ORDER: Signature = Signature { name: "order", parameters: &["g", "h", "weight"], optional: 1 };

pub(crate) fn plugin<P: Puzzle>() -> Plugin<P> {
    let summary = "`fn order(g, h, weight)` or `fn order(g, h, weight, best)` in a Rhai file; the lowest is expanded first";
    Plugin::<P>::order("script", summary, |context| {
        let mut script = Script::load(context, ORDER, sandbox::engine(context.budget()), Vec::new())?;
        let scale = (context.puzzle().objective().scale() * context.puzzle().unit()) as f64;
        let (incumbent, takes_best) =
            (context.run().incumbent.clone(), !script.takes(ORDER.parameters.len()));
        // Floats, so that a formula neither overflows nor rounds its quotients down.
        Ok(Box::new(move |g: Cost, h: Cost, weight: f64| {
            effort::spend(prices::SCRIPT_ORDER);
            let (g, h) = (g as f64 / scale, h as f64 / scale);
            let best = incumbent.cost().map_or(f64::INFINITY, |best| best as f64 / scale);
            let value =
                if takes_best { script.call((g, h, weight, best)) } else { script.call((g, h, weight)) };
            let Some(value) = value else { return 0.0 };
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
