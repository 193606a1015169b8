//! The mean of a sample, with its 95% confidence interval by Student's t.

/// The 97.5% quantiles of Student's t, from one degree of freedom to ten.
const QUANTILES: [f64; 10] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];
/// That of the normal distribution, which they approach.
const NORMAL_QUANTILE: f64 = 1.959_964;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Interval {
    pub(crate) mean: f64,
    /// The interval is the mean plus or minus this. It is 0 for a single value, whose spread is unknown.
    pub(crate) margin: f64,
}

impl Interval {
    pub(crate) fn of(values: &[f64]) -> Self {
        let size = values.len() as f64;
        // Equal values should show no spread, not even that of rounding.
        if values.windows(2).all(|pair| pair[0].total_cmp(&pair[1]).is_eq()) {
            return Self { mean: values.first().copied().unwrap_or(0.0), margin: 0.0 };
        }
        let mean = values.iter().sum::<f64>() / size;
        let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (size - 1.0);
        Self { mean, margin: quantile(values.len() - 1) * (variance / size).sqrt() }
    }

    pub(crate) fn low(self) -> f64 {
        self.mean - self.margin
    }

    pub(crate) fn high(self) -> f64 {
        self.mean + self.margin
    }
}

/// Past the table, the first terms of Fisher's expansion are right to two decimals.
fn quantile(degrees_of_freedom: usize) -> f64 {
    QUANTILES.get(degrees_of_freedom - 1).copied().unwrap_or_else(|| {
        let (z, degrees) = (NORMAL_QUANTILE, degrees_of_freedom as f64);
        let first_term = (z.powi(3) + z) / (4.0 * degrees);
        let second_term = (5.0 * z.powi(5) + 16.0 * z.powi(3) + 3.0 * z) / (96.0 * degrees.powi(2));
        z + first_term + second_term
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn quantiles_past_the_table_are_those_of_the_textbooks() {
        for (degrees, printed) in [(11, 2.201), (20, 2.086), (120, 1.980)] {
            assert!((super::quantile(degrees) - printed).abs() < 0.003, "{degrees}");
        }
    }
}
