//! From names to working parts, and from the parts' declarations to the claims of the whole.
//!
//! An [`Assembly`] looks up the plugins that a setup names and builds them. `combinators` joins heuristics,
//! and `puzzle_space` wraps a puzzle with its parts for the generic strategies.

mod combinators;
mod puzzle_space;

use std::any::Any;
use std::sync::Arc;

use combinators::{Combination, Rule};
pub(crate) use puzzle_space::moves_along;
use puzzle_space::{Parts, PuzzleSpace};

use crate::search::api::{
    Admissible, Builder, Choice, Context, DeadlockCheck, Estimate, Factory, Guarantee, Heuristic, Keeps,
    Kind, Model, Needs, Options, Order, Plugin, PruningRule, Puzzle, Run, Search, Setup, Space, Stride,
};
use crate::search::runtime::{Claims, Halt};

/// A level, and the plugins that are registered for its puzzle.
pub(crate) struct Assembly<P: Puzzle> {
    pub(crate) puzzle: Arc<P>,
    pub(crate) plugins: Vec<Arc<Plugin<P>>>,
}

impl<P: Puzzle> Assembly<P> {
    /// The plugin for a choice, once its options are checked. A later registration hides an earlier one.
    fn find(&self, kind: Kind, choice: &Choice) -> Result<&Plugin<P>, Halt> {
        let name = &choice.name;
        let plugin =
            self.plugins.iter().rfind(|plugin| plugin.about.kind == kind && plugin.about.name == name);
        let plugin =
            plugin.ok_or_else(|| Halt::Failed(format!("{} has no {} `{name}`", P::NAME, kind.name())))?;
        for (key, value) in &choice.options.0 {
            let opt = plugin.about.options.iter().find(|opt| opt.name == key);
            let opt = opt.ok_or_else(|| Halt::Failed(format!("`{name}` has no option `{key}`")))?;
            if !opt.accepts(value) {
                return Err(Halt::Failed(format!(
                    "the option `{key}` of `{name}` must be {}",
                    opt.expectation()
                )));
            }
        }
        Ok(plugin)
    }

    /// What a plugin would be built from, to build parts outside a search.
    #[cfg(feature = "cli")]
    pub(crate) fn context<'a>(&'a self, run: &'a Run, options: &'a Options) -> Context<'a, P> {
        Context { factory: self, run, options }
    }

    fn defaults(&self, kind: Kind) -> impl Iterator<Item = &Arc<Plugin<P>>> {
        self.plugins.iter().filter(move |plugin| plugin.about.kind == kind && plugin.about.is_default)
    }

    /// `setup` with the puzzle's defaults for the parts that it leaves open.
    pub(crate) fn complete(&self, setup: &Setup, stride: Stride) -> Setup {
        let objective = self.puzzle.objective();
        // A search by single steps is the textbook's, and prunes no move unless it is told to.
        let is_harmless = |plugin: &&Arc<Plugin<P>>| {
            stride == Stride::Leaps
                && matches!(plugin.about.guarantee, Guarantee::Keeps(keeps) if keeps.optimal_plan(objective))
        };
        let named = |plugin: &Arc<Plugin<P>>| Choice::from(plugin.about.name);
        setup.clone().within(&Setup {
            heuristic: self.defaults(Kind::Heuristic).last().map(named).map(Estimate::Plugin),
            deadlocks: Some(self.defaults(Kind::Deadlock).map(named).collect()),
            pruning: Some(self.defaults(Kind::Pruning).filter(is_harmless).map(named).collect()),
            ..Setup::default()
        })
    }

    fn heuristic(
        &self,
        estimate: &Estimate,
        run: &Run,
        claims: &mut Claims,
    ) -> Result<Box<dyn Heuristic<P>>, Halt> {
        let (rule, parts) = match estimate {
            Estimate::Plugin(choice) => return self.plain_heuristic(choice, run, claims),
            Estimate::Max(parts) => (Rule::Max, parts.as_slice()),
            Estimate::Sum(parts) => {
                if parts.len() > 1 {
                    claims.lose_admissibility("a `sum` of heuristics can count a move twice".to_owned());
                }
                (Rule::Sum, parts.as_slice())
            }
            Estimate::Scale(factor, part) => {
                if *factor > 1.0 {
                    claims.lose_admissibility(format!("a heuristic scaled by {factor} can overestimate"));
                }
                (Rule::Scale(*factor), std::slice::from_ref(&**part))
            }
        };
        let parts = parts.iter().map(|part| self.heuristic(part, run, claims)).collect::<Result<_, _>>()?;
        Ok(Box::new(Combination { rule, parts }))
    }

    fn plain_heuristic(
        &self,
        choice: &Choice,
        run: &Run,
        claims: &mut Claims,
    ) -> Result<Box<dyn Heuristic<P>>, Halt> {
        let plugin = self.find(Kind::Heuristic, choice)?;
        let (name, objective) = (&choice.name, self.puzzle.objective());
        match plugin.about.guarantee {
            Guarantee::Admissible(Admissible::Always) => {}
            Guarantee::Admissible(Admissible::For(objectives)) if objectives.contains(&objective) => {}
            Guarantee::Admissible(Admissible::OnUsersWord(flag)) if choice.options.flag(flag) => {
                claims.assume(format!(
                    "the proof rests on your word that the heuristic `{name}` is admissible"
                ));
            }
            _ => claims.lose_admissibility(format!(
                "the heuristic `{name}` is not known to be admissible under `{objective}`"
            )),
        }
        let Builder::Heuristic(build) = &plugin.builder else { unreachable!("found by its kind") };
        build(&Context { factory: self, run, options: &choice.options })
    }

    /// Takes from `claims` what a pruning rule does not keep.
    fn weigh_rule(&self, name: &str, keeps: Keeps, claims: &mut Claims) {
        let objective = self.puzzle.objective();
        if keeps == Keeps::Nothing {
            claims.lose_every_plan(format!("the pruning rule `{name}` can lose every plan"));
        } else if !keeps.optimal_plan(objective) {
            claims.lose_optimal_plan(format!(
                "the pruning rule `{name}` can lose the cheapest plan under `{objective}`"
            ));
        }
    }

    fn parts(&self, setup: &Setup, run: &Run, claims: &mut Claims) -> Result<Parts<P>, Halt> {
        let heuristic = setup.heuristic.as_ref().map(|estimate| self.heuristic(estimate, run, claims));
        let mut parts = Parts { heuristic: heuristic.transpose()?, checks: Vec::new(), rules: Vec::new() };
        let checks = setup.deadlocks.iter().flatten().map(|choice| (Kind::Deadlock, choice));
        let rules = setup.pruning.iter().flatten().map(|choice| (Kind::Pruning, choice));
        for (kind, choice) in checks.chain(rules) {
            let plugin = self.find(kind, choice)?;
            let count = run.counters.pruned_by(plugin.about.name);
            let context = Context { factory: self, run, options: &choice.options };
            match (&plugin.builder, plugin.about.guarantee) {
                _ if !(plugin.applies)(&self.puzzle) => {}
                (Builder::Deadlock(build), _) => parts.checks.push((build(&context)?, count)),
                (Builder::Pruning(build), Guarantee::Keeps(keeps)) => {
                    self.weigh_rule(&choice.name, keeps, claims);
                    parts.rules.push((build(&context)?, count));
                }
                _ => unreachable!("found by its kind"),
            }
        }
        Ok(parts)
    }
}

impl<P: Puzzle> Factory<P> for Assembly<P> {
    fn level(&self) -> Arc<P> {
        self.puzzle.clone()
    }

    fn build_heuristic(&self, estimate: &Estimate, run: &Run) -> Result<Box<dyn Heuristic<P>>, Halt> {
        self.heuristic(estimate, run, &mut run.claims())
    }

    fn build_check(&self, choice: &Choice, run: &Run) -> Result<Option<Box<dyn DeadlockCheck<P>>>, Halt> {
        let setup = Setup { deadlocks: Some(vec![choice.clone()]), ..Setup::default() };
        Ok(self.parts(&setup, run, &mut run.claims())?.checks.pop().map(|part| part.0))
    }

    fn build_rule(&self, choice: &Choice, run: &Run) -> Result<Option<Box<dyn PruningRule<P>>>, Halt> {
        let setup = Setup { pruning: Some(vec![choice.clone()]), ..Setup::default() };
        Ok(self.parts(&setup, run, &mut run.claims())?.rules.pop().map(|part| part.0))
    }

    fn to_owned(&self) -> Box<dyn Factory<P>> {
        Box::new(Self { puzzle: self.puzzle.clone(), plugins: self.plugins.clone() })
    }
}

impl<P: Puzzle> Model for Assembly<P> {
    fn puzzle(&self) -> Arc<dyn Any + Send + Sync> {
        self.puzzle.clone()
    }

    fn with_level(&self, puzzle: Arc<dyn Any + Send + Sync>) -> Arc<dyn Model> {
        let puzzle =
            puzzle.downcast().unwrap_or_else(|_| panic!("plugins for {} met another puzzle", P::NAME));
        Arc::new(Self { puzzle, plugins: self.plugins.clone() })
    }

    fn space(&self, run: &Run, setup: &Setup, needs: Needs) -> Result<(Box<dyn Space>, Claims), Halt> {
        let stride = setup.search.successors.unwrap_or(needs.stride);
        let mut setup = self.complete(setup, stride);
        let bound = setup.search.bound;
        if !needs.heuristic && bound.h.is_none() && bound.f.is_none() {
            setup.heuristic = None;
        }
        let mut claims = run.claims();
        let parts = self.parts(&setup, run, &mut claims)?;
        Ok((Box::new(PuzzleSpace::new(self.puzzle.clone(), stride, parts, &run.budget)), claims))
    }

    fn search(&self, run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let plugin = self.find(Kind::Strategy, &setup.strategy)?;
        let Builder::Strategy(build) = plugin.builder else { unreachable!("found by its kind") };
        if plugin.is_self_contained && setup.has_own_parts() {
            let name = plugin.about.name;
            run.incumbent
                .warn(&format!("`{name}` ignores `heuristic`, `deadlocks`, `pruning` and `[search]`"));
        }
        build(run, setup)
    }

    fn order(&self, run: &Run, choice: &Choice) -> Result<Order, Halt> {
        let Builder::Order(build) = &self.find(Kind::Order, choice)?.builder else {
            unreachable!("found by its kind")
        };
        build(&Context { factory: self, run, options: &choice.options })
    }
}
