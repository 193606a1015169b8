//! `--symbols` and `--encoding`, and a board with an unusual exit, in each command.

use crate::support::Folder;

/// The title is `Ёж` in KOI8-R, which is too short to be guessed.
const LEVEL: &[u8] = b"\xb3\xd6\nXXXXXX\nX@* .X\nXXXXXX\n";

#[test]
fn every_command_takes_the_letters_and_the_code_page() {
    let folder = Folder::with("a.txt", LEVEL);
    let run = |command: &str| {
        folder.line(&format!("{command} --symbols wall=X,stone=* --encoding koi8-r")).exits(0)
    };
    assert_eq!(run("solve a.txt --format jsonl").result()["title"], "Ёж");
    run("verify a.txt RR").prints("Ёж: valid");
    run("replay a.txt RR --html -").prints("Ёж");
    run("audit a.txt");
    run("compare a.txt -s bfs --csv runs.csv");
    assert!(folder.read("runs.csv").contains("optimal"));
}

#[test]
fn a_guessed_code_page_is_named() {
    let folder = Folder::with("a.txt", b"\xd1\xea\xeb\xe0\xe4\n#####\n#@$.#\n#####\n");
    folder.line("solve a.txt").prints("Склад").complains("windows-1251").complains("--encoding");
    folder.line("solve a.txt --encoding klingon").exits(2).complains("WHATWG");
}

#[test]
fn an_exit_at_the_top_is_solved_verified_and_replayed() {
    let folder = Folder::with("a.txt", "4 5\n1\n K\nAA...\n.....\n.P...\n.P...\n");
    folder.line("solve a.txt --format sok -o a.sok").exits(0);
    folder.line("verify a.sok").prints("valid, cost 2 (2 moves, 4 steps)");
    folder.line("replay a.sok").prints(" K\n.PAA.\n.P...\n");
    folder.line("replay a.sok --html -").prints("\"exit\":\"u\"");
    let scripted = ["solve", "a.txt", "-s", "astar", "--heuristic", "b.rhai", "--format", "jsonl"];
    folder.write("b.rhai", include_str!("../../../heuristics/scripts/blockers.rhai"));
    assert_eq!(folder.run(&scripted).result()["cost"], 2);
}
