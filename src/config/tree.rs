//! TOML values that remember where they were typed.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::advice;
use crate::source::{Source, SourceError};

const MAX_DEPTH: usize = 32;
const TOO_DEEP: &str = "the configuration is nested deeper than the limit of 32";
const MAX_BYTES: usize = 1 << 20;

/// A file or a flag.
#[derive(Debug)]
struct Origin {
    source: Source,
    /// What its paths are relative to.
    folder: PathBuf,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) item: Item,
    origin: Arc<Origin>,
    offset: usize,
    key_offset: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Flag(bool),
    Integer(i128),
    Number(f64),
    Text(String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

impl Node {
    fn new(source: Source, folder: &Path, item: Item) -> Self {
        let origin = Arc::new(Origin { source, folder: folder.to_owned() });
        Self { item, origin, offset: 0, key_offset: 0 }
    }

    fn sibling(&self, offset: usize, item: Item) -> Self {
        Self { item, origin: self.origin.clone(), offset, key_offset: self.key_offset }
    }

    fn source(&self) -> &Source {
        &self.origin.source
    }

    pub(super) fn empty() -> Self {
        Self::new(Source::new("configuration", ""), Path::new(""), Item::Table(Vec::new()))
    }

    pub(super) fn document(source: Source, folder: &Path) -> Result<Self, SourceError> {
        if source.text().len() > MAX_BYTES {
            return Err(source.error("the configuration is larger than the limit of 1 MB"));
        }
        let root = Self::new(source, folder, Item::Table(Vec::new()));
        let table = DeTable::parse(root.source().text()).map_err(|error| root.syntax_error(0, &error))?;
        root.convert(Spanned::new(0..0, DeValue::Table(table.into_inner())), 0, 0)
    }

    /// A list of the comma-separated words of a flag, or the only one.
    #[cfg(feature = "cli")]
    pub(super) fn words(source: Source) -> Self {
        let (whole, mut words, mut offset) = (Self::new(source, Path::new(""), Item::Flag(false)), vec![], 0);
        for word in whole.source().text().split(',') {
            words.push(whole.sibling(offset, Item::Text(word.trim().to_owned())));
            offset += word.len() + 1;
        }
        if words.len() == 1 { words.remove(0) } else { whole.sibling(0, Item::List(words)) }
    }

    fn syntax_error(&self, base: usize, error: &toml::de::Error) -> SourceError {
        let cause = if error.message().contains("recurs") { TOO_DEEP } else { error.message() };
        match error.span() {
            Some(span) => self.source().error_at(base + span.start, cause),
            None => self.source().error(cause),
        }
    }

    /// `value` was parsed from this node's source, starting at the byte `base`.
    fn convert(&self, value: Spanned<DeValue<'_>>, base: usize, depth: usize) -> Result<Self, SourceError> {
        let offset = base + value.span().start;
        let refuse = |cause: &str| self.source().error_at(offset, cause);
        let child = |value| self.convert(value, base, depth + 1);
        let item = match value.into_inner() {
            _ if depth > MAX_DEPTH => return Err(refuse(TOO_DEEP)),
            DeValue::Boolean(flag) => Item::Flag(flag),
            DeValue::String(text) => Item::Text(text.into_owned()),
            DeValue::Integer(integer) => Item::Integer(
                i128::from_str_radix(integer.as_str(), integer.radix())
                    .map_err(|_| refuse("the number is too large"))?,
            ),
            DeValue::Float(float) => Item::Number(float.as_str().parse().map_err(|_| refuse("bad number"))?),
            DeValue::Datetime(_) => return Err(refuse("no key takes a date; write a time as \"90s\"")),
            DeValue::Array(values) => Item::List(values.into_iter().map(child).collect::<Result<_, _>>()?),
            DeValue::Table(table) => {
                let mut fields = Vec::new();
                for (key, value) in table {
                    let node = Self { key_offset: base + key.span().start, ..child(value)? };
                    fields.push((key.into_inner().into_owned(), node));
                }
                fields.sort_by_key(|(_, node)| node.key_offset);
                Item::Table(fields)
            }
        };
        Ok(self.sibling(offset, item))
    }

    /// Carries out `KEY=VALUE`.
    pub(super) fn assign(&mut self, assignment: Source) -> Result<(), SourceError> {
        let whole = Self::new(assignment, Path::new(""), Item::Flag(false));
        let text = whole.source().text();
        let Some((key, value)) = text.split_once('=') else {
            return Err(whole.error("expected KEY=VALUE, such as search.tie_break=fifo"));
        };
        let (base, value) = (text.len() - value.trim_start().len(), value.trim());
        let node = match DeValue::parse(value) {
            Ok(parsed) => whole.convert(parsed, base, 0)?,
            Err(error) if value.starts_with(['[', '{', '"', '\'']) => {
                return Err(whole.syntax_error(base, &error));
            }
            Err(_) => whole.sibling(base, Item::Text(value.to_owned())),
        };
        match key.split('.').map(str::trim).collect::<Vec<_>>() {
            path if path.len() > MAX_DEPTH => Err(whole.error(TOO_DEEP)),
            path => self.insert(&path, node),
        }
    }

    /// Sets the value at `path`. A plugin's name on the way becomes a table, so that it can take options.
    pub(super) fn insert(&mut self, path: &[&str], mut value: Self) -> Result<(), SourceError> {
        let Some((&key, rest)) = path.split_first() else {
            *self = value;
            return Ok(());
        };
        if let Item::Text(name) = &self.item {
            self.item = Item::Table(vec![(naming_key(name).to_owned(), self.clone())]);
        }
        let Item::Table(fields) = &mut self.item else {
            return Err(value.key_error(format!("cannot set `{key}` in a value that is not one table")));
        };
        let index = fields.iter().position(|(known, _)| known == key).unwrap_or_else(|| {
            fields.push((key.to_owned(), value.sibling(value.key_offset, Item::Table(Vec::new()))));
            fields.len() - 1
        });
        if !rest.is_empty() {
            value.key_offset += key.len() + 1;
        }
        fields[index].1.insert(rest, value)
    }

    /// Takes the keys of `other` in the place of its own. Those of the `merged` tables are taken one by one.
    pub(super) fn overlay(&mut self, other: &Self, merged: &[&str]) {
        let Item::Table(fields) = &mut self.item else { return self.clone_from(other) };
        for (key, value) in other.fields() {
            match fields.iter_mut().find(|(known, _)| known == key) {
                Some((_, own)) if merged.contains(&key.as_str()) => own.overlay(value, merged),
                Some((_, own)) => own.clone_from(value),
                None => fields.push((key.clone(), value.clone())),
            }
        }
    }

    pub(super) fn fields_mut(&mut self) -> &mut [(String, Self)] {
        if let Item::Table(fields) = &mut self.item { fields } else { &mut [] }
    }

    /// Removes the value at `path`, from each member of any list on the way.
    pub(super) fn unset(&mut self, path: &[&str]) {
        match (&mut self.item, path) {
            (Item::List(nodes), _) => nodes.iter_mut().for_each(|node| node.unset(path)),
            (Item::Table(fields), [key]) => fields.retain(|(known, _)| known != key),
            (Item::Table(fields), [key, rest @ ..]) => {
                fields.iter_mut().filter(|(known, _)| known == key).for_each(|(_, node)| node.unset(rest));
            }
            _ => {}
        }
    }

    pub(super) fn error(&self, cause: impl Display) -> SourceError {
        self.source().error_at(self.offset, cause)
    }

    pub(super) fn key_error(&self, cause: impl Display) -> SourceError {
        self.source().error_at(self.key_offset, cause)
    }

    /// The keys and values of a table; none for anything else.
    pub(super) fn fields(&self) -> &[(String, Self)] {
        if let Item::Table(fields) = &self.item { fields } else { &[] }
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        self.fields().iter().find_map(|(known, node)| (known == key).then_some(node))
    }

    /// The value at the end of a path of keys.
    pub(super) fn at(&self, path: &[&str]) -> Option<&Self> {
        path.iter().try_fold(self, |table, key| table.get(key))
    }

    /// Whether the two say the same, wherever they were typed.
    pub(super) fn has_value_of(&self, other: &Self) -> bool {
        match (&self.item, &other.item) {
            (Item::Table(own), Item::Table(others)) => {
                own.len() == others.len()
                    && own.iter().all(|(key, node)| other.get(key).is_some_and(|it| node.has_value_of(it)))
            }
            (Item::List(_), _) | (_, Item::List(_)) => {
                let (own, others) = (self.list(), other.list());
                own.len() == others.len() && own.iter().zip(others).all(|(node, it)| node.has_value_of(it))
            }
            (Item::Table(_), _) => false,
            _ => (self.text(), self.flag(), self.number()) == (other.text(), other.flag(), other.number()),
        }
    }

    /// The members of a list. Any other value stands for a list of one.
    pub(super) fn list(&self) -> &[Self] {
        if let Item::List(nodes) = &self.item { nodes } else { std::slice::from_ref(self) }
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Item::Text(text) = &self.item { Some(text) } else { None }
    }

    /// Text as a path from the working directory.
    pub(super) fn path(&self) -> Option<String> {
        Some(self.origin.folder.join(self.text()?).to_string_lossy().into_owned())
    }

    pub(super) fn flag(&self) -> Option<bool> {
        if let Item::Flag(flag) = self.item { Some(flag) } else { None }
    }

    pub(super) fn number(&self) -> Option<f64> {
        match self.item {
            Item::Integer(integer) => Some(integer as f64),
            Item::Number(number) => Some(number),
            _ => None,
        }
    }

    /// A whole number that is not negative, also in a form such as `1e6`.
    pub(super) fn integer(&self) -> Option<u64> {
        match self.item {
            Item::Integer(integer) => integer.try_into().ok(),
            Item::Number(number @ 0.0..1e19) if number.fract() == 0.0 => Some(number as u64),
            _ => None,
        }
    }

    /// Requires a table that has no keys but these. A message calls each a `noun`.
    pub(super) fn allow_keys(&self, noun: &str, keys: &[&str]) -> Result<(), SourceError> {
        if !matches!(self.item, Item::Table(_)) {
            return Err(self.error(format!("expected a table, with keys out of {}", keys.join(", "))));
        }
        match self.fields().iter().find(|(key, _)| !keys.contains(&key.as_str())) {
            Some((key, node)) => Err(node.key_error(format!("unknown {noun} `{key}`{}", advice(key, keys)))),
            None => Ok(()),
        }
    }

    /// What this word means among `words`. A message calls it a `noun`.
    pub(super) fn one_of<T: Copy>(&self, noun: &str, words: &[(&str, T)]) -> Result<T, SourceError> {
        let meaning = words.iter().find(|(word, _)| Some(*word) == self.text());
        meaning.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let names: Vec<_> = words.iter().map(|&(word, _)| word).collect();
            self.error(match self.text() {
                Some(word) => format!("unknown {noun} `{word}`{}", advice(word, &names)),
                None => format!("the {noun} must be one of {}", names.join(", ")),
            })
        })
    }
}

/// The key that a lone word stands for: a plugin's `name`, or the path of a `script`.
pub(super) fn naming_key(word: &str) -> &'static str {
    let is_script = Path::new(word).extension().is_some_and(|ending| ending.eq_ignore_ascii_case("rhai"));
    if is_script { "script" } else { "name" }
}
