//! How much a component would change in another cohort.

use std::sync::Arc;

use coca_traits::internal::{
    Callback, Monitor, Prepared, fit_bytes, map_range, memory, not_empty, require, vector,
};
use coca_traits::{Estimator, Model, Parameter, Result, Scalar, Setting, Views, Warning};
use rand::RngExt;

use crate::builders::{debug_by, run_setters};
use crate::limits;
use crate::random::stream;
use crate::refits::{self, Ending};
use crate::splits::units;

/// Noise takes its share of a unit direction's length, and once more in a resample. Below this mean cosine the intervals
/// miss the true loadings far more often than they should; `docs/trust.md` has the figures.
const STABLE_COSINE: f64 = 0.95;

/// Refits an estimator to resamples of the samples, drawn with replacement.
///
/// Each resample's components are matched to those of the full fit in order and sign, the most
/// alike first, by the cosine of their loadings. The setting is not tuned again.
///
/// ```
/// use coca_cv::Bootstrap;
/// # use coca_sparse::Pmd;
/// # let views = coca_traits::Views::new(coca_cv::LatentModel::illustrative().sample::<f64>(100, 1))?;
///
/// let stability = Bootstrap::new(Pmd::cca().l1_share(0.6)).resamples(20).run(&views)?;
/// assert!(stability.features(0, 0)[0].frequency > 0.5);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Bootstrap<'a, T = f64> {
    estimator: Arc<dyn Estimator<T> + 'a>,
    setting: Setting,
    resamples: usize,
    level: f64,
    groups: Option<Vec<usize>>,
    seed: u64,
    progress: Callback<'a>,
}

debug_by!(Bootstrap<'_; T>: setting, resamples, level, seed);

/// How one feature's loading varies over the resamples.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FeatureStability {
    /// The share of resamples that select it.
    pub frequency: f64,
    /// The lower end of the percentile interval of its entry in the unit direction.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
}

/// The result of a [`Bootstrap`]. Methods panic if there is no such component or view, as indexing does.
#[derive(Clone, Debug, PartialEq)]
pub struct Stability<T> {
    model: Model<T>,
    /// For each component, over all features.
    features: Vec<Vec<FeatureStability>>,
    cosines: Vec<Vec<f64>>,
    unconverged: usize,
    warnings: Vec<Warning>,
}

impl<T: Scalar> Stability<T> {
    /// The fit to all samples.
    pub fn model(&self) -> &Model<T> {
        &self.model
    }

    /// One entry for each feature of a view.
    pub fn features(&self, component: usize, view: usize) -> &[FeatureStability] {
        let widths = self.model.features();
        &self.features[component][widths[..view].iter().sum()..][..widths[view]]
    }

    /// For each resample, the cosine between the component and its match. It is 0, and no feature
    /// counts as selected, where the resample has no component left to match.
    pub fn cosines(&self, component: usize) -> &[f64] {
        &self.cosines[component]
    }

    /// The number of resamples whose fit did not converge.
    pub fn unconverged(&self) -> usize {
        self.unconverged
    }

    /// How many resamples could not be fitted and why, and how many select nothing; their loadings count as zeros.
    /// Also the components whose intervals cannot be trusted.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl<'a, T: Scalar> Bootstrap<'a, T> {
    /// 200 resamples at the estimator's own setting, and 95% intervals.
    pub fn new(estimator: impl Estimator<T> + 'a) -> Self {
        Self {
            setting: estimator.method().setting(),
            estimator: Arc::new(estimator),
            resamples: 200,
            level: 0.95,
            groups: None,
            seed: 0,
            progress: Callback::default(),
        }
    }

    /// Fits at this setting, such as the one that cross-validation chose.
    pub fn setting(mut self, setting: Setting) -> Self {
        self.setting = setting;
        self
    }

    /// Sets the number of resamples. Each keeps its loadings until the end.
    pub fn resamples(mut self, resamples: usize) -> Self {
        self.resamples = resamples;
        self
    }

    /// Sets the share of resamples that an interval covers.
    pub fn level(mut self, level: f64) -> Self {
        self.level = level;
        self
    }

    /// Draws whole groups of samples with the same label, such as one patient's, in place of single samples.
    pub fn groups(mut self, labels: impl AsRef<[usize]>) -> Self {
        self.groups = Some(labels.as_ref().to_vec());
        self
    }

    run_setters!("resamples");

    /// Fits to all samples, and to each resample.
    ///
    /// # Errors
    /// Those of the estimator's `fit` on all samples, for a number of resamples or a level out of range, and
    /// [`Error::OutOfMemory`](coca_traits::Error::OutOfMemory) before any fit if the loadings of all resamples cannot be kept.
    pub fn run(&self, views: &Views<'_, T>) -> Result<Stability<T>> {
        limits::check_resamples(self.resamples)?;
        require(
            self.level > 0.0 && self.level < 1.0,
            Parameter::Level,
            "between 0 and 1",
            self.level,
        )?;
        let components = self
            .estimator
            .method()
            .options()
            .components
            .min(views.samples());
        limits::check_loadings::<T>(self.resamples, components, views.features().iter().sum())?;
        let units = units(self.groups.as_deref(), views.samples())?;
        require(
            self.groups.is_none() || units.len() > 1,
            Parameter::Groups,
            "at least 2 in number",
            units.len(),
        )?;
        let model = not_empty(Prepared::new(self.estimator.method(), views)?.at(&self.setting)?)?;
        let full = directions(&model);
        let monitor = Monitor::new(&self.progress, self.resamples);
        let refits = memory::try_map_within(fit_bytes(views), 0..self.resamples, |index| {
            monitor.check()?;
            let (own, ending) = self.refit(views, &units, index)?;
            monitor.tick()?;
            Ok((matched(&full, own), ending))
        })?;
        let (draws, endings): (Vec<_>, Vec<_>) = refits.into_iter().unzip();
        let of_component = |k: usize| {
            draws
                .iter()
                .map(|draw| draw[k].as_slice())
                .collect::<Vec<_>>()
        };
        let cosines_of = |k: usize| {
            of_component(k)
                .iter()
                .map(|v| T::dot(v, &full[k]).as_f64())
                .collect()
        };
        let cosines: Vec<Vec<f64>> = (0..full.len()).map(cosines_of).collect();
        let mut warnings = refits::warnings(&endings);
        for (component, cosine) in cosines
            .iter()
            .map(|cosines| vector::mean(cosines))
            .enumerate()
        {
            if cosine < STABLE_COSINE {
                warnings.push(Warning::Unstable { component, cosine });
            }
        }
        let features = (0..full.len())
            .map(|k| self.summarize(&of_component(k)))
            .collect();
        Ok(Stability {
            model,
            features,
            cosines,
            unconverged: Ending::Unconverged.count_in(&endings),
            warnings,
        })
    }

    /// The directions of one resample.
    fn refit(
        &self,
        views: &Views<'_, T>,
        units: &[Vec<usize>],
        index: usize,
    ) -> Result<(Vec<Vec<T>>, Ending)> {
        let mut rng = stream(self.seed, index);
        let rows: Vec<usize> = (0..units.len())
            .flat_map(|_| &units[rng.random_range(0..units.len())])
            .copied()
            .collect();
        let method = self.estimator.method();
        // Groups of unequal size give resamples of unequal size.
        let setting = method.rescaled(&self.setting, rows.len() as f64 / views.samples() as f64);
        let fitted = Prepared::new(method, &views.select(&rows)?)
            .and_then(|prepared| prepared.at(&prepared.nearest_feasible(setting)));
        match fitted {
            Ok(model) => Ok((directions(&model), Ending::of(&model))),
            Err(error) if refits::is_the_samples_fault(&error) => {
                Ok((Vec::new(), Ending::Failed(error)))
            }
            Err(error) => Err(error),
        }
    }

    fn summarize(&self, draws: &[&[T]]) -> Vec<FeatureStability> {
        let feature = |j: usize| {
            let mut values: Vec<f64> = draws.iter().map(|v| v[j].as_f64()).collect();
            values.sort_unstable_by(f64::total_cmp);
            let [lower, upper] = [1.0 - self.level, 1.0 + self.level].map(|twice| {
                let place = twice / 2.0 * (values.len() - 1) as f64;
                let (below, above) = (
                    values[place.floor() as usize],
                    values[place.ceil() as usize],
                );
                below + place.fract() * (above - below)
            });
            FeatureStability {
                frequency: values.iter().filter(|&&v| v != 0.0).count() as f64
                    / values.len() as f64,
                lower,
                upper,
            }
        };
        map_range(draws[0].len(), 1024, |features| {
            features.map(feature).collect::<Vec<_>>()
        })
        .concat()
    }
}

fn directions<T: Scalar>(model: &Model<T>) -> Vec<Vec<T>> {
    model
        .components()
        .iter()
        .map(|component| component.direction())
        .collect()
}

/// For each of the `full` directions, its match among `own` with the same sign, or zeros.
fn matched<T: Scalar>(full: &[Vec<T>], mut own: Vec<Vec<T>>) -> Vec<Vec<T>> {
    let cosines: Vec<T> = own
        .iter()
        .flat_map(|own| full.iter().map(|full| T::dot(own, full)))
        .collect();
    let mut matches = vec![Vec::new(); full.len()];
    for pair in vector::descending(
        &cosines
            .iter()
            .map(|cosine| cosine.abs())
            .collect::<Vec<_>>(),
    ) {
        let (from, to) = (pair / full.len(), pair % full.len());
        if matches[to].is_empty() {
            matches[to] = std::mem::take(&mut own[from]);
            vector::scale(&mut matches[to], cosines[pair].signum());
        }
    }
    matches
        .iter_mut()
        .for_each(|v| v.resize(full[0].len(), T::zero()));
    matches
}
