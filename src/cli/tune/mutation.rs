//! New candidates from what the registry declares. No plugin is named here, so one that is added is tuned too.

use fastrand::Rng;

use super::option_values;
use crate::Registry;
use crate::cli::compare::axes::FixedKeys;
use crate::cli::compare::variants::Variant;
use crate::compare::measure::Measure;
use crate::search::{
    About, Admissible, Choice, Draws, Estimate, Guarantee, Keeps, Kind, Objective, OptKind, Setup, Stride,
    TieBreak,
};

/// How often a change is followed by another. Some gains need two at once, but most pairs hold a loss.
const ANOTHER_CHANGE: f64 = 0.35;
/// How often a new heuristic or guide joins the old one, and how often a guide is dropped.
const JOIN: f64 = 0.3;
const DROP_GUIDE: f64 = 0.3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Strategy,
    StrategyOption,
    Heuristic,
    Guide,
    Check,
    Rule,
    PartOption,
    Successors,
    TieBreak,
}

/// Each change with how often it is drawn, relative to the others. Those that tend to matter more get more.
const CHANGES: [(Change, usize); 9] = [
    (Change::Strategy, 3),
    (Change::StrategyOption, 4),
    (Change::Heuristic, 3),
    (Change::Guide, 2),
    (Change::Check, 2),
    (Change::Rule, 1),
    (Change::PartOption, 1),
    (Change::Successors, 1),
    (Change::TieBreak, 1),
];

/// The configurations that may be drawn.
pub(super) struct Space<'a> {
    registry: &'a Registry,
    fixed: FixedKeys,
    /// Nodes are counted only between searches that do the same job with the same kind of node. Otherwise the
    /// winner would be whatever gives up its proof, or hides its work in larger nodes.
    is_counting_nodes: bool,
}

/// One puzzle's setup while it is changed.
struct Mutation<'a> {
    space: &'a Space<'a>,
    puzzle: &'a str,
    objective: Objective,
    setup: &'a mut Setup,
    random: &'a mut Rng,
}

impl<'a> Space<'a> {
    pub(super) fn new(registry: &'a Registry, fixed: FixedKeys, measure: Measure) -> Self {
        Self { registry, fixed, is_counting_nodes: measure == Measure::Nodes }
    }

    fn is_free(&self, key: &str) -> bool {
        let changes_the_nodes = ["strategy", "search.successors"].contains(&key);
        !(self.fixed.hold(key) || self.is_counting_nodes && changes_the_nodes)
    }

    /// The plugins of a kind that work without being given a file or other text.
    fn plugins(&self, puzzle: &'a str, kind: Kind) -> impl Iterator<Item = &'a About> + use<'a> {
        let needs_text = |about: &About| about.options.iter().any(|opt| opt.kind == OptKind::Text);
        self.registry.plugins_for(puzzle).filter(move |about| about.kind == kind && !needs_text(about))
    }

    /// Each strategy with its default parts, and with what is fixed of `start`. The most promising come first.
    pub(super) fn strategies(&self, start: &Variant) -> Vec<Variant> {
        let mut all: Vec<_> =
            start.settings().flat_map(|(puzzle, _)| self.plugins(puzzle, Kind::Strategy)).collect();
        all.sort_by_key(|about| {
            let is_blind = about.ignores.contains(&"heuristic") && about.puzzle.is_none();
            (!about.is_default, is_blind, about.guarantee != Guarantee::Proves, about.puzzle.is_none())
        });
        let variant = |about: &About| {
            let mut variant = Variant { name: about.name.to_owned(), ..start.clone() };
            for (puzzle, settings) in variant.settings_mut() {
                if self.registry.about(puzzle, Kind::Strategy, about.name).is_some() {
                    settings.setups[0].strategy = about.name.into();
                    self.clear(&mut settings.setups[0], |_| true);
                }
            }
            variant
        };
        all.into_iter().filter(|_| self.is_free("strategy")).map(variant).collect()
    }

    /// Leaves each of the chosen keys open, unless it is fixed.
    fn clear(&self, setup: &mut Setup, is_chosen: impl Fn(&str) -> bool) {
        let goes = |key| is_chosen(key) && self.is_free(key);
        setup.heuristic.take_if(|_| goes("heuristic"));
        setup.guide.take_if(|_| goes("guide"));
        setup.deadlocks.take_if(|_| goes("deadlocks"));
        setup.pruning.take_if(|_| goes("pruning"));
        setup.search.successors.take_if(|_| goes("search.successors"));
        setup.search.cycle_checking.take_if(|_| goes("search.cycle_checking"));
        setup.search.goal_test.take_if(|_| goes("search.goal_test"));
        setup.search.tie_break.take_if(|_| goes("search.tie_break"));
        setup.search.order.take_if(|_| goes("search.order"));
    }

    /// `parent` with a change or a few, for one of its puzzles. It may come out the same.
    pub(super) fn mutate(&self, parent: &Variant, random: &mut Rng) -> Variant {
        let mut child = parent.clone();
        let chosen = random.index(..parent.settings().count());
        let (puzzle, settings) = child.settings_mut().nth(chosen).expect("it was counted");
        let (objective, setup) = (settings.objective.first(), &mut settings.setups[0]);
        let changes: Vec<_> = CHANGES.iter().flat_map(|&(change, times)| [change].repeat(times)).collect();
        loop {
            let change = changes[random.index(..changes.len())];
            Mutation { space: self, puzzle, objective, setup, random }.apply(change);
            if random.f64() >= ANOTHER_CHANGE {
                break;
            }
        }
        // A key that the strategy ignores would make two candidates of one search, and earn a warning.
        let before = setup.clone();
        self.clear(setup, |key| self.registry.ignores(puzzle, &before, key));
        child.name = before.strategy.name;
        child
    }
}

impl Mutation<'_> {
    /// `None` where the key is fixed, or the registry has nothing to offer.
    fn apply(&mut self, change: Change) -> Option<()> {
        let space = self.space;
        let free = |key| space.is_free(key).then_some(());
        match change {
            Change::Strategy => {
                free("strategy")?;
                self.setup.strategy = self.draw(Kind::Strategy, |_| true)?;
            }
            Change::StrategyOption => {
                self.setup.strategy =
                    self.with_other_option(Kind::Strategy, "strategy", &self.setup.strategy.clone())?;
            }
            Change::Heuristic => {
                free("heuristic")?;
                self.change_heuristic()?;
            }
            Change::Guide => {
                free("guide")?;
                self.change_guide()?;
            }
            Change::Check => {
                free("deadlocks")?;
                self.setup.deadlocks = Some(self.toggled(Kind::Deadlock, self.setup.deadlocks.clone())?);
            }
            Change::Rule => {
                free("pruning")?;
                self.setup.pruning = Some(self.toggled(Kind::Pruning, self.setup.pruning.clone())?);
            }
            Change::PartOption => self.change_option_of_part()?,
            Change::Successors => {
                free("search.successors")?;
                self.setup.search.successors = self.random.pick([
                    None,
                    Some(Stride::Leaps),
                    Some(Stride::Macros),
                    Some(Stride::Jumps),
                ])?;
            }
            Change::TieBreak => {
                free("search.tie_break")?;
                let others = [TieBreak::Fifo, TieBreak::Lifo, TieBreak::Random, TieBreak::Novel];
                let drawn = self.random.pick(others);
                self.setup.search.tie_break = drawn.filter(|_| drawn != self.setup.search.tie_break);
            }
        }
        Some(())
    }

    fn draw(&mut self, kind: Kind, suits: impl Fn(&About) -> bool) -> Option<Choice> {
        let all: Vec<_> = self.space.plugins(self.puzzle, kind).filter(|about| suits(about)).collect();
        Some(self.random.pick(all)?.name.into())
    }

    fn change_heuristic(&mut self) -> Option<()> {
        let (objective, may_overestimate) = (self.objective, !self.space.is_counting_nodes);
        let new = Estimate::Plugin(
            self.draw(Kind::Heuristic, |it| may_overestimate || keeps_optimum(it, objective))?,
        );
        self.setup.heuristic = Some(match self.setup.heuristic.take() {
            Some(old @ Estimate::Plugin(_)) if old != new && self.random.f64() < JOIN => {
                Estimate::Max(vec![old, new])
            }
            _ => new,
        });
        Some(())
    }

    /// Guides are drawn from the heuristics that prove nothing, if there are any, since those are made to be guides.
    fn change_guide(&mut self) -> Option<()> {
        let objective = self.objective;
        let new = self.draw(Kind::Heuristic, |about| !keeps_optimum(about, objective));
        let new = Estimate::Plugin(new.or_else(|| self.draw(Kind::Heuristic, |_| true))?);
        self.setup.guide = match self.setup.guide.take() {
            Some(_) if self.random.f64() < DROP_GUIDE => None,
            Some(old @ Estimate::Plugin(_)) if old != new && self.random.f64() < JOIN => {
                Some(Estimate::Lexicographic(vec![old, new]))
            }
            _ => Some(new),
        };
        Some(())
    }

    /// The checks or rules, or else the default ones, with one more or one less.
    fn toggled(&mut self, kind: Kind, parts: Option<Vec<Choice>>) -> Option<Vec<Choice>> {
        let (objective, may_lose_optimum) = (self.objective, !self.space.is_counting_nodes);
        let mut parts = parts.unwrap_or_else(|| {
            let defaults = self
                .space
                .plugins(self.puzzle, kind)
                .filter(|it| it.is_default && keeps_optimum(it, objective));
            defaults.map(|about| about.name.into()).collect()
        });
        // A rule that may lose every plan could pass the training levels, and fail the next.
        let suits = |about: &About| {
            about.guarantee != Guarantee::Keeps(Keeps::Nothing)
                && (may_lose_optimum || keeps_optimum(about, objective))
        };
        let drawn = self.draw(kind, suits)?;
        match parts.iter().position(|part| part.name == drawn.name) {
            Some(place) => _ = parts.remove(place),
            None => parts.push(drawn),
        }
        Some(parts)
    }

    /// `choice` stands under `key`.
    fn with_other_option(&mut self, kind: Kind, key: &str, choice: &Choice) -> Option<Choice> {
        let about = self.space.registry.about(self.puzzle, kind, &choice.name)?;
        // The options of a script are the user's word on it, which is not ours to change.
        let has_text = about.options.iter().any(|opt| opt.kind == OptKind::Text);
        let free = about
            .options
            .iter()
            .filter(|opt| !has_text && self.space.is_free(&format!("{key}.{}", opt.name)));
        let opt = self.random.pick(free.collect::<Vec<_>>())?;
        Some(choice.clone().with(opt.name, option_values::near(opt, &choice.options.get(opt), self.random)?))
    }

    fn change_option_of_part(&mut self) -> Option<()> {
        let has_options = |&(_, kind, choice): &(_, Kind, &Choice)| {
            self.space
                .registry
                .about(self.puzzle, kind, &choice.name)
                .is_some_and(|about| !about.options.is_empty())
        };
        let parts: Vec<_> = self.setup.named_parts().filter(has_options).collect();
        let (key, kind, old) = self.random.pick(parts).map(|(key, kind, old)| (key, kind, old.clone()))?;
        let new = self.with_other_option(kind, key, &old)?;
        let replace = |choice: &Choice| if *choice == old { new.clone() } else { choice.clone() };
        let setup = &mut *self.setup;
        match key {
            "heuristic" => setup.heuristic = setup.heuristic.as_ref().map(|it| it.with_plugins(&replace)),
            "guide" => setup.guide = setup.guide.as_ref().map(|it| it.with_plugins(&replace)),
            "deadlocks" => {
                setup.deadlocks = setup.deadlocks.as_ref().map(|it| it.iter().map(replace).collect());
            }
            _ => setup.pruning = setup.pruning.as_ref().map(|it| it.iter().map(replace).collect()),
        }
        Some(())
    }
}

/// Whether a search with this part can still prove an optimum.
fn keeps_optimum(about: &About, objective: Objective) -> bool {
    match about.guarantee {
        Guarantee::Admissible(Admissible::For(objectives)) => objectives.contains(&objective),
        // Where it is not admissible, the run says so and claims no proof.
        Guarantee::Admissible(Admissible::On(_)) => true,
        Guarantee::Keeps(keeps) => keeps.optimal_plan(objective),
        guarantee => matches!(guarantee, Guarantee::Sound | Guarantee::Admissible(Admissible::Always)),
    }
}
