//! Giving stones their weights and their allowed goals, whichever format says so.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::rows::value_of;
use super::{Entry, Level, counted, without_point};
use crate::sokoban;
use crate::source::{Source, SourceError};

const MAX_WEIGHT: u64 = 1_000_000_000;

/// What old files write for a stone or goal of no colour.
const NO_COLOUR: u64 = 99;

/// The key of a SOK note about the stones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Weights,
    Allowed,
    BoxOrder,
    GoalOrder,
}

/// The key and value of a note about the stones. A value in words, as in `Allowed: any use`, is prose.
pub(super) fn rule_in(line: &str) -> Option<(Key, &str)> {
    let keys = [
        (Key::Weights, "weights"),
        (Key::Allowed, "allowed"),
        (Key::BoxOrder, "boxorder"),
        (Key::GoalOrder, "goalorder"),
    ];
    let rule = keys.into_iter().find_map(|(key, name)| Some((key, value_of(line, name)?)));
    rule.filter(|(_, value)| !value.starts_with(char::is_alphabetic))
}

/// The items of a list that is separated by blanks or commas.
pub(super) fn words(list: &str) -> impl Iterator<Item = &str> + Clone {
    list.split(|symbol: char| symbol.is_whitespace() || ",;[]".contains(symbol))
        .filter(|word| !word.is_empty())
}

/// The stones of a level that is being read. Every `&str` here is a slice of the source.
pub(super) struct Stones<'a> {
    source: &'a Source,
    level: &'a mut sokoban::Level,
    warnings: &'a mut Vec<SourceError>,
}

impl<'a> Stones<'a> {
    /// Fails with an error at `place` if the level is of a puzzle without stones.
    pub(super) fn of(source: &'a Source, entry: &'a mut Entry, place: &str) -> Result<Self, SourceError> {
        match &mut entry.level {
            Level::Sokoban(level) => Ok(Self { source, level, warnings: &mut entry.warnings }),
            _ => {
                Err(source
                    .error_in(place, "only stones have weights, goals or colours, and this board has none"))
            }
        }
    }

    /// Applies the notes of a SOK file.
    pub(super) fn follow(&mut self, rules: &[(Key, &str)]) -> Result<(), SourceError> {
        let value = |wanted: Key| {
            let mut values = rules.iter().filter(|(key, _)| *key == wanted).map(|&(_, value)| value);
            match (values.next(), values.next()) {
                (_, Some(again)) => {
                    Err(self.source.error_in(again, "the board already has a note with this key"))
                }
                (value, None) => Ok(value),
            }
        };
        let (weights, allowed) = (value(Key::Weights)?, value(Key::Allowed)?);
        let colours = (value(Key::BoxOrder)?, value(Key::GoalOrder)?);
        if let Some(list) = weights {
            self.weigh(list, words(list))?;
        }
        match (allowed, colours) {
            (None, (None, None)) => Ok(()),
            (None, (stones, goals)) => self.colour(stones, goals),
            (Some(lists), (None, None)) => self.allow(lists, lists.split(';').map(words)),
            (Some(lists), _) => {
                Err(self.source.error_in(lists, "a board has allowed goals or colours, not both"))
            }
        }
    }

    /// Gives the stones these weights, in reading order.
    pub(super) fn weigh<'w>(
        &mut self,
        place: &str,
        weights: impl Iterator<Item = &'w str>,
    ) -> Result<(), SourceError> {
        let mut given = 0;
        for word in weights {
            let weight = read_weight(word)
                .map_err(|fault| self.source.error_in(word, format!("the weight {word:.30} {fault}")))?;
            if let Some(stone) = self.level.stones.get_mut(given) {
                stone.weight = weight;
            }
            given += 1;
        }
        let stones = self.level.stones.len();
        let mismatch = format!("{} for {}", counted(given, "weight"), counted(stones, "stone"));
        if given < stones {
            return Err(self.source.error_in(place, format!("only {mismatch}")));
        } else if given > stones {
            self.warnings.push(self.source.error_in(place, format!("{mismatch}: the rest are dropped")));
        }
        Ok(())
    }

    /// Restricts each stone to a list of goals, numbered from 1.
    pub(super) fn allow<'w>(
        &mut self,
        place: &str,
        lists: impl Iterator<Item = impl Iterator<Item = &'w str>> + Clone,
    ) -> Result<(), SourceError> {
        let (given, stones, goals) = (lists.clone().count(), self.level.stones.len(), self.level.goals.len());
        if given != stones {
            let cause =
                format!("{} of allowed goals for {}", counted(given, "list"), counted(stones, "stone"));
            return Err(self.source.error_in(place, cause));
        }
        let index = |word: &str| match word.parse::<usize>() {
            Ok(number) if (1..=goals).contains(&number) => Ok(number - 1),
            _ => {
                let cause = format!(
                    "there is no goal {word:.30}: the board has {}, numbered from 1",
                    counted(goals, "goal")
                );
                Err(self.source.error_in(word, cause))
            }
        };
        for (stone, list) in self.level.stones.iter_mut().zip(lists) {
            let mut allowed = list.map(index).collect::<Result<Vec<_>, _>>()?;
            allowed.sort_unstable();
            allowed.dedup();
            stone.allowed = (allowed.len() < goals).then(|| allowed.into());
        }
        Ok(())
    }

    fn colour(&mut self, stones: Option<&str>, goals: Option<&str>) -> Result<(), SourceError> {
        let stone_colours = self.read_colours(stones, self.level.stones.len(), "stone")?;
        let mut goals_of = BTreeMap::<u64, Vec<usize>>::new();
        for (goal, colour) in
            self.read_colours(goals, self.level.goals.len(), "goal")?.into_iter().enumerate()
        {
            goals_of.entry(colour).or_default().push(goal);
        }
        let goals_of: BTreeMap<u64, Arc<[usize]>> =
            goals_of.into_iter().map(|(colour, goals)| (colour, goals.into())).collect();
        for (stone, colour) in self.level.stones.iter_mut().zip(stone_colours) {
            let allowed = goals_of.get(&colour).cloned().unwrap_or_default();
            stone.allowed = (allowed.len() < self.level.goals.len()).then_some(allowed);
        }
        Ok(())
    }

    fn read_colours(
        &mut self,
        list: Option<&str>,
        count: usize,
        noun: &str,
    ) -> Result<Vec<u64>, SourceError> {
        let list = list.unwrap_or_default();
        let colour = |word: &str| match word.parse() {
            Ok(NO_COLOUR) => Ok(0),
            Ok(colour) => Ok(colour),
            Err(_) => Err(self.source.error_in(word, format!("the colour {word:.30} is not a whole number"))),
        };
        let mut colours = words(list).map(colour).collect::<Result<Vec<_>, _>>()?;
        if colours.len() > count {
            let cause = format!(
                "{} for {}: the rest are dropped",
                counted(colours.len(), "colour"),
                counted(count, noun)
            );
            self.warnings.push(self.source.error_in(list, cause));
        }
        colours.resize(count, 0);
        Ok(colours)
    }
}

fn read_weight(word: &str) -> Result<u64, &'static str> {
    // TOML may group digits with `_`.
    let digits = without_point(word.strip_prefix('+').unwrap_or(word)).replace('_', "");
    if word.starts_with(['-', '\u{2212}']) {
        Err("is negative")
    } else if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        Err("is not a whole number in decimal digits")
    } else {
        digits
            .parse()
            .ok()
            .filter(|&weight| weight <= MAX_WEIGHT)
            .ok_or("is larger than the limit of 1000000000")
    }
}
