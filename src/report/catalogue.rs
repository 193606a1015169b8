//! The registry in words: for a terminal, and as the reference page.

use super::paint::{FAINT, GOOD, Paint, STRONG};
use crate::Registry;
use crate::config::{keys, presets, show};
use crate::search::{About, Admissible, Guarantee, Keeps, Kind, Objective, Opt, OptKind};

/// Each kind of plugin, with its heading and the key that chooses it.
pub(crate) const KINDS: [(Kind, &str, &str); 6] = [
    (Kind::Strategy, "Strategies", "strategy"),
    (Kind::Heuristic, "Heuristics", "heuristic"),
    (Kind::Deadlock, "Deadlock checks", "deadlocks"),
    (Kind::Pruning, "Pruning rules", "pruning"),
    (Kind::Order, "Orders", "search.order"),
    (Kind::Condition, "Conditions", "when"),
];

fn guarantee(about: &About) -> String {
    let names =
        |objectives: &[Objective]| objectives.iter().map(|it| it.name()).collect::<Vec<_>>().join(", ");
    let promise = match about.guarantee {
        Guarantee::None if about.kind == Kind::Condition => "only chooses members".to_owned(),
        Guarantee::None => "no guarantee".to_owned(),
        Guarantee::FindsPlan => "finds a plan if there is one".to_owned(),
        Guarantee::Proves => "ends with a proof".to_owned(),
        Guarantee::Admissible(Admissible::Always) => "admissible".to_owned(),
        Guarantee::Admissible(Admissible::For(objectives)) => format!("admissible for {}", names(objectives)),
        Guarantee::Admissible(Admissible::On(variants)) => format!("admissible on {variants}"),
        Guarantee::Admissible(Admissible::Never) => "not admissible".to_owned(),
        Guarantee::Admissible(Admissible::OnUsersWord(flag)) => {
            format!("admissible on your word, with `{} = true`", flag.name)
        }
        Guarantee::Sound => "never rejects a state that has a plan".to_owned(),
        Guarantee::Keeps(Keeps::Nothing) => "may lose every plan".to_owned(),
        Guarantee::Keeps(Keeps::SomePlan) => "keeps some plan".to_owned(),
        Guarantee::Keeps(Keeps::OptimalPlanFor(objectives)) => {
            format!("keeps an optimal plan for {}", names(objectives))
        }
    };
    let promise = match (about.is_consistent, about.is_reversible) {
        (_, true) => promise + ", consistent, reversible",
        (true, false) => promise + ", consistent",
        (false, false) => promise,
    };
    promise + &about.variants.map(|variants| format!("; only on {variants}")).unwrap_or_default()
}

fn scope(about: &About) -> String {
    format!("{}{}", about.puzzle.unwrap_or("any puzzle"), if about.is_default { ", default" } else { "" })
}

fn assignment(opt: &Opt) -> String {
    format!("{} = {}", opt.name, show::default_of(opt))
}

/// The plugins of one kind, for a terminal.
pub(crate) fn plugins(registry: &Registry, kind: Kind, heading: &str, paint: Paint) -> String {
    let mut lines = vec![paint.apply(STRONG, heading)];
    for about in registry.plugins_of(kind) {
        let facts = paint.apply(FAINT, format!("({}; {})", scope(about), guarantee(about)));
        lines.push(format!("  {} {facts}\n      {}", paint.apply(GOOD, about.name), about.summary));
        lines.extend(about.options.iter().map(|opt| {
            format!("      {}: {} ({})", paint.apply(STRONG, assignment(opt)), opt.help, opt.expectation())
        }));
    }
    lines.join("\n") + "\n"
}

/// The presets, for a terminal.
pub(crate) fn presets(paint: Paint) -> String {
    let entries =
        presets::ALL.iter().map(|it| format!("  {}\n      {}\n", paint.apply(GOOD, it.name), it.summary()));
    paint.apply(STRONG, "Presets") + "\n" + &entries.collect::<String>()
}

fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows = [header.map(str::to_owned), ["---"; N].map(str::to_owned)].into_iter().chain(rows);
    let lines = rows.map(|cells| format!("| {} |", cells.map(|cell| cell.replace('|', "\\|")).join(" | ")));
    lines.collect::<Vec<_>>().join("\n")
}

/// Every key, preset and plugin, in Markdown.
pub(crate) fn reference(registry: &Registry) -> String {
    let keys = keys::all().map(|(key, help)| [format!("`{key}`"), help]);
    let presets = presets::ALL.iter().map(|it| [format!("`{}`", it.name), it.summary().to_owned()]);
    let mut blocks = vec![
        "# Reference".to_owned(),
        "This page is the output of `anystar reference`. [The guide](guide.md) shows how the parts fit."
            .to_owned(),
        "## Keys of a configuration".to_owned(),
        table(["Key", "Meaning"], keys),
        "## Presets".to_owned(),
        table(["`-c`", "What it is"], presets),
    ];
    for (kind, heading, key) in KINDS {
        let plugins = registry.plugins_of(kind);
        let row = |about: &&About| {
            [format!("`{}`", about.name), scope(about), about.summary.to_owned(), guarantee(about)]
        };
        let option = |about: &About, opt: &Opt| {
            let plugin = about.puzzle.map(|puzzle| format!(" ({puzzle})")).unwrap_or_default();
            let (plugin, default) = (format!("`{}`{plugin}", about.name), format!("`{}`", assignment(opt)));
            [plugin, default, opt.help.to_owned(), opt.expectation()]
        };
        let mut options =
            plugins.iter().flat_map(|about| about.options.iter().map(|opt| option(about, opt))).peekable();
        blocks.push(format!("## {heading}"));
        blocks
            .push(table([&format!("`{key}`"), "For", "What it does", "Guarantee"], plugins.iter().map(row)));
        if options.peek().is_some() {
            blocks.push(table(["Plugin", "Option and default", "Meaning", "Values"], options));
        }
        for (about, opt) in plugins.iter().flat_map(|about| about.options.iter().map(move |opt| (about, opt)))
        {
            let OptKind::Shares { default } = opt.kind else { continue };
            let rows = default.iter().map(|row| {
                let share = show::cases(&row.cases()).unwrap_or_default();
                [format!("`{}`", row.name), row.summary.to_owned(), format!("`{share}`")]
            });
            blocks
                .push(table([&format!("Search of `{}`", about.name), "What it does", "Default share"], rows));
        }
    }
    blocks.join("\n\n") + "\n"
}
