//! Configurations: what they mean, how their faults are told, and how they are written back.

use std::path::Path;
use std::time::Duration;

use anystar::Registry;
use anystar::config::{Config, Settings};
use anystar::search::{Choice, Estimate, Objective, Stride, Value};
use anystar::source::{Source, SourceError};

use crate::support::{Folder, HALL, project_file};

const EVERYTHING: &str = r#"
objective = "pushes"
strategy = { name = "portfolio", members = ["astar", { name = "beam", width = 7, heuristic = "zero" }] }
heuristic = { max = ["manhattan", { scale = 0.5, of = { sum = ["zero", "misplaced"] } }] }
deadlocks = ["corners", "freeze"]
pruning = []
search = { successors = "steps", cycle_checking = "path", goal_test = "early", tie_break = "lifo", bound.f = 70 }
limits = { time = "1.5m", memory = 300, nodes = 1e6, first = true, threads = 3, seed = 9 }
"#;

fn parse(text: &str) -> Result<Config, SourceError> {
    Config::parse(Source::new("my.toml", text), Path::new(""))
}

fn resolve(text: &str) -> Result<Settings, SourceError> {
    parse(text)?.resolve(&Registry::default(), "sokoban")
}

#[test]
fn every_key_is_read() {
    let Settings { objective, setups, limits, .. } = resolve(EVERYTHING).unwrap();
    assert_eq!(objective, Objective::Pushes);
    assert_eq!((limits.time, limits.memory), (Some(Duration::from_secs(90)), Some(300 << 20)));
    assert_eq!(
        (limits.nodes, limits.first, limits.threads, limits.seed),
        (Some(1_000_000), true, Some(3), 9)
    );
    let sum = Estimate::Sum(vec!["zero".into(), "misplaced".into()]);
    let max = Estimate::Max(vec!["manhattan".into(), Estimate::Scale(0.5, Box::new(sum))]);
    assert_eq!((&setups[0].heuristic, &setups[0].pruning), (&Some(max), &Some(Vec::new())));
    assert_eq!((setups[0].search.successors, setups[0].search.bound.f), (Some(Stride::Steps), Some(70)));
}

#[test]
fn a_fault_is_told_with_its_place_and_the_nearest_name() {
    let deep = format!("heuristic = {}\"zero\"{}", "{ max = ".repeat(500), " }".repeat(500));
    for (text, place, cause) in [
        ("\nstratgy = 'astar'", "2:1", "unknown key `stratgy`; did you mean `strategy`?"),
        ("strategy = 'A*'", "1:12", "did you mean `astar`?"),
        ("deadlocks = ['freeze',\n 'corner']", "2:2", "did you mean `corners`?"),
        ("deadlocks = ['tunnels']", "1:14", "`tunnels` is a pruning rule"),
        ("[strategy]\nname = 'beam'\nwidht = 3", "3:1", "did you mean `width`?"),
        ("strategy = { name = 'beam', width = -1 }", "1:37", "must be a whole number"),
        ("strategy = []", "1:12", "the list is empty"),
        ("heuristic = { scale = nan, of = 'zero' }", "1:23", "must be a number"),
        ("heuristic = ['zero', 'manhattan']", "1:13", "max = "),
        ("objective = 'steps'", "1:13", "sokoban objective"),
        ("[search]\ntie_break = 'fifi'", "2:13", "did you mean `fifo`?"),
        ("[search]\nheuristic = 'zero'", "2:1", "belongs at the top"),
        ("time = 5", "1:1", "belongs under [limits]"),
        ("[limits]\ntime = '3 weeks'", "2:8", "expected a time"),
        ("[limits]\nmemory = 0", "2:10", "at least 1MB"),
        ("strategy = astar", "1:12", "quoted"),
        (&deep, "1:", "limit of 32"),
    ] {
        let error = resolve(text).unwrap_err().headline();
        assert!(error.starts_with(&format!("my.toml:{place}")) && error.contains(cause), "{error}");
    }
}

#[test]
fn set_overrides_one_key() {
    let mut config = parse("strategy = 'beam'\nsearch.bound.g = 5").unwrap();
    for assignment in ["strategy.width=12", "search.bound.h = 4", "heuristic=zero", "limits.time=none"] {
        config.set(assignment).unwrap();
    }
    let settings = config.resolve(&Registry::default(), "sokoban").unwrap();
    let setup = &settings.setups[0];
    assert_eq!(setup.strategy, Choice::from("beam").with("width", Value::Integer(12)));
    assert_eq!((setup.search.bound.g, setup.search.bound.h), (Some(5), Some(4)));
    assert_eq!((&setup.heuristic, settings.limits.time), (&Some("zero".into()), None));
    assert!(config.set("pruning=[tunnels]").unwrap_err().headline().starts_with("--set:1:10"));
    assert!(config.set("pruning").unwrap_err().cause().contains("KEY=VALUE"));
}

#[test]
fn flags_override_the_file() {
    let folder =
        Folder::with("my.toml", "strategy = [{ name = 'bfs', heuristic = 'zero' }]\nlimits.time = 5");
    let shown = folder.line("solve --show-config -c my.toml -s astar -t 2m").exits(0);
    shown.prints("strategy = \"astar\"").prints("time = \"120s\"");
    folder.line("solve --show-config -c my.toml --heuristic manhattan").prints("heuristic = \"manhattan\"");
}

#[test]
fn a_bad_name_is_told_once_for_all_levels() {
    let ran = Folder::with("hall.txt", HALL).line("solve hall.txt hall.txt -s astar,ucx").exits(2);
    assert_eq!(ran.complains("--strategy:1:7").stderr.matches("error").count(), 1);
    Folder::with("hall.txt", HALL)
        .line("solve hall.txt -c anytim")
        .exits(2)
        .complains("did you mean `anytime`?");
}

#[test]
fn a_script_is_found_from_its_configuration() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("lab/my.toml", "heuristic = { script = 'mine.rhai', admissible = true }");
    let shown =
        folder.line("solve hall.txt -c lab/my.toml --show-config").exits(0).prints("admissible = true");
    let path = Path::new("lab").join("mine.rhai");
    assert!(shown.stdout.contains(path.to_str().unwrap()), "{}", shown.stdout);
}

#[test]
fn the_shown_configuration_shows_as_itself() {
    let folder = Folder::with("all.toml", EVERYTHING);
    let presets = std::fs::read_dir(project_file("configs")).unwrap().map(|entry| entry.unwrap().path());
    let presets: Vec<_> = presets.filter(|path| path.extension().unwrap() == "toml").collect();
    for preset in &presets {
        assert!(
            std::fs::read_to_string(preset).unwrap().starts_with("#:schema ./schema.json\n# "),
            "{preset:?}"
        );
    }
    for name in presets.iter().map(|path| path.file_stem().unwrap().to_str().unwrap()).chain(["all.toml"]) {
        let shown = folder.run(&["solve", "--show-config", "-c", name]).exits(0).stdout;
        folder.write("shown.toml", &shown);
        assert_eq!(folder.line("solve --show-config -c shown.toml").exits(0).stdout, shown, "{name}");
    }
    let (shown, typed) = (resolve(&folder.read("shown.toml")).unwrap(), resolve(EVERYTHING).unwrap());
    assert_eq!((shown.limits, &shown.setups[0].search), (typed.limits, &typed.setups[0].search));
    assert_eq!(shown.setups[0].heuristic, typed.setups[0].heuristic);
}
