//! `--certificate`: once the result of the one level has been printed, its reasons are written to a file.

use std::io::Write;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::cli::{Result, files, terminal};
use crate::config::Settings;
use crate::formats::Level;
use crate::report::figures;
use crate::search::Objective;
use crate::{Certificate, Outcome, Solver, Status};

/// What is to be certified, as far as it is known yet.
#[derive(Clone, Default)]
struct Noted {
    job: Option<(Level, Settings)>,
    outcome: Option<Outcome>,
}

#[derive(Clone, Default)]
pub(super) struct Certifying(Arc<Mutex<Noted>>);

impl Certifying {
    /// Fails at once if the file cannot be written, since the proof would be lost.
    pub(super) fn check_file(path: &Path) -> Result<()> {
        files::draft(path).map_err(|error| files::complaint(path, &error))?;
        Ok(())
    }

    fn noted(&self) -> MutexGuard<'_, Noted> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn has_level(&self) -> bool {
        self.noted().job.is_some()
    }

    /// Takes the level that is about to be searched, or says why it cannot be certified.
    pub(super) fn admit(&self, level: &Level, settings: &Settings) -> std::result::Result<(), &'static str> {
        if !matches!(level, Level::Sokoban(_)) {
            return Err("--certificate is only for Sokoban");
        } else if !matches!(settings.objective, Objective::Cost | Objective::Moves | Objective::Pushes) {
            return Err("--certificate needs the objective `cost`, `moves` or `pushes`");
        } else if settings.setups.len() > 1 {
            return Err("--certificate is for one search, so name one strategy");
        }
        self.noted().job = Some((level.clone(), settings.clone()));
        Ok(())
    }

    pub(super) fn note(&self, outcome: &Outcome) {
        self.noted().outcome = Some(outcome.clone());
    }

    /// It does nothing if no search has ended.
    pub(super) fn write(&self, path: &Path, solver: &mut Solver) -> Result<()> {
        let noted = self.noted().clone();
        let Noted { job: Some((Level::Sokoban(level), settings)), outcome: Some(outcome) } = noted else {
            return Ok(());
        };
        solver.limits = settings.limits;
        let certificate =
            solver.certify(&level, &outcome).map_err(|cause| format!("no certificate: {cause}"))?;
        let written = files::draft(path).and_then(|(mut draft, path)| {
            draft.write_all(&certificate.bytes)?;
            Ok(draft.persist(path)?)
        });
        written.map_err(|error| files::complaint(path, &error))?;
        let said = format!(
            "{} certifies {} ({})",
            path.display(),
            claim(&certificate),
            size(certificate.bytes.len())
        );
        match &certificate.shortfall {
            Some(cause) => terminal::warning(format!("{said}, which is less than the result: {cause}")),
            None => terminal::note(said),
        }
        Ok(())
    }
}

fn claim(certificate: &Certificate) -> String {
    match (certificate.status, certificate.lower_bound) {
        (Status::Optimal, Some(cost)) => format!("that {cost} is optimal"),
        (_, Some(bound)) => format!("only the lower bound {bound}"),
        (_, None) => "that the level has no plan".to_owned(),
    }
}

fn size(bytes: usize) -> String {
    if bytes < 1 << 20 { format!("{} KB", bytes.div_ceil(1 << 10)) } else { figures::memory(bytes) }
}
