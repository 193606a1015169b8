//! The value of `--vary`: a key, the values that it takes in turn, and a short name for each.

use std::str::FromStr;

use toml::de::DeValue;

use crate::config::Config;

/// The most characters of a value in a name. Longer names make tables and legends too wide to read.
const LONGEST_NAME: usize = 48;
const FORM: &str = "expected KEY=[V1, V2], such as strategy.weight=[1, 2, 5]";

#[derive(Clone, Debug)]
pub(super) struct Vary {
    pub(super) key: String,
    /// As typed, each as `--set` takes it. There is at least one.
    pub(super) values: Vec<String>,
}

impl FromStr for Vary {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (key, list) = text.split_once('=').ok_or(FORM)?;
        let vary = Self { key: tidy_key(key), values: split(list.trim())? };
        if vary.key.is_empty() || vary.values.is_empty() || vary.values.iter().any(String::is_empty) {
            return Err(FORM.to_owned());
        }
        for value in &vary.values {
            Config::default().set(&vary.assignment(value)).map_err(|error| error.cause().to_owned())?;
        }
        Ok(vary)
    }
}

fn tidy_key(key: &str) -> String {
    key.split('.').map(str::trim).collect::<Vec<_>>().join(".")
}

/// The members of a TOML list, or of a list of bare words, whose brackets may be left out.
fn split(list: &str) -> Result<Vec<String>, String> {
    let parsed = DeValue::parse(list).map(toml::Spanned::into_inner);
    if let Ok(DeValue::Array(values)) = &parsed {
        return Ok(values.iter().map(|value| list[value.span()].to_owned()).collect());
    }
    let words = list.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(list);
    if words.contains(['[', ']', '{', '}', '"', '\'']) {
        return Err(parsed.err().map_or(FORM.to_owned(), |error| format!("{}; {FORM}", error.message())));
    }
    Ok(words.split(',').map(|word| word.trim().to_owned()).collect())
}

impl Vary {
    pub(super) fn assignment(&self, value: &str) -> String {
        format!("{}={value}", self.key)
    }

    /// Whether `assignment` sets something inside this key's value, as `strategy.weight=2` does in `strategy`.
    pub(super) fn contains(&self, assignment: &str) -> bool {
        let key = tidy_key(assignment.split('=').next().unwrap_or_default());
        key.strip_prefix(&self.key).is_some_and(|rest| rest.starts_with('.'))
    }

    /// `weight=2`, `deadlocks=corners,freeze`, `max(walking,manhattan)`.
    pub(super) fn name(&self, value: &str) -> String {
        let mut name = value.parse().map_or_else(|_| value.to_owned(), |value| abbreviate(&value));
        if let Some((cut, _)) = name.char_indices().nth(LONGEST_NAME) {
            name.replace_range(cut.., "…");
        }
        match self.key.split_once('.') {
            None if matches!(&*self.key, "strategy" | "heuristic" | "objective") => name,
            Some(("strategy" | "search" | "limits", key)) => format!("{key}={name}"),
            _ => format!("{}={name}", self.key),
        }
    }
}

/// A value without the quotes, blanks and brackets that TOML needs and a reader does not.
fn abbreviate(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => text.clone(),
        toml::Value::Array(values) if values.is_empty() => "none".to_owned(),
        toml::Value::Array(values) => values.iter().map(abbreviate).collect::<Vec<_>>().join(","),
        toml::Value::Table(table) => abbreviate_table(table),
        other => other.to_string(),
    }
}

/// A plugin with its options, or a combinator with its parts, as a call: `beam(width=10)`, `2*manhattan`.
fn abbreviate_table(table: &toml::Table) -> String {
    if let (Some(factor), Some(part)) = (table.get("scale"), table.get("of")) {
        return format!("{}*{}", abbreviate(factor), abbreviate(part));
    }
    if let (1, Some((combinator, parts @ toml::Value::Array(_)))) = (table.len(), table.iter().next()) {
        return format!("{combinator}({})", abbreviate(parts));
    }
    let mut options = table.clone();
    let name = options.remove("name").or_else(|| options.remove("script"));
    let name = name.as_ref().map(abbreviate).unwrap_or_default();
    let options: Vec<_> = options.iter().map(|(key, value)| format!("{key}={}", abbreviate(value))).collect();
    if options.is_empty() && !name.is_empty() { name } else { format!("{name}({})", options.join(",")) }
}
