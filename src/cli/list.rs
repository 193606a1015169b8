//! `anystar list`.

use super::{Exit, Result, terminal};
use crate::Registry;
use crate::report::catalogue;
use crate::search::Kind;

#[derive(clap::Args)]
pub(super) struct Args {
    /// What to list [default: everything]
    #[arg(value_enum)]
    kind: Option<Topic>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Topic {
    #[value(alias = "strategy")]
    Strategies,
    #[value(alias = "heuristic")]
    Heuristics,
    #[value(alias = "deadlock")]
    Deadlocks,
    Pruning,
    #[value(alias = "order")]
    Orders,
    #[value(alias = "condition")]
    Conditions,
    #[value(aliases = ["preset", "configs"])]
    Presets,
}

impl From<Kind> for Topic {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Strategy => Self::Strategies,
            Kind::Heuristic => Self::Heuristics,
            Kind::Deadlock => Self::Deadlocks,
            Kind::Pruning => Self::Pruning,
            Kind::Order => Self::Orders,
            Kind::Condition => Self::Conditions,
        }
    }
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    let (is_wanted, paint) = (|topic| args.kind.is_none_or(|wanted| wanted == topic), terminal::paint());
    let kinds = catalogue::KINDS.into_iter().filter(|&(kind, ..)| is_wanted(kind.into()));
    let mut sections: Vec<_> =
        kinds.map(|(kind, heading, _)| catalogue::plugins(registry, kind, heading, paint)).collect();
    sections.extend(is_wanted(Topic::Presets).then(|| catalogue::presets(paint)));
    terminal::print(&sections.join("\n"))?;
    Ok(Exit::Success)
}
