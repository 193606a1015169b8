//! A SOK file is whole, and keeps all that it held, however its run ends.

use std::io::{BufRead, BufReader};

use crate::faults::{interrupt, start, wait_for_file, wait_for_text};
use crate::support::{Folder, LONG, Ran};

/// Three files of five levels in all, of which the first never ends.
fn collections() -> Folder {
    let hut = "#####\n#@$.#\n#####\n\n";
    let folder = Folder::with("a.sok", format!("{LONG}\n{hut}#####\n#@$?#\n#####\n"));
    folder.write("b.sok", hut);
    folder.write("c.sok", hut.replace("@$.", ".$@"));
    folder
}

#[test]
fn a_collection_has_every_level_however_its_run_ends() {
    for signal in [libc::SIGINT, libc::SIGKILL] {
        let folder = collections();
        let line = "solve a.sok b.sok c.sok -c anytime -t none --format sok -o mine.sok";
        let mut child = start(&folder, line);
        wait_for_file(&folder, "mine.sok", &mut child);
        let ran = interrupt(child, "", &[signal]);
        let written = folder.read("mine.sok");
        assert_eq!((written.matches('@').count(), written.matches("Solution").count()), (5, 1), "{written}");
        assert!(signal == libc::SIGKILL || ran.stdout == written && ran.status == Some(0), "{ran:?}");
        folder.line(&format!("{line} --resume")).exits(2).complains("1 solved before");
        assert_eq!(folder.read("mine.sok").matches("Solution").count(), 4);
    }
}

#[test]
fn a_signal_leaves_a_collection_for_every_input() {
    let folder = collections();
    let mut child = start(&folder, "solve a.sok b.sok - c.sok -c anytime -t none --format sok -o out/");
    let _never_ends = child.stdin.take();
    wait_for_file(&folder, "out/a.sok", &mut child);
    interrupt(child, "", &[libc::SIGINT]).exits(0);
    assert!(folder.read("out/b.sok").contains("#@$.#") && folder.read("out/c.sok").contains("#.$@#"));
}

#[test]
fn a_signal_keeps_what_was_gained_in_place() {
    let folder = collections();
    let mut child = start(&folder, "solve a.sok -c anytime -t none --in-place");
    wait_for_text(&folder, "a.sok", "Solution", &mut child);
    interrupt(child, "", &[libc::SIGINT]).exits(0).complains("1 newly solved");
    assert!(folder.read("a.sok").ends_with("#@$?#\n#####\n"));
    folder.line("verify a.sok --level 1").exits(0);
}

#[test]
fn a_collection_that_is_edited_during_a_run_is_kept() {
    let folder = Folder::with("a.sok", format!("{LONG}\n#####\n#@$.#\n#####\n"));
    let mut child = start(&folder, "solve a.sok -s bfs -t 2s --in-place");
    let mut output = BufReader::new(child.stdout.take().unwrap());
    // The file has been read by the time that anything is printed.
    output.read_line(&mut String::new()).unwrap();
    folder.write("a.sok", "edited");
    Ran::from(child.wait_with_output().unwrap()).complains("changed by another program");
    assert_eq!(folder.read("a.sok.old"), "edited");
}
