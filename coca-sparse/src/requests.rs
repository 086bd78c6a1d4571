//! A list of settings, sorted into dense fits and paths of sparse ones.

use coca_traits::internal::{Design, Solution};
use coca_traits::{Result, Scalar, Setting};

use crate::goal::Goal;

/// A sparse fit that was asked for.
pub struct Request<'r> {
    pub setting: &'r Setting,
    pub goal: Goal,
}

/// The fits that some settings ask for.
pub struct Requests<'r> {
    pub dense: Vec<Setting>,
    /// By ρ, and then from the densest up.
    sparse: Vec<Request<'r>>,
    /// The place in the caller's list of each dense fit, and then of each sparse one.
    places: Vec<usize>,
}

impl<'r> Requests<'r> {
    pub fn new<T: Scalar>(
        settings: &'r [Setting],
        design: &Design<'_, T>,
        lambda_max: f64,
    ) -> Result<Self> {
        let mut requests = Self {
            dense: Vec::new(),
            sparse: Vec::new(),
            places: Vec::new(),
        };
        let mut sparse = Vec::new();
        for (place, setting) in settings.iter().enumerate() {
            if let Some(goal) = Goal::new(setting, design, lambda_max)? {
                sparse.push((place, Request { setting, goal }));
            } else {
                requests.dense.push(setting.clone());
                requests.places.push(place);
            }
        }
        sparse.sort_by(|(_, a), (_, b)| {
            a.setting
                .rho
                .total_cmp(&b.setting.rho)
                .then(a.goal.rank().total_cmp(&b.goal.rank()))
        });
        for (place, request) in sparse {
            requests.sparse.push(request);
            requests.places.push(place);
        }
        Ok(requests)
    }

    /// The sparse fits of each ρ.
    pub fn paths(&self) -> impl Iterator<Item = &[Request<'r>]> + Clone {
        self.sparse.chunk_by(|a, b| a.setting.rho == b.setting.rho)
    }

    /// The solutions of the dense fits and of the paths, in the order of the settings.
    pub fn in_order<T>(
        &self,
        dense: Vec<Solution<T>>,
        paths: Vec<Vec<Solution<T>>>,
    ) -> Vec<Solution<T>> {
        let mut all: Vec<_> = self
            .places
            .iter()
            .zip(dense.into_iter().chain(paths.into_iter().flatten()))
            .collect();
        all.sort_by_key(|&(place, _)| place);
        all.into_iter().map(|(_, solution)| solution).collect()
    }
}
