//! One feature-space search, forward or backward.

use super::advisors::{Choice, Novelty, Question};
use super::endings::Layout;
use super::features::{Feature, Score, Survey, View};
use super::front::Front;
use super::meeting::{Hop, Meeting, NO_PARENT, News};
use super::packing_order::PackingOrder;
use super::roles::Style;
use super::scene::Scene;
use super::targets::Targets;
use super::tree::{Candidate, Node, Tree};
use crate::search::storage::Id;
use crate::search::{Budget, Halt, Meter, Reservation, effort};
use crate::sokoban::bitboard::{Bits, SearchDirection};
use crate::sokoban::model::MacroMove;

/// What a search shares with the others.
pub(super) struct Commons<'a, const N: usize> {
    pub(super) front: &'a mut Front<N>,
    pub(super) survey: &'a mut Survey<N>,
    pub(super) meeting: &'a mut Meeting,
    pub(super) meter: &'a mut Meter,
}

pub(super) enum Step {
    Going,
    Exhausted,
    /// This search's trail, and that of the other search_direction, to one position.
    Found(Vec<Hop>, Vec<Hop>),
}

pub(super) struct Explorer<const N: usize> {
    pub(super) style: Style,
    /// The features in the order of measuring.
    measured: Vec<Feature>,
    pub(super) order: Option<PackingOrder<N>>,
    pub(super) aim: Option<Targets<N>>,
    /// The best position so far, and its rank.
    pub(super) best: (u64, Layout),
    /// Set when it comes to a new best cell.
    pub(super) has_gained: bool,
    /// Its flag in the table of meetings.
    seat: u32,
    tree: Tree<N>,
    novelty: Novelty<N>,
    roots: Vec<Scene<N>>,
    scene: Option<Scene<N>>,
    moves: Vec<MacroMove<N>>,
    candidates: Vec<Candidate>,
    /// For the moves.
    memory: Reservation,
}

impl<const N: usize> Explorer<N> {
    pub(super) fn new(style: Style, roots: Vec<Scene<N>>, seat: u32, tree: Tree<N>, budget: &Budget) -> Self {
        let mut measured = style.features.clone();
        measured.sort_unstable();
        let (moves, candidates) = (Vec::new(), Vec::new());
        Self {
            style,
            measured,
            order: None,
            aim: None,
            best: (u64::MAX, Vec::new()),
            has_gained: false,
            seat,
            tree,
            novelty: Novelty::default(),
            roots,
            scene: None,
            moves,
            candidates,
            memory: budget.empty_reservation(),
        }
    }

    /// Gives up its flag, for another search to use.
    pub(super) fn leave(self, meeting: &mut Meeting) {
        self.tree.ids().for_each(|id| meeting.mark_expanded(id, self.seat, false));
    }

    /// Tries one move.
    pub(super) fn step(&mut self, commons: &mut Commons<'_, N>) -> Result<Step, Halt> {
        let (scene, parent, hop) = if let Some(root) = self.roots.pop() {
            let parent = Node { stones: root.here.stones, id: NO_PARENT, weight: 0, best: u64::MAX, cell: 0 };
            let hop = (0, 0, root.here.player);
            (root, parent, hop)
        } else {
            let (Some((number, node, candidate)), Some(mut scene)) = (self.tree.pop(), self.scene.take())
            else {
                return Ok(Step::Exhausted);
            };
            let (from, to, player) = candidate.hop;
            self.tree.enter(number, (from, Some(to), player), &commons.front.terrain, &mut scene);
            (scene, Node { weight: node.weight + u32::from(candidate.weight), ..node }, candidate.hop)
        };
        effort::spend(400 + 60 * N);
        let step = self.visit(&scene, parent, hop, commons);
        self.scene = Some(scene);
        step
    }

    fn visit(
        &mut self,
        scene: &Scene<N>,
        parent: Node<N>,
        hop: Hop,
        commons: &mut Commons<'_, N>,
    ) -> Result<Step, Halt> {
        let Commons { front, meeting, meter, .. } = commons;
        let (id, news) = meeting.record(
            scene.name_after(&scene.here),
            self.style.search_direction,
            self.seat,
            parent.id,
            hop,
        )?;
        match news {
            News::Spent => return Ok(Step::Going),
            News::Met(other) => {
                let own = (parent.id != NO_PARENT).then(|| meeting.trail(parent.id));
                return Ok(Step::Found([vec![hop], own.unwrap_or_default()].concat(), meeting.trail(other)));
            }
            News::Fresh if front.is_dead(scene, hop.1) => {
                meeting.mark_dead(id);
                return Ok(Step::Going);
            }
            News::Fresh => {}
        }
        meter.expand()?;
        meeting.mark_expanded(id, self.seat, true);
        let fence = front.fence(scene);
        self.moves.clear();
        let order = self.order.as_ref().filter(|_| self.style.eager);
        let settled =
            order.map_or(Bits::EMPTY, |order| order.stage(order.remaining(scene, &scene.here)).settled);
        for from in scene.here.movable(&front.terrain) & fence.unwrap_or(scene.here.stones - settled) {
            scene.here.extend(&front.terrain, from, self.style.longest, &mut self.moves);
            self.memory.cover(self.moves.capacity() * (size_of::<MacroMove<N>>() + 64))?;
        }
        meter.generated.add(self.moves.len());
        if let Some(found) = self.sift(scene, id, commons)? {
            return Ok(found);
        }
        let score = self.weigh(scene, fence.is_some(), commons);
        let rank = score.rank(&self.style.features);
        let mut node = Node { stones: scene.here.stones, id, ..parent };
        if rank < node.best {
            (node.best, node.cell) =
                (rank, self.tree.space.cell(score.rank(&self.style.features[..self.style.dimensions])));
        }
        if rank < self.best.0 {
            let finer: u32 =
                self.style.features[self.style.dimensions..].iter().map(|feature| feature.bits()).sum();
            self.has_gained |= rank.checked_shr(finer) < self.best.0.checked_shr(finer);
            self.best =
                (rank, scene.here.stones.into_iter().map(|cell| (cell, scene.colour(cell))).collect());
        }
        commons.meter.stored.add(1);
        self.tree.add(node, scene, &mut self.candidates)?;
        Ok(Step::Going)
    }

    /// Drops the moves that lead to dead or spent positions, and looks for one that ends the search.
    fn sift(&mut self, scene: &Scene<N>, id: Id, commons: &mut Commons<'_, N>) -> Result<Option<Step>, Halt> {
        let (Commons { front, meeting, .. }, search_direction) = (commons, self.style.search_direction);
        self.moves.retain(|step| {
            meeting.prefetch(scene.name_after(step));
            !front.is_dead_after(scene, step)
        });
        effort::spend(self.moves.len() * 50);
        let mut kept = 0;
        for index in 0..self.moves.len() {
            let step = &self.moves[index];
            let (name, hop) = (scene.name_after(step), (step.from, step.to, step.player));
            // Single steps are few enough to be filed as soon as they are seen, for the other search_direction to meet.
            let news = if step.length == 1 {
                meeting.record(name, search_direction, self.seat, id, hop)?.1
            } else {
                meeting.news(name, search_direction, self.seat)
            };
            let is_solved = search_direction == SearchDirection::Forward
                && step.stones.is_within(front.terrain.goals)
                && front.targets.finished(scene, step, step.stones) == step.stones;
            let other = match news {
                _ if is_solved => Vec::new(),
                News::Met(other) => meeting.trail(other),
                News::Spent => continue,
                News::Fresh => {
                    self.moves.swap(kept, index);
                    kept += 1;
                    continue;
                }
            };
            return Ok(Some(Step::Found([vec![hop], meeting.trail(id)].concat(), other)));
        }
        self.moves.truncate(kept);
        Ok(None)
    }

    /// Turns the moves into candidates, and returns the score of the position itself.
    fn weigh(&mut self, scene: &Scene<N>, is_forced: bool, commons: &mut Commons<'_, N>) -> Score {
        self.aim.as_mut().map(|aim| aim.match_scene(scene));
        let mut view = View {
            scene,
            front: commons.front,
            order: self.order.as_ref(),
            aim: self.aim.as_mut(),
            survey: commons.survey,
        };
        let mut measure = |step| {
            let score = Score::after(step, &self.measured, &mut view)?;
            Some(Choice { step, score, rank: score.rank(&self.style.features) })
        };
        let here = measure(&scene.here).expect("the costly checks found a matching");
        let choices: Vec<Choice<'_, N>> = self.moves.iter().filter_map(measure).collect();
        effort::spend(choices.len() * (self.measured.len() * 15 + self.style.advisors.len() * 4 + 30));
        self.candidates.clear();
        self.candidates.extend(choices.iter().map(|choice| Candidate {
            weight: u16::from(self.style.weighted),
            rank: choice.rank,
            hop: (choice.step.from, choice.step.to, choice.step.player),
        }));
        let question = Question { view: &view, here: &here, choices: &choices };
        for advisor in &self.style.advisors {
            if let Some(index) = advisor.advise(&question, &mut self.novelty) {
                self.candidates[index].weight = 0;
            }
        }
        let is_gift = |index: &usize| {
            let (now, then) = (here.score, choices[*index].score);
            let keeps = |feature| then[feature] <= now[feature];
            then[Feature::Packed] < now[Feature::Packed]
                && keeps(Feature::Connectivity)
                && keeps(Feature::OutOfPlan)
        };
        if self.style.eager
            && let Some(gift) = (0..choices.len()).filter(is_gift).map(|index| self.candidates[index]).min()
        {
            self.candidates = vec![Candidate { weight: 0, ..gift }];
        }
        // A PI-corral leaves no other way on, so its best move is no detour.
        if let Some(best) = self.candidates.iter_mut().min().filter(|_| is_forced) {
            best.weight = 0;
        }
        here.score
    }
}
