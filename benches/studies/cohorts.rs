//! Simulated cohorts with repeated measures, batches and other covariates. The library's tests use them too.

use coca::{AgreementTest, Coca, Covariates, Matrix, Views};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Poisson, StandardNormal};

/// The mean of a sparse count, so that nine in ten are zero.
const SPARSE_MEAN: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Groups {
    /// Three times as many subjects, with one sample each.
    None,
    /// Three visits a subject.
    Equal,
    /// Two, three or four.
    Unequal,
}

/// What a covariate or a factor has one value for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Per {
    Subject,
    Visit,
}

/// What the covariates do to every view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    None,
    /// They shift each feature, by as much as the noise.
    Shift,
    /// They shift it, and scale the noise: by 2 from one batch to the other, and by 1.35 for each unit of the number.
    ShiftAndSpread,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Noise {
    Gaussian,
    /// Log-normal.
    Skewed,
    /// Poisson counts that are mostly zero.
    Sparse,
}

/// A design, and how its data arises.
#[derive(Clone, Copy, Debug)]
pub struct Cohort {
    pub subjects: usize,
    pub groups: Groups,
    /// There are two, if any: a number, and one of two batches.
    pub covariates: Option<Per>,
    pub effect: Effect,
    pub noise: Noise,
    /// Whether a tenth of the values are missing.
    pub has_gaps: bool,
    pub views: usize,
    /// In each view.
    pub features: usize,
    /// The number of factors that the views share.
    pub shared: usize,
    pub shared_per: Per,
    /// The standard deviation of their weights. That of the noise is 1.
    pub strength: f64,
    /// The number of factors of that strength that each view has to itself.
    pub private: usize,
}

impl Noise {
    /// A draw with a variance of 1.
    fn draw(self, rng: &mut Xoshiro256PlusPlus) -> f64 {
        let e = std::f64::consts::E;
        match self {
            Self::Gaussian => normal(rng),
            Self::Skewed => normal(rng).exp() / (e * e - e).sqrt(),
            Self::Sparse => Poisson::new(SPARSE_MEAN).unwrap().sample(rng) / SPARSE_MEAN.sqrt(),
        }
    }
}

impl Cohort {
    /// Two independent views of 45 samples.
    pub const UNRELATED: Self = Self {
        subjects: 15,
        groups: Groups::Equal,
        covariates: None,
        effect: Effect::None,
        noise: Noise::Gaussian,
        has_gaps: false,
        views: 2,
        features: 24,
        shared: 0,
        shared_per: Per::Subject,
        strength: 1.0,
        private: 0,
    };

    /// The test that suits the design.
    pub fn test(&self, permutations: usize, seed: u64) -> AgreementTest<'static> {
        let test = AgreementTest::new(Coca::new().allow_missing(true))
            .permutations(permutations)
            .seed(seed);
        match self.groups {
            Groups::None => test,
            _ => test.groups(self.subject_of_rows()),
        }
    }

    /// The views, with their covariates. Four fifths of the noise's variance is the subject's.
    pub fn sample(&self, seed: u64) -> Views<'static, f64> {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(!seed);
        let level = self.covariates.unwrap_or(Per::Subject);
        let number = self.column(level, || normal(rng));
        let batch = self.column(level, || f64::from(rng.random_bool(0.5)));
        let shared: Vec<Vec<f64>> = (0..self.shared)
            .map(|_| self.column(self.shared_per, || normal(rng)))
            .collect();

        let shift = f64::from(self.effect != Effect::None);
        let spread = |(number, batch): (&f64, &f64)| match self.effect {
            Effect::ShiftAndSpread => (1.0 + batch) * (0.3 * number).exp(),
            _ => 1.0,
        };
        let spreads: Vec<f64> = number.iter().zip(&batch).map(spread).collect();
        let view = |_| {
            let private: Vec<Vec<f64>> = (0..self.private)
                .map(|_| self.column(self.shared_per, || normal(rng)))
                .collect();
            let factors = shared.iter().chain(&private);
            let mut terms: Vec<(f64, &[f64])> = vec![(shift, &number), (shift, &batch)];
            terms.extend(factors.map(|factor| (self.strength, factor.as_slice())));
            let features: Vec<Vec<f64>> = (0..self.features)
                .map(|_| self.feature(&terms, &spreads, rng))
                .collect();
            Matrix::from_fn(number.len(), self.features, |i, j| features[j][i])
        };
        let views = Views::new((0..self.views).map(view)).unwrap();
        if self.covariates.is_none() {
            return views;
        }
        let covariates = Covariates::new()
            .numeric("number", &number)
            .categorical("batch", &batch);
        views.adjusted_for(covariates).unwrap()
    }

    /// Noise with these `spreads`, plus each of the `terms` times a normal weight of its size.
    fn feature(
        &self,
        terms: &[(f64, &[f64])],
        spreads: &[f64],
        rng: &mut Xoshiro256PlusPlus,
    ) -> Vec<f64> {
        let lasting = self.column(Per::Subject, || self.noise.draw(rng));
        let weights: Vec<f64> = terms.iter().map(|(size, _)| size * normal(rng)).collect();
        let value = |row: usize| {
            if self.has_gaps && rng.random_bool(0.1) {
                return f64::NAN;
            }
            let noise = match self.groups {
                Groups::None => lasting[row],
                _ => 0.8f64.sqrt() * lasting[row] + 0.2f64.sqrt() * self.noise.draw(rng),
            };
            let effects = weights.iter().zip(terms).map(|(w, (_, z))| w * z[row]);
            spreads[row] * noise + effects.sum::<f64>()
        };
        (0..spreads.len()).map(value).collect()
    }

    /// A value for each row, from one `draw` for each subject or visit.
    fn column(&self, per: Per, mut draw: impl FnMut() -> f64) -> Vec<f64> {
        let subjects = self.subject_of_rows();
        let draws: Vec<f64> = subjects.iter().map(|_| draw()).collect();
        match per {
            Per::Subject => subjects.iter().map(|&subject| draws[subject]).collect(),
            Per::Visit => draws,
        }
    }

    fn subject_of_rows(&self) -> Vec<usize> {
        let visits = |subject: usize| match self.groups {
            Groups::Unequal => vec![subject; 2 + subject % 3],
            _ => vec![subject; 3],
        };
        match self.groups {
            Groups::None => (0..3 * self.subjects).collect(),
            _ => (0..self.subjects).flat_map(visits).collect(),
        }
    }
}

fn normal(rng: &mut Xoshiro256PlusPlus) -> f64 {
    StandardNormal.sample(rng)
}

/// Each way in which the samples can have groups and covariates.
pub const LAYOUTS: [(Groups, Per); 5] = [
    (Groups::None, Per::Subject),
    (Groups::Equal, Per::Subject),
    (Groups::Equal, Per::Visit),
    (Groups::Unequal, Per::Subject),
    (Groups::Unequal, Per::Visit),
];

/// The twelve mixes of noise, gaps and number of views, for one `design`. The last changes fastest.
pub fn kinds_of_data(design: Cohort) -> Vec<Cohort> {
    let mut kinds = Vec::new();
    for noise in [Noise::Gaussian, Noise::Skewed, Noise::Sparse] {
        for has_gaps in [false, true] {
            kinds.extend([2, 3].map(|views| Cohort {
                noise,
                has_gaps,
                views,
                ..design
            }));
        }
    }
    kinds
}
