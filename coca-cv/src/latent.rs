//! The paper's latent factor model.

use coca_traits::internal::{require, vector};
use coca_traits::{Error, Matrix, Parameter, Result, Scalar};
use rand_distr::{Distribution, StandardNormal};

use crate::random::stream;

/// Samples x = βz + Σ fₖzₖ + ε, where the z are standard normal and ε is independent noise.
///
/// β is the component to be found. In the presets the other factors are decoys: W₁ and W₂ have
/// nearly as much variance but lie in one view, and B is nearly as correlated but has little variance.
///
/// ```
/// use coca_cv::LatentModel;
///
/// let truth = LatentModel::illustrative();
/// let tables = truth.sample::<f64>(200, 1);
/// assert_eq!((tables.len(), tables[0].rows(), tables[0].columns()), (2, 200, 4));
/// assert_eq!(truth.estimation_error(truth.beta())?, 0.0);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct LatentModel {
    features: Vec<usize>,
    /// β, and then the other factors.
    factors: Vec<Vec<f64>>,
    noise: Vec<f64>,
}

impl LatentModel {
    /// Takes the number of features in each view; then β, the other factors and the variances of
    /// the noise, each over all features.
    ///
    /// # Errors
    /// If the lengths do not fit, a number is not finite, a variance is negative or β is zero.
    pub fn new(
        features: &[usize],
        beta: Vec<f64>,
        others: Vec<Vec<f64>>,
        noise: Vec<f64>,
    ) -> Result<Self> {
        require(
            vector::max_abs(&beta) > 0.0,
            Parameter::LatentModel.called("beta"),
            "not all zero",
            0,
        )?;
        require(
            noise.iter().all(|&variance| variance >= 0.0),
            Parameter::LatentModel.called("the noise variances"),
            "at least 0",
            "not",
        )?;
        let factors: Vec<_> = std::iter::once(beta).chain(others).collect();
        for values in factors.iter().chain([&noise]) {
            Error::check_count(
                "entries of a factor or of the noise",
                features.iter().fold(0, |sum, &p| p.saturating_add(sum)),
                values.len(),
            )?;
            require(
                vector::is_finite(values),
                Parameter::LatentModel,
                "finite",
                "not",
            )?;
        }
        Ok(Self {
            features: features.to_vec(),
            factors,
            noise,
        })
    }

    /// The paper's illustrative study: four features in each of two views. It draws 200 samples.
    pub fn illustrative() -> Self {
        Self::preset(4, 2)
    }

    /// Panel A of the paper's sparse study: 30 features a view, 2 non-zeros in β. It draws 200 samples.
    pub fn panel_a() -> Self {
        Self::preset(30, 2)
    }

    /// Panel B of the paper's sparse study: 30 features a view, 6 non-zeros in β. It draws 50 samples.
    pub fn panel_b() -> Self {
        Self::preset(30, 6)
    }

    /// The presets' layout at another size: two views of `features` features, and s = `nonzeros`.
    ///
    /// In each view the first s/2 features carry β, with ‖β‖ = √2. The next s carry W, of length
    /// ‖β‖ − 0.1. The next s/2 carry B, of length ‖β‖ − 1 over both views, and have noise of variance
    /// 0.09. All other noise has variance 1.
    ///
    /// # Errors
    /// Unless `nonzeros` is even, positive and at most half of `features`, which is at most 10⁷.
    pub fn sparse(features: usize, nonzeros: usize) -> Result<Self> {
        require(
            features <= 10_000_000,
            Parameter::Features,
            "at most 10000000",
            features,
        )?;
        let fits = nonzeros > 0 && nonzeros.is_multiple_of(2) && nonzeros <= features / 2;
        require(
            fits,
            Parameter::LatentModel.called("the number of non-zeros"),
            "even, positive and at most half a view's features",
            nonzeros,
        )?;
        Ok(Self::preset(features, nonzeros))
    }

    fn preset(p: usize, s: usize) -> Self {
        let factor = |length: f64, entry: &dyn Fn(usize, usize) -> f64| {
            let mut factor: Vec<f64> = (0..2 * p).map(|j| entry(j / p, j % p)).collect();
            vector::normalize(&mut factor);
            vector::scale(&mut factor, length);
            factor
        };
        let (norm, own, faint) = (2f64.sqrt(), s / 2..3 * s / 2, 3 * s / 2..2 * s);
        let decoy = |only| {
            let sign = |j: usize| {
                if (j - own.start).is_multiple_of(2) {
                    1.0
                } else {
                    -1.0
                }
            };
            factor(norm - 0.1, &|view, j| {
                if view == only && own.contains(&j) {
                    sign(j)
                } else {
                    0.0
                }
            })
        };
        let beta = factor(norm, &|_, j| f64::from(j < s / 2));
        let factors = vec![
            beta,
            decoy(0),
            decoy(1),
            factor(norm - 1.0, &|_, j| f64::from(faint.contains(&j))),
        ];
        let noise = (0..2 * p)
            .map(|j| if faint.contains(&(j % p)) { 0.09 } else { 1.0 })
            .collect();
        Self {
            features: vec![p, p],
            factors,
            noise,
        }
    }

    /// β, over all features.
    pub fn beta(&self) -> &[f64] {
        &self.factors[0]
    }

    /// The population covariance, ββᵀ + Σ fₖfₖᵀ + diag(noise).
    pub fn covariance(&self) -> Matrix<f64> {
        Matrix::from_fn(self.noise.len(), self.noise.len(), |i, j| {
            self.factors
                .iter()
                .map(|factor| factor[i] * factor[j])
                .sum::<f64>()
                + if i == j { self.noise[i] } else { 0.0 }
        })
    }

    /// One table for each view.
    pub fn sample<T: Scalar>(&self, samples: usize, seed: u64) -> Vec<Matrix<T>> {
        let (latent, mut rng, mut first) = (self.latent(samples, seed), stream(seed, 1), 0);
        let table = |&features: &usize| {
            let table = Matrix::from_fn(samples, features, |i, j| {
                let signal: f64 = self
                    .factors
                    .iter()
                    .enumerate()
                    .map(|(k, factor)| factor[first + j] * latent[(i, k)])
                    .sum();
                T::of(
                    signal
                        + self.noise[first + j].sqrt()
                            * Distribution::<f64>::sample(&StandardNormal, &mut rng),
                )
            });
            first += features;
            table
        };
        self.features.iter().map(table).collect()
    }

    /// The z behind [`sample`](Self::sample) with the same arguments: a column for each factor, β's first.
    pub fn latent(&self, samples: usize, seed: u64) -> Matrix<f64> {
        let mut rng = stream(seed, 0);
        Matrix::from_fn(samples, self.factors.len(), |_, _| {
            StandardNormal.sample(&mut rng)
        })
    }

    /// min ‖±v − β‖², with both of unit length.
    ///
    /// # Errors
    /// Unless `v` is finite and has an entry for each feature.
    pub fn estimation_error<T: Scalar>(&self, v: &[T]) -> Result<f64> {
        let (v, beta) = (self.unit(v)?, self.unit(self.beta())?);
        let error = |sign: f64| {
            v.iter()
                .zip(&beta)
                .map(|(v, beta)| (sign * v - beta).powi(2))
                .sum::<f64>()
        };
        Ok(error(1.0).min(error(-1.0)))
    }

    /// (‖X − Xvvᵀ‖² − ‖X − Xββᵀ‖²)/n on the `test` tables, with both of unit length.
    ///
    /// # Errors
    /// Unless `v` is finite, and it and `test` have the model's features.
    pub fn excess_reconstruction_error<T: Scalar>(
        &self,
        v: &[T],
        test: &[Matrix<T>],
    ) -> Result<f64> {
        let columns = || {
            test.iter()
                .flat_map(|table| (0..table.columns()).map(|j| table.column(j)))
        };
        Error::check_count(
            "features of the test tables",
            self.noise.len(),
            columns().count(),
        )?;
        let samples = test[0].rows();
        Error::check_samples(1, samples)?;
        test.iter().try_for_each(|table| {
            Error::check_count("rows of a test table", samples, table.rows())
        })?;
        let explained = |v: Vec<f64>| {
            let mut scores = vec![T::zero(); samples];
            vector::add_combination(&mut scores, v.into_iter().map(T::of).zip(columns()));
            vector::norm_squared(&scores).as_f64() / samples as f64
        };
        Ok(explained(self.unit(self.beta())?) - explained(self.unit(v)?))
    }

    fn unit<T: Scalar>(&self, v: &[T]) -> Result<Vec<f64>> {
        Error::check_count("loadings", self.noise.len(), v.len())?;
        require(vector::is_finite(v), Parameter::Loadings, "finite", "not")?;
        let mut v: Vec<f64> = v.iter().map(|v| v.as_f64()).collect();
        vector::normalize(&mut v);
        Ok(v)
    }
}
