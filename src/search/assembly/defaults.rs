//! The puzzle's default parts: filling them in, telling them from real choices, and adding to them.

use std::sync::Arc;

use super::Assembly;
use crate::search::api::{
    Added, Choice, Estimate, Guarantee, Kind, Plugin, Puzzle, Run, Setup, Stride, UsedParts, UsualParts,
};

impl<P: Puzzle> Assembly<P> {
    fn defaults(&self, kind: Kind) -> impl Iterator<Item = &Arc<Plugin<P>>> {
        self.plugins.iter().filter(move |plugin| plugin.about.kind == kind && plugin.about.is_default)
    }

    fn keeps_optimal_plan(&self, rule: &Plugin<P>) -> bool {
        matches!(rule.about.guarantee, Guarantee::Keeps(keeps) if keeps.optimal_plan(self.puzzle.objective()))
    }

    /// `setup` with its strategy's usual parts for the parts that it leaves open.
    pub(crate) fn complete(&self, setup: &Setup, stride: Stride) -> Setup {
        // A search by single steps is the textbook's, and prunes no move unless it is told to.
        let is_harmless = |rule: &&Arc<Plugin<P>>| stride != Stride::Steps && self.keeps_optimal_plan(rule);
        let named = |plugin: &Arc<Plugin<P>>| Choice::from(plugin.about.name);
        let heuristic =
            match self.find(Kind::Strategy, &setup.strategy).map(|plugin| plugin.about.usual_parts) {
                Ok(UsualParts::None) => return setup.clone(),
                Ok(UsualParts::WithHeuristic(name)) => Some(name.into()),
                _ => self.defaults(Kind::Heuristic).last().map(named).map(Estimate::Plugin),
            };
        setup.clone().within(&Setup {
            heuristic,
            deadlocks: Some(self.defaults(Kind::Deadlock).map(named).collect()),
            pruning: Some(self.defaults(Kind::Pruning).filter(is_harmless).map(named).collect()),
            ..Setup::default()
        })
    }

    /// Whether a choice is the plugin of this name, with every option at its default.
    pub(super) fn is_plain(&self, kind: Kind, choice: &Choice, name: &str) -> bool {
        choice.name == name
            && self.find(kind, choice).is_ok_and(|plugin| {
                plugin.about.options.iter().all(|opt| choice.options.get(opt) == opt.default_value())
            })
    }

    /// Writes down that a search takes the parts of `setup`, as far as they act on this level. Options that have their
    /// default values are left out.
    pub(crate) fn log(&self, run: &Run, setup: &Setup, stride: Stride) {
        let shortened = |kind, choice: &Choice| {
            let (plugin, mut choice) = (self.find(kind, choice).ok()?, choice.clone());
            for opt in &plugin.about.options {
                if choice.options.get(opt) == opt.default_value() {
                    choice.options.0.remove(opt.name);
                }
            }
            (plugin.applies)(&self.puzzle).then_some(choice)
        };
        let estimate = |estimate: &Estimate| {
            estimate.with_plugins(&|choice| shortened(Kind::Heuristic, choice).unwrap_or(choice.clone()))
        };
        let all = |kind, choices: &Option<Vec<Choice>>| {
            choices.iter().flatten().filter_map(|choice| shortened(kind, choice)).collect()
        };
        run.log.write(UsedParts {
            heuristic: setup.heuristic.as_ref().map(estimate),
            guide: setup.guide.as_ref().map(estimate),
            deadlocks: all(Kind::Deadlock, &setup.deadlocks),
            pruning: all(Kind::Pruning, &setup.pruning),
            successors: Some(stride),
        });
    }

    pub(super) fn without_defaults(&self, setup: &Setup) -> Setup {
        let (usual, mut setup) = (self.complete(&Setup::default(), Stride::Leaps), setup.clone());
        setup.heuristic.take_if(|chosen| match (chosen, &usual.heuristic) {
            (Estimate::Plugin(chosen), Some(Estimate::Plugin(usual))) => {
                self.is_plain(Kind::Heuristic, chosen, &usual.name)
            }
            _ => false,
        });
        let are_same = |kind, chosen: &[Choice], usual: &Option<Vec<Choice>>| {
            let usual = usual.as_deref().unwrap_or_default();
            let is_chosen =
                |usual: &Choice| chosen.iter().any(|choice| self.is_plain(kind, choice, &usual.name));
            chosen.len() == usual.len() && usual.iter().all(is_chosen)
        };
        setup.deadlocks.take_if(|chosen| are_same(Kind::Deadlock, chosen, &usual.deadlocks));
        setup.pruning.take_if(|chosen| are_same(Kind::Pruning, chosen, &usual.pruning));
        setup.search = setup.search.without_defaults();
        setup
    }

    pub(super) fn with_added(&self, mut member: Setup, chosen: &Setup) -> Setup {
        if !chosen.has_own_parts() {
            return member;
        }
        let own = self.complete(&member, member.search.successors.unwrap_or(Stride::Leaps));
        if let Some(checks) = &chosen.deadlocks {
            member.deadlocks = Some(union(own.deadlocks, checks.iter()));
        }
        if let Some(rules) = &chosen.pruning {
            let is_harmless = |rule: &&Choice| {
                self.find(Kind::Pruning, rule).is_ok_and(|rule| self.keeps_optimal_plan(rule))
            };
            member.pruning = Some(union(own.pruning, rules.iter().filter(is_harmless)));
        }
        member.added = Added { heuristic: chosen.heuristic.clone(), guide: chosen.guide.clone() };
        member
    }
}

/// `own`, and then the rest of `more`. Of two choices of one plugin, that in `more` stands.
fn union<'a>(own: Option<Vec<Choice>>, more: impl Iterator<Item = &'a Choice>) -> Vec<Choice> {
    let mut all = own.unwrap_or_default();
    for choice in more {
        match all.iter_mut().find(|known| known.name == choice.name) {
            Some(known) => known.clone_from(choice),
            None => all.push(choice.clone()),
        }
    }
    all
}
