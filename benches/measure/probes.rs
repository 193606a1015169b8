//! Single figures, from the project's own maps and from generated inputs.

use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::runs::{self, Figures, program, table};
use crate::{Result, oversized};

const TRIVIAL: &str = "maps/sokoban/01-doorstep.txt";
/// It has fewer than 128 floor cells, and far more states than any probe stores.
const ENDLESS: &str = "maps/sokoban/10-long-shift.txt";

/// One process, with the greatest peak of its searches.
fn solve(file: impl AsRef<Path>, flags: &[&str]) -> Result<Figures> {
    let results = runs::solve(file.as_ref(), flags)?;
    Ok(results.into_iter().max_by(|a, b| a.peak_mb.total_cmp(&b.peak_mb)).unwrap_or_default())
}

pub fn machine() -> String {
    let about = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = about.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let processor = model.map_or(std::env::consts::ARCH, |(_, name)| name);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("anystar {} on {}, {processor}, {cores} cores.", env!("CARGO_PKG_VERSION"), std::env::consts::OS)
}

pub fn startup() -> Result {
    const RUNS: usize = 500;
    let run = |_| -> Result<Duration> {
        let began = Instant::now();
        let status = program().args(["solve", TRIVIAL]).stdout(Stdio::null()).status()?;
        if status.success() { Ok(began.elapsed()) } else { Err("the trivial level was not solved".into()) }
    };
    let mut times = (0..RUNS).map(run).collect::<Result<Vec<_>>>()?;
    times.sort();
    let [least, median, most] = [0, RUNS / 2, RUNS * 95 / 100].map(|rank| times[rank]);
    table("The whole process on a trivial level", "Runs | Median | Least | 95th percentile");
    println!("| {RUNS} | {median:.2?} | {least:.2?} | {most:.2?} |");
    Ok(())
}

pub fn memory() -> Result {
    const STATES: u64 = 10_000_000;
    let search = |nodes: u64| solve(ENDLESS, &["-s", "astar", "-t", "none", "--nodes", &nodes.to_string()]);
    // There is no limit on stored states, so the limit on expansions is raised until it gives enough.
    let mut run = search(STATES / 100)?;
    while run.stored < STATES {
        if run.stopped != "nodes" {
            return Err(format!("the search stopped at {} states: {}", run.stored, run.stopped).into());
        }
        run = search((run.expanded as f64 * 1.1 * STATES as f64 / run.stored as f64) as u64)?;
    }
    let each = run.peak_mb * f64::from(1 << 20) / run.stored as f64;
    table("A* on one thread", "Stored states | Peak (MB) | Bytes a state | Expanded | Nodes/s");
    let rate = run.expanded as f64 / run.total;
    println!("| {} | {:.1} | {each:.1} | {} | {rate:.0} |", run.stored, run.peak_mb, run.expanded);
    Ok(())
}

pub fn limits() -> Result {
    let folder = tempfile::tempdir()?;
    let huge = folder.path().join("250x250.txt");
    fs::write(&huge, oversized::board(250))?;
    table(
        "Limits",
        "Level | Strategy | Time limit (s) | Memory limit (MB) | Stopped by | Process (s) | Peak (MB)",
    );
    for (file, strategy, seconds, megabytes) in [
        (Path::new(ENDLESS), "bfs", "20", "4096"),
        (Path::new(ENDLESS), "bfs", "20", "100"),
        (&huge, "auto", "2", "4096"),
        (&huge, "auto", "2", "50"),
    ] {
        let Figures { stopped, total, peak_mb, .. } =
            solve(file, &["-s", strategy, "-t", seconds, "-m", megabytes])?;
        let level = file.file_stem().unwrap_or_default().display();
        println!(
            "| {level} | {strategy} | {seconds} | {megabytes} | {stopped} | {total:.3} | {peak_mb:.1} |"
        );
    }
    Ok(())
}

pub fn size() -> Result {
    let folder = tempfile::tempdir()?;
    let (level, plan) = (folder.path().join("level.txt"), folder.path().join("plan.txt"));
    let row = |job: String, text: String, flags: &[&str]| -> Result {
        fs::write(&level, text)?;
        let Figures { stopped, total, peak_mb, .. } = solve(&level, flags)?;
        println!("| {job} | {stopped} | {total:.3} | {peak_mb:.1} |");
        Ok(())
    };
    table("Size", "Job | Stopped by | Process (s) | Peak (MB)");
    for side in [25, 79, 250] {
        let board = oversized::board(side);
        let job = format!("analyse {side}x{side} with {} stones", board.matches('$').count());
        row(job, board, &["-s", "astar", "--nodes", "1"])?;
    }
    for levels in [100, 1_000, 10_000] {
        row(format!("solve {levels} small levels"), oversized::collection(levels), &[])?;
    }
    for moves in [100_000, 1_000_000, 10_000_000] {
        fs::write(&plan, oversized::plan(moves))?;
        row(
            format!("start from {moves} moves"),
            oversized::collection(1),
            &["--from", &plan.to_string_lossy()],
        )?;
    }
    Ok(())
}

pub fn effort() -> Result {
    const LARGE: &str = "maps/sokoban/11-harbour.txt";
    table("The effort clock", "Strategy | Time (s) | Effort (s) | Time over effort");
    for (file, flags) in [
        (ENDLESS, &["-s", "astar"][..]),
        (ENDLESS, &["-s", "idastar"]),
        (ENDLESS, &["-s", "bidirectional"]),
        (LARGE, &["-s", "fess"]),
        (LARGE, &["-s", "improve"]),
        (LARGE, &["-s", "clearing", "--objective", "pushes"]),
    ] {
        let Figures { seconds, effort, .. } = solve(file, &[flags, &["--threads", "1", "-t", "2"]].concat())?;
        println!("| {} | {seconds:.3} | {effort:.3} | {:.1} |", flags[1], seconds / effort);
    }
    Ok(())
}
