//! Each shape of reference tree against each order of lookups, and how near the limits they come.

use std::fmt::{self, Display};

use anyhow::{Context, Result};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus as Rng;

use crate::cases::{ORDERS, Order, SHAPES, Shape, greedy};
use crate::lemmas::{CONSTANT, MOST_BLUE, MOST_PURPLE, Step, check, replay};

const SEED: u64 = 2016;
const LOOKUPS_A_KEY: usize = 8;

pub struct Survey {
    sizes: &'static [usize],
    lines: Vec<Line>,
}

/// The steps of one shape and one order, at all sizes.
struct Line {
    shape: &'static str,
    order: &'static str,
    steps: Vec<Step>,
}

impl Survey {
    /// Runs each case with each number of keys in `sizes`, and fails at the first violation.
    pub fn run(sizes: &'static [usize]) -> Result<Survey> {
        let cases = SHAPES.iter().flat_map(|shape| ORDERS.iter().map(move |order| (shape, order)));
        let lines = cases.map(|(shape, order)| Line::run(shape, order, sizes));
        Ok(Survey { sizes, lines: lines.collect::<Result<_>>()? })
    }

    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.lines.iter().flat_map(|line| &line.steps)
    }
}

impl Line {
    fn run(shape: &Shape, order: &Order, sizes: &[usize]) -> Result<Line> {
        let mut rng = Rng::seed_from_u64(SEED);
        let mut line = Line { shape: shape.name, order: order.name, steps: Vec::new() };
        for &keys in sizes {
            let tree = (shape.tree)(keys, &mut rng);
            let searches = (0..LOOKUPS_A_KEY * keys).map(|i| (order.key)(i, keys, &mut rng));
            let (steps, _) = replay(&tree, &greedy(keys, searches));
            check(&steps).with_context(|| {
                format!("{} tree, {} order, {keys} keys", shape.name, order.name)
            })?;
            line.steps.extend(steps);
        }
        Ok(line)
    }
}

fn largest(constants: impl Iterator<Item = f64>) -> f64 {
    constants.fold(f64::NEG_INFINITY, f64::max)
}

impl Display for Survey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "The worst single lookup on {:?} keys, with {LOOKUPS_A_KEY} lookups a key:\n\n\
             \x20 blue, purple  keys of that colour below one root (Lemma 3.1)\n\
             \x20 forest        potential gained by the change of forest / distance (Lemma 3.3)\n\
             \x20 amortized     amortized cost / (distance + 1) (Lemma 3.19)\n",
            self.sizes
        )?;
        writeln!(f, "| tree       | order      | blue | purple | forest | amortized |")?;
        writeln!(f, "|------------|------------|-----:|-------:|-------:|----------:|")?;
        let mut row = |shape: &str, order: &str, blue: usize, purple: usize, forest, cost| {
            writeln!(
                f,
                "| {shape:10} | {order:10} | {blue:4} | {purple:6} | {forest:6.2} | {cost:9.2} |"
            )
        };
        for Line { shape, order, steps } in &self.lines {
            row(
                shape,
                order,
                steps.iter().map(Step::most_blue).fold(0, usize::max),
                steps.iter().map(Step::most_purple).fold(0, usize::max),
                largest(steps.iter().filter_map(Step::forest_constant)),
                largest(steps.iter().filter_map(Step::amortized_constant)),
            )?;
        }
        row("allowed", "", MOST_BLUE, MOST_PURPLE, CONSTANT, CONSTANT)?;

        let constant = largest(self.steps().filter_map(Step::amortized_constant));
        writeln!(f, "\nNo lemma is violated in {} lookups.", self.steps().count())?;
        write!(f, "Largest amortized constant seen in place of the paper's 24: {constant:.2}")
    }
}
