//! Links, devices and open files as outputs, for every command that writes one.
//!
//! Each link is the test's own, so a fault replaces nothing of the system's.

use crate::support::{Folder, HALL};

/// Each command that writes to `out`, and something that it writes there.
const WRITERS: &[(&str, &str)] = &[
    ("solve hall.txt -o out", "Plan:     RR"),
    ("replay hall.txt RR --html out", "</html>"),
    ("compare hall.txt -s bfs --csv out", "hall.txt,"),
    ("compare hall.txt -s bfs --jsonl out", r#""event":"result""#),
    ("compare hall.txt -s bfs --best out", "\nstrategy = "),
    #[cfg(feature = "charts")]
    ("compare hall.txt -s bfs --html out", "</html>"),
];

/// Runs each writer as `$WRITE` in `script`. It must leave `out` a link, and its text once in `file`.
fn each_writer(script: &str, file: &str, check: impl Fn(&str) -> bool) {
    for (command, mark) in WRITERS {
        let folder = Folder::with("hall.txt", HALL);
        folder
            .shell(&format!("set -e; {}", script.replace("$WRITE", &format!("$ANYSTAR {command}"))))
            .exits(0);
        let text = folder.read(file);
        assert!(text.matches(mark).count() == 1 && check(&text), "{command} in `{script}` left:\n{text}");
        assert!(folder.path("out").is_symlink(), "{command} in `{script}` replaced the link");
    }
}

#[test]
fn a_link_stays_and_what_it_leads_to_is_replaced() {
    each_writer("echo > real; ln -s real out; $WRITE", "real", |text| !text.starts_with('\n'));
}

#[test]
fn a_link_that_leads_nowhere_yet_gets_its_file() {
    each_writer("mkdir a; ln -s ../new/real a/next; ln -s a/next out; $WRITE", "new/real", |_| true);
}

#[test]
fn a_file_that_the_shell_has_opened_is_added_to() {
    let is_whole = |text: &str| text.starts_with("earlier\n") && text.ends_with("later\n");
    for number in 1..=3 {
        let writes = format!("{{ echo earlier >&{number}; $WRITE; echo later >&{number}; }}");
        each_writer(&format!("ln -s /dev/fd/{number} out; {writes} {number}> log"), "log", is_whole);
    }
    each_writer("echo earlier > log; ln -s log out; $WRITE >> log; echo later >> log", "log", is_whole);
}

#[test]
fn a_named_pipe_gets_it_all() {
    each_writer("mkfifo pipe; ln -s pipe out; cat pipe > got & $WRITE; wait", "got", |_| true);
}

#[test]
fn a_link_that_can_lead_nowhere_is_an_error_and_stays() {
    for (command, _) in WRITERS {
        for target in ["out", "/dev/fd/99"] {
            let folder = Folder::with("hall.txt", HALL);
            let ran = folder.shell(&format!("ln -s {target} out; $ANYSTAR {command}"));
            ran.exits(2).complains("cannot write out");
            assert!(folder.path("out").is_symlink());
        }
    }
}
