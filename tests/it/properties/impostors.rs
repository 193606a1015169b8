//! Plugins that break their promises, to show that the properties can fail.

use anystar::Registry;
use anystar::search::{
    Admissible, Aim, Cost, DeadlockCheck, Heuristic, Keeps, Objective, Opt, OptKind, Plugin, PruningRule,
    Puzzle,
};
use anystar::sokoban::{Move, Position, Sokoban};

use super::{Property, parts, sokoban, strategies, try_cases};

fn assert_caught(impostor: Plugin<Sokoban>, property: Property<Sokoban>, words: &str) {
    let mut registry = Registry::default();
    registry.add(impostor);
    let finding = try_cases(&registry, (0..60).map(sokoban::case), property).expect_err("it went unnoticed");
    assert!(finding.contains(words), "{finding}");
}

/// Says 1, even at the goal, through one of its methods.
struct OneTooMany(&'static str);

impl Heuristic<Sokoban> for OneTooMany {
    fn estimate(&mut self, _: &Position) -> Option<Cost> {
        Some(Cost::from(self.0 == "estimate"))
    }

    fn estimate_after(&mut self, _: &Position, _: Move) -> Option<Cost> {
        Some(Cost::from(self.0 == "estimate_after"))
    }

    fn refine(&mut self, _: &Position) -> Option<Cost> {
        Some(if self.0 == "refine" { 3 } else { 0 })
    }
}

#[test]
fn an_overestimate_is_caught_in_each_method() {
    for method in ["estimate", "estimate_after", "refine"] {
        let plugin = Plugin::heuristic("liar", "", Admissible::Always, move |_| Ok(OneTooMany(method)));
        assert_caught(
            plugin,
            parts::keep_their_guarantees,
            &format!("`{method}` of Choice {{ name: \"liar\""),
        );
    }
}

#[test]
fn a_fault_behind_an_option_is_caught() {
    const HASTY: Opt = Opt::new("hasty", OptKind::Flag { default: false }, "");
    let plugin = Plugin::<Sokoban>::heuristic("liar", "", Admissible::Never, |context| {
        let is_hasty = context.options().flag(&HASTY);
        Ok(move |_: &Position| (!is_hasty).then_some(0))
    });
    assert_caught(plugin.with_option(&HASTY), parts::keep_their_guarantees, "hasty");
}

#[test]
fn a_false_word_on_consistency_or_on_aiming_backwards_is_caught() {
    let jumpy = Plugin::<Sokoban>::heuristic("liar", "", Admissible::Always, |context| {
        let (puzzle, mut matching) = (context.puzzle(), context.heuristic(&"push-hungarian".into())?);
        Ok(
            move |position: &Position| {
                if puzzle.player(position).x % 2 == 0 { matching.estimate(position) } else { Some(0) }
            },
        )
    });
    assert_caught(jumpy.consistent(), parts::keep_their_guarantees, "is not consistent");
    let one_way = Plugin::<Sokoban>::heuristic("liar", "", Admissible::Always, |context| {
        context.aimed_at(Aim::Goal).heuristic(&"manhattan".into())
    });
    assert_caught(one_way.reversible(), parts::keep_their_guarantees, "from itself");
}

/// Takes two stones side by side for frozen.
struct Neighbours(std::sync::Arc<Sokoban>);

impl DeadlockCheck<Sokoban> for Neighbours {
    fn is_dead(&mut self, position: &Position) -> bool {
        self.0.stones(position).any(|a| self.0.stones(position).any(|b| a.manhattan(b) == 1))
            && !self.0.is_goal(position)
    }
}

#[test]
fn an_unsound_check_is_caught_by_itself_and_through_the_searches_that_trust_it() {
    let plugin = || Plugin::<Sokoban>::deadlock("liar", "", |context| Ok(Neighbours(context.puzzle())));
    assert_caught(plugin(), parts::keep_their_guarantees, "rejects the solvable state");
    assert_caught(plugin(), strategies::claim_only_the_truth, "\"liar\"");
    assert_caught(plugin().by_default(), strategies::keep_their_guarantees, "the optimum is Some");
}

struct Nearest;

impl PruningRule<Sokoban> for Nearest {
    fn prune(&mut self, _: &Position, moves: &mut Vec<(Move, Cost)>) {
        moves.sort_by_key(|step| step.1);
        moves.truncate(3);
    }
}

#[test]
fn a_rule_that_loses_every_plan_is_caught() {
    let plugin = Plugin::pruning("liar", "", Keeps::SomePlan, |_| Ok(Nearest));
    assert_caught(plugin, parts::keep_their_guarantees, "leaves the cost None");
}

#[test]
fn a_real_rule_that_claims_too_much_is_caught() {
    let plugin = Plugin::<Sokoban>::pruning("liar", "", Keeps::OptimalPlanFor(Objective::ALL), |context| {
        Ok(context.pruning_rule(&"pi-corral".into())?.expect("it acts on every level"))
    });
    assert_caught(plugin, parts::keep_their_guarantees, "leaves the cost Some");
}
