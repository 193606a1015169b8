//! `--ablate`: the parts of a setup, and the setup without one of them.
//!
//! A part is a heuristic or a guide, alone or inside a combinator, a deadlock check or a pruning rule. The defaults
//! are spelled out first, so that they count too. A part of a portfolio is taken from all of its members.

use std::path::Path;

use crate::Registry;
use crate::config::auto;
use crate::formats::Level;
use crate::search::{Choice, Estimate, Kind, Objective, Setup, Stride, Value, YourParts};

/// What stands in for a setup's only heuristic.
const NO_HEURISTIC: &str = "zero";
/// The strategies that take single steps, and so prune no move, unless they are told to.
const BY_STEPS: [&str; 3] = ["bfs", "dfs", "ids"];

/// The key that a part stands under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Heuristic,
    Guide,
    Check,
    Rule,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Part {
    role: Role,
    choice: Choice,
}

/// `setup` with the defaults that it would use on `level`, in it and in its members.
pub(super) fn spell_out(setup: &Setup, level: &Level, objective: Objective, registry: &Registry) -> Setup {
    let puzzle = level.puzzle_name();
    let setup = &auto::spelled_out(setup, registry, puzzle);
    let about = registry.about(puzzle, Kind::Strategy, &setup.strategy.name);
    for opt in about.iter().flat_map(|about| &about.options) {
        let Value::Members(members) = setup.strategy.options.get(opt) else { continue };
        // The members of `auto` do not inherit its parts, so those stay where they are.
        let (kept, inherited) = if setup.strategy.name == auto::AUTO {
            (setup.clone(), Setup::default())
        } else {
            (Setup::default(), setup.clone())
        };
        let spelled = |member: Setup| match member.terms.your_parts {
            YourParts::Alone => member,
            YourParts::Added => spell_out(&member.within(&inherited), level, objective, registry),
        };
        let members = Value::Members(members.into_iter().map(spelled).collect());
        return Setup {
            terms: setup.terms.clone(),
            ..kept.under(setup.strategy.clone().with(opt.name, members))
        };
    }
    let stride = if BY_STEPS.contains(&setup.strategy.name.as_str()) { Stride::Steps } else { Stride::Leaps };
    let stride = setup.search.successors.unwrap_or(stride);
    let mut complete = level.dispatch().complete(registry, objective, setup, stride);
    let ignores = |key| registry.ignores(puzzle, setup, key);
    complete.heuristic.take_if(|_| setup.heuristic.is_none() && ignores("heuristic"));
    complete.pruning.take_if(|_| setup.pruning.is_none() && ignores("pruning"));
    complete
}

/// Each part of a setup that is spelled out, once.
pub(super) fn parts(setup: &Setup) -> Vec<Part> {
    let mut parts = Vec::new();
    retain(&mut setup.clone(), &mut |part| {
        if !parts.contains(&part) && part.choice.name != NO_HEURISTIC {
            parts.push(part);
        }
        true
    });
    parts
}

pub(super) fn without(setup: &Setup, unwanted: &Part) -> Setup {
    let mut rest = setup.clone();
    retain(&mut rest, &mut |part| part != *unwanted);
    rest
}

fn retain(setup: &mut Setup, keep: &mut dyn FnMut(Part) -> bool) {
    let mut keep_as = |role, choice: &Choice| keep(Part { role, choice: choice.clone() });
    if let Some(heuristic) = &mut setup.heuristic
        && !retain_in(heuristic, &mut |choice| keep_as(Role::Heuristic, choice))
    {
        *heuristic = NO_HEURISTIC.into();
    }
    setup.guide.take_if(|guide| !retain_in(guide, &mut |choice| keep_as(Role::Guide, choice)));
    for (role, choices) in [(Role::Check, &mut setup.deadlocks), (Role::Rule, &mut setup.pruning)] {
        if let Some(choices) = choices {
            choices.retain(|choice| keep_as(role, choice));
        }
    }
    for value in setup.strategy.options.0.values_mut() {
        if let Value::Members(members) = value {
            for member in members {
                retain(member, keep);
            }
        }
    }
}

/// Tells whether anything is left of `estimate`.
fn retain_in(estimate: &mut Estimate, keep: &mut dyn FnMut(&Choice) -> bool) -> bool {
    match estimate {
        Estimate::Plugin(choice) => keep(choice),
        Estimate::Scale(_, part) => retain_in(part, keep),
        Estimate::Max(parts) | Estimate::Sum(parts) | Estimate::Lexicographic(parts) => {
            parts.retain_mut(|part| retain_in(part, keep));
            let is_left = !parts.is_empty();
            if let [only] = parts.as_slice() {
                *estimate = only.clone();
            }
            is_left
        }
    }
}

impl Part {
    /// Its plugin's name or its script's, and its options if another of `all` has that name too.
    pub(super) fn name(&self, all: &[Self]) -> String {
        let name = self.plain_name();
        let is_namesake = |other: &Self| other.choice != self.choice && other.plain_name() == name;
        let options = self.choice.options.0.iter().filter_map(|(key, value)| match value {
            Value::Flag(flag) => Some(format!("{key}={flag}")),
            Value::Integer(integer) => Some(format!("{key}={integer}")),
            Value::Number(number) => Some(format!("{key}={number}")),
            Value::Text(text) => Some(format!("{key}={text}")),
            _ => None,
        });
        let options = options.collect::<Vec<_>>().join(",");
        if options.is_empty() || !all.iter().any(is_namesake) { name } else { format!("{name}({options})") }
    }

    fn plain_name(&self) -> String {
        match self.choice.options.0.get("path") {
            Some(Value::Text(path)) => Path::new(path).file_name().unwrap_or_default().display().to_string(),
            _ => self.choice.name.clone(),
        }
    }
}
