//! The output for people: the board, a row for each better plan, and the verdict.

use super::paint::{BAD, DOUBTFUL, FAINT, GOOD, Paint, STRONG};
use super::{board, figures, setup};
use crate::formats::Entry;
use crate::search::{Amount, Objective, Solution, Statistics, Stop, Tally};
use crate::source::harmless;
use crate::{Outcome, Snapshot, Status};

/// How much of a plan its row shows. The verdict has all of the best.
const PREVIEW: usize = 34;

/// `FILE, level N: TITLE`.
pub(crate) fn heading(file: &str, entry: &Entry) -> String {
    let title = entry.title.as_ref().map(|title| format!(": {title}")).unwrap_or_default();
    harmless(&format!("{file}, level {}{title}", entry.number)).into_owned()
}

/// `cost 429 (24 moves, 10 pushes, weight 405)`.
pub(crate) fn cost(tally: Tally, objective: Objective) -> String {
    format!("cost {} ({})", tally.amount(objective), figures::tally(tally))
}

pub(super) fn level(file: &str, entry: &Entry, is_first: bool, paint: Paint) -> String {
    let heading = paint.apply(STRONG, heading(file, entry));
    let rows = board::draw(&entry.level.dispatch().picture(), paint, usize::MAX, usize::MAX).join("\n  ");
    format!("{}{heading}\n  {rows}\n", if is_first { "" } else { "\n" })
}

fn field(label: &str, value: &str, paint: Paint) -> String {
    format!("{} {value}\n", paint.apply(FAINT, format_args!("{:9}", format!("{label}:"))))
}

pub(super) fn search(strategy: &str, paint: Paint) -> String {
    format!("\n{}", field("Strategy", strategy, paint))
}

pub(super) fn solution(solution: &Solution, is_first: bool, paint: Paint) -> String {
    let row = |[time, cost, bound, gap, plan]: [&str; 5]| {
        format!("{time:>10} {cost:>9} {bound:>9} {gap:>7}  {plan}").trim_end().to_owned()
    };
    let (bound, gap) = solution.lower_bound.map_or(("-".to_owned(), "-".to_owned()), |bound| {
        (Amount::new(bound, solution.unit).to_string(), figures::gap(solution.cost, bound))
    });
    let mut plan: String = solution.plan.chars().take(PREVIEW).collect();
    if plan.len() < solution.plan.len() {
        plan += "...";
    }
    let line = row([
        &figures::time(solution.elapsed),
        &Amount::new(solution.cost, solution.unit).to_string(),
        &bound,
        &gap,
        &plan,
    ]) + "\n";
    if is_first {
        paint.apply(FAINT, row(["time", "cost", "bound", "gap", "plan"])) + "\n" + &line
    } else {
        line
    }
}

pub(super) fn outcome(entry: &Entry, outcome: &Outcome, paint: Paint) -> String {
    let mut fields = vec![("Result", verdict(outcome, paint))];
    fields.extend(stop(outcome.stopped).map(|reason| ("Stopped", reason.to_owned())));
    fields.extend(outcome.notes.iter().map(|note| ("Note", harmless(note).into_owned())));
    let picture = |rows: Vec<String>| rows.join(&format!("\n{:10}", ""));
    if !outcome.at_fault.is_empty() {
        fields.push((
            "At fault",
            picture(board::draw_at_fault(&entry.level, &outcome.opening, &outcome.at_fault, paint)),
        ));
    }
    if let Some(Solution { plan, .. }) = &outcome.best {
        fields.push(("Plan", plan.clone()));
        let drawings = entry.level.dispatch().plan_drawings(plan);
        fields.extend(drawings.into_iter().map(|(label, rows)| (label, picture(rows))));
    }
    fields.extend(saved_solution(entry, outcome.objective).map(|saved| ("In file", saved)));
    fields.extend(entry.best_cost.iter().map(|cost| ("In file", format!("cost {}", harmless(cost)))));
    fields.extend(credits(outcome).map(|credits| ("By", credits)));
    fields.extend(setup::words(&outcome.setup).map(|setup| ("Setup", setup)));
    fields.push(("Effort", effort(outcome)));
    let pruned: Vec<_> = outcome
        .statistics
        .pruned
        .iter()
        .map(|(name, &count)| format!("{name} {}", figures::count(count)))
        .collect();
    fields.extend((!pruned.is_empty()).then(|| ("Pruned", pruned.join(", "))));
    fields.extend(parts(&outcome.statistics).map(|parts| ("Parts", parts)));
    fields.iter().map(|(label, value)| field(label, value, paint)).collect()
}

/// `improve (the plan), bidirectional (the bound)`.
fn credits(outcome: &Outcome) -> Option<String> {
    match (outcome.best.as_ref().map(|best| best.found_by), outcome.proved_by) {
        (Some(finder), Some(prover)) if finder == prover => {
            Some(format!("{finder} (the plan and the bound)"))
        }
        (Some(finder), Some(prover)) => Some(format!("{finder} (the plan), {prover} (the bound)")),
        (Some(finder), None) => Some(format!("{finder} (the plan)")),
        (None, prover) => prover.map(|prover| format!("{prover} (the bound)")),
    }
}

/// A row for each part that ran.
fn parts(statistics: &Statistics) -> Option<String> {
    let width = statistics.parts.keys().map(|name| name.len()).max()?;
    let rows = statistics.parts.iter().map(|(name, part)| {
        let [calls, removed] = [part.calls, part.removed].map(figures::count);
        format!("{name:width$} {calls:>11} calls {removed:>11} removed")
    });
    Some(rows.collect::<Vec<_>>().join(&format!("\n{:10}", "")))
}

/// The close of a file whose search is still running.
pub(super) fn unfinished(best: &Solution) -> String {
    let so_far =
        format!("solved so far, cost {} ({})", Amount::new(best.cost, best.unit), figures::tally(best.tally));
    field("Result", &so_far, Paint::Plain) + &field("Plan", &best.plan, Paint::Plain)
}

fn verdict(outcome: &Outcome, paint: Paint) -> String {
    let style = match outcome.status {
        Status::Optimal => GOOD,
        Status::Solved => DOUBTFUL,
        Status::Unsolvable | Status::Unknown => BAD,
    };
    let status = paint.apply(style, outcome.status.name());
    match (&outcome.best, outcome.lower_bound.filter(|_| outcome.status != Status::Optimal)) {
        (Some(best), None) => format!("{status}, {}", cost(best.tally, outcome.objective)),
        (Some(best), Some(bound)) => {
            let (cost, gap) = (cost(best.tally, outcome.objective), figures::gap(best.cost, bound));
            format!("{status}, {cost}, bound {}, gap {gap}", Amount::new(bound, outcome.unit))
        }
        (None, Some(bound)) => format!("{status}, no plan found, bound {}", Amount::new(bound, outcome.unit)),
        (None, None) if outcome.status == Status::Unknown => format!("{status}, no plan found"),
        (None, None) => status,
    }
}

fn stop(stopped: Stop) -> Option<&'static str> {
    Some(match stopped {
        Stop::Finished => return None,
        Stop::First => "at the first plan",
        Stop::Time => "at the time limit",
        Stop::Memory => "at the memory limit",
        Stop::Nodes => "at the node limit",
        Stop::Interrupt => "by an interrupt",
        Stop::Gap => "within the gap",
        Stop::Error => "by an error",
    })
}

/// The best solution that came with the level, to set beside ours.
fn saved_solution(entry: &Entry, objective: Objective) -> Option<String> {
    let replayed = entry.plans.iter().filter(|saved| saved.is_solution()).map(|saved| {
        let plan = entry.level.read_plan(&saved.moves)?;
        entry.level.replay(&plan).map(|tally| (tally, plan))
    });
    let best = replayed
        .min_by_key(|plan| plan.as_ref().map_or(u64::MAX, |(tally, _)| tally.search_cost(objective)))?;
    Some(match best {
        Ok((tally, plan)) => format!("{plan}, {}", cost(tally, objective)),
        Err(error) => format!("a solution that fails: {}", harmless(&error.to_string())),
    })
}

fn effort(outcome: &Outcome) -> String {
    let counts = &outcome.statistics;
    let [expanded, generated, stored] =
        [counts.expanded, counts.generated, counts.stored].map(figures::count);
    let memory = outcome.peak_memory.map(|bytes| format!(", {}", figures::memory(bytes))).unwrap_or_default();
    format!(
        "{expanded} expanded, {generated} generated, {stored} stored, {}{memory}",
        figures::time(outcome.elapsed)
    )
}

/// The line that a terminal shows while a search runs.
pub(crate) fn status(now: &Snapshot) -> String {
    let seconds = now.elapsed.as_secs_f64();
    let parts = [
        Some(format!("{seconds:.1} s")),
        Some(format!("{} nodes/s", figures::count((now.statistics.expanded as f64 / seconds) as u64))),
        now.memory.map(figures::memory),
        Some(
            now.cost.map_or("no plan yet".to_owned(), |cost| format!("cost {}", Amount::new(cost, now.unit))),
        ),
        now.lower_bound.map(|bound| format!("bound {}", Amount::new(bound, now.unit))),
        now.cost.zip(now.lower_bound).map(|(cost, bound)| format!("gap {}", figures::gap(cost, bound))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" | ")
}
