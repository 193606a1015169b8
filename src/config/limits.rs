//! The `[limits]` table.

use super::tree::Node;
use super::units;
use crate::search::Limits;
use crate::source::SourceError;

pub(super) const KEYS: [&str; 7] = ["time", "memory", "nodes", "first", "gap", "threads", "seed"];

pub(super) fn read(table: &Node) -> Result<Limits, SourceError> {
    table.allow_keys("[limits] key", &KEYS)?;
    let mut limits = Limits::default();
    for (key, node) in table.fields() {
        let whole = || node.integer().ok_or_else(|| node.error(format!("`{key}` must be a whole number")));
        match key.as_str() {
            "time" => limits.time = quantity(node, units::time)?,
            "memory" => limits.memory = Some(quantity(node, units::memory)?),
            "nodes" => limits.nodes = Some(whole()?),
            "first" => {
                limits.first = node.flag().ok_or_else(|| node.error("`first` must be true or false"))?;
            }
            "gap" => limits.gap = Some(quantity(node, str::parse)?),
            "threads" => limits.threads = Some(quantity(node, units::threads)?),
            _ => limits.seed = whole()?,
        }
    }
    Ok(limits)
}

/// Reads text or a number as the flag of the same name does.
fn quantity<T>(node: &Node, parse: fn(&str) -> Result<T, String>) -> Result<T, SourceError> {
    let number = node.number().map(|number| number.to_string());
    parse(node.text().or(number.as_deref()).unwrap_or_default()).map_err(|cause| node.error(cause))
}
