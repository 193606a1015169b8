//! Settings back to TOML: in full, or `short`.

mod short;

use super::auto::{self, AUTO};
use super::plugins::PATH;
use super::switches::{CYCLE_CHECKING, GOAL_TEST, SUCCESSORS, Switch, TIE_BREAK};
use super::terms::YOUR_PARTS;
use super::{Settings, units};
use crate::Registry;
use crate::search::{
    Cases, Choice, Estimate, Kind, Limits, Opt, OptKind, SearchOptions, Setup, Terms, Value, YourParts,
};

pub(crate) use short::short;

/// Keys with their values in TOML; `None` where the choice is left open.
type Fields = Vec<(&'static str, Option<String>)>;

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// `None` if no key has a value.
fn inline(fields: Fields) -> Option<String> {
    let set: Vec<_> =
        fields.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", value?))).collect();
    (!set.is_empty()).then(|| format!("{{ {} }}", set.join(", ")))
}

/// A plugin with nothing but its name is written as that.
fn plugin(fields: Fields) -> String {
    let is_plain = fields[1..].iter().all(|(_, value)| value.is_none());
    if is_plain { fields[0].1.clone() } else { inline(fields) }.unwrap_or_default()
}

fn switch<T: PartialEq + Copy>(switch: &Switch<T>, value: Option<T>) -> (&'static str, Option<String>) {
    let word = switch.words.iter().find(|&&(_, meaning)| Some(meaning) == value);
    (switch.key, word.map(|(word, _)| quoted(word)))
}

fn value(value: &Value, member: &dyn Fn(&Setup) -> String) -> String {
    match value {
        Value::Flag(flag) => flag.to_string(),
        Value::Integer(integer) => integer.to_string(),
        Value::Number(number) => number.to_string(),
        Value::Numbers(numbers) => list(numbers.iter().map(f64::to_string)),
        Value::Text(text) => quoted(text),
        Value::Words(words) => list(words.iter().map(|word| quoted(word))),
        Value::Members(members) => list(members.iter().map(member)),
        Value::Shares(shares) => {
            let rows =
                shares.0.iter().filter_map(|(name, share)| Some(format!("{name} = {}", cases(share)?)));
            format!("{{ {} }}", rows.collect::<Vec<_>>().join(", "))
        }
    }
}

/// The default of an option, in TOML.
pub(crate) fn default_of(opt: &Opt) -> String {
    value(&opt.default_value(), &|member| quoted(&member.strategy.name))
}

fn limits(limits: &Limits) -> Fields {
    let time = limits.time.map_or("none".to_owned(), |time| format!("{}s", time.as_secs_f64()));
    vec![
        ("time", Some(quoted(&time))),
        ("memory", limits.memory.map(|bytes| quoted(&format!("{}MB", units::megabytes(bytes))))),
        ("nodes", limits.nodes.map(|nodes| nodes.to_string())),
        ("first", Some(limits.first.to_string())),
        ("gap", limits.gap.map(|gap| format!("\"{gap}\""))),
        ("threads", limits.threads.map(|threads| threads.to_string())),
        ("seed", Some(limits.seed.to_string())),
    ]
}

pub(crate) fn cases(Cases(cases): &Cases) -> Option<String> {
    let case = |(condition, number): &(Option<String>, f64)| {
        format!("{} = {number}", condition.as_deref().unwrap_or(Cases::ELSE))
    };
    match cases.as_slice() {
        [] => None,
        [(None, number)] => Some(number.to_string()),
        _ => Some(format!("{{ {} }}", cases.iter().map(case).collect::<Vec<_>>().join(", "))),
    }
}

fn terms(terms: &Terms) -> Fields {
    let conditions =
        |names: &[String]| (!names.is_empty()).then(|| list(names.iter().map(|name| quoted(name))));
    let your_parts = YOUR_PARTS
        .iter()
        .find(|(_, meaning)| *meaning == terms.your_parts && *meaning != YourParts::default());
    vec![
        ("when", conditions(&terms.when)),
        ("unless", conditions(&terms.unless)),
        ("share", cases(&terms.share)),
        ("share_before_plan", cases(&terms.share_before_plan)),
        ("memory", cases(&terms.memory)),
        ("delay", cases(&terms.delay)),
        ("your_parts", your_parts.map(|(word, _)| quoted(word))),
    ]
}

pub(crate) struct Writer<'a> {
    pub(crate) registry: &'a Registry,
    pub(crate) puzzle: &'a str,
}

impl Writer<'_> {
    /// TOML that resolves to the same search from any folder, with every option spelt out.
    ///
    /// A part that is left open stays so, because a strategy such as `auto` then chooses its own.
    pub(crate) fn document(&self, settings: &Settings) -> String {
        Printer { registry: self.registry, puzzle: self.puzzle, detail: Detail::Everything }
            .document(settings)
    }
}

/// Which options of a plugin are written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Everything,
    /// Those that differ from their defaults.
    Changes,
}

struct Printer<'a> {
    registry: &'a Registry,
    puzzle: &'a str,
    detail: Detail,
}

impl Printer<'_> {
    fn document(&self, settings: &Settings) -> String {
        let mut lines = vec![format!("objective = {}", quoted(settings.objective.name()))];
        if let [setup] = settings.setups.as_slice() {
            let setup = &setup.without_excused();
            lines.push(format!("strategy = {}", self.strategy(setup)));
            lines.extend(self.lines(self.parts(setup)));
            lines.push("\n[search]".to_owned());
            lines.extend(self.lines(self.search(&setup.search)));
        } else {
            let setups: Vec<_> = settings.setups.iter().map(|setup| self.member(setup)).collect();
            lines.push(format!("strategy = [\n  {},\n]", setups.join(",\n  ")));
        }
        lines.push("\n[limits]".to_owned());
        lines.extend(self.lines(limits(&settings.limits)));
        if let [setup] = settings.setups.as_slice() {
            lines.extend(self.auto_section(setup));
        }
        lines.join("\n") + "\n"
    }

    /// The options of `auto` stand in the puzzle's section, so that the rest serves other puzzles too.
    fn strategy(&self, setup: &Setup) -> String {
        if setup.strategy.name == AUTO {
            quoted(AUTO)
        } else {
            plugin(self.choice(Kind::Strategy, &setup.strategy))
        }
    }

    fn auto_section(&self, setup: &Setup) -> Option<String> {
        let options =
            (setup.strategy.name == AUTO).then(|| auto::spelled_out(setup, self.registry, self.puzzle))?;
        let line = |(key, option): (&String, &Value)| match option {
            Value::Members(members) => {
                let members: Vec<_> = members.iter().map(|member| self.member(member)).collect();
                format!("\n{key} = [\n  {},\n]", members.join(",\n  "))
            }
            other => format!("\n{key} = {}", value(other, &|member| self.member(member))),
        };
        let lines: String = options.strategy.options.0.iter().map(line).collect();
        (!lines.is_empty()).then(|| format!("\n[{}.{AUTO}]{lines}", self.puzzle))
    }

    fn lines(&self, fields: Fields) -> impl Iterator<Item = String> {
        fields.into_iter().map(|(key, value)| match value {
            Some(value) => format!("{key} = {value}"),
            None => format!("# {key}: {}", self.when_open(key)),
        })
    }

    fn when_open(&self, key: &str) -> String {
        let defaults = |kind| -> Vec<_> {
            let all = self.registry.plugins_for(self.puzzle);
            all.filter(|about| about.kind == kind && about.is_default).map(|about| about.name).collect()
        };
        let names = match key {
            "heuristic" => defaults(Kind::Heuristic).pop().into_iter().collect(),
            "deadlocks" => defaults(Kind::Deadlock),
            "guide" => return "none".to_owned(),
            "pruning" => return "those that keep an optimal plan, unless the strategy chooses".to_owned(),
            "memory" => return "half of what is available".to_owned(),
            "threads" => return "all cores".to_owned(),
            "nodes" | "bound" => return "no limit".to_owned(),
            _ => return "the strategy's own".to_owned(),
        };
        let names = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        format!("{names}, unless the strategy chooses")
    }

    fn choice(&self, kind: Kind, choice: &Choice) -> Fields {
        let about =
            self.registry.plugins_for(self.puzzle).find(|it| it.kind == kind && it.name == choice.name);
        let option = |opt: &&'static Opt| match choice.options.get(opt) {
            // Left open, they are those of the puzzle's section.
            _ if choice.name == AUTO && !choice.options.0.contains_key(opt.name) => (opt.name, None),
            given if self.detail == Detail::Changes && given == self.default_in(choice, opt) => {
                (opt.name, None)
            }
            Value::Text(text) if opt.kind == OptKind::Text && text.is_empty() => (opt.name, None),
            Value::Text(path) if opt.name == PATH => {
                let absolute = std::path::absolute(&path).map_or(path, |path| path.display().to_string());
                (opt.name, Some(quoted(&absolute)))
            }
            other => (opt.name, Some(value(&other, &|member| self.member(member)))),
        };
        let options = about.into_iter().flat_map(|about| &about.options).map(option);
        [("name", Some(quoted(&choice.name)))].into_iter().chain(options).collect()
    }

    /// What an option is if `choice` leaves it out. For `auto`, the puzzle says that.
    fn default_in(&self, choice: &Choice, opt: &Opt) -> Value {
        if choice.name == AUTO {
            auto::registered(self.registry, self.puzzle).unwrap_or_default().get(opt)
        } else {
            opt.default_value()
        }
    }

    fn member(&self, setup: &Setup) -> String {
        let search = vec![("search", inline(self.search(&setup.search)))];
        plugin(
            [self.choice(Kind::Strategy, &setup.strategy), terms(&setup.terms), self.parts(setup), search]
                .concat(),
        )
    }

    fn parts(&self, setup: &Setup) -> Fields {
        let all = |kind, choices: &Vec<Choice>| list(choices.iter().map(|it| plugin(self.choice(kind, it))));
        vec![
            ("heuristic", setup.heuristic.as_ref().map(|estimate| self.estimate(estimate))),
            ("guide", setup.guide.as_ref().map(|estimate| self.estimate(estimate))),
            ("deadlocks", setup.deadlocks.as_ref().map(|checks| all(Kind::Deadlock, checks))),
            ("pruning", setup.pruning.as_ref().map(|rules| all(Kind::Pruning, rules))),
        ]
    }

    fn estimate(&self, estimate: &Estimate) -> String {
        let all = |parts: &[Estimate]| list(parts.iter().map(|part| self.estimate(part)));
        match estimate {
            Estimate::Plugin(choice) => plugin(self.choice(Kind::Heuristic, choice)),
            Estimate::Max(parts) => format!("{{ max = {} }}", all(parts)),
            Estimate::Sum(parts) => format!("{{ sum = {} }}", all(parts)),
            Estimate::Lexicographic(parts) => format!("{{ lexicographic = {} }}", all(parts)),
            Estimate::Scale(factor, part) => format!("{{ scale = {factor}, of = {} }}", self.estimate(part)),
        }
    }

    fn search(&self, search: &SearchOptions) -> Fields {
        let bounds = [("g", search.bound.g), ("h", search.bound.h), ("f", search.bound.f)];
        vec![
            switch(&SUCCESSORS, search.successors),
            switch(&CYCLE_CHECKING, search.cycle_checking),
            switch(&GOAL_TEST, search.goal_test),
            switch(&TIE_BREAK, search.tie_break),
            ("bound", inline(bounds.map(|(key, bound)| (key, bound.map(|it| it.to_string()))).to_vec())),
            ("order", search.order.as_ref().map(|order| plugin(self.choice(Kind::Order, order)))),
        ]
    }
}
