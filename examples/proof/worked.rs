//! A run that is short enough to follow by hand, and that ends with every colour in sight.

use std::fmt::{self, Display};

use anyhow::{Context, Result};

use crate::cases::{Lookup, greedy};
use crate::lemmas::{CONSTANT, Step, check, replay};
use crate::reference::Reference;

const KEYS: usize = 16;
const SEARCHES: [usize; 10] = [15, 8, 7, 3, 9, 0, 4, 5, 6, 11];

pub struct Worked {
    pub tree: Reference,
    pub lookups: Vec<Lookup>,
    steps: Vec<Step>,
}

impl Worked {
    pub fn run() -> Result<Worked> {
        let (tree, lookups) = (Reference::balanced(KEYS), greedy(KEYS, SEARCHES));
        let (steps, _) = replay(&tree, &lookups);
        check(&steps).context("the worked run")?;
        Ok(Worked { tree, lookups, steps })
    }
}

impl Display for Worked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "The potential after each lookup, with a balanced reference tree on the keys 0 to {}.\n\
             The amortized cost is the length of the row plus the rise in the total.\n\n\
             | key | row              | red | green | blue | purple | virgin | total | distance | amortized | allowed |\n\
             |----:|------------------|----:|------:|-----:|-------:|-------:|------:|---------:|----------:|--------:|",
            KEYS - 1
        )?;
        for (Lookup { key, row }, step) in self.lookups.iter().zip(&self.steps) {
            let row = Vec::from_iter(row.iter().map(usize::to_string)).join(" ");
            let [red, green, blue, purple] = step.after.by_colour;
            let (virgin, total) = (step.after.virgin, step.after.total());
            let [distance, cost, allowed] =
                step.distance.map_or_else(Default::default, |distance| {
                    let allowed = CONSTANT * (distance + 1) as f64;
                    [distance.to_string(), step.amortized_cost().to_string(), allowed.to_string()]
                });
            write!(
                f,
                "\n| {key:3} | {row:16} | {red:3} | {green:5} | {blue:4} | {purple:6} | {virgin:6} \
                 | {total:5} | {distance:>8} | {cost:>9} | {allowed:>7} |"
            )?;
        }
        Ok(())
    }
}
