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
const ENTRIES_AN_ESTIMATE: usize = 24;
/// So many groups' indices are added up at once, in one vector register.
const LANES: usize = 4;

struct Group {
    table: Arc<PatternTable>,
    cheapest: Cost,
    /// Those of the prepared position.
    index: u32,
    extra: Cost,
}

impl Group {
    #[inline]
    fn extra_at(&self, index: u32) -> Cost {
        Cost::from(self.table.extra_moves(index as usize)) * self.cheapest
    }
}

/// The groups of the board as it is, or of its reflection.
struct Lookup {
    groups: Vec<Group>,
    /// By tile. The blank adds nothing to its group's index.
    group_of: [u8; 256],
    squares: usize,
    /// What a tile on a square adds to the indices: for every [`LANES`] groups, by square and then by tile.
    terms: Vec<Vec<[u32; LANES]>>,
    /// That of the prepared position.
    extra: Cost,
}

impl Lookup {
    /// `image` takes each square to its reflection, or to itself.
    fn new(tiles: &Tiles, partition: &Partition, tables: &[Arc<PatternTable>], image: &[u8]) -> Self {
        let squares = image.len();
        let terms = vec![vec![[0; LANES]; squares * squares]; tables.len().div_ceil(LANES)];
        let mut lookup = Self { groups: Vec::new(), group_of: [0; 256], squares, terms, extra: 0 };
        for (group, (homes, table)) in partition.groups.iter().zip(tables).enumerate() {
            let members =
                homes.iter().map(|&home| tiles.level().goal()[usize::from(image[usize::from(home)])]);
            for (tile, digit) in members.clone().map(usize::from).zip(0..) {
                lookup.group_of[tile] = group as u8;
                for (terms, &seen_at) in lookup.terms[group / LANES].chunks_mut(squares).zip(image) {
                    terms[tile][group % LANES] = u32::from(seen_at) * (squares as u32).pow(digit);
                }
            }
            let cheapest = members.map(|tile| tiles.cost(tile)).min().unwrap_or(0);
            lookup.groups.push(Group { table: table.clone(), cheapest, index: 0, extra: 0 });
        }
        lookup
    }

    #[inline]
    fn prepare(&mut self, board: &[u8]) {
        self.extra = 0;
        for (groups, terms) in self.groups.chunks_mut(LANES).zip(&self.terms) {
            let mut indices = [0; LANES];
            for (square, &tile) in board.iter().enumerate() {
                let term = terms[square * self.squares + usize::from(tile)];
                indices = std::array::from_fn(|lane| indices[lane] + term[lane]);
            }
            for (group, index) in groups.iter_mut().zip(indices) {
                (group.index, group.extra) = (index, group.extra_at(index));
                self.extra += group.extra;
            }
        }
    }

    #[inline]
    fn extra_after(&self, step: Move) -> Cost {
        let (tile, from, to) = (step.tile(), step.from(), step.to());
        let number = usize::from(self.group_of[usize::from(tile)]);
        let (group, terms) = (&self.groups[number], &self.terms[number / LANES]);
        let term = |square: u8| terms[usize::from(square) * self.squares + usize::from(tile)][number % LANES];
        self.extra - group.extra + group.extra_at(group.index - term(from) + term(to))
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
    #[cold]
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

    #[inline]
    fn prepare(&mut self, parent: &Position) {
        // Without the memory for larger tables, the present ones serve.
        if let Some((size, _)) = self.sizes.pop_if(|&mut (_, due)| self.estimates >= due)
            && self.build(size).is_err()
        {
            self.sizes.clear();
        }
        self.manhattan = self.distances.total(parent);
        for lookup in &mut self.lookups {
            lookup.prepare(self.tiles.tiles(parent));
        }
    }

    #[inline]
    fn estimate_after(&mut self, _: &Position, step: Move) -> Option<Cost> {
        self.estimates += 1;
        let mut extra = 0;
        for lookup in &self.lookups {
            extra = extra.max(lookup.extra_after(step));
        }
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
