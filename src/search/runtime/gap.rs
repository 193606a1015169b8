//! How close to the optimum a plan must be proved, for a search to stop.

use std::fmt;
use std::str::FromStr;

use super::Cost;

const MILLION: u32 = 1_000_000;

/// A share of a plan's cost, to a millionth. It is written as `5%` or as `0.05`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    millionths: u32,
}

impl Gap {
    /// Whether (cost - bound) / cost is at most this.
    pub fn covers(self, cost: Cost, bound: Cost) -> bool {
        u128::from(cost.saturating_sub(bound)) * u128::from(MILLION)
            <= u128::from(cost) * u128::from(self.millionths)
    }
}

impl FromStr for Gap {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
        match number.trim().parse::<f64>().map(|number| number / whole) {
            // A bare 1 is more often meant as 1% than as 100%.
            Ok(share @ 0.0..=1.0) if share < 1.0 || whole > 1.0 => {
                Ok(Self { millionths: (share * f64::from(MILLION)).round() as u32 })
            }
            _ => Err("a gap is a percentage up to 100%, such as 5%, or a fraction below 1, such as 0.05"
                .to_owned()),
        }
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}%", f64::from(self.millionths) / f64::from(MILLION / 100))
    }
}
