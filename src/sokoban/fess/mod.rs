//! Feature-space search (FESS; Shoham and Schaeffer, 2020): any plan for a hard level, fast.

mod advisors;
mod cells;
mod crew;
mod endings;
mod explorer;
mod features;
mod front;
mod meeting;
mod packing_order;
mod scene;
mod targets;
mod tree;
mod unpacking;

use super::{Sense, Sokoban, with_width};
use crate::search::{Guarantee, Halt, Plugin, Run, Search, Setup};
use advisors::Advisor;
use crew::{Crew, Role};
use explorer::Style;
use features::Feature;

fn start(run: &Run, _setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    // sense/order/restart : features : dims : advisors : longest : weighted : share
    let spec = std::env::var("ROLES").unwrap_or("fo:012345:3:0123456:999:1:1".into());
    let roles = spec.split(',').map(|r| {
        let p: Vec<&str> = r.split(':').collect();
        let d = |s: &str| s.bytes().map(|b| usize::from(b - b'0')).collect::<Vec<_>>();
        Role {
            style: Style {
                sense: if p[0].contains('f') { Sense::Forward } else { Sense::Backward },
                features: d(p[1]).into_iter().map(|i| Feature::ALL[i]).collect(),
                dimensions: p[2].parse().unwrap(),
                advisors: d(p[3]).into_iter().map(|i| Advisor::ALL[i]).collect(),
                longest: p[4].parse().unwrap(),
                weighted: p[5] == "1",
            },
            follows_order: p[0].contains('o'),
            aims_at: p[0].bytes().find(u8::is_ascii_digit).map(|b| usize::from(b - b'0')),
 restarts: p[0].contains('r'),
            share: p[6].parse().unwrap(),
        }
    }).collect();
    let puzzle = run.puzzle::<Sokoban>();
    Ok(with_width!(puzzle.board, N => Box::new(Crew::<N>::new(run, roles, 0)?)))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    Plugin::strategy("fess", "feature-space search: any plan for a hard level, fast", Guarantee::FindsPlan, start)
}
