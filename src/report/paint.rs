//! Colour, where it is wanted.

use std::fmt::Display;

use anstyle::Style;

pub(crate) use crate::playable::picture::{BAD, DOUBTFUL, FAINT, GOOD, STRONG};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Paint {
    #[default]
    Plain,
    Coloured,
}

impl Paint {
    pub(crate) fn apply(self, style: Style, text: impl Display) -> String {
        match self {
            Self::Plain => text.to_string(),
            Self::Coloured => format!("{style}{text}{style:#}"),
        }
    }
}
