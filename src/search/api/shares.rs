//! An option that divides a strategy's time among the searches that it is made of.

use super::{Cases, Opt, OptKind, Options, Run, Value};
use crate::search::runtime::Halt;

/// One row of an [`OptKind::Shares`]: a search, and its default share of the time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// Its key in a configuration.
    pub name: &'static str,
    /// What the search does, in a line.
    pub summary: &'static str,
    usual: f64,
    suited: Option<(&'static str, f64)>,
}

impl Share {
    /// The highest share that a configuration may give.
    pub(crate) const HIGHEST: f64 = 1e9;

    /// A search with the same share on every level.
    pub const fn new(name: &'static str, usual: f64, summary: &'static str) -> Self {
        Self { name, summary, usual, suited: None }
    }

    /// Gives it another share on the levels where the registered `condition` holds.
    #[must_use]
    pub const fn when(self, condition: &'static str, share: f64) -> Self {
        Self { suited: Some((condition, share)), ..self }
    }

    pub(crate) fn cases(&self) -> Cases {
        let suited = self.suited.map(|(condition, share)| (Some(condition.to_owned()), share));
        Cases(suited.into_iter().chain([(None, self.usual)]).collect())
    }
}

/// The value of an [`OptKind::Shares`]. A search that it does not name keeps its default share.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shares(pub(crate) Vec<(String, Cases)>);

impl Shares {
    /// Gives a search one share on every level.
    #[must_use]
    pub fn with(mut self, name: &str, share: f64) -> Self {
        self.0.retain(|(known, _)| known != name);
        self.0.push((name.to_owned(), Cases(vec![(None, share)])));
        self
    }

    pub(super) fn fit(&self, rows: &[Share]) -> bool {
        self.0.iter().all(|(name, Cases(cases))| {
            rows.iter().any(|row| row.name == name)
                && cases.iter().all(|(_, share)| (0.0..=Share::HIGHEST).contains(share))
        })
    }
}

impl Options {
    /// The share of the named search on the level in hand. If none of the given cases holds, that is its default.
    ///
    /// # Errors
    /// A condition is not registered.
    ///
    /// # Panics
    /// If `opt` is not an [`OptKind::Shares`] with a row of that name.
    pub fn share(&self, opt: &Opt, name: &str, run: &Run) -> Result<f64, Halt> {
        if let Some(Value::Shares(Shares(given))) = self.0.get(opt.name)
            && let Some((_, cases)) = given.iter().find(|(known, _)| known == name)
            && let Some(share) = cases.value(run)?
        {
            return Ok(share);
        }
        let OptKind::Shares { default } = opt.kind else {
            panic!("the option `{}` holds no shares", opt.name)
        };
        let row = default.iter().find(|row| row.name == name).expect("the option has a row of that name");
        Ok(row.cases().value(run)?.unwrap_or(row.usual))
    }
}
