//! `anystar tune`. The tests race by nodes or by what is solved, with time to spare, so the clock decides nothing.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::{Folder, HALL, Ran};

const AMPLE: &str = "--budget 100h -t 1h --threads 1";

/// Eight rooms that grow, each with two stones that must cross it.
fn rooms() -> Folder {
    let room = |width: usize| {
        let (wall, gap) = ("#".repeat(width + 6), " ".repeat(width));
        format!("{wall}\n#  {gap}  #\n#@${gap}. #\n# ${gap}. #\n#  {gap}  #\n{wall}\n\n")
    };
    Folder::with("rooms.sok", (1..=8).map(room).collect::<String>())
}

fn toml(folder: &Folder, name: &str) -> toml::Table {
    folder.read(name).parse().unwrap()
}

fn results(folder: &Folder, name: &str) -> Vec<Value> {
    Ran { status: None, stdout: folder.read(name), stderr: String::new() }.events("result")
}

/// The levels that each configuration ran on.
fn levels_of(results: &[Value]) -> BTreeMap<&str, BTreeSet<u64>> {
    let mut levels = BTreeMap::<_, BTreeSet<_>>::new();
    for result in results {
        levels
            .entry(result["configuration"].as_str().unwrap())
            .or_default()
            .insert(result["level"].as_u64().unwrap());
    }
    levels
}

fn tune_heuristics(folder: &Folder) -> Ran {
    let space = "-s astar --set heuristic=zero --by nodes";
    let vary = "--vary heuristic=[zero,misplaced,push-hungarian]";
    folder
        .line(&format!("tune rooms.sok {space} {vary} {AMPLE} --jobs 2 --best best.toml --jsonl runs.jsonl"))
        .exits(0)
}

#[test]
fn losers_are_dropped_and_the_winner_is_scored_on_other_levels() {
    let folder = rooms();
    let ran = tune_heuristics(&folder).complains("training on 6 levels, and holding out 2");
    let results = results(&folder, "runs.jsonl");
    let levels = levels_of(&results);
    let (held_out, loser) = (&levels["start again"], &levels["astar misplaced"]);
    assert_eq!((held_out.len(), loser.len()), (2, 5));
    assert!(held_out.is_disjoint(loser) && held_out.is_subset(&levels["astar push-hungarian"]));

    // The figure is that of `solve` with the file that was written.
    let chosen: Vec<_> = held_out.iter().map(u64::to_string).collect();
    let mean_nodes = |flags: &str| {
        let ran =
            folder.line(&format!("solve rooms.sok --level {} {flags} --format jsonl", chosen.join(",")));
        let product: f64 =
            ran.events("result").iter().map(|it| it["expanded"].as_f64().unwrap() + 1.0).product();
        (product.sqrt() - 1.0).round()
    };
    let [after, before] = ["-c best.toml", "-s astar --heuristic zero"].map(mean_nodes);
    let wanted =
        format!("On 2 held-out levels its geometric mean of nodes is {after} against {before} at the start");
    assert!(ran.stdout.replace(',', "").contains(&wanted), "{wanted}\n{}", ran.stdout);
    let wanted = "strategy = 'astar'\nheuristic = 'push-hungarian'\nlimits = { time = '3600s', threads = 1 }";
    assert_eq!(toml(&folder, "best.toml"), wanted.parse().unwrap());
}

#[test]
fn the_same_command_makes_only_the_runs_that_are_missing() {
    let folder = rooms();
    let (first, journal) = (tune_heuristics(&folder), folder.read("runs.jsonl"));
    let (all, best) = (results(&folder, "runs.jsonl"), folder.read("best.toml"));
    assert_eq!(tune_heuristics(&folder).stdout, first.stdout);
    assert_eq!(folder.read("runs.jsonl"), journal);

    folder.write("runs.jsonl", &journal[..journal.len() - 20]);
    tune_heuristics(&folder).complains(&format!("resuming with {} runs", all.len() - 1));
    let again = results(&folder, "runs.jsonl");
    assert_eq!((&again[..all.len() - 1], again.len()), (&all[..all.len() - 1], all.len()));
    assert_eq!(folder.read("best.toml"), best);
}

#[cfg(unix)]
#[test]
fn it_draws_on_the_registry_and_ctrl_c_keeps_the_best_so_far() {
    use std::io::{BufRead, BufReader};

    use rustix::process::{Pid, Signal, kill_process};

    let folder = rooms();
    folder.write("weak.toml", "strategy = 'astar'\nheuristic = 'zero'");
    let line = format!("tune rooms.sok:1-4 -c weak.toml --by nodes {AMPLE} --best best.toml");
    let interrupt_at = |news: &dyn Fn(&str) -> bool| {
        let mut child = folder.command(&line.split(' ').collect::<Vec<_>>()).spawn().unwrap();
        let mut notes = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(notes.any(|note| news(&note)));
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        assert!(notes.any(|note| note.contains("the same command resumes")));
        Ran::from(child.wait_with_output().unwrap()).exits(3);
    };
    interrupt_at(&|note| note.contains("the best of") && !note.contains("is start"));
    let nodes = |config| {
        let ran = folder.line(&format!("solve rooms.sok --level 1-4 -c {config} --format jsonl")).exits(0);
        assert!(ran.events("result").iter().all(|result| result["status"] == "optimal"));
        ran.events("result").iter().map(|result| result["expanded"].as_u64().unwrap()).sum::<u64>()
    };
    assert!(nodes("best.toml") < nodes("weak.toml"), "{}", folder.read("best.toml"));
    interrupt_at(&|note| note.contains("resuming with"));
}

#[test]
fn what_the_flags_choose_stays() {
    let folder = Folder::with("maze.txt", "%%%%%%\n%P. .%\n%%%%%%\n");
    let fixed = "-s astar --heuristic manhattan --set guide=[]";
    let ran = folder.line(&format!("tune maze.txt {fixed} --by nodes {AMPLE} --jsonl runs.jsonl")).exits(0);
    // Only the tie-break is left to change.
    ran.prints("Raced 5 configurations").prints("No candidate beat the starting configuration.");
    let results = results(&folder, "runs.jsonl");
    assert!(results.iter().all(|it| it["strategy"] == "astar" && it["setup"]["heuristic"] == "manhattan"));
}

#[test]
fn a_portfolio_joins_candidates_that_solve_different_levels() {
    let push_far = |length| format!("#@${}.#", " ".repeat(length));
    let walk_far = |length| format!("#@{}$.#", " ".repeat(length + 10));
    let corridor = |row: String| format!("{0}\n{row}\n{0}\n\n", "#".repeat(row.len()));
    let levels: String =
        (3..7).flat_map(|length| [push_far(length), walk_far(length)]).map(corridor).collect();
    let folder = Folder::with("halls.sok", levels);
    let space = "-s astar --heuristic manhattan --vary search.bound=[{g=9},{h=1}]";
    let line = format!("tune halls.sok {space} --by solved --portfolio {AMPLE} --best best.toml");
    folder.line(&line).exits(0).prints("Best: portfolio.");
    assert_eq!(toml(&folder, "best.toml")["strategy"]["members"].as_array().unwrap().len(), 2);
    folder.line("solve halls.sok -c best.toml").exits(0);
}

#[test]
fn without_a_plan_there_is_no_winner_and_mistakes_are_refused() {
    let folder = rooms();
    folder.write("hall.txt", HALL);
    let ran =
        folder.line(&format!("tune rooms.sok --vary strategy=[bfs,ucs] --nodes 1 {AMPLE} --best best.toml"));
    ran.exits(3).prints("There is no winner").complains("best.toml is not written");
    for (flags, cause) in [
        ("--budget none", "expected a time above 0"),
        ("--by luck", "integral, cost, solved, nodes"),
        ("--objective moves,pushes", "one objective at a time"),
        ("--best hall.txt", "is an input"),
        ("-s atsar", "astar"),
    ] {
        folder.line(&format!("tune hall.txt {flags}")).exits(2).complains(cause);
    }
}
