//! Random boards of sliding tiles, with any goal and some with weights, and their rules once more.

use anystar::formats::Level;
use anystar::search::Objective;
use anystar::tiles::{self, Tiles};
use fastrand::Rng;

use super::Case;
use super::oracle::{Oracle, Rules};

struct Frame {
    width: usize,
    goal: Vec<u8>,
    /// By tile.
    weights: Vec<u64>,
}

impl Rules for Frame {
    type State = Vec<u8>;
    const GAP: &'static str = "";

    fn is_goal(&self, board: &Vec<u8>) -> bool {
        *board == self.goal
    }

    fn moves(&self, board: &Vec<u8>) -> Vec<(String, u64, Vec<u8>)> {
        let (blank, width) = (board.iter().position(|&tile| tile == 0).unwrap(), self.width);
        let ways = [
            ("l", (blank % width > 0).then(|| blank - 1)),
            ("u", blank.checked_sub(width)),
            ("r", (blank % width + 1 < width).then_some(blank + 1)),
            ("d", Some(blank + width).filter(|&to| to < board.len())),
        ];
        let slide = |(letter, to): (&str, Option<usize>)| {
            let mut next = board.clone();
            next.swap(blank, to?);
            Some((letter.to_owned(), 1 + self.weights[usize::from(next[blank])], next))
        };
        ways.into_iter().filter_map(slide).collect()
    }
}

fn build(text: &str, objective: Objective) -> Tiles {
    let level: Level = text.parse().unwrap_or_else(|error| panic!("{error} from\n{text}"));
    Tiles::new(level.downcast_ref::<tiles::Level>().unwrap().clone(), objective)
}

fn line(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ") + "\n"
}

pub fn case(seed: u64) -> Case<Tiles> {
    let mut rng = Rng::with_seed(seed);
    loop {
        let (width, height) = *rng.choice(&[(2, 2), (3, 2), (3, 2), (2, 3), (2, 3), (1, 4), (3, 1)]).unwrap();
        let [mut board, mut goal] = [(); 2].map(|()| (0..(width * height) as u8).collect::<Vec<_>>());
        rng.shuffle(&mut board);
        rng.shuffle(&mut goal);
        let heaviest = *rng.choice(&[0, 0, 5, 1_000_000_000]).unwrap();
        let weights: Vec<u64> =
            board.iter().map(|_| if rng.bool() { rng.u64(..=heaviest) } else { 0 }).collect();
        let text = format!("goal: {}weights: {}", line(&goal), line(&weights[1..]));
        let text = text + &board.chunks(width).map(line).collect::<String>();
        let objective = if rng.u8(..4) == 0 { Objective::Moves } else { Objective::Cost };
        let weights =
            weights.iter().map(|&weight| if objective == Objective::Cost { weight } else { 0 }).collect();
        let oracle = Oracle::new(&Frame { width, goal, weights }, board, 400).unwrap();
        if oracle.optimum().is_some() || rng.u8(..8) == 0 {
            return Case { seed, text, objective, build, oracle, is_huge: false };
        }
    }
}
