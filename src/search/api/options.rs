//! A plugin's options: declared once, with type, default and help, then checked and read by that declaration.

use std::collections::BTreeMap;

use super::{Setup, Share, Shares};

/// The declaration of one option.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Opt {
    /// Its key in a configuration.
    pub name: &'static str,
    /// What it does, in a line.
    pub help: &'static str,
    /// Its type, default and range.
    pub kind: OptKind,
}

/// The type of an option, with its default and the values that it may take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields explain themselves")]
pub enum OptKind {
    /// `true` or `false`.
    Flag { default: bool },
    /// A whole number.
    Integer { default: u64, min: u64, max: u64 },
    /// Any number.
    Number { default: f64, min: f64, max: f64 },
    /// One or more numbers.
    Numbers { default: &'static [f64], min: f64, max: f64 },
    /// One of some words.
    Word { default: &'static str, choices: &'static [&'static str] },
    /// Any of some words.
    Words { default: &'static [&'static str], choices: &'static [&'static str] },
    /// Any text; empty by default.
    Text,
    /// One or more whole setups; the default names their strategies.
    Members { default: &'static [&'static str] },
    /// Any of some words, and any names of heuristics.
    WordsOrHeuristics { default: &'static [&'static str], choices: &'static [&'static str] },
    /// A table with a share of the time for each of some searches, which may depend on conditions.
    Shares { default: &'static [Share] },
}

/// The value of an option.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant holds the `OptKind` of its name; `Text` holds a `Word` too")]
pub enum Value {
    Flag(bool),
    Integer(u64),
    Number(f64),
    Numbers(Vec<f64>),
    Text(String),
    Words(Vec<String>),
    Members(Vec<Setup>),
    Shares(Shares),
}

impl Opt {
    /// Declares an option.
    pub const fn new(name: &'static str, kind: OptKind, help: &'static str) -> Self {
        Self { name, help, kind }
    }

    /// The value that it has when none is given.
    pub fn default_value(&self) -> Value {
        match self.kind {
            OptKind::Flag { default } => Value::Flag(default),
            OptKind::Integer { default, .. } => Value::Integer(default),
            OptKind::Number { default, .. } => Value::Number(default),
            OptKind::Numbers { default, .. } => Value::Numbers(default.to_vec()),
            OptKind::Word { default, .. } => Value::Text(default.to_owned()),
            OptKind::Words { default, .. } | OptKind::WordsOrHeuristics { default, .. } => {
                Value::Words(default.iter().map(|&word| word.to_owned()).collect())
            }
            OptKind::Text => Value::Text(String::new()),
            OptKind::Members { default } => Value::Members(default.iter().copied().map(Setup::new).collect()),
            OptKind::Shares { default } => {
                Value::Shares(Shares(default.iter().map(|row| (row.name.to_owned(), row.cases())).collect()))
            }
        }
    }

    /// Whether `value` has the right type and lies in range.
    pub(crate) fn accepts(&self, value: &Value) -> bool {
        match (self.kind, value) {
            (OptKind::Flag { .. }, Value::Flag(_))
            | (OptKind::Text, Value::Text(_))
            | (OptKind::WordsOrHeuristics { .. }, Value::Words(_)) => true,
            (OptKind::Integer { min, max, .. }, Value::Integer(integer)) => (min..=max).contains(integer),
            (OptKind::Number { min, max, .. }, Value::Number(number)) => (min..=max).contains(number),
            (OptKind::Numbers { min, max, .. }, Value::Numbers(numbers)) => {
                !numbers.is_empty() && numbers.iter().all(|number| (min..=max).contains(number))
            }
            (OptKind::Word { choices, .. }, Value::Text(word)) => choices.contains(&word.as_str()),
            (OptKind::Words { choices, .. }, Value::Words(words)) => {
                words.iter().all(|word| choices.contains(&word.as_str()))
            }
            (OptKind::Members { .. }, Value::Members(members)) => !members.is_empty(),
            (OptKind::Shares { default }, Value::Shares(shares)) => shares.fit(default),
            _ => false,
        }
    }

    /// What it accepts, in words that follow "must be".
    pub(crate) fn expectation(&self) -> String {
        match self.kind {
            OptKind::Flag { .. } => "true or false".to_owned(),
            OptKind::Integer { min, max, .. } => format!("a whole number from {min} to {max}"),
            OptKind::Number { min, max, .. } => format!("a number from {min} to {max}"),
            OptKind::Numbers { min, max, .. } => format!("one or more numbers from {min} to {max}"),
            OptKind::Word { choices, .. } => format!("one of {}", choices.join(", ")),
            OptKind::Words { choices, .. } => format!("a list out of {}", choices.join(", ")),
            OptKind::WordsOrHeuristics { choices, .. } => {
                format!("a list out of {} and the names of heuristics", choices.join(", "))
            }
            OptKind::Text => "text".to_owned(),
            OptKind::Members { .. } => "a list of one or more strategies".to_owned(),
            OptKind::Shares { default } => {
                let names: Vec<_> = default.iter().map(|row| row.name).collect();
                format!(
                    "a table with a number from 0, or numbers by condition, for any of {}",
                    names.join(", ")
                )
            }
        }
    }
}

/// The options given to one plugin.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options(pub(crate) BTreeMap<String, Value>);

macro_rules! getters {
    ($($name:ident: $variant:ident -> $type:ty),* $(,)?) => {$(
        /// The value given for `opt`, or its default.
        ///
        /// # Panics
        /// If `opt` was declared with another type.
        pub fn $name(&self, opt: &Opt) -> $type {
            match self.get(opt) {
                Value::$variant(value) => value,
                other => panic!("the option `{}` holds {other:?}", opt.name),
            }
        }
    )*};
}

impl Options {
    /// The value given for `opt`, or its default.
    pub fn get(&self, opt: &Opt) -> Value {
        self.0.get(opt.name).cloned().unwrap_or_else(|| opt.default_value())
    }

    getters! {
        flag: Flag -> bool,
        integer: Integer -> u64,
        number: Number -> f64,
        numbers: Numbers -> Vec<f64>,
        text: Text -> String,
        words: Words -> Vec<String>,
        members: Members -> Vec<Setup>,
    }
}
