//! The keys that say on what terms a strategy is a member of a portfolio.

use super::plugins::Resolver;
use super::tree::Node;
use crate::search::{Cases, Kind, Share, Shares, Terms, YourParts};
use crate::source::SourceError;

pub(super) const KEYS: [&str; 7] =
    ["when", "unless", "share", "share_before_plan", "memory", "delay", "your_parts"];
pub(super) const YOUR_PARTS: [(&str, YourParts); 2] =
    [("added", YourParts::Added), ("alone", YourParts::Alone)];
const HIGHEST: f64 = Share::HIGHEST;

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

    /// A share for each of the `rows`: the one in `table`, or else its default.
    pub(super) fn shares(&self, table: &Node, rows: &[Share]) -> Result<Shares, SourceError> {
        table.allow_keys("search", &rows.iter().map(|row| row.name).collect::<Vec<_>>())?;
        let share = |row: &Share| {
            let given = table.get(row.name).map(|node| self.cases(row.name, node, HIGHEST)).transpose()?;
            Ok((row.name.to_owned(), given.unwrap_or_else(|| row.cases())))
        };
        rows.iter().map(share).collect::<Result<_, _>>().map(Shares)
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
            let about = (condition != Cases::ELSE)
                .then(|| self.about(Kind::Condition, condition, value))
                .transpose()?;
            cases.push((about.map(|about| about.name.to_owned()), number(value)?));
        }
        cases.sort_by_key(|(condition, _)| condition.is_none());
        Ok(Cases(cases))
    }
}
