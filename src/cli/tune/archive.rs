//! The journal of a tuning, whose grid grows as candidates are added. `compare --merge` can read it.

use super::Args;
use crate::cli::Result;
use crate::cli::compare::outputs::Journal;
use crate::cli::compare::plan::Plan;
use crate::cli::compare::variants::Variant;
use crate::compare::{Cell, Comparison, Grid, Run, digest, fingerprint};

/// How many digits of a fingerprint tell two candidates of one name apart.
const NAME_DIGITS: usize = 6;

pub(super) struct Archive {
    /// Every run of this attempt and of earlier ones.
    pub(super) comparison: Comparison,
    journal: Journal,
}

impl Archive {
    /// Takes over the journal of an earlier attempt at the same tuning. `plan` has no variants yet, and `given` are
    /// those of the flags.
    pub(super) fn open(args: &Args, plan: &Plan<'_>, given: &[&Variant]) -> Result<Self> {
        let levels = plan.inputs.iter().map(|input| &input.subject);
        let levels: Vec<_> = levels.map(|it| (&it.file, it.level, &it.fingerprint)).collect();
        let given: Vec<_> = given.iter().map(|it| (&it.fingerprint, it.short_toml(plan.registry))).collect();
        let fixed = args.experiment.axes.fixed_keys(plan.registry);
        // The budget is left out, so that a tuning can go on with a larger one.
        let identity = digest((levels, given, fixed, plan.repeats, args.by));

        let mut comparison = Comparison { grid: plan.grid(), ..Comparison::default() };
        comparison.grid.program = fingerprint((&comparison.grid.program, &identity));
        let take_over = |new: &mut Comparison, earlier: Comparison| {
            if earlier.grid.program != new.grid.program || earlier.grid.levels.len() != new.grid.levels.len()
            {
                return earlier.runs.len();
            }
            *new = earlier;
            0
        };
        let journal =
            args.experiment.outputs.resume(&mut comparison, &format!("tune-{identity}"), take_over)?;
        Ok(Self { comparison, journal })
    }

    /// The configuration of the grid that has the variant's fingerprint. If there is none, one is added, under a name
    /// that no other has.
    pub(super) fn column_of(&mut self, variant: &Variant, plan: &Plan<'_>) -> usize {
        let Grid { program, configurations, .. } = &mut self.comparison.grid;
        if let Some(column) = configurations.iter().position(|it| it.fingerprint == variant.fingerprint) {
            return column;
        }
        let (mut new, digits) = (plan.describe(variant), digest(&variant.fingerprint));
        for length in NAME_DIGITS..=digits.len() {
            if configurations.iter().any(|known| known.name == new.name) {
                new.name = format!("{} #{}", variant.name, &digits[..length]);
            }
        }
        self.journal.extend(&Grid {
            program: program.clone(),
            configurations: vec![new.clone()],
            ..Grid::default()
        });
        configurations.push(new);
        configurations.len() - 1
    }

    pub(super) fn add(&mut self, cell: Cell, run: Run) {
        self.journal.add(&run);
        self.comparison.runs.insert(cell, run);
    }

    /// The seconds that the tuning had taken when its last run ended.
    pub(super) fn seconds(&self) -> f64 {
        self.comparison.runs.values().map(Run::tuning_seconds).fold(0.0, f64::max)
    }

    /// There is nothing left to resume.
    pub(super) fn close(self) {
        self.journal.close();
    }
}
