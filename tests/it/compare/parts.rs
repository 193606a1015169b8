//! Who found and proved what, and what each part did.

use serde_json::Value;

use super::{SCALES, columns, events, rows};
use crate::support::Folder;

const PORTFOLIO: &str = "strategy = { name = 'portfolio', members = ['astar'] }
heuristic = 'manhattan'
deadlocks = ['corners']
pruning = []";

#[test]
fn members_and_parts_are_in_every_output() {
    let folder = Folder::with("mine.toml", PORTFOLIO);
    folder.write("a.txt", SCALES);
    folder.write("b.txt", SCALES);
    let ran = folder
        .line("compare a.txt b.txt -c mine.toml --threads 1 --csv runs.csv --jsonl runs.jsonl")
        .exits(0);
    let parts = &folder.line("solve a.txt -c mine.toml --threads 1 --format jsonl").result()["parts"];
    assert_eq!(columns(&folder, "runs.csv", &["found_by", "proved_by"]), ["astar astar"; 2]);
    assert_eq!(&serde_json::from_str::<Value>(&rows(&folder, "runs.csv")[0]["parts"]).unwrap(), parts);
    assert_eq!(&events(&folder, "runs.jsonl", "result")[0]["parts"], parts);

    let lines: Vec<Vec<_>> = ran.stdout.lines().map(|line| line.split_whitespace().collect()).collect();
    assert!(lines[1].ends_with(&["astar", "astar"]), "{}", ran.stdout);
    let totals = lines.iter().find(|words| words.starts_with(&["mine", "corners"])).unwrap();
    let twice = ["calls", "removed"].map(|key| (2 * parts["corners"][key].as_u64().unwrap()).to_string());
    assert_eq!([totals[2].replace(',', ""), totals[3].replace(',', "")], twice);

    if cfg!(feature = "charts") {
        folder.line("compare --merge runs.jsonl --html page.html").exits(0);
        let page = folder.read("page.html");
        assert!(page.contains(&format!("<td>corners<td class=figure>{}<", totals[2])));
        assert!(page.contains("<th>found by<th>proved by") && page.contains("<td>astar<td>astar"));
    }
}

#[test]
fn a_part_that_ran_nowhere_is_named_once() {
    let folder = Folder::with("a.txt", "%%%%%%\n%P. .%\n%%%%%%\n");
    folder.write("b.txt", "%%%%%%\n%.P .%\n%%%%%%\n");
    let ran = folder.line("compare a.txt b.txt -s bfs --heuristic mst --csv runs.csv").exits(0);
    assert_eq!(ran.stderr.matches("`mst`").count(), 1, "{}", ran.stderr);
    assert_eq!(
        columns(&folder, "runs.csv", &["note"]).iter().filter(|note| note.contains("`mst`")).count(),
        2
    );
}
