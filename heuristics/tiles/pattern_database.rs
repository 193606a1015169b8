//! An additive pattern database with reflection (Korf and Felner, 2002), whose groups grow as the search proves hard.
//!
//! The tiles are divided into groups. A table tells how many moves a group's tiles need beyond their Manhattan distances.
//! No move belongs to two groups, so those can be added, each at the cost of its group's cheapest tile. The reflected
//! board gives a second sum from the same tables, and the higher one counts.

use std::sync::Arc;

use anystar::search::{Admissible, Aim, Budget, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Reservation};
use anystar::tiles::toolkit::{Distances, Partition, PatternTable};
use anystar::tiles::{Move, Position, Tiles};

const TILES: Opt = Opt::new(
    "tiles",
    OptKind::Integer { default: 0, min: 0, max: 8 },
    "the most tiles in a group; 0 for as many as fit in a table of 16 MB",
);
const GROW: Opt = Opt::new(
    "grow",
    OptKind::Flag { default: true },
    "begin with small groups, and build larger ones as the search goes on; otherwise build the largest at once",
);

const USUAL_MOST_ENTRIES: usize = 1 << 24;
/// Larger groups are built once there has been an estimate for every so many of their entries. More builds them sooner,
/// which serves a file of many hard levels, and wastes time on a single level that was nearly solved.
const ENTRIES_AN_ESTIMATE: usize = 12;

struct Group {
    table: Arc<PatternTable>,
    cheapest: Cost,
    /// Those of the prepared position.
    index: usize,
    extra: Cost,
}

/// The groups of the board as it is, or of its reflection.
struct Lookup {
    groups: Vec<Group>,
    /// By tile: its group, and what its digit is worth in that group's index. The blank's is worth nothing.
    digits: [(u8, u32); 256],
    /// By square.
    image: [u8; 256],
    /// That of the prepared position.
    extra: Cost,
}

impl Lookup {
    fn new(tiles: &Tiles, partition: &Partition, tables: &[Arc<PatternTable>], image: &[u8]) -> Self {
        let mut lookup = Self { groups: Vec::new(), digits: [(0, 0); 256], image: [0; 256], extra: 0 };
        lookup.image[..image.len()].copy_from_slice(image);
        for ((homes, table), group) in partition.groups.iter().zip(tables).zip(0..) {
            let members =
                homes.iter().map(|&home| tiles.level().goal()[usize::from(image[usize::from(home)])]);
            for (tile, digit) in members.clone().zip(0..) {
                lookup.digits[usize::from(tile)] = (group, (image.len() as u32).pow(digit));
            }
            let cheapest = members.map(|tile| tiles.cost(tile)).min().unwrap_or(0);
            lookup.groups.push(Group { table: table.clone(), cheapest, index: 0, extra: 0 });
        }
        lookup
    }

    fn prepare(&mut self, board: &[u8]) {
        self.groups.iter_mut().for_each(|group| group.index = 0);
        for (&tile, &square) in board.iter().zip(&self.image) {
            let (group, worth) = self.digits[usize::from(tile)];
            self.groups[usize::from(group)].index += usize::from(square) * worth as usize;
        }
        self.extra = 0;
        for group in &mut self.groups {
            group.extra = Cost::from(group.table.extra_moves(group.index)) * group.cheapest;
            self.extra += group.extra;
        }
    }

    fn extra_after(&self, step: Move) -> Cost {
        let (group, worth) = self.digits[usize::from(step.tile)];
        let group = &self.groups[usize::from(group)];
        let [from, to] =
            [step.from, step.to].map(|at| usize::from(self.image[usize::from(at)]) * worth as usize);
        self.extra - group.extra
            + Cost::from(group.table.extra_moves(group.index - from + to)) * group.cheapest
    }
}

struct PatternDatabase {
    tiles: Arc<Tiles>,
    distances: Distances,
    budget: Budget,
    memory: Reservation,
    /// Empty until the first tables are built.
    lookups: Vec<Lookup>,
    /// The larger sizes of a group, each with the number of estimates after which it is due. The last comes next.
    sizes: Vec<(usize, usize)>,
    estimates: usize,
    /// That of the prepared position.
    manhattan: Cost,
}

impl PatternDatabase {
    fn build(&mut self, size: usize) -> Result<(), Halt> {
        let (level, partition) = (self.tiles.level(), Partition::new(self.tiles.level(), size));
        let entries = partition.groups.iter().map(|homes| PatternTable::entries(level, homes.len()));
        let memory = self.budget.reserve(entries.sum::<Option<usize>>().ok_or(Halt::Memory)?)?;
        let tables = partition.groups.iter().map(|homes| PatternTable::of(level, homes, &self.budget));
        let tables: Vec<_> = tables.collect::<Result<_, _>>()?;
        let unchanged: Vec<u8> = (0..=u8::MAX).take(level.goal().len()).collect();
        let images = [&unchanged].into_iter().chain(&partition.reflection);
        self.lookups = images.map(|image| Lookup::new(&self.tiles, &partition, &tables, image)).collect();
        self.memory = memory;
        Ok(())
    }
}

impl Heuristic<Tiles> for PatternDatabase {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.prepare(position);
        self.estimates += 1;
        Some(self.manhattan + self.lookups.iter().map(|lookup| lookup.extra).max().unwrap_or(0))
    }

    fn prepare(&mut self, parent: &Position) {
        // Without the memory for larger tables, the present ones serve.
        if let Some((size, _)) = self.sizes.pop_if(|&mut (_, due)| self.estimates >= due)
            && self.build(size).is_err()
        {
            self.sizes.clear();
        }
        self.manhattan = self.distances.total(parent);
        self.lookups.iter_mut().for_each(|lookup| lookup.prepare(self.tiles.tiles(parent)));
    }

    fn estimate_after(&mut self, _: &Position, step: Move) -> Option<Cost> {
        self.estimates += 1;
        let extra = self.lookups.iter().map(|lookup| lookup.extra_after(step)).max().unwrap_or(0);
        Some(self.distances.total_after(step, self.manhattan) + extra)
    }
}

pub(super) fn plugin() -> Plugin<Tiles> {
    let summary =
        "tables of the moves that groups of tiles need, added up; on boards above 64 squares, `manhattan`";
    Plugin::<Tiles>::heuristic("pattern-database", summary, Admissible::Always, |context| {
        let (tiles, options, budget) = (context.puzzle(), context.options(), context.budget());
        let (count, most) = (tiles.level().goal().len() - 1, options.integer(&TILES) as usize);
        let due = |size: usize| {
            let entries = PatternTable::entries(tiles.level(), size)?;
            let fits = if most == 0 { entries <= USUAL_MOST_ENTRIES } else { size <= most };
            fits.then(|| (size, entries / ENTRIES_AN_ESTIMATE * (count / size)))
        };
        let sizes = (2..=count).rev().filter_map(due).collect();
        let mut database = PatternDatabase {
            distances: Distances::new(&tiles, Aim::Goal),
            tiles,
            budget: budget.clone(),
            memory: budget.empty_reservation(),
            lookups: Vec::new(),
            sizes,
            estimates: 0,
            manhattan: 0,
        };
        if !options.flag(&GROW)
            && let Some(&(largest, _)) = std::mem::take(&mut database.sizes).first()
        {
            database.build(largest)?;
        }
        Ok(database)
    })
    .with_option(&TILES)
    .with_option(&GROW)
    .by_default()
}
