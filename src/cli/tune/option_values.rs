//! Another value for an option, near the one that it has.

use fastrand::Rng;

use crate::search::{Draws, Opt, OptKind, Value};

/// A number is multiplied or divided by a factor between these. Smaller steps drown in the noise of the clock, and
/// larger ones jump over the best value.
const LEAST_FACTOR: f64 = 1.4;
const MOST_FACTOR: f64 = 5.0;
/// How often a list of numbers loses its first, and is not scaled.
const SHORTEN: f64 = 0.3;

/// `None` for the kinds of option that have no neighbours, such as text. What it gives, the option accepts.
pub(super) fn near(opt: &Opt, value: &Value, random: &mut Rng) -> Option<Value> {
    let size = LEAST_FACTOR * (MOST_FACTOR / LEAST_FACTOR).powf(random.f64());
    let factor = if random.bool() { size } else { 1.0 / size };
    let new = match (opt.kind, value) {
        (_, Value::Flag(flag)) => Value::Flag(!flag),
        (OptKind::Integer { min, max, .. }, &Value::Integer(old)) => {
            let scaled = rounded(old as f64 * factor).round() as u64;
            let stepped = if factor > 1.0 {
                scaled.max(old.saturating_add(1))
            } else {
                scaled.min(old.saturating_sub(1))
            };
            Value::Integer(stepped.clamp(min, max))
        }
        // No factor moves a 0, which often means "off".
        (OptKind::Number { min, max, .. }, &Value::Number(old)) => {
            Value::Number(rounded(if old == 0.0 { size } else { old * factor }).clamp(min, max))
        }
        (_, Value::Numbers(old)) if old.len() > 1 && random.f64() < SHORTEN => {
            Value::Numbers(old[1..].to_vec())
        }
        // Scaling what is above the least value keeps the end of a schedule of weights at 1.
        (OptKind::Numbers { min, max, .. }, Value::Numbers(old)) => {
            let mut new: Vec<_> =
                old.iter().map(|old| rounded(min + (old - min) * factor).clamp(min, max)).collect();
            new.dedup();
            Value::Numbers(new)
        }
        (OptKind::Word { choices, .. }, _) => Value::Text((*random.pick(choices)?).to_owned()),
        (OptKind::Words { choices, .. } | OptKind::WordsOrHeuristics { choices, .. }, Value::Words(old)) => {
            let word = *random.pick(choices)?;
            let mut new: Vec<_> = old.iter().filter(|known| *known != word).cloned().collect();
            new.extend((new.len() == old.len()).then(|| word.to_owned()));
            Value::Words(new)
        }
        _ => return None,
    };
    opt.accepts(&new).then_some(new)
}

/// To two significant digits, which is all that a race can tell apart, and reads well in a file.
fn rounded(number: f64) -> f64 {
    format!("{number:.1e}").parse().unwrap_or(number)
}
