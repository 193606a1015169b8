//! One run of another solver. It is believed in nothing: only a plan that replays counts.

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anystar::formats::{Entry, write_sok};
use anystar::search::{Cost, Objective};
use wait_timeout::ChildExt;

use crate::Result;
use crate::runs::{Case, Figures};

/// How long past its time a peer may take to write its plan.
const GRACE: Duration = Duration::from_secs(1);

pub fn solve(template: &str, case: &Case, seconds: u32, objective: Objective) -> Result<Figures> {
    let folder = tempfile::tempdir()?;
    let [file, output, printed] =
        ["level.sok", "output.sok", "printed.txt"].map(|name| folder.path().join(name));
    fs::write(&file, write_sok(&case.entry.level.clone().into(), None))?;
    let complete = |word: &String| {
        let word =
            word.replace("{file}", &file.to_string_lossy()).replace("{output}", &output.to_string_lossy());
        word.replace("{seconds}", &seconds.to_string()).replace("{folder}", &folder.path().to_string_lossy())
    };
    let words: Vec<_> = shlex::split(template).unwrap_or_default().iter().map(complete).collect();
    let (program, args) = words.split_first().ok_or("the peer's command is empty, or has an open quote")?;
    let mut command = Command::new(program);
    let input = if template.contains("{file}") { Stdio::null() } else { File::open(&file)?.into() };
    command.args(args).stdin(input).stdout(File::create(&printed)?).stderr(Stdio::null());

    let began = Instant::now();
    let mut child = command.spawn().map_err(|error| format!("cannot run {program}: {error}"))?;
    if child.wait_timeout(Duration::from_secs(seconds.into()) + GRACE)?.is_none() {
        child.kill()?;
        child.wait()?;
    }
    let total = began.elapsed().as_secs_f64();
    let said = [output, printed]
        .map(|path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned());
    Ok(Figures { cost: least_cost(&said.join("\n\n"), &case.entry, objective), total, ..Figures::default() })
}

/// A plan may be a word, a line, or several lines of nothing but moves.
fn least_cost(text: &str, entry: &Entry, objective: Objective) -> Option<Cost> {
    let is_moves =
        |line: &str| !line.is_empty() && line.chars().all(|symbol| "lurdLURD()0123456789".contains(symbol));
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let wrapped: Vec<_> = lines.split(|line| !is_moves(line)).map(<[_]>::concat).collect();
    let words = text.split(|symbol: char| symbol.is_whitespace() || "\":=".contains(symbol));
    let candidates = words.chain(lines.iter().copied()).chain(wrapped.iter().map(String::as_str));
    let tallies = candidates.filter_map(|plan| entry.level.replay(&entry.level.read_plan(plan).ok()?).ok());
    tallies.map(|tally| tally.cost(objective)).min()
}
