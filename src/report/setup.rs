//! What ran, in JSON and in words.

use serde_json::{Map, Value as Json, json};

use crate::config::successors_word;
use crate::search::{Choice, Estimate, UsedParts, UsedSetup, Value};

/// A plugin's name, or a table with that and its options.
fn choice(choice: &Choice) -> Json {
    if choice.options.0.is_empty() {
        return json!(choice.name);
    }
    let option = |value: &Value| match value {
        Value::Flag(flag) => json!(flag),
        Value::Integer(integer) => json!(integer),
        Value::Number(number) => json!(number),
        Value::Numbers(numbers) => json!(numbers),
        Value::Text(text) => json!(text),
        Value::Words(words) => json!(words),
        Value::Members(members) => members.iter().map(|member| self::choice(&member.strategy)).collect(),
        Value::Shares(shares) => shares.0.iter().map(|(name, share)| (name, json!(share))).collect(),
    };
    let mut table: Map<_, _> =
        choice.options.0.iter().map(|(key, value)| (key.clone(), option(value))).collect();
    table.insert("name".to_owned(), json!(choice.name));
    table.into()
}

fn estimate(whole: &Estimate) -> Json {
    let all = |parts: &[Estimate]| parts.iter().map(estimate).collect::<Json>();
    match whole {
        Estimate::Plugin(plugin) => choice(plugin),
        Estimate::Max(parts) => json!({ "max": all(parts) }),
        Estimate::Sum(parts) => json!({ "sum": all(parts) }),
        Estimate::Lexicographic(parts) => json!({ "lexicographic": all(parts) }),
        Estimate::Scale(factor, part) => json!({ "scale": factor, "of": estimate(part) }),
    }
}

/// With the keys and values of a configuration.
pub(crate) fn json(setup: &UsedSetup) -> Json {
    let UsedParts { heuristic, guide, deadlocks, pruning, successors } = &setup.parts;
    let mut table = json!({
        "strategy": Some(&setup.strategy).filter(|name| !name.is_empty()),
        "heuristic": heuristic.as_ref().map(estimate),
        "guide": guide.as_ref().map(estimate),
        "deadlocks": deadlocks.iter().map(choice).collect::<Json>(),
        "pruning": pruning.iter().map(choice).collect::<Json>(),
        "successors": successors.map(successors_word),
    });
    if !setup.members.is_empty() {
        table["members"] = setup.members.iter().map(json).collect();
    }
    table
}

/// `successors pushes; heuristic manhattan; deadlocks freeze`, or the members that ran. `None` if it has neither.
pub(super) fn words(setup: &UsedSetup) -> Option<String> {
    let UsedParts { heuristic, guide, deadlocks, pruning, successors } = &setup.parts;
    let formula = |estimate: &Estimate| estimate.formula(&|choice| choice.name.clone());
    let names = |choices: &[Choice]| choices.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ");
    let clauses = [
        ("successors", successors.map(successors_word).unwrap_or_default().to_owned()),
        ("heuristic", heuristic.as_ref().map(formula).unwrap_or_default()),
        ("guide", guide.as_ref().map(formula).unwrap_or_default()),
        ("deadlocks", names(deadlocks)),
        ("pruning", names(pruning)),
        ("members", members(setup)),
    ];
    let given = clauses.iter().filter(|(_, value)| !value.is_empty());
    let line = given.map(|(key, value)| format!("{key} {value}")).collect::<Vec<_>>().join("; ");
    (!line.is_empty()).then_some(line)
}

/// `prover (bidirectional), improve (fess, clearing)`.
fn members(setup: &UsedSetup) -> String {
    let member = |member: &UsedSetup| match members(member) {
        own if own.is_empty() => member.strategy.clone(),
        own => format!("{} ({own})", member.strategy),
    };
    setup.members.iter().map(member).collect::<Vec<_>>().join(", ")
}
