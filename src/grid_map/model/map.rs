//! The squares of a map, and what it costs to cross them.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use anystar::grid::Point;
use anystar::search::Cost;

use super::heading::Heading;
use super::jumps::Jumps;
use super::steps::HalfSteps;

pub(in super::super) const MAX_SIDE: usize = 4096;
pub(in super::super) const MAX_COST: u32 = 1000;
/// The costs of all squares together. Above this, the exact cost of a path could overflow.
const MAX_TOTAL_COST: Cost = 250_000_000;

/// What a square is made of. No step leads from one of these into another.
pub(super) const WALL: u8 = 0;
pub(super) const LAND: u8 = 1;
const WATER: u8 = 2;

/// The cost of each ASCII symbol; `None` for one that means nothing, and 0 for a wall.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in super::super) struct Terrain(pub(in super::super) [Option<u32>; 128]);

impl Default for Terrain {
    /// Those of Moving AI: ground, swamp and water, then what is out of bounds and trees. `#` is a wall too.
    fn default() -> Self {
        let mut costs = [None; 128];
        b".GSW".iter().for_each(|&symbol| costs[usize::from(symbol)] = Some(1));
        b"@OT#".iter().for_each(|&symbol| costs[usize::from(symbol)] = Some(0));
        Self(costs)
    }
}

/// The squares of a grid. Many levels share one.
pub struct Map {
    width: usize,
    height: usize,
    /// In reading order.
    symbols: Vec<u8>,
    terrain: Terrain,
    /// What each square is made of, inside a rim of walls.
    pub(super) media: Vec<u8>,
    /// The lowest and the highest cost of any open square.
    pub(super) costs: (Cost, Cost),
    pub(super) half_steps: HalfSteps,
    pub(super) jumps: Jumps,
    /// What a heuristic has left for the next level.
    kept: Mutex<Option<Arc<dyn Any + Send + Sync>>>,
}

impl Map {
    /// Every symbol must be known to the `terrain`.
    pub(in super::super) fn new(width: usize, symbols: Vec<u8>, terrain: Terrain) -> Result<Self, String> {
        let height = symbols.len() / width;
        let mut media = vec![WALL; (width + 2) * (height + 2)];
        let (mut total, mut costs) = (0, (Cost::from(MAX_COST), 1));
        for (row, media) in symbols.chunks(width).zip(media.chunks_mut(width + 2).skip(1)) {
            for (&symbol, medium) in row.iter().zip(&mut media[1..]) {
                if let Some(cost @ 1..) = terrain.0[usize::from(symbol)].map(Cost::from) {
                    *medium = if symbol == b'W' { WATER } else { LAND };
                    total += cost;
                    costs = (costs.0.min(cost), costs.1.max(cost));
                }
            }
        }
        if total > MAX_TOTAL_COST {
            return Err(format!(
                "the costs of the squares add up to more than the limit of {MAX_TOTAL_COST}"
            ));
        }
        let (half_steps, jumps) = (HalfSteps::for_paths_of(2 * total), Jumps::new(&media, width + 2));
        Ok(Self { width, height, symbols, terrain, media, costs, half_steps, jumps, kept: Mutex::default() })
    }

    /// The number of columns.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The symbol of a square of the map.
    #[inline]
    pub fn symbol(&self, at: Point) -> char {
        self.symbols[at.y * self.width + at.x].into()
    }

    /// What it costs to cross a square of the map; `None` for a wall.
    #[inline]
    pub fn cost(&self, at: Point) -> Option<Cost> {
        self.terrain.0[self.symbol(at) as usize].filter(|&cost| cost > 0).map(Cost::from)
    }

    /// The cost of the cheapest open square.
    pub fn lowest_cost(&self) -> Cost {
        self.costs.0
    }

    /// The cost of the dearest.
    pub fn highest_cost(&self) -> Cost {
        self.costs.1
    }

    pub(in super::super) fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    /// The index of a square in `media`.
    #[inline]
    pub(super) fn cell(&self, at: Point) -> usize {
        (at.y + 1) * (self.width + 2) + at.x + 1
    }

    #[inline]
    pub(super) fn cell_beside(&self, at: Point, Heading { dx, dy }: Heading) -> usize {
        self.cell(at).wrapping_add_signed(isize::from(dy) * (self.width as isize + 2) + isize::from(dx))
    }

    /// Whether a step may be made from an open square. A diagonal one may cut no corner.
    #[inline]
    pub(super) fn allows(&self, from: Point, Heading { dx, dy }: Heading) -> bool {
        let is_alike =
            |dx, dy| self.media[self.cell_beside(from, Heading { dx, dy })] == self.media[self.cell(from)];
        is_alike(dx, dy) && is_alike(dx, 0) && is_alike(0, dy)
    }

    /// The cost of a step between two open squares.
    #[inline]
    pub(super) fn step_cost(&self, from: Point, to: Point) -> Cost {
        let HalfSteps { straight, diagonal } = self.half_steps;
        let half = if from.x == to.x || from.y == to.y { straight } else { diagonal };
        half * (self.cost(from).unwrap_or(0) + self.cost(to).unwrap_or(0))
    }

    /// Keeps a table for the next levels on this map, in the place of any other.
    pub fn keep(&self, table: Arc<impl Any + Send + Sync>) {
        *self.kept.lock().unwrap_or_else(PoisonError::into_inner) = Some(table);
    }

    /// The table that was last kept, if it has this type.
    pub fn kept<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner).clone()?.downcast().ok()
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        (self.width, &self.terrain, &self.symbols) == (other.width, &other.terrain, &other.symbols)
    }
}

impl Eq for Map {}

/// The squares are too many to show, so this has their FNV-1a hash.
impl fmt::Debug for Map {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let costs = self.terrain.0.iter().map(|cost| cost.map_or(u64::MAX, u64::from));
        let numbers = self.symbols.iter().map(|&symbol| u64::from(symbol)).chain(costs);
        let hash = numbers
            .fold(0xCBF2_9CE4_8422_2325_u64, |hash, number| (hash ^ number).wrapping_mul(0x100_0000_01B3));
        write!(formatter, "Map({}x{}, {hash:016x})", self.width, self.height)
    }
}
