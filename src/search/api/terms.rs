//! On what terms a strategy is a member of a portfolio: on which levels it runs, and with how much.

use super::{Run, Setup};
use crate::search::runtime::Halt;

/// A number that may depend on the level. The first case whose condition holds gives it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cases(pub(crate) Vec<(Option<String>, f64)>);

impl Cases {
    /// The key of the case that always applies.
    pub(crate) const ELSE: &str = "else";

    /// `None` if no case applies.
    pub(crate) fn value(&self, run: &Run) -> Result<Option<f64>, Halt> {
        for (condition, value) in &self.0 {
            if condition.as_ref().map_or(Ok(true), |name| run.model.holds(run, name))? {
                return Ok(Some(*value));
            }
        }
        Ok(None)
    }
}

/// As in a configuration: a number, or a table of them by condition.
impl serde::Serialize for Cases {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.as_slice() {
            [(None, number)] => serializer.serialize_f64(*number),
            cases => serializer.collect_map(
                cases.iter().map(|(name, number)| (name.as_deref().unwrap_or(Self::ELSE), number)),
            ),
        }
    }
}

/// What a member of `auto` does with the parts that the user chose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum YourParts {
    /// It adds them to its own.
    #[default]
    Added,
    /// It searches with them in the place of its own, and does not run if there are none.
    Alone,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Terms {
    /// The conditions that must all hold.
    pub(crate) when: Vec<String>,
    /// The conditions of which none may hold.
    pub(crate) unless: Vec<String>,
    /// Its share of the time.
    pub(crate) share: Cases,
    /// Its share until there is a plan.
    pub(crate) share_before_plan: Cases,
    /// The part of the memory that it may hold.
    pub(crate) memory: Cases,
    /// The milliseconds for which the others go first.
    pub(crate) delay: Cases,
    pub(crate) your_parts: YourParts,
}

impl Terms {
    /// Whether they would make a difference even to an only member.
    pub(crate) fn limits_it(&self) -> bool {
        [&self.share, &self.share_before_plan, &self.memory].iter().any(|cases| !cases.0.is_empty())
    }
}

impl Run {
    /// The members whose conditions suit this level.
    pub(crate) fn suited(&self, members: Vec<Setup>) -> Result<Vec<Setup>, Halt> {
        let mut suited = Vec::new();
        for member in members {
            let count = |names: &[String]| -> Result<usize, Halt> {
                names.iter().map(|name| self.model.holds(self, name).map(usize::from)).sum()
            };
            if count(&member.terms.when)? == member.terms.when.len() && count(&member.terms.unless)? == 0 {
                suited.push(member);
            }
        }
        if suited.is_empty() {
            self.incumbent.note_obstacle("the conditions of no member hold for this level");
        }
        Ok(suited)
    }
}
