//! What the anytime and the bounded strategies share: the nodes, their expansion, and the bound that they prove.
//!
//! A node is *pending* from when a path to it is recorded until it is expanded. Every plan that is cheaper than the best
//! passes a pending node, so the least g + h among those is a lower bound, in whatever order a strategy takes them. A
//! strategy therefore needs only its open lists, and a rule for which node comes next.

use anystar::search::effort;
use anystar::search::storage::{Id, List, Sifted, Tree};
use anystar::search::{Claims, Cost, Halt, Needs, Progress, Run, Setup, Space, Successors};

use super::Dropped;

/// The nodes are scanned for a bound once there has been an expansion for so many of them. Fewer keeps the bound more
/// current, and takes more of the time.
const NODES_AN_EXPANSION: usize = 16;
/// The prices on the effort clock of filing a child in a strategy's lists, and of scanning a node.
const CHILD_EFFORT: usize = 60;
const SCAN_EFFORT: usize = 2;
/// So many nodes are scanned between two polls of the budget.
const SCAN_CHUNK: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) id: Id,
    pub(super) g: Cost,
    pub(super) h: Cost,
    /// The estimate of the distance to go: the number of moves, whatever they cost.
    pub(super) d: u32,
    /// The estimate of the user's `guide`, if there is one.
    pub(super) guide: Cost,
    /// The number of moves on the path to it.
    pub(super) depth: u32,
    /// The strategy's own note, such as the last round in which it expanded the node. It starts at 0.
    pub(super) mark: u32,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Pending,
    Closed,
    /// It has no plan.
    Dead,
}

impl Node {
    pub(super) fn f(&self) -> Cost {
        self.g + self.h
    }
}

/// A successor of the last expansion.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub(super) id: Id,
    /// Whether this path to it is the first or a cheaper one. It is then pending.
    pub(super) is_improved: bool,
    /// `None` for the expanded node itself, whose estimate has risen on a second look.
    index: Option<usize>,
}

pub(super) struct Graph {
    pub(super) run: Run,
    pub(super) space: Box<dyn Space>,
    pub(super) claims: Claims,
    pub(super) has_guide: bool,
    name: String,
    tree: Tree,
    nodes: List<Node>,
    dropped: Dropped,
    children: Vec<Child>,
    /// Whether the strategy steers by the distance to go.
    needs_distance: bool,
    /// Whether it wants to hear of the successors that were known as cheaply.
    pub(super) gives_known_children: bool,
    unscanned: usize,
    state: Vec<u64>,
    successors: Successors,
}

impl Graph {
    /// For a strategy that goes by g and h. Its first [child](Self::next_child) is the start, unless that has no plan.
    pub(super) fn new(run: &Run, setup: &Setup) -> Result<Self, Halt> {
        Self::start(run, setup, false)
    }

    /// For one that also goes by the distance to go, or by the user's `guide`.
    pub(super) fn with_distances(run: &Run, setup: &Setup) -> Result<Self, Halt> {
        Self::start(run, setup, true)
    }

    fn start(run: &Run, setup: &Setup, needs_distance: bool) -> Result<Self, Halt> {
        let needs = if needs_distance { Needs::INFORMED.with_guide() } else { Needs::INFORMED };
        let (space, claims) = run.space(setup, needs)?;
        let mut graph = Self {
            run: run.clone(),
            claims,
            has_guide: needs_distance && setup.guide.is_some(),
            name: setup.strategy.name.clone(),
            tree: Tree::from_start(run, &*space)?,
            nodes: List::new(&run.budget),
            dropped: Dropped::new(run, setup),
            children: Vec::new(),
            needs_distance,
            gives_known_children: false,
            unscanned: 0,
            state: space.start(),
            successors: Successors::default(),
            space,
        };
        graph.space.visit(&graph.state);
        let root = graph.estimated(Tree::ROOT, None);
        graph.nodes.push(root)?;
        if root.state != State::Dead {
            graph.claims.frontier(graph.claims.least_cost(0, root.h));
            graph.adopt(Tree::ROOT, None);
        }
        Ok(graph)
    }

    /// A new node for a successor, or else for the visited state.
    #[inline]
    fn estimated(&mut self, id: Id, successor: Option<usize>) -> Node {
        let mut node = Node { id, g: 0, h: 0, d: 0, guide: 0, depth: 0, mark: 0, state: State::Dead };
        let space = &mut *self.space;
        let estimate = match successor {
            Some(index) => space.estimate_successor(index),
            None => space.estimate(),
        };
        let Some(h) = estimate else { return node };
        if self.has_guide {
            let guide = match successor {
                Some(index) => space.guide_successor(index),
                None => space.guide(),
            };
            let Some(guide) = guide else { return node };
            node.guide = guide;
        }
        if self.needs_distance {
            let moves =
                space.moves_to_go(successor).unwrap_or_else(|| h / space.least_move_cost().max(space.unit()));
            node.d = moves.try_into().unwrap_or(u32::MAX);
        }
        Node { h, state: State::Closed, ..node }
    }

    /// Makes a node pending, if it can lead to a plan that is wanted.
    #[inline]
    fn adopt(&mut self, id: Id, index: Option<usize>) {
        let Node { g, h, .. } = self.nodes[id as usize];
        let is_wanted = self.can_improve(g, h) && !self.dropped.is_out_of_bounds(g, h, &self.claims);
        self.nodes[id as usize].state = if is_wanted { State::Pending } else { State::Closed };
        if is_wanted {
            self.children.push(Child { id, is_improved: true, index });
        }
    }

    #[inline]
    fn can_improve(&self, g: Cost, h: Cost) -> bool {
        self.claims.least_cost(g, h) < self.run.incumbent.ceiling()
    }

    #[inline]
    pub(super) fn node(&self, id: Id) -> Node {
        self.nodes[id as usize]
    }

    /// The node, if it is pending and can still lead to a cheaper plan.
    #[inline]
    pub(super) fn pending(&self, id: Id) -> Option<Node> {
        Some(self.node(id)).filter(|node| node.state == State::Pending && self.can_improve(node.g, node.h))
    }

    pub(super) fn set_mark(&mut self, id: Id, mark: u32) {
        self.nodes[id as usize].mark = mark;
    }

    /// Makes a node pending again, if it can lead to a plan that is wanted.
    pub(super) fn reopen(&mut self, id: Id) -> Option<Node> {
        let Node { g, h, state, .. } = self.node(id);
        if state != State::Dead && !self.dropped.is_out_of_bounds(g, h, &self.claims) {
            self.nodes[id as usize].state = State::Pending;
        }
        self.pending(id)
    }

    /// Expands a pending node, or offers its plan and gives `true` if it is a goal. The `priority` is for the trace.
    pub(super) fn expand(&mut self, node: Node, priority: f64) -> Result<bool, Halt> {
        self.children.clear();
        self.tree.states().read(node.id, &mut self.state);
        self.space.visit(&self.state);
        if self.space.is_goal() {
            self.report_bound()?;
            self.nodes[node.id as usize].state = State::Closed;
            self.run.incumbent.offer(self.space.plan(&self.tree.path(node.id)));
            return Ok(true);
        }
        match self.space.refine() {
            None => self.nodes[node.id as usize].state = State::Dead,
            Some(h) if h > node.h => {
                self.nodes[node.id as usize].h = h;
                self.adopt(node.id, None);
            }
            Some(_) => {
                self.space.trace_expansion(node.g, node.h, priority);
                self.find_successors(node).inspect_err(|_| self.report_last_bound())?;
                self.record_successors(node)?;
            }
        }
        Ok(false)
    }

    fn find_successors(&mut self, parent: Node) -> Result<(), Halt> {
        // A strategy that wants the known children may be on its way to them by another path than that of the parent.
        let goes_onward = !self.gives_known_children && self.space.has_moves_onward();
        if goes_onward && parent.id != Tree::ROOT {
            self.tree.states().read(self.tree.parent(parent.id), &mut self.state);
            self.space.find_moves_onward(&self.state);
            self.space.make_moves(&mut self.successors)
        } else {
            self.space.expand(&mut self.successors)
        }
    }

    fn record_successors(&mut self, parent: Node) -> Result<(), Halt> {
        self.nodes[parent.id as usize].state = State::Closed;
        let sifted = if self.gives_known_children {
            Sifted::all(&self.successors)
        } else {
            self.tree.sift(&self.successors, parent.g)
        };
        for index in sifted {
            let Some((id, is_new)) = self.tree.reach(self.successors.state(index), parent.id)? else {
                continue;
            };
            let g = parent.g + self.successors.cost(index);
            if is_new {
                let node = self.estimated(id, Some(index));
                self.nodes.push(node)?;
            } else if g >= self.tree.g(id) {
                if self.gives_known_children {
                    self.children.push(Child { id, is_improved: false, index: Some(index) });
                }
                continue;
            }
            let node = &mut self.nodes[id as usize];
            if node.state != State::Dead {
                (node.g, node.depth) = (g, parent.depth + 1);
                self.tree.link(id, parent.id, g)?;
                self.adopt(id, Some(index));
            }
        }
        effort::spend(self.children.len() * CHILD_EFFORT);
        self.children.reverse();
        self.unscanned += 1;
        Ok(())
    }

    /// Takes the children of the last expansion, one by one.
    #[inline]
    pub(super) fn next_child(&mut self) -> Option<(Child, Node)> {
        self.children.pop().map(|child| (child, self.node(child.id)))
    }

    /// Tells the trace that the priorities are numbers of moves, unless a guide gives them.
    pub(super) fn trace_distances(&mut self) {
        if !self.has_guide {
            self.space.trace_plain_priorities();
        }
    }

    /// Tells the trace with what priority a child has been filed.
    #[inline]
    pub(super) fn trace(&mut self, child: Child, priority: f64) {
        if let Some(index) = child.index {
            self.space.trace_kept(index, self.nodes[child.id as usize].h, priority);
        }
    }

    fn least_pending(&self, nodes: &[Node]) -> Cost {
        let pending = nodes.iter().filter(|node| node.state == State::Pending);
        pending
            .map(|node| self.claims.least_cost(node.g, node.h))
            .fold(self.run.incumbent.ceiling(), Cost::min)
    }

    fn claim(&self, least: Cost) {
        if least < Cost::MAX {
            self.claims.frontier(self.dropped.cap(least));
        }
    }

    fn report_bound(&mut self) -> Result<(), Halt> {
        let mut least = Cost::MAX;
        for nodes in self.nodes.chunks(SCAN_CHUNK) {
            self.run.budget.check()?;
            effort::spend(nodes.len() * SCAN_EFFORT);
            least = least.min(self.least_pending(nodes));
        }
        self.unscanned = 0;
        self.claim(least);
        Ok(())
    }

    /// A short search may reach its limit of nodes before its first pause. A long one has a recent bound, and no time to scan.
    fn report_last_bound(&self) {
        if self.run.budget.is_out_of_nodes()
            && self.nodes.len() <= SCAN_CHUNK
            && let Some(least) = self.nodes.chunks(SCAN_CHUNK).map(|nodes| self.least_pending(nodes)).min()
        {
            self.claim(least);
        }
    }

    /// Ends a slice, with the bound brought up to date if that is due.
    pub(super) fn pause(&mut self) -> Result<Progress, Halt> {
        if self.unscanned * NODES_AN_EXPANSION >= self.nodes.len() {
            self.report_bound()?;
        }
        Ok(Progress::Running)
    }

    /// Ends a search that has no node left.
    pub(super) fn exhausted(&self) -> Progress {
        self.claims.exhausted(self.dropped.least());
        Progress::Done
    }

    /// Ends a search that wants no better plan than the one it has.
    pub(super) fn settle(&mut self) -> Result<Progress, Halt> {
        self.report_bound()?;
        self.run
            .incumbent
            .note_obstacle(format!("`{}` stops at a plan within its factor of the optimum", self.name));
        Ok(Progress::Done)
    }
}
