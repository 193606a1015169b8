//! `slurm/compare.sbatch`, under the variables that Slurm gives a task. `.ci/slurm` runs it on a cluster.

use std::fs;

use crate::support::{Folder, HALL, Ran, project_file};

/// Runs the first task of `array`, after the shell words in `before`.
fn task(folder: &Folder, before: &str, array: &[usize]) -> Ran {
    let (first, last, count) = (array[0], array[array.len() - 1], array.len());
    let variables = format!(
        "SLURM_ARRAY_TASK_ID={first} SLURM_ARRAY_TASK_MIN={first} SLURM_ARRAY_TASK_MAX={last} SLURM_ARRAY_TASK_COUNT={count}"
    );
    let script = project_file("slurm/compare.sbatch");
    folder.shell(&format!("{before} {variables} sh '{script}' 'my results' hall.txt -s bfs,dfs,ucs"))
}

#[test]
fn some_tasks_of_an_array_are_repeated_alone() {
    let folder = Folder::with("hall.txt", HALL);
    task(&folder, "", &[1, 2, 3]).exits(0).complains("shard 1 of 3");
    task(&folder, "", &[1]).exits(0).complains("resuming with 1 run ");
    task(&folder, "", &[2, 3]).exits(0);
    folder.run(&["compare", "--merge", "my results"]).exits(3).complains("1 run is missing");
    task(&folder, "", &[3]).exits(0).complains("shard 3 of 3");
    folder.run(&["compare", "--merge", "my results"]).exits(0);
    assert_eq!(fs::read_dir(folder.path("my results")).unwrap().count(), 3);
}

#[test]
fn the_number_of_shards_is_asked_for_where_it_is_open() {
    let folder = Folder::with("hall.txt", HALL);
    task(&folder, "", &[0, 1]).exits(2).complains("usage");
    task(&folder, "", &[5]).exits(2).complains("ANYSTAR_SHARDS");
    task(&folder, "", &[3]).exits(0).complains("shard 3 of 4");
    task(&folder, "", &[1, 2, 3, 4, 5]).exits(0).complains("shard 1 of 5");
    task(&folder, "", &[2]).exits(2).complains("ANYSTAR_SHARDS");
    task(&folder, "ANYSTAR_SHARDS=5", &[2]).exits(0).complains("shard 2 of 5");
}

/// sbatch refuses two of its flags for memory, even if one of them is the script's.
#[test]
fn the_script_leaves_the_memory_to_the_user() {
    let script = fs::read_to_string(project_file("slurm/compare.sbatch")).unwrap();
    assert!(!script.lines().any(|line| line.starts_with("#SBATCH") && line.contains("--mem")));
}
