//! The configurations of the grid, each resolved to one search for each puzzle among the levels.

use super::ablation;
use super::axes::Combination;
use crate::Registry;
use crate::cli::Result;
use crate::cli::flags::LimitFlags;
use crate::compare::fingerprint;
use crate::config::{Settings, show};
use crate::formats::Level;
use crate::search::Objective;

/// What a variant runs on the levels of one puzzle.
#[derive(Clone)]
pub(in crate::cli) struct Search {
    pub(super) puzzle: &'static str,
    /// With one setup, or else why the variant does not suit the puzzle.
    pub(super) settings: std::result::Result<Settings, String>,
}

#[derive(Clone)]
pub(in crate::cli) struct Variant {
    pub(in crate::cli) name: String,
    pub(in crate::cli) fingerprint: String,
    /// At least one has settings.
    pub(in crate::cli) searches: Vec<Search>,
}

pub(super) struct Resolver<'a> {
    pub(super) registry: &'a Registry,
    pub(super) limits: &'a LimitFlags,
    /// A level of each puzzle that is compared.
    pub(super) samples: &'a [Level],
}

impl Resolver<'_> {
    /// A variant for each strategy that the combination lists. `scripts` are the texts of its files.
    ///
    /// One that suits none of the puzzles is a mistake. Where it suits some, the other runs are errors.
    pub(super) fn variants(&self, combination: &Combination, scripts: &[String]) -> Result<Vec<Variant>> {
        let resolve = |puzzle| {
            let mut settings = combination.resolve(self.registry, puzzle);
            if let Ok(settings) = &mut settings {
                self.limits.apply(&mut settings.limits);
            }
            Search { puzzle, settings }
        };
        let searches: Vec<_> = self.samples.iter().map(Level::puzzle_name).map(resolve).collect();
        let suited = searches.iter().filter_map(|search| search.settings.as_ref().ok());
        let longest = suited.max_by_key(|settings| settings.setups.len());
        let longest = longest.map_or_else(|| searches[0].settings.as_ref().map_err(String::as_str), Ok)?;
        // Over every puzzle, so that it does not depend on which levels are compared.
        let everywhere: Vec<_> = self.registry.puzzles().into_iter().map(resolve).collect();
        let variant = |index| {
            let meanings: Vec<_> = everywhere.iter().map(|search| search.only(index).settings.ok()).collect();
            Variant {
                name: combination.name(longest, index),
                fingerprint: fingerprint((format!("{meanings:?}"), scripts)),
                searches: searches.iter().map(|search| search.only(index)).collect(),
            }
        };
        Ok((0..longest.setups.len()).map(variant).collect())
    }

    /// The whole, and then a variant without each part. Where a puzzle lacks that part, it runs the whole.
    pub(super) fn ablate(&self, mut whole: Variant) -> Vec<Variant> {
        let mut parts = Vec::new();
        for (search, level) in whole.searches.iter_mut().zip(self.samples) {
            let Ok(Settings { setups, objective, .. }) = &mut search.settings else { continue };
            setups[0] = ablation::spell_out(&setups[0], level, *objective, self.registry);
            for part in ablation::parts(&setups[0]) {
                if !parts.contains(&part) {
                    parts.push(part);
                }
            }
        }
        let mut variants = vec![whole.clone()];
        for part in &parts {
            let mut searches = whole.searches.clone();
            for settings in searches.iter_mut().filter_map(|search| search.settings.as_mut().ok()) {
                settings.setups[0] = ablation::without(&settings.setups[0], part);
            }
            // The first search is the one that is written down, so it should be one that lost the part.
            let is_changed = |(new, old): (&Search, &Search)| new.settings != old.settings;
            let changed = searches.iter().zip(&whole.searches).position(is_changed);
            searches.swap(0, changed.unwrap_or(0));
            variants.push(Variant {
                name: format!("{} without {}", whole.name, part.name(&parts)),
                fingerprint: fingerprint((&whole.fingerprint, format!("{part:?}"))),
                searches,
            });
        }
        variants
    }
}

impl Variant {
    /// Each puzzle that it suits, with its settings there.
    pub(in crate::cli) fn settings(&self) -> impl Iterator<Item = (&'static str, &Settings)> {
        self.searches.iter().filter_map(|search| Some((search.puzzle, search.settings.as_ref().ok()?)))
    }

    pub(in crate::cli) fn settings_mut(&mut self) -> impl Iterator<Item = (&'static str, &mut Settings)> {
        self.searches.iter_mut().filter_map(|search| Some((search.puzzle, search.settings.as_mut().ok()?)))
    }

    pub(in crate::cli) fn objectives(&self) -> impl Iterator<Item = (&'static str, Objective)> {
        self.settings().map(|(puzzle, settings)| (puzzle, settings.objective))
    }

    /// A file for `solve -c`, with only the keys that differ from the defaults.
    pub(in crate::cli) fn short_toml(&self, registry: &Registry) -> String {
        show::short(registry, &self.settings().collect::<Vec<_>>())
    }
}

impl Search {
    /// With the strategy at `index` alone.
    fn only(&self, index: usize) -> Self {
        let settings = self.settings.clone().and_then(|settings| match settings.setups.get(index) {
            Some(setup) => Ok(Settings { setups: vec![setup.clone()], ..settings }),
            None => Err(format!("the configuration has no strategy {} for {}", index + 1, self.puzzle)),
        });
        Self { puzzle: self.puzzle, settings }
    }
}
