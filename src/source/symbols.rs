//! A file's own letters, as the user names them.

use std::fmt;
use std::str::FromStr;

use super::{harmless, nearest};

/// What a square of a board holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Square {
    Wall,
    Floor,
    Goal,
    Stone,
    StoneOnGoal,
    Player,
    PlayerOnGoal,
    /// Beyond the walls, where the player must not get.
    Outside,
    /// Floor in a maze, and a fault among stones.
    Ghost,
}

const SQUARES: [(&str, Square); 7] = [
    ("wall", Square::Wall),
    ("floor", Square::Floor),
    ("goal", Square::Goal),
    ("stone", Square::Stone),
    ("stone-on-goal", Square::StoneOnGoal),
    ("player", Square::Player),
    ("player-on-goal", Square::PlayerOnGoal),
];

const RED: &str = "red";

/// The letters that a file uses in the place of the usual ones, parsed from a list such as `wall=X,stone=*`.
///
/// The keys are `wall`, `floor`, `goal`, `stone`, `stone-on-goal`, `player` and `player-on-goal`, each with one or
/// more letters, and `red`, with the label of the red car.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols {
    /// No letter is here twice.
    letters: Vec<(char, Square)>,
    red: Option<String>,
    written: String,
}

impl Symbols {
    /// What `letter` was named as.
    pub(crate) fn square(&self, letter: char) -> Option<Square> {
        self.letters.iter().find(|(own, _)| *own == letter).map(|&(_, square)| square)
    }

    /// Whether any letter was named for `square`.
    pub(crate) fn names(&self, square: Square) -> bool {
        self.letters.iter().any(|&(_, own)| own == square)
    }

    /// Whether any letter was named for a square.
    pub(crate) fn has_letters(&self) -> bool {
        !self.letters.is_empty()
    }

    pub(crate) fn red(&self) -> Option<&str> {
        self.red.as_deref()
    }

    fn add(&mut self, key: &str, value: &str) -> Result<(), String> {
        if key == RED {
            return match self.red.replace(value.to_owned()) {
                Some(_) => Err("`red` is given twice".to_owned()),
                None => Ok(()),
            };
        }
        let &(_, square) = SQUARES.iter().find(|(name, _)| *name == key).ok_or_else(|| unknown(key))?;
        for letter in if value == "space" { " " } else { value }.chars() {
            if letter.is_control() {
                return Err(format!("{letter:?} cannot stand for a square"));
            } else if letter == ' ' && square != Square::Floor {
                return Err(format!("a blank can be floor, but not `{key}`"));
            } else if self.square(letter).is_some_and(|earlier| earlier != square) {
                return Err(format!("{letter:?} is given two meanings"));
            } else if self.square(letter).is_none() {
                self.letters.push((letter, square));
            }
        }
        Ok(())
    }
}

fn unknown(key: &str) -> String {
    let keys = || SQUARES.iter().map(|(name, _)| *name).chain([RED]);
    let meant = match key {
        "box" | "crate" => Some("stone"),
        "box-on-goal" => Some("stone-on-goal"),
        "start" => Some("player"),
        "dot" | "end" | "target" => Some("goal"),
        _ => nearest(key, keys()),
    };
    match meant {
        Some(meant) => format!("unknown key `{key}`; did you mean `{meant}`?"),
        None => format!("unknown key `{key}`; the keys are {}", keys().collect::<Vec<_>>().join(", ")),
    }
}

impl FromStr for Symbols {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut symbols = Self { written: list.to_owned(), ..Self::default() };
        let mut rest = list;
        while !rest.trim().is_empty() {
            let pair = rest.split_once('=').filter(|(_, value)| !value.is_empty());
            let (key, after) = pair.ok_or("expected pairs such as 'wall=X,stone=*'")?;
            // The first letter may be a comma itself.
            let comma = after.match_indices(',').map(|(at, _)| at).find(|&at| at > 0);
            let value = &after[..comma.unwrap_or(after.len())];
            let value = if value.trim().is_empty() { value } else { value.trim() };
            if value.starts_with(',') && value.contains('=') {
                return Err(format!("`{}` has no letter", harmless(key.trim())));
            }
            symbols.add(key.trim(), value).map_err(|cause| harmless(&cause).into_owned())?;
            rest = comma.map_or("", |at| &after[at + 1..]);
        }
        Ok(symbols)
    }
}

/// The list that it was parsed from.
impl fmt::Display for Symbols {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.written)
    }
}
