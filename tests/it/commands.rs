//! `verify`, `list`, `init`, and the commands that print manuals.

use std::fs;

use crate::support::{Folder, HALL, project_file};

#[test]
fn verify_gives_the_cost_or_the_first_illegal_move() {
    let folder = Folder::with("hall.txt", HALL);
    folder.line("verify hall.txt 2r").exits(0).prints("valid, cost 10 (2 moves, 2 pushes, weight 8)");
    folder.line("verify hall.txt RR --objective pushes").exits(0).prints("cost 2 ");
    folder.line("verify hall.txt RRR").exits(1).prints("move 3 pushes a stone into a wall");
    folder.line("verify hall.txt R").exits(1).prints("ends too soon");
    folder.line("verify hall.txt").exits(2).complains("no saved plan");
    folder.line("verify hall.txt plan.txt").exits(2).complains("plan.txt: cannot open");
}

#[test]
fn verify_checks_the_plans_saved_in_a_file() {
    let board = "######\n#@$ .#\n######\n";
    let folder =
        Folder::with("all.sok", format!("{board}Solution\nRR\n\n{board}Savegame\nR\n\n{board}Solution\nR\n"));
    folder.line("verify all.sok --level 1-2").exits(0).prints("level 2 (Savegame): legal so far");
    folder.line("verify all.sok").exits(1).prints("level 3 (Solution): invalid");
}

#[test]
fn list_shows_options_defaults_and_guarantees() {
    let folder = Folder::new();
    folder.line("list").exits(0).prints("weights = [").prints("keeps an optimal plan").prints("Presets");
    let heuristics = folder.line("list heuristics").exits(0).prints("greedy-chain (sokoban; not admissible)");
    assert!(!heuristics.stdout.contains("Strategies"));
}

#[test]
fn init_writes_every_starter_and_overwrites_nothing() {
    let folder = Folder::with("lab/configs/auto.toml", "mine");
    folder.line("init lab").exits(0).prints("kept 1");
    assert_eq!(folder.read("lab/configs/auto.toml"), "mine");
    let mut ours = ["configs", "maps", "heuristics/scripts", "slurm"].map(str::to_owned).to_vec();
    while let Some(path) = ours.pop() {
        assert!(folder.path("lab").join(&path).exists(), "{path} is not built in");
        let entries = fs::read_dir(project_file(&path)).into_iter().flatten();
        ours.extend(entries.map(|entry| format!("{path}/{}", entry.unwrap().file_name().display())));
    }
}

#[test]
fn completions_and_the_manual_page_know_the_flags() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish"] {
        folder.run(&["completions", shell]).exits(0).prints("show-config");
    }
    folder.line("man").exits(0).prints(".SH \"ANYSTAR SOLVE\"").prints(r"show\-config");
}
