//! Settings as a person would write them: only what differs from the defaults, with a word on each choice.

use super::{Detail, Fields, Printer, limits, plugin, quoted, value};
use crate::Registry;
use crate::config::Settings;
use crate::config::auto::AUTO;
use crate::search::{Choice, Estimate, Kind, Limits, Objective, Setup, Value};
use crate::source::harmless;

/// The lines of one search, by the table that they stand in.
#[derive(PartialEq)]
struct Tables {
    top: Vec<String>,
    search: Vec<String>,
    limits: Vec<String>,
}

/// TOML that resolves to the given settings, of one strategy each, for each of the named puzzles.
///
/// Where the puzzles differ, each gets a section. A part that was chosen is written even if it is the puzzle's
/// default, because a strategy may otherwise choose its own.
pub(crate) fn short(registry: &Registry, searches: &[(&str, &Settings)]) -> String {
    let printer = |puzzle| Printer { registry, puzzle, detail: Detail::Changes };
    let tables: Vec<_> =
        searches.iter().map(|&(puzzle, settings)| printer(puzzle).tables(settings)).collect();
    let mut blocks = Vec::new();
    let mut add = |heading: &[&str], lines: &[String]| {
        let heading = (!heading.is_empty()).then(|| format!("[{}]\n", heading.join(".")));
        blocks.extend((!lines.is_empty()).then(|| heading.unwrap_or_default() + &lines.join("\n") + "\n"));
    };
    let have_same_limits = tables.windows(2).all(|pair| pair[0].limits == pair[1].limits);
    let are_alike = tables.windows(2).all(|pair| pair[0] == pair[1]);
    for ((puzzle, _), tables) in searches.iter().zip(&tables).take(if are_alike { 1 } else { usize::MAX }) {
        let section = if are_alike { vec![] } else { vec![*puzzle] };
        add(&section, &tables.top);
        add(&[section.as_slice(), &["search"]].concat(), &tables.search);
        if !have_same_limits {
            add(&[puzzle, "limits"], &tables.limits);
        }
    }
    if let Some(tables) = tables.first().filter(|_| have_same_limits) {
        add(&["limits"], &tables.limits);
    }
    for &(puzzle, settings) in searches {
        let strategy = &settings.setups[0].strategy;
        if strategy.name == AUTO {
            add(&[puzzle, AUTO], &assignments(printer(puzzle).strategy_fields(strategy).split_off(1)));
        }
    }
    blocks.join("\n")
}

fn assignments(fields: Fields) -> Vec<String> {
    fields.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", value?))).collect()
}

impl Printer<'_> {
    fn tables(&self, settings: &Settings) -> Tables {
        let setup = settings.setups[0].without_excused();
        let mut top = Vec::new();
        if settings.objective != Objective::default() {
            top.push(format!("objective = {}", quoted(settings.objective.name())));
        }
        top.push(self.summary(Kind::Strategy, &setup.strategy));
        // The options of `auto` stand in the puzzle's section.
        let strategy = if setup.strategy.name == AUTO {
            quoted(AUTO)
        } else {
            plugin(self.strategy_fields(&setup.strategy))
        };
        top.push(format!("strategy = {strategy}"));
        for (key, value) in self.parts(&setup) {
            top.extend(value.map(|value| format!("{}\n{key} = {value}", self.comment_on(key, &setup))));
        }
        let defaults = limits(&Limits::default());
        let changed = limits(&settings.limits).into_iter().filter(|field| !defaults.contains(field));
        Tables {
            top,
            search: assignments(self.search(&setup.search)),
            limits: assignments(changed.collect()),
        }
    }

    /// Its name and its options, with a line for each member.
    fn strategy_fields(&self, strategy: &Choice) -> Fields {
        let mut fields = self.choice(Kind::Strategy, strategy);
        for (key, written) in fields.iter_mut().filter(|(_, written)| written.is_some()) {
            if let Some(members @ Value::Members(_)) = strategy.options.0.get(*key) {
                let list = value(members, &|member| format!("\n  {}", self.member(member)));
                *written = list.strip_suffix(']').map(|list| list.replace(", \n", ",\n") + ",\n]");
            }
        }
        fields
    }

    /// A comment with what the registry says of a plugin.
    fn summary(&self, kind: Kind, choice: &Choice) -> String {
        let summary = self.registry.about(self.puzzle, kind, &choice.name).map_or("", |about| about.summary);
        format!("# {}", harmless(&format!("{}: {summary}", choice.name)))
    }

    fn comment_on(&self, key: &str, setup: &Setup) -> String {
        match (key, &setup.heuristic, &setup.guide) {
            ("heuristic", Some(Estimate::Plugin(choice)), _)
            | ("guide", _, Some(Estimate::Plugin(choice))) => self.summary(Kind::Heuristic, choice),
            _ => format!("# the default: {}", self.when_open(key)),
        }
    }
}
