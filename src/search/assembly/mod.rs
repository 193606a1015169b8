//! From names to working parts, and from the parts' declarations to the claims of the whole.
//!
//! An [`Assembly`] looks up the plugins that a setup names. `defaults` fills in what the setup leaves open, `heuristics`
//! builds an estimate from `combinators`, and `checks` holds the deadlock checks. `puzzle_space` wraps
//! a puzzle with its parts for the generic strategies, and can gather a `batch` of its states or become a `puzzle_walk`. A puzzle's own
//! strategies ask the assembly for each part.

mod batch;
mod checks;
mod combinators;
mod defaults;
mod heuristics;
mod puzzle_space;
mod puzzle_walk;
mod rationed;
mod retrace;
mod tracer;

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use checks::Checks;
use checks::CountedCheck;
use puzzle_space::{CountedRule, Parts, PuzzleSpace};
pub(crate) use retrace::moves_along;
use tracer::Tracer;

use crate::search::api::{
    Aim, Builder, Choice, Context, DeadlockCheck, Describe, Estimate, Factory, Finder, FinderRole, Guarantee,
    Heuristic, Keeps, Kind, Model, Needs, Observer, Options, Order, Plugin, PruningRule, Puzzle, Run, Search,
    Setup, Space, Stride,
};
use crate::search::runtime::{Claims, Halt};

const NO_JUMPS: &str = "`successors = \"jumps\"` has no effect: jumps are exact only on a grid with eight neighbours and one cost";

/// A level, and the plugins that are registered for its puzzle.
pub(crate) struct Assembly<P: Puzzle> {
    pub(crate) puzzle: Arc<P>,
    pub(crate) plugins: Vec<Arc<Plugin<P>>>,
    pub(crate) observer: Option<Observer<P>>,
    /// There is one if the search is traced.
    pub(crate) describe: Option<Describe<P>>,
    /// Scripts that are no files, by the paths that name them.
    pub(crate) scripts: Arc<BTreeMap<String, String>>,
}

impl<P: Puzzle> Assembly<P> {
    /// That of a run, for a strategy that is registered for its puzzle alone.
    pub(crate) fn of(run: &Run) -> &Self {
        let model: &dyn Any = &*run.model;
        model.downcast_ref().unwrap_or_else(|| panic!("a strategy for {} met another puzzle", P::NAME))
    }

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

    /// What the finder of a strategy is good for, if it has one.
    pub(crate) fn finder_role(&self, strategy: &Choice) -> Option<FinderRole> {
        self.find(Kind::Strategy, strategy).ok()?.finder.map(|(_, role)| role)
    }

    /// The plans of the strategy that `setup` names: by its own finder, or else by its search. What they find is to be
    /// offered through `run`, which is credited to the strategy.
    pub(crate) fn finder(&self, run: &mut Run, setup: &Setup) -> Result<Option<Box<dyn Finder<P>>>, Halt> {
        let plugin = self.find(Kind::Strategy, &setup.strategy)?;
        *run = run.credited_to(plugin.about.name, setup);
        match plugin.finder {
            Some((start, _)) => start(run, setup),
            None => Ok(Some(Box::new(run.search(setup)?))),
        }
    }

    /// What a plugin is built from.
    pub(crate) fn context<'a>(&'a self, run: &'a Run, options: &'a Options) -> Context<'a, P> {
        Context { factory: self, run, options, aim: Aim::Goal }
    }

    /// Whether a choice is the built-in part of this `name` with its usual options, which a strategy may run inline.
    pub(crate) fn is_inlined(&self, kind: Kind, choice: &Choice, name: &str) -> bool {
        choice.name == name
            && self.find(kind, choice).is_ok_and(|plugin| plugin.about.is_inlined)
            && self.is_plain(kind, choice, name)
    }

    /// `None` if it does not act on this level.
    fn check(&self, choice: &Choice, run: &Run) -> Result<Option<CountedCheck<P>>, Halt> {
        let plugin = self.find(Kind::Deadlock, choice)?;
        let Builder::Deadlock(build) = &plugin.builder else { unreachable!("found by its kind") };
        let count = run.counters.check_or_rule(plugin.about.name);
        (plugin.applies)(&self.puzzle)
            .then(|| Ok((build(&self.context(run, &choice.options))?, count, plugin.about.name)))
            .transpose()
    }

    pub(crate) fn checks(&self, choices: &[Choice], run: &Run) -> Result<Checks<P>, Halt> {
        let checks = choices.iter().filter_map(|choice| self.check(choice, run).transpose());
        Ok(Checks::new(checks.collect::<Result<_, _>>()?))
    }

    /// `None` if it does not act on this level. What it does not keep is taken from `claims`.
    fn rule(&self, choice: &Choice, run: &Run, claims: &mut Claims) -> Result<Option<CountedRule<P>>, Halt> {
        let plugin = self.find(Kind::Pruning, choice)?;
        let (Builder::Pruning(build), Guarantee::Keeps(keeps)) = (&plugin.builder, plugin.about.guarantee)
        else {
            unreachable!("found by its kind")
        };
        let (name, objective) = (plugin.about.name, self.puzzle.objective());
        let count = run.counters.check_or_rule(name);
        if !(plugin.applies)(&self.puzzle) {
            return Ok(None);
        }
        if keeps == Keeps::Nothing {
            claims.lose_every_plan(format!("the pruning rule `{name}` can lose every plan"));
        } else if !keeps.optimal_plan(objective) {
            claims.lose_optimal_plan(format!(
                "the pruning rule `{name}` can lose the cheapest plan under `{objective}`"
            ));
        }
        Ok(Some((build(&self.context(run, &choice.options))?, count)))
    }

    fn parts(&self, setup: &Setup, run: &Run, claims: &mut Claims) -> Result<Parts<P>, Halt> {
        let heuristic = self.bounding_heuristic(setup, run, claims)?;
        let guide = setup.guide.as_ref().map(|guide| self.heuristic(guide, Aim::Goal, run)).transpose()?;
        let checks = self.checks(setup.deadlocks.as_deref().unwrap_or_default(), run)?;
        let rules =
            setup.pruning.iter().flatten().filter_map(|choice| self.rule(choice, run, claims).transpose());
        Ok(Parts { heuristic, guide, from_start: None, checks, rules: rules.collect::<Result<_, _>>()? })
    }
}

impl<P: Puzzle> Factory<P> for Assembly<P> {
    fn level(&self) -> Arc<P> {
        self.puzzle.clone()
    }

    fn build_heuristic(
        &self,
        estimate: &Estimate,
        aim: Aim,
        run: &Run,
    ) -> Result<Box<dyn Heuristic<P>>, Halt> {
        self.heuristic(estimate, aim, run)
    }

    fn build_check(&self, choice: &Choice, run: &Run) -> Result<Option<Box<dyn DeadlockCheck<P>>>, Halt> {
        Ok(self.check(choice, run)?.map(|(check, ..)| check))
    }

    fn build_rule(&self, choice: &Choice, run: &Run) -> Result<Option<Box<dyn PruningRule<P>>>, Halt> {
        Ok(self.rule(choice, run, &mut run.claims())?.map(|(rule, _)| rule))
    }

    fn to_owned(&self) -> Box<dyn Factory<P>> {
        Box::new(Self {
            scripts: self.scripts.clone(),
            puzzle: self.puzzle.clone(),
            plugins: self.plugins.clone(),
            observer: None,
            describe: None,
        })
    }
}

impl<P: Puzzle> Model for Assembly<P> {
    fn puzzle(&self) -> Arc<dyn Any + Send + Sync> {
        self.puzzle.clone()
    }

    fn with_level(&self, puzzle: Arc<dyn Any + Send + Sync>) -> Arc<dyn Model> {
        let puzzle =
            puzzle.downcast().unwrap_or_else(|_| panic!("plugins for {} met another puzzle", P::NAME));
        let (plugins, scripts) = (self.plugins.clone(), self.scripts.clone());
        Arc::new(Self { puzzle, plugins, observer: None, describe: None, scripts })
    }

    fn space(&self, run: &Run, setup: &Setup, needs: Needs) -> Result<(Box<dyn Space>, Claims), Halt> {
        let asked = setup.search.successors.filter(|_| !needs.way_back).unwrap_or(needs.stride);
        let stride = self.puzzle.stride_for(asked);
        if asked == Stride::Jumps && stride != asked {
            run.incumbent.warn(NO_JUMPS);
        }
        let mut setup = self.complete(setup, stride);
        let bound = setup.search.bound;
        if !needs.heuristic && bound.h.is_none() && bound.f.is_none() {
            setup.heuristic = None;
        }
        setup.guide.take_if(|_| !needs.guide);
        self.log(run, &setup, stride);
        let mut claims = run.claims();
        let mut parts = self.parts(&setup, run, &mut claims)?;
        let is_reversible = |estimate: &&Estimate| self.all_plugins(estimate, |about, _| about.is_reversible);
        if let Some(estimate) = setup.heuristic.as_ref().filter(is_reversible).filter(|_| needs.way_back) {
            parts.from_start = Some(self.heuristic(estimate, Aim::Start, run)?);
        }
        let mut space = PuzzleSpace::new(self, stride, parts, run);
        if let Some(describe) = self.describe.clone()
            && let Some(trace) = space.meter.trace.take()
        {
            space.tracer = Some(Box::new(Tracer::new(*trace, describe, run, &setup, claims.clone())));
        }
        Ok((Box::new(space), claims))
    }

    fn search(&self, run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let plugin = self.find(Kind::Strategy, &setup.strategy)?;
        let Builder::Strategy(build) = &plugin.builder else { unreachable!("found by its kind") };
        build(&run.credited_to(plugin.about.name, setup), setup)
    }

    fn holds(&self, run: &Run, condition: &str) -> Result<bool, Halt> {
        let Builder::Condition(holds) = self.find(Kind::Condition, &condition.into())?.builder else {
            unreachable!("found by its kind")
        };
        Ok(holds(&self.puzzle, run))
    }

    fn without_defaults(&self, setup: &Setup) -> Setup {
        Self::without_defaults(self, setup)
    }

    fn with_added(&self, member: Setup, chosen: &Setup) -> Setup {
        Self::with_added(self, member, chosen)
    }

    fn order(&self, run: &Run, choice: &Choice) -> Result<Order, Halt> {
        let Builder::Order(build) = &self.find(Kind::Order, choice)?.builder else {
            unreachable!("found by its kind")
        };
        build(&self.context(run, &choice.options))
    }
}
