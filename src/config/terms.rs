//! The keys that say on what terms a strategy is a member of a portfolio.

use super::plugins::Resolver;
use super::tree::Node;
use crate::search::{Cases, Kind, Terms, YourParts};
use crate::source::SourceError;

pub(super) const KEYS: [&str; 7] =
    ["when", "unless", "share", "share_before_plan", "memory", "delay", "your_parts"];
pub(super) const YOUR_PARTS: [(&str, YourParts); 2] =
    [("added", YourParts::Added), ("alone", YourParts::Alone)];
/// In a table by condition, the case that always applies.
pub(super) const ELSE: &str = "else";
const HIGHEST: f64 = 1e9;

impl Resolver<'_> {
    pub(super) fn terms(&self, member: &Node) -> Result<Terms, SourceError> {
        let conditions = |key| {
            let names = member.get(key).map_or(&[][..], Node::list).iter();
            names
                .map(|node| Ok(self.choice(Kind::Condition, node, &[])?.name))
                .collect::<Result<_, SourceError>>()
        };
        let cases = |key, highest| {
            member.get(key).map_or(Ok(Cases::default()), |node| self.cases(key, node, highest))
        };
        let your_parts = member.get("your_parts").map(|node| node.one_of("`your_parts` value", &YOUR_PARTS));
        Ok(Terms {
            when: conditions("when")?,
            unless: conditions("unless")?,
            share: cases("share", HIGHEST)?,
            share_before_plan: cases("share_before_plan", HIGHEST)?,
            memory: cases("memory", 1.0)?,
            delay: cases("delay", HIGHEST)?,
            your_parts: your_parts.transpose()?.unwrap_or_default(),
        })
    }

    fn cases(&self, key: &str, node: &Node, highest: f64) -> Result<Cases, SourceError> {
        let number = |node: &Node| {
            let in_range = node.number().filter(|number| (0.0..=highest).contains(number));
            in_range.ok_or_else(|| {
                node.error(format!(
                    "`{key}` must be a number from 0 to {highest}, or a table of those by condition"
                ))
            })
        };
        if node.fields().is_empty() {
            return Ok(Cases(vec![(None, number(node)?)]));
        }
        let mut cases = Vec::new();
        for (condition, value) in node.fields() {
            let about =
                (condition != ELSE).then(|| self.about(Kind::Condition, condition, value)).transpose()?;
            cases.push((about.map(|about| about.name.to_owned()), number(value)?));
        }
        cases.sort_by_key(|(condition, _)| condition.is_none());
        Ok(Cases(cases))
    }
}
