//! A lower bound on a cost.

use std::fmt;
use std::ops::Add;

/// Having no plan is higher than every cost, so the derived order is the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Bound {
    Cost(i64),
    NoPlan,
}

impl Add for Bound {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::Cost(a), Self::Cost(b)) => Self::Cost(a + b),
            _ => Self::NoPlan,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cost(cost) => write!(formatter, "{cost}"),
            Self::NoPlan => write!(formatter, "no plan"),
        }
    }
}
