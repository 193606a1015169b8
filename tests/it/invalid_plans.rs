//! A strategy that makes an invalid plan proves nothing, and ends only itself in a portfolio.

use anystar::search::{Choice, Cost, PlanError, Puzzle, Setup, Stride, Tally, Value};
use anystar::{Outcome, Solver, Status};

/// A walk along four squares, whose single steps are written with a letter that its rules do not know.
struct Corridor;

impl Puzzle for Corridor {
    const NAME: &'static str = "corridor";
    type State = u64;
    type Move = char;

    fn start(&self) -> u64 {
        0
    }

    fn is_goal(&self, square: &u64) -> bool {
        *square == 3
    }

    fn moves(&self, square: &u64, stride: Stride, moves: &mut Vec<(char, Cost)>) {
        moves.extend((*square < 3).then_some((if stride == Stride::Steps { '?' } else { 'r' }, 1)));
    }

    fn apply(&self, square: &mut u64, _: char) {
        *square += 1;
    }

    fn packed_bits(&self) -> usize {
        2
    }

    fn pack(&self, square: &u64, _: Stride, words: &mut [u64]) {
        words[0] = *square;
    }

    fn unpack(&self, words: &[u64], square: &mut u64) {
        *square = words[0];
    }

    fn write_plan(&self, moves: &[char]) -> String {
        moves.iter().collect()
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        if plan == "rrr" {
            Ok(Tally::of_moves(3))
        } else {
            Err(PlanError::Unfinished("it is lost".to_owned()))
        }
    }
}

fn solve(setup: Setup) -> Outcome {
    let mut solver = Solver::new(setup);
    solver.limits.threads = Some(1);
    solver.solve(Corridor, |_| {})
}

fn portfolio(members: &[Setup]) -> Setup {
    Setup::new(Choice::from("portfolio").with("members", Value::Members(members.to_vec())))
}

fn by_steps(strategy: &str) -> Setup {
    let mut setup = Setup::new(strategy);
    setup.search.successors = Some(Stride::Steps);
    setup
}

#[test]
fn a_portfolio_outlives_the_member_with_a_warning() {
    let outcome = solve(portfolio(&[by_steps("bfs"), Setup::new("astar")]));
    assert_eq!((outcome.status, outcome.error), (Status::Optimal, None));
    assert!(matches!(&outcome.warnings[..], [only] if only.contains("the member `bfs` was stopped")));
}

#[test]
fn the_member_does_not_go_on_to_call_the_level_unsolvable() {
    let outcome = solve(portfolio(&[by_steps("anytime-astar")]));
    assert_eq!((outcome.status, outcome.warnings.len()), (Status::Unknown, 1));
}

#[test]
fn a_strategy_on_its_own_ends_in_an_error_and_claims_nothing() {
    let outcome = solve(by_steps("anytime-astar"));
    assert_eq!(outcome.status, Status::Unknown);
    assert!(outcome.error.is_some_and(|error| error.contains("fails its replay")));
}
