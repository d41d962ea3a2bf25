//! Three lemmas of the paper, held against each lookup of a run.

use std::fmt::{self, Display};

use anyhow::{Result, bail};

use crate::cases::Lookup;
use crate::potential::{Potential, State};
use crate::reference::Reference;

/// The constant of Lemmas 3.3 and 3.19.
pub const CONSTANT: f64 = 24.0;
/// Lemma 3.1 allows this many blue keys below a root.
pub const MOST_BLUE: usize = 4;
/// Lemma 3.1 allows this many purple keys below a root.
pub const MOST_PURPLE: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lemma {
    /// 3.1: each root has few blue and purple keys. The proof also relies on this
    /// between the phases, so it is checked there too.
    FewBlueAndPurple,
    /// 3.3: the change of forest adds at most 24 · distance to the potential.
    ForestGain,
    /// 3.19: the amortized cost is at most 24 · (distance + 1).
    AmortizedCost,
}

impl Lemma {
    pub const ALL: [Lemma; 3] = [Lemma::FewBlueAndPurple, Lemma::ForestGain, Lemma::AmortizedCost];

    pub fn holds(self, step: &Step) -> bool {
        let within = |constant: Option<f64>| constant.is_none_or(|constant| constant <= CONSTANT);
        match self {
            Lemma::FewBlueAndPurple => {
                step.most_blue() <= MOST_BLUE && step.most_purple() <= MOST_PURPLE
            }
            Lemma::ForestGain => within(step.forest_constant()),
            Lemma::AmortizedCost => within(step.amortized_constant()),
        }
    }
}

impl Display for Lemma {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Lemma::FewBlueAndPurple => "Lemma 3.1",
            Lemma::ForestGain => "Lemma 3.3",
            Lemma::AmortizedCost => "Lemma 3.19",
        })
    }
}

/// What one lookup did to the potential.
#[derive(Debug)]
pub struct Step {
    /// From the key before. The first lookup has none, and the paper gives it no forest to
    /// start from, so only Lemma 3.1 speaks of it.
    pub distance: Option<usize>,
    pub touched: usize,
    pub before: Potential,
    /// With the new forest and the old points.
    pub between: Potential,
    pub after: Potential,
}

impl Step {
    pub fn amortized_cost(&self) -> isize {
        self.touched as isize + self.after.total() - self.before.total()
    }

    pub fn most_blue(&self) -> usize {
        self.between.most_blue.max(self.after.most_blue)
    }

    pub fn most_purple(&self) -> usize {
        self.between.most_purple.max(self.after.most_purple)
    }

    /// The least constant with which Lemma 3.3 would hold here.
    pub fn forest_constant(&self) -> Option<f64> {
        Some((self.between.total() - self.before.total()) as f64 / self.distance? as f64)
    }

    /// The least constant with which Lemma 3.19 would hold here.
    pub fn amortized_constant(&self) -> Option<f64> {
        Some(self.amortized_cost() as f64 / (self.distance? + 1) as f64)
    }
}

/// Follows the potential through `lookups`. Returns each step, and the state after the last.
pub fn replay<'a>(tree: &'a Reference, lookups: &[Lookup]) -> (Vec<Step>, State<'a>) {
    let mut state = State::new(tree);
    let mut steps = Vec::new();
    let (mut finger, mut before) = (None, state.potential());
    for Lookup { key, row } in lookups {
        state.aim(*key);
        let between = state.potential();
        state.touch(row);
        let after = state.potential();
        let distance = finger.map(|finger| tree.distance(finger, *key));
        steps.push(Step { distance, touched: row.len(), before, between, after });
        (finger, before) = (Some(*key), after);
    }
    (steps, state)
}

/// Fails at the first step that violates a lemma.
pub fn check(steps: &[Step]) -> Result<()> {
    for (number, step) in (1..).zip(steps) {
        if let Some(lemma) = Lemma::ALL.into_iter().find(|lemma| !lemma.holds(step)) {
            bail!("lookup {number} violates {lemma}: {step:?}");
        }
    }
    Ok(())
}
