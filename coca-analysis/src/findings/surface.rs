//! What cross-validation tried.

use coca::{Candidate, Scalar, Setting, Sparsity, Tuning};
use serde::{Deserialize, Serialize};

/// The criterion over a grid. It is a [`Tuning`] without the model, which calibration goes on to change.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Surface {
    pub criterion: String,
    pub higher_is_better: bool,
    pub rhos: Vec<f64>,
    pub sparsities: Vec<Sparsity>,
    /// All levels of sparsity at the first ρ, then all at the next, and so on.
    pub tried: Vec<Tried>,
    /// The places in `tried` of the choices of the two rules, and of the one that was fitted.
    pub best: usize,
    pub one_standard_error: usize,
    pub chosen: usize,
}

impl Surface {
    pub(crate) fn of<T: Scalar>(tuning: &Tuning<T>) -> Self {
        Self {
            criterion: tuning.criterion().into(),
            higher_is_better: tuning.higher_is_better(),
            rhos: tuning.rhos().to_vec(),
            sparsities: tuning.sparsities().to_vec(),
            tried: tuning.candidates().iter().map(Tried::of).collect(),
            best: place(tuning.candidates(), tuning.best()),
            one_standard_error: place(tuning.candidates(), tuning.one_standard_error()),
            chosen: place(tuning.candidates(), tuning.chosen()),
        }
    }

    /// The number of fits, over all settings and splits, that did not converge.
    pub fn unconverged(&self) -> usize {
        self.tried.iter().map(|tried| tried.unconverged).sum()
    }
}

/// The index of `one`, which is a reference into `all`.
fn place(all: &[Candidate], one: &Candidate) -> usize {
    let earlier = all.iter().take_while(|&own| !std::ptr::eq(own, one));
    earlier.count()
}

/// How one setting fared. The fields are those of a [`Candidate`] and its spread.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Tried {
    pub setting: Setting,
    pub values: Vec<f64>,
    pub mean: f64,
    pub deviation: f64,
    pub standard_error: f64,
    pub features: f64,
    pub unconverged: usize,
}

impl Tried {
    pub(crate) fn of(candidate: &Candidate) -> Self {
        Self {
            setting: candidate.setting.clone(),
            values: candidate.values.clone(),
            mean: candidate.spread.mean,
            deviation: candidate.spread.deviation,
            standard_error: candidate.spread.standard_error,
            features: candidate.features,
            unconverged: candidate.unconverged,
        }
    }
}

/// An entry of the short list: the best setting with so many features.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ShortFit {
    /// The features of each component, over all views.
    pub keep: usize,
    /// How it fared on the search's own splits.
    pub tried: Tried,
    /// Its mean over the chosen setting's, or the inverse for an error. There is none if that would divide by 0 or less.
    pub retained: Option<f64>,
    /// The command that fits it, if the front end adds one.
    pub command: Option<String>,
}
