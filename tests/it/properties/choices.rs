//! The registered plugins, with the settings of their options that are worth trying.

use anystar::Registry;
use anystar::search::{About, Choice, Kind, OptKind, Puzzle, Value};

/// An integer option's highest value is tried only up to this; it may size a table.
const SMALL: u64 = 16;

/// The plugins of a kind. One that takes text, such as a script's path, is nothing without it.
pub fn registered<P: Puzzle>(registry: &Registry, kind: Kind) -> impl Iterator<Item = &About> {
    registry
        .plugins_for(P::NAME)
        .filter(move |about| about.kind == kind && about.options.iter().all(|opt| opt.kind != OptKind::Text))
}

fn values(kind: OptKind) -> Vec<Value> {
    let words = |words: &[&str]| Value::Words(words.iter().map(|&word| word.to_owned()).collect());
    match kind {
        OptKind::Flag { default } => vec![Value::Flag(!default)],
        OptKind::Integer { min, max, .. } if max <= SMALL => vec![Value::Integer(min), Value::Integer(max)],
        OptKind::Integer { min, .. } => vec![Value::Integer(min)],
        OptKind::Word { choices, .. } => choices.iter().map(|&word| Value::Text(word.to_owned())).collect(),
        OptKind::WordsOrHeuristics { choices, .. } => {
            choices.chunks(1).chain(choices.chunks(3)).chain([&[][..]]).map(words).collect()
        }
        OptKind::Words { choices, .. } => choices.chunks(1).chain([&[], choices]).map(words).collect(),
        _ => Vec::new(),
    }
}

/// The plugin with its defaults, and then with each option changed in turn.
pub fn settings(about: &About) -> Vec<Choice> {
    let plain = Choice::from(about.name);
    let changed = about.options.iter().flat_map(|opt| {
        let others = values(opt.kind).into_iter().filter(|value| *value != opt.default_value());
        others.map(|value| plain.clone().with(opt.name, value))
    });
    [plain.clone()].into_iter().chain(changed).collect()
}

/// The plugin with any of its options changed at once.
pub fn any_setting(about: &About, rng: &mut fastrand::Rng) -> Choice {
    about.options.iter().fold(about.name.into(), |choice: Choice, opt| match rng.choice(values(opt.kind)) {
        Some(value) if rng.bool() => choice.with(opt.name, value),
        _ => choice,
    })
}

/// Every setting of every plugin of a kind, and one mixed setting where there are several options.
pub fn all_of<P: Puzzle>(registry: &Registry, kind: Kind, seed: u64) -> Vec<(&About, Choice)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let with_settings = |about| {
        let mixed = Some(any_setting(about, &mut rng)).filter(|_| about.options.len() > 1);
        settings(about).into_iter().chain(mixed).map(move |choice| (about, choice))
    };
    registered::<P>(registry, kind).flat_map(with_settings).collect()
}
