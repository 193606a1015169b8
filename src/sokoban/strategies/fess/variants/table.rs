//! The table of searches: the name of each, what it does, and its default share of the time.
//!
//! The options `searches` and `shares`, their help and the schema are all made from it. `configs/fess.toml` and
//! `configs/auto.toml` repeat the shares, and a test holds them to this table.

use super::{Tries, Variant, dive, hubs, in_order, openings, restarting, staged};
use crate::search::Share;
use crate::sokoban::bitboard::SearchDirection::Backward;
use crate::sokoban::strategies::fess::advisors::Advisor::{Best, Connect, Explore, Pack};
use crate::sokoban::strategies::fess::features::Feature::{Connectivity, Distance, First, OutOfPlan, Packed};
use crate::sokoban::strategies::fess::params::{SearchParams, WidthParams};
use crate::sokoban::strategies::fess::transpositions::MOST_MEMBERS;

struct NamedSearch {
    /// A search in both directions has this share in each.
    share: Share,
    members: Members,
}

/// The members of the portfolio that make up a search. An argument is the configured features and advisors.
enum Members {
    /// One member, with one try that it never gives up.
    Persistent(fn(&SearchParams) -> SearchParams),
    /// One member, which goes through these tries again and again.
    Fixed(fn(&SearchParams) -> Vec<SearchParams>),
    /// One member, which draws each round of tries at random.
    Drawn(fn(&mut fastrand::Rng) -> Vec<SearchParams>),
    /// One member, a relay with such openings.
    Relay(fn(&mut fastrand::Rng) -> Vec<SearchParams>),
    /// Two members, one forward and one backward.
    BothDirections(fn() -> SearchParams),
    /// None. Configurations may still name the search, and its share then goes to this other one.
    ReplacedBy(&'static str),
}

/// Each search has a small share everywhere, and some have a large one on their own kind of level. So a search that is
/// added for one kind hardly slows the others. `cargo bench --bench measure -- shares` shows what each one earns.
const SEARCHES: &[NamedSearch] = &[
    NamedSearch {
        share: Share::new(
            "ordered",
            0.4,
            "follows one packing order to the end, with the configured features and advisors",
        )
        .when("goal-area", 1.6),
        members: Members::Persistent(|chosen| in_order(chosen.clone())),
    },
    NamedSearch {
        share: Share::new(
            "restarting",
            1.2,
            "follows a packing order, and tries another order and other features whenever it stalls",
        )
        .when("goal-area", 8.0),
        members: Members::Fixed(restarting::round),
    },
    NamedSearch {
        share: Share::new(
            "greedy",
            0.15,
            "heads for the goals in any order, trying the best move first; also backward",
        ),
        members: Members::BothDirections(|| SearchParams::new(&[Packed, Connectivity, Distance], 2, &[Best])),
    },
    NamedSearch {
        share: Share::new(
            "stepwise",
            0.15,
            "greedy search by single pushes, which suits open boards; also backward",
        ),
        members: Members::BothDirections(|| SearchParams::stepwise(&[Distance, Connectivity])),
    },
    NamedSearch {
        share: Share::new(
            "width",
            0.3,
            "best-first width search, which expands the most novel positions first; also backward",
        )
        .when("modest", 5.0),
        members: Members::BothDirections(|| SearchParams::by_width(WidthParams::default())),
    },
    NamedSearch {
        share: Share::new(
            "hubs",
            3.0,
            "pulls the stones off the goals to a looser position, then pushes towards that position",
        ),
        members: Members::Drawn(hubs::round),
    },
    NamedSearch {
        share: Share::new(
            "relay",
            6.0,
            "brings a forward and a backward position together, and redoes the moves in one part of the board when it is stuck",
        )
        .when("goal-area", 4.0),
        members: Members::Relay(openings::loosening),
    },
    NamedSearch {
        share: Share::new(
            "detour",
            1.5,
            "like `relay`, but first takes the stones far from the start and from the goals",
        )
        .when("nearly-solved", 4.0),
        members: Members::Relay(openings::scattering),
    },
    NamedSearch {
        share: Share::new(
            "dive",
            0.2,
            "pulls the stones far from the goals, and goes on doing so while it looks for a way to the start",
        )
        .when("buried-goals", 2.5),
        members: Members::Drawn(dive::round),
    },
    NamedSearch {
        share: Share::new("staged", 0.3, "first untangles the stones, and only then packs them in order")
            .when("goal-area", 1.0),
        members: Members::Drawn(staged::round),
    },
    NamedSearch {
        share: Share::new("novelty", 0.3, "an old name for `greedy`"),
        members: Members::ReplacedBy("greedy"),
    },
    NamedSearch {
        share: Share::new("aiming", 0.15, "an old name for `hubs`"),
        members: Members::ReplacedBy("hubs"),
    },
    NamedSearch {
        share: Share::new("parts", 0.3, "an old name for `relay`"),
        members: Members::ReplacedBy("relay"),
    },
];

/// This one cannot be named among the `searches`.
pub(crate) const ADDED: Share = Share::new(
    "added",
    0.8,
    "two more searches that follow your heuristic or guide; they run only if `auto` has added one",
);
const ADDED_MEMBERS: usize = 2;

pub(crate) const SHARES: [Share; SEARCHES.len() + 1] = {
    let (mut shares, mut row) = ([ADDED; _], 0);
    while row < SEARCHES.len() {
        shares[row] = SEARCHES[row].share;
        row += 1;
    }
    shares
};

pub(crate) const NAMES: [&str; SEARCHES.len()] = {
    let (mut names, mut row) = ([""; _], 0);
    while row < SEARCHES.len() {
        names[row] = SEARCHES[row].share.name;
        row += 1;
    }
    names
};

/// The names without the old ones, which are the last in the table.
pub(crate) const DEFAULT_NAMES: &[&str] = {
    let mut count = 0;
    while !matches!(SEARCHES[count].members, Members::ReplacedBy(_)) {
        count += 1;
    }
    NAMES.split_at(count).0
};

// No search runs twice, so all of them together are the most members that a portfolio can have.
const _: () = {
    let (mut members, mut row) = (ADDED_MEMBERS, 0);
    while row < DEFAULT_NAMES.len() {
        members += if matches!(SEARCHES[row].members, Members::BothDirections(_)) { 2 } else { 1 };
        row += 1;
    }
    assert!(members <= MOST_MEMBERS, "the table of transpositions has no flag for so many members");
};

/// The search that runs under this name.
pub(in crate::sokoban::strategies::fess) fn successor(name: &'static str) -> &'static str {
    match SEARCHES.iter().find(|search| search.share.name == name) {
        Some(NamedSearch { members: Members::ReplacedBy(other), .. }) => other,
        _ => name,
    }
}

/// The variants of the search of this name, with the `chosen` features and advisors; `None` if there is no such search.
pub(in crate::sokoban::strategies::fess) fn named(
    name: &str,
    chosen: &SearchParams,
    share: f64,
) -> Option<Vec<Variant>> {
    let NamedSearch { share: Share { name, .. }, members } =
        SEARCHES.iter().find(|search| search.share.name == name)?;
    let new = |tries| Variant::new(name, tries, share);
    let one_try = |params| new(Tries::Fixed(vec![params]));
    Some(match *members {
        Members::Persistent(params) => vec![Variant { restarts: false, ..one_try(params(chosen)) }],
        Members::Fixed(round) => vec![new(Tries::Fixed(round(chosen)))],
        Members::Drawn(round) => vec![new(Tries::Drawn(round))],
        Members::Relay(opening) => vec![new(Tries::Relay(opening))],
        Members::BothDirections(params) => {
            vec![one_try(params()), one_try(SearchParams { search_direction: Backward, ..params() })]
        }
        Members::ReplacedBy(_) => return None,
    })
}

/// The searches by a heuristic that `auto` has added: one follows it alone, and one within a packing order.
pub(in crate::sokoban::strategies::fess) fn for_added_heuristic(share: f64) -> [Variant; ADDED_MEMBERS] {
    let within_order =
        SearchParams::new(&[Packed, Connectivity, First, OutOfPlan], 2, &[Pack, Connect, Explore, Best]);
    [SearchParams::stepwise(&[First, Connectivity]), in_order(within_order)]
        .map(|params| Variant::new(ADDED.name, Tries::Fixed(vec![params]), share))
}
