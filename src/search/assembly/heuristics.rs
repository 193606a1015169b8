//! Builds an [`Estimate`], and derives what may be said of it from the declarations of its plugins.

use super::Assembly;
use super::combinators::{Combination, Rule};
use super::rationed::Rationed;
use crate::search::api::{
    About, Admissible, Aim, Builder, Choice, Context, Estimate, Guarantee, Heuristic, Kind, Puzzle, Run,
    Setup,
};
use crate::search::runtime::{Claims, Halt};

/// Nearer to 1 than this, the rounding of floats could make a scaled heuristic inconsistent.
const HIGHEST_CONSISTENT_SCALE: f64 = 0.999;

impl<P: Puzzle> Assembly<P> {
    pub(crate) fn heuristic(
        &self,
        estimate: &Estimate,
        aim: Aim,
        run: &Run,
    ) -> Result<Box<dyn Heuristic<P>>, Halt> {
        let rule = match estimate {
            Estimate::Plugin(choice) => return self.plain_heuristic(choice, aim, run),
            Estimate::Max(_) => Rule::Max,
            Estimate::Sum(_) => Rule::Sum,
            Estimate::Scale(factor, _) => Rule::Scale(*factor),
            Estimate::Lexicographic(parts) => Rule::lexicographic(parts.len()),
        };
        let parts = estimate.parts().iter().map(|part| self.heuristic(part, aim, run));
        Ok(Box::new(Combination { rule, parts: parts.collect::<Result<_, _>>()? }))
    }

    fn plain_heuristic(&self, choice: &Choice, aim: Aim, run: &Run) -> Result<Box<dyn Heuristic<P>>, Halt> {
        let plugin = self.find(Kind::Heuristic, choice)?;
        let Builder::Heuristic(build) = &plugin.builder else { unreachable!("found by its kind") };
        if aim == Aim::Start && !plugin.about.is_reversible {
            return Err(Halt::Failed(format!("the heuristic `{}` cannot aim at the start", choice.name)));
        }
        build(&Context { aim, ..self.context(run, &choice.options) })
    }

    /// The heuristic that `auto` has added to `setup`, on a ration of time; `None` unless it is admissible.
    pub(crate) fn added_heuristic(
        &self,
        setup: &Setup,
        run: &Run,
        claims: &mut Claims,
    ) -> Result<Option<Box<dyn Heuristic<P>>>, Halt> {
        let Some(added) = setup.added.heuristic.as_ref().filter(|added| self.is_admissible(added)) else {
            return Ok(None);
        };
        self.weigh(added, claims);
        claims.lose_consistency();
        Ok(Some(Box::new(Rationed::new(self.heuristic(added, Aim::Goal, run)?))))
    }

    /// The heuristic of `setup` together with an added one.
    pub(super) fn bounding_heuristic(
        &self,
        setup: &Setup,
        run: &Run,
        claims: &mut Claims,
    ) -> Result<Option<Box<dyn Heuristic<P>>>, Halt> {
        let Some(estimate) = &setup.heuristic else { return Ok(None) };
        let own = self.heuristic(estimate, Aim::Goal, run)?;
        self.weigh(estimate, claims);
        if !self.is_consistent(estimate) {
            claims.lose_consistency();
        }
        Ok(Some(match self.added_heuristic(setup, run, claims)? {
            Some(added) => Box::new(Combination { rule: Rule::Max, parts: vec![own, added] }),
            None => own,
        }))
    }

    /// Tells `claims` why an estimate may be too high, or on whose word it is not.
    pub(crate) fn weigh(&self, estimate: &Estimate, claims: &mut Claims) {
        if let Some(why) = self.why_inadmissible(estimate) {
            claims.lose_admissibility(why);
        }
        let Estimate::Plugin(choice) = estimate else {
            return estimate.parts().iter().for_each(|part| self.weigh(part, claims));
        };
        let Ok(about) = self.find(Kind::Heuristic, choice).map(|plugin| &plugin.about) else { return };
        if matches!(about.guarantee, Guarantee::Admissible(Admissible::OnUsersWord(flag)) if choice.options.flag(flag))
        {
            let quality =
                if is_consistent(about, choice) { "admissible and consistent" } else { "admissible" };
            claims.assume(format!(
                "the proof rests on your word that the heuristic `{}` is {quality}",
                choice.name
            ));
        }
    }

    /// Why the outermost plugin or combinator may overestimate, even if its parts do not.
    fn why_inadmissible(&self, estimate: &Estimate) -> Option<String> {
        let objective = self.puzzle.objective();
        match estimate {
            Estimate::Plugin(choice) => match self.find(Kind::Heuristic, choice).map(|it| it.about.guarantee)
            {
                Ok(Guarantee::Admissible(Admissible::Always)) => None,
                Ok(Guarantee::Admissible(Admissible::For(objectives))) if objectives.contains(&objective) => {
                    None
                }
                Ok(Guarantee::Admissible(Admissible::On(variants))) => {
                    let holds = self.find(Kind::Heuristic, choice).is_ok_and(|it| (it.applies)(&self.puzzle));
                    (!holds)
                        .then(|| format!("the heuristic `{}` is admissible only on {variants}", choice.name))
                }
                Ok(Guarantee::Admissible(Admissible::OnUsersWord(flag))) if choice.options.flag(flag) => None,
                _ => Some(format!(
                    "the heuristic `{}` is not known to be admissible under `{objective}`",
                    choice.name
                )),
            },
            Estimate::Sum(parts) if parts.len() > 1 => {
                Some("a `sum` of heuristics can count a move twice".to_owned())
            }
            Estimate::Lexicographic(parts) if parts.len() > 1 => {
                Some("a `lexicographic` heuristic is a rank, not a cost".to_owned())
            }
            Estimate::Scale(factor, _) if *factor > 1.0 => {
                Some(format!("a heuristic scaled by {factor} can overestimate"))
            }
            _ => None,
        }
    }

    pub(crate) fn is_admissible(&self, estimate: &Estimate) -> bool {
        self.why_inadmissible(estimate).is_none()
            && estimate.parts().iter().all(|part| self.is_admissible(part))
    }

    /// Whether it is admissible, and no move lowers it by more than the move costs.
    pub(crate) fn is_consistent(&self, estimate: &Estimate) -> bool {
        self.why_inadmissible(estimate).is_none()
            && estimate.parts().iter().all(|part| self.is_consistent(part))
            && match estimate {
                Estimate::Plugin(_) => self.all_plugins(estimate, is_consistent),
                Estimate::Scale(factor, _) => *factor <= HIGHEST_CONSISTENT_SCALE || *factor >= 1.0,
                _ => true,
            }
    }

    /// Whether every plugin of an estimate passes `test`.
    pub(crate) fn all_plugins(&self, estimate: &Estimate, test: fn(&About, &Choice) -> bool) -> bool {
        let passes =
            |choice| self.find(Kind::Heuristic, choice).is_ok_and(|plugin| test(&plugin.about, choice));
        estimate.plugins().into_iter().all(passes)
    }
}

fn is_consistent(about: &About, choice: &Choice) -> bool {
    about.is_consistent || about.consistent_on_word.is_some_and(|flag| choice.options.flag(flag))
}
