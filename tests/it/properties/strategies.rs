//! Whole searches: what they claim must be true, and what they guarantee must happen.

use std::time::Duration;

use anystar::search::{
    About, Admissible, Choice, CycleChecking, Estimate, GoalTest, Guarantee, Kind, OptKind, Puzzle, Setup,
    Solution, Stride, TieBreak, Value,
};
use anystar::{Event, Outcome, Registry, Solver, Status};
use fastrand::Rng;

use super::choices::{all_of, any_setting, registered};
use super::{Case, Finding, require};

/// Warnings of a choice that does not suit the level.
const HARMLESS: [&str; 3] =
    ["` ran nowhere", "jumps are exact only", "cannot list the states that end a plan"];

fn is_truthful<P>(case: &Case<P>, plans: &[Solution], outcome: &Outcome) -> Finding {
    let optimum = case.oracle.optimum();
    require(
        outcome.error.is_none()
            && outcome.warnings.iter().all(|warning| {
                warning.contains("` ignores `") || HARMLESS.iter().any(|words| warning.contains(words))
            }),
        || "it failed".to_owned(),
    )?;
    // Of a pair, only the first count is reported.
    let (scale, whole_cost) = (case.objective.scale(), |plan: &Solution| case.oracle.cost_of(&plan.plan));
    for solution @ Solution { plan, cost, .. } in plans {
        let is_right = whole_cost(solution).is_some_and(|whole| whole / scale == *cost);
        require(is_right, || format!("`{plan}` is no plan of cost {cost}"))?;
    }
    require(plans.is_sorted_by(|a, b| whole_cost(a) > whole_cost(b)), || {
        "a plan is no cheaper than the last".to_owned()
    })?;
    require(plans.last() == outcome.best.as_ref(), || {
        "the result is not the last plan announced".to_owned()
    })?;
    for bound in plans.iter().map(|plan| plan.lower_bound).chain([outcome.lower_bound]).flatten() {
        require(optimum.is_none_or(|optimum| bound <= optimum / scale), || {
            format!("the bound {bound} is false")
        })?;
    }
    let is_proof = matches!(outcome.status, Status::Optimal | Status::Unsolvable);
    require(!is_proof || plans.last().and_then(whole_cost) == optimum, || "the verdict is false".to_owned())
}

/// Runs a search, and holds it to the truth and to `guarantee`.
pub fn judge<P: Puzzle>(case: &Case<P>, mut solver: Solver, guarantee: Guarantee) -> Finding {
    let (mut plans, known_plan) = (Vec::new(), solver.known_plan.clone());
    let outcome = solver.solve(case.puzzle(), |event| {
        if let Event::Solution(solution) = event {
            plans.push(solution.clone());
        }
    });
    let is_kept = match guarantee {
        Guarantee::Proves => matches!(outcome.status, Status::Optimal | Status::Unsolvable),
        Guarantee::FindsPlan => outcome.best.is_some() == case.oracle.optimum().is_some(),
        _ => true,
    };
    is_truthful(case, &plans, &outcome)
        .and_then(|()| require(is_kept, || format!("the guarantee {guarantee:?} is broken")))
        .map_err(|finding| {
            let (Solver { setup, limits, .. }, optimum) = (&solver, case.oracle.optimum());
            format!("{finding}; the optimum is {optimum:?}\n{setup:?}\n{limits:?}\nfrom {known_plan:?}\n{outcome:?}")
        })
}

pub fn solver(registry: &Registry, setup: Setup, rng: &mut Rng) -> Solver {
    let mut solver = Solver::new(setup);
    (solver.registry, solver.limits.threads, solver.limits.seed) =
        (registry.clone(), Some(rng.usize(1..=2)), rng.u64(..9));
    solver
}

/// Each strategy with its default parts.
pub fn keep_their_guarantees<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Finding {
    let mut rng = Rng::with_seed(case.seed);
    registered::<P>(registry, Kind::Strategy).try_for_each(|about| {
        let mut solver = solver(registry, Setup::new(about.name), &mut rng);
        match about.guarantee {
            Guarantee::Proves => {}
            Guarantee::FindsPlan if case.oracle.optimum().is_some() => solver.limits.first = true,
            _ => return Ok(()),
        }
        judge(case, solver, about.guarantee)
    })
}

/// Each search of `fess` alone. With no patience, its first tries are over before they could solve even a small level,
/// so that plans come from its later ones, through hubs and after restarts.
pub fn solve_by_each_search_of_fess<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Finding {
    let mut rng = Rng::with_seed(case.seed);
    let fess = registered::<P>(registry, Kind::Strategy).find(|about| about.name == "fess").unwrap();
    let searches = fess.options.iter().find(|opt| opt.name == "searches").unwrap();
    let OptKind::Words { choices, .. } = searches.kind else { panic!("{searches:?}") };
    choices.iter().try_for_each(|&search| {
        let alone = Choice::from("fess").with("searches", Value::Words(vec![search.to_owned()]));
        let mut solver = solver(registry, Setup::new(alone.with("patience", Value::Integer(0))), &mut rng);
        solver.limits.first = true;
        judge(case, solver, Guarantee::FindsPlan)
    })
}

/// `clearing` guarantees nothing, and a node limit cuts its bound short. Here it runs to its end, with any shortcuts.
/// Returns whether the bound is the optimum.
pub fn bound_by_clearing<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Result<bool, String> {
    let mut rng = Rng::with_seed(case.seed);
    let all = ["pattern-database", "corral", "pi-corral", "freeze", "parity", "packing", "split"];
    let shortcuts = all.into_iter().filter(|_| rng.u8(..4) > 0).map(str::to_owned).collect();
    let choice =
        Choice::from("clearing").with("shortcuts", Value::Words(shortcuts)).with("plans", Value::Flag(false));
    let outcome = solver(registry, Setup::new(choice), &mut rng).solve(case.puzzle(), |_| {});
    is_truthful(case, outcome.best.as_slice(), &outcome)?;
    Ok(outcome.lower_bound.is_some()
        && outcome.lower_bound == case.oracle.optimum().map(|it| it / case.objective.scale()))
}

/// How many plans a strategy that guarantees none announces within a few nodes. All must be true.
pub fn count_plans<P: Puzzle>(registry: &Registry, case: &Case<P>, strategy: &str) -> Result<usize, String> {
    let (mut solver, mut plans) = (Solver::new(Setup::new(strategy)), Vec::new());
    (solver.registry, solver.limits.threads, solver.limits.nodes) = (registry.clone(), Some(1), Some(300));
    let outcome = solver.solve(case.puzzle(), |event| {
        if let Event::Solution(solution) = event {
            plans.push(solution.clone());
        }
    });
    is_truthful(case, &plans, &outcome).map(|()| plans.len())
}

/// The searches that must prove, with each admissible heuristic in turn and sometimes a guide.
pub fn prove_with_every_heuristic<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Finding {
    let mut rng = Rng::with_seed(case.seed);
    let heuristics: Vec<_> = registered::<P>(registry, Kind::Heuristic).collect();
    let provers = [
        "bidirectional",
        "astar",
        "anytime-astar",
        "auto",
        "arastar",
        "restarting-astar",
        "anastar",
        "aees",
        "rectangle",
    ];
    let provers: Vec<_> =
        registered::<P>(registry, Kind::Strategy).filter(|about| provers.contains(&about.name)).collect();
    let admissible =
        heuristics.iter().filter(|about| about.guarantee == Guarantee::Admissible(Admissible::Always));
    admissible.into_iter().try_for_each(|about| {
        // A puzzle's own strategy is registered last, and has the most to go wrong.
        let prover = provers[if rng.bool() { provers.len() - 1 } else { rng.usize(..provers.len()) }];
        let mut setup = Setup::new(prover.name).with_heuristic(about.name);
        setup.guide = (rng.u8(..3) == 0).then(|| any_estimate(&heuristics, &mut rng));
        setup.search.successors = maybe(&[Stride::Macros], &mut rng);
        setup.deadlocks = (rng.u8(..4) == 0 && case.oracle.optimum().is_some()).then(Vec::new);
        judge(case, solver(registry, setup, &mut rng), Guarantee::Proves)
    })
}

/// Each strategy that promises a factor ends with a plan and a bound that prove it, with any admissible heuristic and any guide.
pub fn prove_their_factor<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Finding {
    let mut rng = Rng::with_seed(case.seed);
    let heuristics: Vec<_> = registered::<P>(registry, Kind::Heuristic).collect();
    let is_admissible = |about: &&&About| about.guarantee == Guarantee::Admissible(Admissible::Always);
    let admissible: Vec<_> = heuristics.iter().filter(is_admissible).collect();
    let weighted =
        |priority: &str| Choice::from("weighted-astar").with("priority", Value::Text(priority.to_owned()));
    let choices =
        ["focal", "ees", "dps"].map(Choice::from).into_iter().chain(["linear", "xdp", "xup"].map(weighted));
    choices.into_iter().filter(|_| case.oracle.optimum().is_some()).try_for_each(|choice| {
        let tenths: u32 = *rng.choice(&[10, 11, 15, 30]).unwrap();
        let mut setup = Setup::new(choice.with("weight", Value::Number(f64::from(tenths) / 10.0)));
        setup.heuristic = Some(admissible[rng.usize(..admissible.len())].name.into());
        setup.guide = (rng.u8(..3) == 0).then(|| any_estimate(&heuristics, &mut rng));
        let outcome = solver(registry, setup.clone(), &mut rng).solve(case.puzzle(), |_| {});
        is_truthful(case, outcome.best.as_slice(), &outcome)?;
        // Of a pair only the first count is reported, and its bound is rounded down.
        let slack = u64::from(case.objective.scale() > 1);
        let figures = outcome.best.as_ref().map(|best| best.cost).zip(outcome.lower_bound);
        require(figures.is_some_and(|(cost, bound)| cost * 10 <= (bound + slack) * u64::from(tenths)), || {
            format!("{setup:?} does not prove its factor: {outcome:?}")
        })
    })
}

/// Best-first searches leave out the jumps that a node's parent makes needless, in whatever order they find its parents.
pub fn prove_by_jumps<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Finding {
    let mut rng = Rng::with_seed(case.seed);
    ["astar", "ucs", "anytime-astar", "anytime-greedy", "anastar"].into_iter().try_for_each(|strategy| {
        let mut setup = Setup::new(strategy);
        setup.search.successors = Some(Stride::Jumps);
        setup.search.tie_break = maybe(&[TieBreak::Fifo, TieBreak::Lifo, TieBreak::Random], &mut rng);
        judge(case, solver(registry, setup, &mut rng), Guarantee::Proves)
    })
}

fn any_estimate(heuristics: &[&About], rng: &mut Rng) -> Estimate {
    let mut one = || Estimate::Plugin(any_setting(heuristics[rng.usize(..heuristics.len())], rng));
    let (first, second) = (one(), one());
    match rng.u8(..8) {
        0 => Estimate::Max(vec![first, second]),
        1 => Estimate::Sum(vec![first, second]),
        2 => Estimate::Scale(rng.f64() * 3.0, Box::new(first)),
        3 => Estimate::Lexicographic(vec![first, second]),
        _ => first,
    }
}

/// Sometimes one of `values`, and otherwise the default.
fn maybe<T: Copy>(values: &[T], rng: &mut Rng) -> Option<T> {
    rng.choice(values).copied().filter(|_| rng.u8(..5) < 2)
}

pub fn any_setup<P: Puzzle>(registry: &Registry, case: &Case<P>, strategy: Choice, rng: &mut Rng) -> Setup {
    let mut setup = Setup::new(strategy);
    let heuristics: Vec<_> = registered::<P>(registry, Kind::Heuristic).collect();
    setup.heuristic = rng.bool().then(|| any_estimate(&heuristics, rng));
    setup.guide = (rng.u8(..4) == 0).then(|| any_estimate(&heuristics, rng));
    [setup.deadlocks, setup.pruning] = [Kind::Deadlock, Kind::Pruning].map(|kind| {
        let mut parts: Vec<_> =
            registered::<P>(registry, kind).map(|about| any_setting(about, rng)).collect();
        rng.shuffle(&mut parts);
        parts.truncate(rng.usize(..=parts.len()));
        rng.bool().then_some(parts)
    });
    let search = &mut setup.search;
    search.successors = maybe(&[Stride::Steps, Stride::Leaps, Stride::Macros, Stride::Jumps], rng);
    search.cycle_checking =
        maybe(&[CycleChecking::None, CycleChecking::Parent, CycleChecking::Path, CycleChecking::Full], rng);
    search.goal_test = maybe(&[GoalTest::Early, GoalTest::Late], rng);
    search.tie_break =
        maybe(&[TieBreak::LowH, TieBreak::Fifo, TieBreak::Lifo, TieBreak::Random, TieBreak::Novel], rng);
    let optimum =
        case.oracle.optimum().map_or(12, |optimum| optimum / case.objective.scale() / case.puzzle().unit());
    let near = [optimum / 2, optimum.saturating_sub(1), optimum, optimum + 2];
    [search.bound.g, search.bound.h, search.bound.f] =
        [(); 3].map(|()| maybe(&near, rng).filter(|_| rng.u8(..3) == 0));
    setup
}

/// Each setting of each strategy, with any parts and switches, and stopped anywhere.
pub fn claim_only_the_truth<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Finding {
    let mut rng = Rng::with_seed(case.seed);
    let poor_plan = case.oracle.wandering_plan(&mut rng);
    all_of::<P>(registry, Kind::Strategy, case.seed).into_iter().try_for_each(|(_, strategy)| {
        let mut solver = solver(registry, any_setup(registry, case, strategy, &mut rng), &mut rng);
        let most_nodes = if case.is_huge { 20 } else { 1000 };
        solver.limits.nodes = Some(if rng.u8(..4) == 0 { rng.u64(..20) } else { most_nodes });
        // For work that is not counted in nodes. Claims must be true wherever the search is cut short.
        solver.limits.time = Some(Duration::from_millis(300));
        solver.limits.first = rng.u8(..8) == 0;
        solver.known_plan = poor_plan.clone().filter(|_| rng.u8(..3) == 0);
        judge(case, solver, Guarantee::None)
    })
}
