//! `anystar solve`: inputs, flags and exit statuses.

use crate::support::{Folder, HALL};

#[test]
fn a_level_is_solved_and_proved() {
    let ran = Folder::with("hall.txt", HALL).run(&["solve", "hall.txt", "--format", "jsonl"]).exits(0);
    let result = ran.result();
    assert_eq!((&result["status"], &result["plan"]), (&"optimal".into(), &"RR".into()));
    assert_eq!((&result["cost"], &result["lower_bound"]), (&10.into(), &10.into()));
}
