//! The bounds of a sequence, for one lookup.

use std::fmt::{self, Display};

use anyhow::Result;
use greedy_map::analysis::{BEST_TREE_MAX_KEYS, Error, Sequence, StaticTree};
use serde::Serialize;

use crate::race::display::{Progress, table};

#[derive(Serialize)]
pub struct Locality {
    greedy_touched: f64,
    alternation_bound: f64,
    dynamic_finger: f64,
    weighted_dynamic_finger: f64,
    working_set: f64,
    entropy: f64,
    lazy_finger_balanced: f64,
    lazy_finger_fitted: f64,
    fitted_tree: Fit,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Fit {
    Best,
    BalancedByFrequency,
}

pub fn measure(sequence: &Sequence, progress: &Progress) -> Result<Locality> {
    progress.stage("measuring locality", 8);
    let each = |total: f64| {
        progress.advance(1);
        total / sequence.len() as f64
    };
    let (tree, fitted_tree) = match sequence.best_lazy_finger_tree() {
        Ok((tree, _)) => (tree, Fit::Best),
        Err(Error::TooManyKeys { .. }) => {
            (StaticTree::balanced_by_frequency(sequence), Fit::BalancedByFrequency)
        }
        Err(error) => return Err(error.into()),
    };
    let unused = 1.0 / sequence.keys() as f64;
    let weights: Vec<f64> =
        sequence.frequencies().into_iter().map(|count| unused.max(count as f64)).collect();
    Ok(Locality {
        greedy_touched: each(sequence.greedy_touches() as f64),
        alternation_bound: each(sequence.alternation_bound()),
        dynamic_finger: each(sequence.dynamic_finger()),
        weighted_dynamic_finger: each(sequence.weighted_dynamic_finger(&weights)?),
        working_set: each(sequence.working_set()),
        entropy: each(sequence.entropy()),
        lazy_finger_balanced: each(
            sequence.lazy_finger(&StaticTree::balanced(sequence.keys()))? as f64
        ),
        lazy_finger_fitted: each(sequence.lazy_finger(&tree)? as f64),
        fitted_tree,
    })
}

impl Display for Locality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fitted = match self.fitted_tree {
            Fit::Best => ("lazy finger, best tree", "some fixed tree keeps successive keys close"),
            Fit::BalancedByFrequency => {
                ("lazy finger, tree balanced by frequency", "frequent keys follow each other")
            }
        };
        let lines = [
            (("nodes Greedy touched", "any of the upper bounds is low"), self.greedy_touched),
            (
                ("Wilber's alternation lower bound", "(no search tree can touch fewer)"),
                self.alternation_bound,
            ),
            (("dynamic finger", "each key is near the one before"), self.dynamic_finger),
            (
                ("weighted dynamic finger, by frequency", "only rare keys lie between the two"),
                self.weighted_dynamic_finger,
            ),
            (("working set", "keys come back soon"), self.working_set),
            (("static entropy", "a few keys get most lookups"), self.entropy),
            (
                ("lazy finger, balanced tree", "successive keys share a small subtree"),
                self.lazy_finger_balanced,
            ),
            (fitted, self.lazy_finger_fitted),
        ];
        let header = ["locality", "low when", "a lookup"].map(String::from).to_vec();
        let rows = lines
            .map(|((name, meaning), cost)| vec![name.into(), meaning.into(), format!("{cost:.2}")]);
        write!(f, "{}", table(header, 2, rows))?;
        if self.fitted_tree != Fit::Best {
            write!(
                f,
                "\nThe best lazy finger tree is found only up to {BEST_TREE_MAX_KEYS} keys, so one balanced by frequency stands in."
            )?;
        }
        Ok(())
    }
}
