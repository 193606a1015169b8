//! The table of searches: the name of each, what it does, and its default share of the time.
//!
//! The options `searches` and `shares`, their help and the schema are all made from it. `configs/fess.toml` and
//! `configs/auto.toml` repeat the shares, and a test holds them to this table.

use super::{Tries, Variant, dive, hubs, in_order, parts, relay, restarting, staged};
use crate::search::Share;
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};
use crate::sokoban::strategies::fess::advisors::Advisor::{Best, Connect, Explore, Novelty, Pack};
use crate::sokoban::strategies::fess::features::Feature::{Connectivity, Distance, First, OutOfPlan, Packed};
use crate::sokoban::strategies::fess::params::{Guidance, Root, SearchParams, WidthParams};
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
    /// Two members, one forward and one backward.
    BothDirections(fn() -> SearchParams),
}

/// Each search has a small share everywhere, and some have a large one on their own kind of level. So a search that is
/// added for one kind hardly slows the others.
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
            "novelty",
            0.3,
            "keeps the floor connected, and prefers to put stones on new squares; also backward",
        ),
        members: Members::BothDirections(|| {
            SearchParams::new(&[Connectivity, Packed, Distance], 2, &[Pack, Connect, Explore, Novelty])
        }),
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
        share: Share::new("aiming", 0.15, "heads for the best position that a backward search has reached"),
        members: Members::Fixed(|_| {
            let params = SearchParams::new(
                &[Packed, Connectivity, Distance],
                2,
                &[Pack, Connect, Explore, Best, Novelty],
            );
            vec![params.going(Forward, Root::End, Guidance::OtherDirection)]
        }),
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
            1.5,
            "forward and backward in turns, each going on from its best position towards the other's",
        ),
        members: Members::Drawn(relay::round),
    },
    NamedSearch {
        share: Share::new(
            "parts",
            0.3,
            "like `relay`, but moves the stones of only one part of the board at a time",
        )
        .when("many-stones", 3.0),
        members: Members::Drawn(parts::round),
    },
    NamedSearch {
        share: Share::new(
            "dive",
            0.4,
            "first takes stones off their goals, for levels that start nearly solved",
        )
        .when("nearly-solved", 4.0),
        members: Members::Drawn(dive::round),
    },
    NamedSearch {
        share: Share::new("staged", 0.8, "first untangles the stones, and only then packs them in order")
            .when("goal-area", 2.0),
        members: Members::Drawn(staged::round),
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

// No search runs twice, so all of them together are the most members that a portfolio can have.
const _: () = {
    let (mut members, mut row) = (ADDED_MEMBERS, 0);
    while row < SEARCHES.len() {
        members += if matches!(SEARCHES[row].members, Members::BothDirections(_)) { 2 } else { 1 };
        row += 1;
    }
    assert!(members <= MOST_MEMBERS, "the table of transpositions has no flag for so many members");
};

/// The variants of the search of this name, with the `chosen` features and advisors; `None` if there is no such search.
pub(in crate::sokoban::strategies::fess) fn named(
    name: &str,
    chosen: &SearchParams,
    share: f64,
) -> Option<Vec<Variant>> {
    let one_try = |params| Variant::new(Tries::Fixed(vec![params]), share);
    Some(match SEARCHES.iter().find(|search| search.share.name == name)?.members {
        Members::Persistent(params) => vec![Variant { restarts: false, ..one_try(params(chosen)) }],
        Members::Fixed(round) => vec![Variant::new(Tries::Fixed(round(chosen)), share)],
        Members::Drawn(round) => vec![Variant::new(Tries::Drawn(round), share)],
        Members::BothDirections(params) => {
            vec![one_try(params()), one_try(SearchParams { search_direction: Backward, ..params() })]
        }
    })
}

/// The searches by a heuristic that `auto` has added: one follows it alone, and one within a packing order.
pub(in crate::sokoban::strategies::fess) fn for_added_heuristic(share: f64) -> [Variant; ADDED_MEMBERS] {
    let within_order =
        SearchParams::new(&[Packed, Connectivity, First, OutOfPlan], 2, &[Pack, Connect, Explore, Best]);
    [SearchParams::stepwise(&[First, Connectivity]), in_order(within_order)]
        .map(|params| Variant::new(Tries::Fixed(vec![params]), share))
}
