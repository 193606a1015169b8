//! The JSON Schema of a configuration, from which editors give completion and help.

use serde_json::{Map, Value, json};

use super::auto::AUTO;
use super::plugins::{MAX_SCALE, PART_KEYS, PATH, SCRIPT};
use super::{keys, terms, top_keys, units};
use crate::Registry;
use crate::search::{About, Kind, Opt, OptKind};

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/definitions/{name}") })
}

fn one_or_more(item: &Value, least: usize) -> Value {
    json!({ "anyOf": [item, { "type": "array", "items": item, "minItems": least }] })
}

fn table<'a>(properties: impl IntoIterator<Item = (&'a str, Value)>, required: &[&str]) -> Value {
    let properties: Map<_, _> = properties.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
    let mut table = json!({ "type": "object", "properties": properties, "additionalProperties": false });
    if !required.is_empty() {
        table["required"] = json!(required);
    }
    table
}

fn described(mut schema: Value, help: &str) -> Value {
    schema["description"] = help.into();
    schema
}

/// A number, or a table of numbers by condition.
fn cases() -> Value {
    json!({ "type": ["number", "object"], "minimum": 0, "additionalProperties": { "type": "number", "minimum": 0 } })
}

/// A documented key: the last part of its path, and its schema.
fn key(path: &'static str) -> (&'static str, Value) {
    let whole = || json!({ "type": "integer", "minimum": 0 });
    let schema = match path {
        "strategy" => one_or_more(&reference("strategy"), 1),
        "heuristic" => json!({ "allOf": [reference("heuristic")] }),
        "guide" => json!({ "anyOf": [reference("heuristic"), { "type": "array", "maxItems": 0 }] }),
        "member.when" | "member.unless" => one_or_more(&reference("condition"), 0),
        "member.share" | "member.share_before_plan" | "member.memory" | "member.delay" => cases(),
        "deadlocks" => one_or_more(&reference("deadlock"), 0),
        "pruning" => one_or_more(&reference("pruning"), 0),
        "search.order" => json!({ "allOf": [reference("order")] }),
        "search.bound" => table(["g", "h", "f"].map(|bound| (bound, whole())), &[]),
        "limits.time" | "limits.memory" | "limits.gap" => json!({ "type": ["string", "number"] }),
        "limits.nodes" | "limits.seed" => whole(),
        "limits.first" => json!({ "type": "boolean" }),
        "limits.threads" => json!({ "type": "integer", "minimum": 1, "maximum": units::MAX_THREADS }),
        _ => json!({ "enum": keys::words(path) }),
    };
    (path.rsplit('.').next().unwrap_or(path), described(schema, keys::help(path)))
}

fn section(prefix: &str) -> Value {
    table(keys::all().map(|(path, _)| path).filter(|path| path.starts_with(prefix)).map(key), &[])
}

/// The keys that say what a strategy searches with.
fn parts() -> impl Iterator<Item = (&'static str, Value)> {
    let terms =
        terms::KEYS.map(|term| (term, json!({ "$ref": format!("#/definitions/member/properties/{term}") })));
    PART_KEYS.map(as_at_the_top).into_iter().chain(terms)
}

fn as_at_the_top(key: &'static str) -> (&'static str, Value) {
    (key, json!({ "$ref": format!("#/properties/{key}") }))
}

/// The section of one puzzle.
fn puzzle_section(registry: &Registry) -> Value {
    let auto = registry.plugins_of(Kind::Strategy).into_iter().find(|about| about.name == AUTO);
    let options = table(auto.iter().flat_map(|about| &about.options).copied().map(option), &[]);
    let keys = top_keys()
        .into_iter()
        .map(as_at_the_top)
        .chain([(AUTO, described(options, keys::help("PUZZLE.auto")))]);
    described(table(keys, &[]), keys::help("PUZZLE"))
}

fn option(opt: &Opt) -> (&'static str, Value) {
    let number = |min, max| json!({ "type": "number", "minimum": min, "maximum": max });
    let (mut schema, default) = match opt.kind {
        OptKind::Flag { default } => (json!({ "type": "boolean" }), json!(default)),
        OptKind::Integer { default, min, max } => {
            (json!({ "type": "integer", "minimum": min, "maximum": max }), json!(default))
        }
        OptKind::Number { default, min, max } => (number(min, max), json!(default)),
        OptKind::Numbers { default, min, max } => (one_or_more(&number(min, max), 1), json!(default)),
        OptKind::Word { default, choices } => (json!({ "enum": choices }), json!(default)),
        OptKind::Words { default, choices } => (one_or_more(&json!({ "enum": choices }), 0), json!(default)),
        OptKind::WordsOrHeuristics { default, choices } => {
            (one_or_more(&json!({ "type": "string", "examples": choices }), 0), json!(default))
        }
        OptKind::Text => (json!({ "type": "string" }), json!("")),
        OptKind::Members { default } => (one_or_more(&reference("strategy"), 1), json!(default)),
        OptKind::Shares { default } => {
            let rows = default.iter().map(|row| (row.name, described(cases(), row.summary)));
            (table(rows, &[]), default.iter().map(|row| (row.name, json!(row.cases()))).collect())
        }
    };
    schema["default"] = default;
    (opt.name, described(schema, opt.help))
}

/// The ways to write one plugin: its name, a table, and for a script its file.
fn spellings(about: &About) -> Vec<Value> {
    let help = about.puzzle.map_or(about.summary.to_owned(), |puzzle| format!("{puzzle}: {}", about.summary));
    let options = || about.options.iter().copied().map(option);
    let name = json!({ "const": about.name, "description": help });
    let parts = parts().filter(|_| about.kind == Kind::Strategy);
    let mut spellings = vec![table(parts.chain(options()).chain([("name", name.clone())]), &["name"]), name];
    if about.name == SCRIPT {
        let options = options().map(|(key, schema)| (if key == PATH { SCRIPT } else { key }, schema));
        spellings.extend([table(options, &[SCRIPT]), json!({ "type": "string", "pattern": "\\.rhai$" })]);
    }
    spellings
}

fn any_of(registry: &Registry, kind: Kind, others: Vec<Value>) -> Value {
    let mut all = Vec::new();
    for spelling in registry.plugins_of(kind).into_iter().flat_map(spellings).chain(others) {
        if !all.contains(&spelling) {
            all.push(spelling);
        }
    }
    if all.is_empty() { json!({ "not": {} }) } else { json!({ "anyOf": all }) }
}

/// The schema, as the text of `configs/schema.json`.
pub(crate) fn of(registry: &Registry) -> String {
    let several = |help| described(one_or_more(&reference("heuristic"), 1), help);
    let factor = json!({ "type": "number", "minimum": 0, "maximum": MAX_SCALE });
    let combinators = vec![
        table([("max", several("The highest of several, admissible if all are."))], &["max"]),
        table([("sum", several("The sum of several, which is not admissible."))], &["sum"]),
        table(
            [("lexicographic", several("The first, with ties broken by the next; not admissible."))],
            &["lexicographic"],
        ),
        table(
            [
                ("scale", described(factor, "A factor; above 1 it loses admissibility.")),
                ("of", reference("heuristic")),
            ],
            &["scale", "of"],
        ),
    ];
    let setup = table(parts().chain([("strategy", reference("strategy"))]), &["strategy"]);
    let plain = ["objective", "strategy", "heuristic", "guide", "deadlocks", "pruning"].map(key);
    let sections = registry.puzzles().into_iter().map(|puzzle| (puzzle, reference("section")));
    let mut schema = table(
        plain
            .into_iter()
            .chain([("search", section("search.")), ("limits", section("limits."))])
            .chain(sections),
        &[],
    );
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = "anystar configuration".into();
    schema["definitions"] = json!({
        "strategy": any_of(registry, Kind::Strategy, vec![setup]),
        "heuristic": any_of(registry, Kind::Heuristic, combinators),
        "deadlock": any_of(registry, Kind::Deadlock, Vec::new()),
        "pruning": any_of(registry, Kind::Pruning, Vec::new()),
        "condition": any_of(registry, Kind::Condition, Vec::new()),
        "member": section("member."),
        "section": puzzle_section(registry),
        "order": any_of(registry, Kind::Order, Vec::new()),
    });
    format!("{schema:#}\n")
}
