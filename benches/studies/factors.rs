//! Two views with shared and private factors.

use coca::{LatentModel, Matrix};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, StandardNormal};

/// Every factor has normal weights on all features, and there is unit noise.
#[derive(Clone, Copy)]
pub struct Factors {
    pub features: usize,
    pub shared: usize,
    /// The standard deviation of the shared factors' weights.
    pub strength: f64,
    /// That of the weights of the three private factors of each view.
    pub private: f64,
}

impl Factors {
    /// The model, with weights drawn by `seed`.
    pub fn model(self, seed: u64) -> LatentModel {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut factor = |size: f64, views: &[usize]| -> Vec<f64> {
            let weight = |j: usize| {
                let normal: f64 = StandardNormal.sample(&mut rng);
                if views.contains(&(j / self.features)) {
                    size * normal
                } else {
                    0.0
                }
            };
            (0..2 * self.features).map(weight).collect()
        };
        let mut factors: Vec<Vec<f64>> = (0..self.shared)
            .map(|_| factor(self.strength, &[0, 1]))
            .collect();
        factors.extend((0..6).map(|k| factor(self.private, &[k % 2])));
        let beta = factors.remove(0);
        LatentModel::new(
            &[self.features; 2],
            beta,
            factors,
            vec![1.0; 2 * self.features],
        )
        .unwrap()
    }

    /// Independent samples.
    pub fn sample(self, samples: usize, seed: u64) -> Vec<Matrix<f64>> {
        self.model(seed).sample(samples, seed)
    }
}

/// `visits` samples of each subject in turn. Four fifths of their variance is the subject's.
pub fn repeated(
    model: &LatentModel,
    subjects: usize,
    visits: usize,
    seed: u64,
) -> Vec<Matrix<f64>> {
    let lasting = model.sample::<f64>(subjects, seed);
    let passing = model.sample::<f64>(subjects * visits, !seed);
    let mix = |(a, b): (&Matrix<f64>, &Matrix<f64>)| {
        Matrix::from_fn(b.rows(), b.columns(), |i, j| {
            0.8f64.sqrt() * a[(i / visits, j)] + 0.2f64.sqrt() * b[(i, j)]
        })
    };
    lasting.iter().zip(&passing).map(mix).collect()
}
