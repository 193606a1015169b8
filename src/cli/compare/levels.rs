//! The levels of a comparison. Each file is read once, and its text is kept for the workers.

use std::rc::Rc;

use crate::Registry;
use crate::cli::inputs::{Chosen, ReadFlags};
use crate::cli::picks::Pick;
use crate::cli::{Result, terminal};
use crate::compare::{Subject, fingerprint, level_fingerprint};
use crate::formats::Level;
use crate::source::Source;

pub(in crate::cli) struct Input {
    pub(in crate::cli) subject: Subject,
    pub(super) source: Rc<Source>,
    /// `None` for a bad level. That is still in the grid, where its runs are errors.
    pub(in crate::cli) puzzle: Option<&'static str>,
}

#[derive(Default)]
pub(super) struct Levels {
    pub(super) inputs: Vec<Input>,
    /// The first level of each puzzle. With none, there would be nothing to compare.
    pub(super) samples: Vec<Level>,
}

impl Levels {
    pub(super) fn read(picks: &[Pick], flags: &ReadFlags, registry: &Registry) -> Result<Self> {
        let mut levels = Self::default();
        let (mut first_error, mut missing) = (None, Vec::new());
        for pick in picks {
            let source = Rc::new(flags.open(&pick.file)?);
            for Chosen { number: level, entry, excerpt } in pick.levels(&source, registry) {
                let file = source.name().to_owned();
                let puzzle = entry.as_ref().ok().map(|entry| entry.level.puzzle_name());
                let subject = match entry {
                    Ok(entry) => {
                        entry.warnings.iter().for_each(terminal::warning);
                        let fingerprint = level_fingerprint(&entry.level);
                        if levels.samples.iter().all(|sample| Some(sample.puzzle_name()) != puzzle) {
                            levels.samples.push(entry.level);
                        }
                        Subject { file, level, title: entry.title, fingerprint }
                    }
                    // One range may be meant for files of several lengths.
                    Err(error) if excerpt.is_none() => {
                        missing.push(error);
                        continue;
                    }
                    Err(error) => {
                        let fingerprint = fingerprint(error.headline());
                        first_error.get_or_insert(error);
                        Subject { file, level, title: None, fingerprint }
                    }
                };
                levels.inputs.push(Input { subject, source: source.clone(), puzzle });
            }
        }
        if levels.samples.is_empty() {
            let error = first_error.or(missing.into_iter().next());
            return Err(error.map_or("there is no level to run".into(), Into::into));
        }
        missing.iter().for_each(terminal::warning);
        Ok(levels)
    }
}
