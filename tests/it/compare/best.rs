//! The file of `--best` is short, and means what was run.

use super::SCALES;
use crate::support::{Folder, HALL};

const MAZE: &str = "%%%%%%\n%P. .%\n%%%%%%\n";

fn keys(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect()
}

#[test]
fn only_what_differs_from_the_defaults_is_written() {
    let folder = Folder::with("scales.txt", SCALES);
    folder.line("compare scales.txt -c auto --best best.toml").exits(0);
    assert_eq!(keys(&folder.read("best.toml")), ["strategy = \"auto\""]);
    folder.line("compare scales.txt -s beam --set strategy.width=8 --set strategy.weight=2 --nodes 9999 --best best.toml").exits(0);
    let wanted = ["strategy = { name = \"beam\", weight = 2 }", "[limits]", "nodes = 9999"];
    assert_eq!(keys(&folder.read("best.toml")), wanted);
}

#[test]
fn it_resolves_to_the_same_settings_on_every_puzzle_that_was_compared() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("maze.txt", MAZE);
    folder.write(
        "members.toml",
        "[maze.auto]\nmembers = ['astar', { name = 'greedy', share = 0.5, heuristic = 'mst' }]",
    );
    folder.write("nested.toml", "objective = 'moves'\nstrategy = { name = 'portfolio', members = ['auto', { name = 'beam', width = 3 }] }");
    for config in ["auto", "anytime", "optimal", "quick", "members.toml", "nested.toml"] {
        folder.line(&format!("compare hall.txt maze.txt -c {config} --first --best best.toml")).exits(0);
        for level in ["hall.txt", "maze.txt"] {
            let shown =
                |flags: &str| folder.line(&format!("solve {level} --show-config -c {flags}")).exits(0).stdout;
            assert_eq!(shown("best.toml"), shown(&format!("{config} --first")), "{config} on {level}");
        }
    }
}
