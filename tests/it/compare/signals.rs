//! Runs that are killed or interrupted.

use std::fs;
use std::process::Child;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use super::{columns, rows};
use crate::support::{Folder, HALL, LONG, Ran};

/// Its second run goes on until it is ended.
const LINE: &str = "compare a.txt b.txt c.txt -s ids -t none --csv runs.csv";

/// Starts the comparison, and finds the process of its second run.
fn start() -> (Folder, Child, Pid) {
    let folder = Folder::new();
    for (name, level) in [("a.txt", HALL), ("b.txt", LONG), ("c.txt", HALL)] {
        folder.write(name, level);
    }
    let mut child = folder.command(&LINE.split(' ').collect::<Vec<_>>()).spawn().unwrap();
    let run = run_on("b.txt", &mut child);
    (folder, child, run)
}

/// Waits until the comparison `child` has a run on `file`, and finds its process.
pub(super) fn run_on(file: &str, child: &mut Child) -> Pid {
    let is_wanted = |id: &&str| {
        fs::read_to_string(format!("/proc/{id}/cmdline"))
            .is_ok_and(|line| line.contains(&format!("--file={file}")))
    };
    loop {
        assert_eq!(child.try_wait().unwrap(), None);
        let children = fs::read_to_string(format!("/proc/{0}/task/{0}/children", child.id())).unwrap();
        if let Some(id) = children.split_whitespace().find(is_wanted) {
            return Pid::from_raw(id.parse().unwrap()).unwrap();
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn a_crash_is_a_row() {
    let (folder, child, run) = start();
    kill_process(run, Signal::KILL).unwrap();
    Ran::from(child.wait_with_output().unwrap()).exits(0).complains("ended without a result");
    assert_eq!(columns(&folder, "runs.csv", &["cost", "status"])[1..], [" crashed", "10 solved"]);
}

#[test]
fn ctrl_c_keeps_the_finished_runs_and_the_same_command_resumes() {
    let (folder, child, _) = start();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    Ran::from(child.wait_with_output().unwrap()).exits(3).complains("2 runs are left");
    let kept = rows(&folder, "runs.csv");
    folder.write("b.txt", HALL);
    folder.line(LINE).exits(0).complains("resuming with 1 run ");
    let all = rows(&folder, "runs.csv");
    assert_eq!((&all[..1], all.len()), (&kept[..], 3));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 4, "the hidden journal is gone");
}
