//! What the anytime strategies report on their way, and when they stop.

use serde_json::Value;

use crate::support::{Folder, LONG, Ran, project_file};

const ANYTIME: [&str; 6] = ["arastar", "restarting-astar", "anastar", "aees", "rectangle", "dfbnb"];

fn solve(map: &str, flags: &str) -> Ran {
    Folder::new()
        .line(&format!("solve {} --format jsonl --threads 1 {flags}", project_file(&format!("maps/{map}"))))
}

fn numbers(events: &[Value], key: &str) -> Vec<f64> {
    events.iter().map(|event| event[key].as_f64().unwrap()).collect()
}

#[test]
fn each_improves_its_plans_and_its_bound_until_they_meet() {
    let optimum = solve("grid/02-marsh.toml", "-s astar").result()["cost"].clone();
    for strategy in ANYTIME {
        let ran = solve("grid/02-marsh.toml", &format!("-s {strategy}")).exits(0);
        let (plans, bounds) = (ran.events("solution"), ran.events("bound"));
        assert!(!plans.is_empty() && bounds.len() > 1, "{}", ran.stdout);
        let early = solve(
            "tiles/04-fifteen.txt",
            &format!("--level 1 -s {strategy} --heuristic manhattan --nodes 60000"),
        );
        // On a board of tiles no path ends by itself, so `dfbnb` finds no first plan there.
        let improved = if strategy == "dfbnb" { plans.clone() } else { early.events("solution") };
        assert!(improved.len() > 1 && numbers(&improved, "cost").is_sorted_by(|a, b| a > b), "{strategy}");
        assert!(numbers(&bounds, "lower_bound").is_sorted_by(|a, b| a < b), "{}", ran.stdout);
        assert!(numbers(&plans, "expanded").is_sorted() && numbers(&bounds, "expanded").is_sorted());
        assert_eq!(
            [&ran.result()["cost"], &bounds[bounds.len() - 1]["lower_bound"]],
            [&optimum; 2],
            "{strategy}"
        );
    }
}

#[test]
fn a_short_search_that_runs_out_of_nodes_gives_the_bound_that_it_has_reached() {
    let bound = |flags: &str| {
        let result = solve("tiles/01-eight.txt", &format!("--level 1 {flags}")).result();
        (result["lower_bound"].as_u64().unwrap(), result["stopped"] == "nodes")
    };
    let (optimum, _) = bound("-s astar");
    for strategy in ["ucs", "arastar", "anastar", "focal", "rectangle"] {
        let (reached, is_stopped) = bound(&format!("-s {strategy} --heuristic zero --nodes 30"));
        assert!(is_stopped && (3..optimum).contains(&reached), "{strategy}: {reached}");
    }
}

#[test]
fn thousands_of_rises_are_folded_and_the_last_is_kept() {
    let weights: Vec<_> = (1..9).map(|tile| (tile * tile * 104_729 % 99_991).to_string()).collect();
    let folder = Folder::with("t.txt", format!("weights: {}\n8 6 7\n2 5 4\n3 0 1\n", weights.join(" ")));
    let ran = folder.line("solve t.txt -s astar --heuristic manhattan --nodes 5000 --format jsonl");
    let bounds = ran.events("bound");
    assert!((17..100).contains(&bounds.len()), "{}", bounds.len());
    assert_eq!(bounds[bounds.len() - 1]["lower_bound"], ran.result()["lower_bound"]);
}

#[test]
fn a_search_stops_once_its_plan_is_proved_within_the_gap() {
    let folder = Folder::with("long.txt", LONG);
    folder.write("gap.toml", "limits.gap = 0.8");
    for flags in ["--gap 80%", "-c gap.toml"] {
        let result = folder
            .line(&format!("solve long.txt --format jsonl --threads 1 -t none {flags}"))
            .exits(0)
            .result();
        let (cost, bound) = (result["cost"].as_f64().unwrap(), result["lower_bound"].as_f64().unwrap());
        assert!(
            result["stopped"] == "gap" && result["status"] == "solved" && cost - bound <= 0.8 * cost,
            "{result}"
        );
    }
    folder.line("solve --show-config --gap 2.5%").exits(0).prints("gap = \"2.5%\"");
    for gap in ["5", "1", "101%", "nan", "much"] {
        folder.line(&format!("solve long.txt --gap {gap}")).exits(2).complains("such as 5%");
    }
    assert_eq!(solve("tiles/01-eight.txt", "--gap 0%").result()["stopped"], "finished");
}

#[test]
fn a_guide_stands_for_either_learned_estimate() {
    let nodes = |flags: &str| {
        solve("tiles/02-heavy.txt", &format!("--heuristic manhattan {flags}")).exits(0).result()["expanded"]
            .clone()
    };
    let guided = "-s ees --set guide=linear-conflict";
    let counts = ["-s ees", guided, &format!("{guided} --set strategy.guide_estimates=distance")].map(nodes);
    assert!(counts[0] != counts[1] && counts[1] != counts[2] && counts[0] != counts[2], "{counts:?}");
}

/// Potential search needs the cost of the best plan, and its order changes with each.
#[cfg(feature = "script")]
#[test]
fn an_order_script_sees_the_best_cost() {
    let order = "fn order(g, h, weight, best) { if best == INFINITY { h } else if g >= best { INFINITY } else { h / (best - g) } }";
    let folder = Folder::with("potential.rhai", order);
    let costs = |flags: &str| {
        let line = format!(
            "solve {} --format jsonl --heuristic manhattan {flags}",
            project_file("maps/tiles/02-heavy.txt")
        );
        numbers(&folder.line(&line).exits(0).events("solution"), "cost")
    };
    let scripted = costs(
        "-s anytime-astar --set strategy.weight=1 --set search.goal_test=late --set search.order=potential.rhai",
    );
    assert!(scripted.len() > 2, "{scripted:?}");
    assert_eq!(scripted, costs("-s anastar"));
}
