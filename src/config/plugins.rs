//! The parts of a configuration that name plugins, held against the registry.

use super::tree::{Node, naming_key};
use super::{advice, switches, terms};
use crate::Registry;
use crate::search::{About, Choice, Estimate, Kind, Opt, OptKind, Options, Setup, Value};
use crate::source::SourceError;

/// The keys that say what a strategy searches with: at the top, or in the strategy's own table.
pub(super) const PART_KEYS: [&str; 5] = ["heuristic", "guide", "deadlocks", "pruning", "search"];
/// `{ script = "f.rhai" }` is short for the plugin of this name, with the file as its [`PATH`].
pub(super) const SCRIPT: &str = "script";
/// An option of this name is a file, relative to the configuration.
pub(super) const PATH: &str = "path";
pub(super) const MAX_SCALE: f64 = 1e6;

pub(super) struct Resolver<'a> {
    pub(super) registry: &'a Registry,
    pub(super) puzzle: &'a str,
    pub(super) may_read: &'a dyn Fn(&std::path::Path) -> bool,
}

impl Resolver<'_> {
    /// One strategy, or a list of them.
    pub(super) fn setups(&self, node: &Node) -> Result<Vec<Setup>, SourceError> {
        at_least_one(node)?.iter().map(|node| self.setup(node, &PART_KEYS)).collect()
    }

    fn members(&self, node: &Node) -> Result<Vec<Setup>, SourceError> {
        let keys = [PART_KEYS.as_slice(), &terms::KEYS].concat();
        at_least_one(node)?
            .iter()
            .map(|node| Ok(Setup { terms: self.terms(node)?, ..self.setup(node, &keys)? }))
            .collect()
    }

    /// A strategy whose table may have these `keys` beside its options.
    fn setup(&self, node: &Node, keys: &[&str]) -> Result<Setup, SourceError> {
        if let Some(guide) = node.get("guide").filter(|guide| guide.list().is_empty()) {
            return Err(
                guide.error("a strategy cannot refuse the guide; give that to the other strategies alone")
            );
        }
        let Some(strategy) = node.get("strategy") else {
            return self.parts(node, Setup::new(self.choice(Kind::Strategy, node, keys)?));
        };
        node.allow_keys("key", &[&["strategy"], keys].concat())?;
        Ok(self.setup(strategy, &PART_KEYS)?.within(&self.parts(node, Setup::default())?))
    }

    /// `setup` with the parts that `table` chooses.
    pub(super) fn parts(&self, table: &Node, mut setup: Setup) -> Result<Setup, SourceError> {
        let choices = |kind, key| {
            let all = |node: &Node| node.list().iter().map(|node| self.choice(kind, node, &[])).collect();
            table.get(key).map(all).transpose()
        };
        setup.heuristic = table.get("heuristic").map(|node| self.estimate(node)).transpose()?;
        let guide = table.get("guide").filter(|node| !node.list().is_empty());
        setup.guide = guide.map(|node| self.estimate(node)).transpose()?;
        setup.deadlocks = choices(Kind::Deadlock, "deadlocks")?;
        setup.pruning = choices(Kind::Pruning, "pruning")?;
        if let Some(search) = table.get("search") {
            setup.search = switches::read(search)?;
            setup.search.order =
                search.get("order").map(|node| self.choice(Kind::Order, node, &[])).transpose()?;
        }
        Ok(setup)
    }

    fn estimate(&self, node: &Node) -> Result<Estimate, SourceError> {
        let all = |key, parts| {
            node.allow_keys("key", &[key])?;
            at_least_one(parts)?.iter().map(|part| self.estimate(part)).collect::<Result<Vec<_>, _>>()
        };
        if node.get("name").or(node.get(SCRIPT)).is_some() || node.text().is_some() {
            return Ok(Estimate::Plugin(self.choice(Kind::Heuristic, node, &[])?));
        } else if let Some(parts) = node.get("max") {
            return Ok(Estimate::Max(all("max", parts)?));
        } else if let Some(parts) = node.get("sum") {
            return Ok(Estimate::Sum(all("sum", parts)?));
        } else if let Some(parts) = node.get("lexicographic") {
            return Ok(Estimate::Lexicographic(all("lexicographic", parts)?));
        } else if node.fields().is_empty() {
            return Err(node.error("expected one heuristic; join several as { max = [\"a\", \"b\"] }"));
        }
        node.allow_keys("key", &["name", SCRIPT, "max", "sum", "lexicographic", "scale", "of"])?;
        let (Some(scale), Some(part)) = (node.get("scale"), node.get("of")) else {
            return Err(node.error("`scale` and `of` go together, as in { scale = 1.5, of = \"zero\" }"));
        };
        match scale.number() {
            Some(factor @ 0.0..=MAX_SCALE) => Ok(Estimate::Scale(factor, Box::new(self.estimate(part)?))),
            _ => Err(scale.error(format!("`scale` must be a number from 0 to {MAX_SCALE}"))),
        }
    }

    /// A name, a script's file, or a table with either, the options, and any of the `other_keys`.
    pub(super) fn choice(&self, kind: Kind, node: &Node, other_keys: &[&str]) -> Result<Choice, SourceError> {
        let in_table = |key| Some((key, node.get(key)?));
        let alone = node.text().map(|word| (naming_key(word), node));
        let Some((key, named)) = alone.or(in_table("name")).or(in_table(SCRIPT)) else {
            return Err(node.error(format!("expected the {}'s name, or a table with `name`", kind.name())));
        };
        let word = named.text().ok_or_else(|| named.error(format!("`{key}` must be text")))?;
        let about = self.about(kind, if key == SCRIPT { SCRIPT } else { word }, named)?;
        let mut choice = Choice::from(about.name);
        if key == SCRIPT
            && let Some(path) = self.path(named)?
        {
            choice = choice.with(PATH, Value::Text(path));
        }
        choice.options.0.append(&mut self.options(about, node, key, other_keys)?.0);
        Ok(choice)
    }

    /// The options in a plugin's table, in which `naming_key` names it.
    pub(super) fn options(
        &self,
        about: &About,
        table: &Node,
        naming_key: &str,
        other_keys: &[&str],
    ) -> Result<Options, SourceError> {
        let mut options = Options::default();
        for (key, value) in table.fields().iter().filter(|(key, _)| key != naming_key) {
            if let Some(opt) = about.options.iter().find(|opt| opt.name == key) {
                let value = self.value(about, opt, value)?;
                // The presets spell out the default shares. Leaving those out keeps their fingerprints in the journals of `compare`.
                if !matches!(value, Value::Shares(_)) || value != opt.default_value() {
                    options.0.insert(key.clone(), value);
                }
            } else if !other_keys.contains(&key.as_str()) {
                let known: Vec<_> =
                    about.options.iter().map(|opt| opt.name).chain(other_keys.iter().copied()).collect();
                return Err(value.key_error(format!(
                    "`{}` has no option `{key}`{}",
                    about.name,
                    advice(key, &known)
                )));
            }
        }
        Ok(options)
    }

    fn path(&self, node: &Node) -> Result<Option<String>, SourceError> {
        match node.path() {
            Some(path) if !(self.may_read)(path.as_ref()) => {
                Err(node.error("there is no such file among those that are served"))
            }
            path => Ok(path),
        }
    }

    pub(super) fn about(&self, kind: Kind, name: &str, node: &Node) -> Result<&About, SourceError> {
        let usable = || self.registry.plugins_for(self.puzzle);
        if let Some(about) = usable().find(|about| about.kind == kind && about.name == name) {
            return Ok(about);
        }
        let names: Vec<_> = usable().filter(|about| about.kind == kind).map(|about| about.name).collect();
        let foreign = self.registry.plugins_of(kind).into_iter().find(|about| about.name == name);
        let (noun, puzzle) = (kind.name(), self.puzzle);
        Err(node.error(match (foreign.and_then(|about| about.puzzle), usable().find(|it| it.name == name)) {
            (Some(other), _) => {
                format!("the {noun} `{name}` is for {other}, not {puzzle}{}", advice("", &names))
            }
            (_, Some(other)) => format!("`{name}` is a {}, not a {noun}", other.kind.name()),
            _ => format!("unknown {noun} `{name}`{}", advice(name, &names)),
        }))
    }

    fn value(&self, about: &About, opt: &Opt, node: &Node) -> Result<Value, SourceError> {
        let word = |node: &Node, choices: &[&'static str]| {
            let words: Vec<_> = choices.iter().map(|&word| (word, word)).collect();
            node.one_of(&format!("`{}` value", opt.name), &words).map(str::to_owned)
        };
        let value = match opt.kind {
            OptKind::Flag { .. } => node.flag().map(Value::Flag),
            OptKind::Integer { .. } => node.integer().map(Value::Integer),
            OptKind::Number { .. } => node.number().map(Value::Number),
            OptKind::Numbers { .. } => {
                node.list().iter().map(Node::number).collect::<Option<_>>().map(Value::Numbers)
            }
            OptKind::Word { choices, .. } => Some(Value::Text(word(node, choices)?)),
            OptKind::Words { choices, .. } => {
                Some(Value::Words(node.list().iter().map(|it| word(it, choices)).collect::<Result<_, _>>()?))
            }
            OptKind::WordsOrHeuristics { choices, .. } => {
                let plugins = self.registry.plugins_for(self.puzzle);
                let heuristics =
                    plugins.filter(|about| about.kind == Kind::Heuristic && about.name != SCRIPT);
                let names = heuristics.map(|about| about.name).filter(|name| !choices.contains(name));
                let choices: Vec<_> = choices.iter().copied().chain(names).collect();
                Some(Value::Words(node.list().iter().map(|it| word(it, &choices)).collect::<Result<_, _>>()?))
            }
            OptKind::Text if opt.name == PATH => self.path(node)?.map(Value::Text),
            OptKind::Text => node.text().map(|text| Value::Text(text.to_owned())),
            OptKind::Members { .. } => Some(Value::Members(self.members(node)?)),
            OptKind::Shares { default } => Some(Value::Shares(self.shares(node, default)?)),
        };
        value.filter(|value| opt.accepts(value)).ok_or_else(|| {
            node.error(format!("the option `{}` of `{}` must be {}", opt.name, about.name, opt.expectation()))
        })
    }
}

/// The files named anywhere in `node`, which is the value of `key`.
#[cfg(feature = "cli")]
pub(super) fn files(key: &str, node: &Node) -> Vec<std::path::PathBuf> {
    let in_one = |node: &Node| match node.text() {
        Some(word) if [key, naming_key(word)].contains(&SCRIPT) || key == PATH => {
            node.path().into_iter().map(Into::into).collect()
        }
        _ => node.fields().iter().flat_map(|(key, node)| files(key, node)).collect::<Vec<_>>(),
    };
    node.list().iter().flat_map(in_one).collect()
}

fn at_least_one(node: &Node) -> Result<&[Node], SourceError> {
    Some(node.list()).filter(|nodes| !nodes.is_empty()).ok_or_else(|| node.error("the list is empty"))
}
