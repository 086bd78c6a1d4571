//! The subspace in which Davidson's method looks for v: the span of Q = blockdiag(Q₁, …, Q_M).

use coca_traits::internal::{Design, Linalg, Pivoted, map, vector};
use coca_traits::{MatRef, Matrix, Result, Scalar};

use super::slabs::Slabs;

/// A new direction must have this share of its square outside the span of the others. The residuals along a path nearly
/// depend on each other, and what is left out now returns in a later residual.
const INDEPENDENT: f64 = 0.1;

/// Rounds of orthogonalisation. Two are enough for any direction that is not rounding error alone.
const MOST_ROUNDS: usize = 3;

/// Two views are orthogonal if their products are below this share of their own. Chance alone gives 1/√n.
const ORTHOGONAL: f64 = 1e-5;

/// Orthonormal bases Qⱼ, and what passes have found of them. Columns are counted in the order in which they were added.
pub struct Subspace<'d, 'a, T> {
    pub design: &'d Design<'a, T>,
    /// Qⱼ.
    bases: Vec<Slabs<T>>,
    /// GᵢⱼQⱼ, by i and then by j.
    images: Vec<Vec<Slabs<T>>>,
    /// The columns of Q that each Qⱼ has.
    pub members: Vec<Vec<usize>>,
    /// QᵀGQ.
    pub gram: Matrix<T>,
}

impl<'d, 'a, T: Scalar> Subspace<'d, 'a, T> {
    /// The span of nothing.
    pub fn new(design: &'d Design<'a, T>) -> Self {
        let empty: Vec<_> = (0..design.views())
            .map(|view| Slabs::empty(design.span(view).len()))
            .collect();
        Self {
            design,
            images: empty
                .iter()
                .map(|own| vec![own.clone(); empty.len()])
                .collect(),
            bases: empty,
            members: vec![Vec::new(); design.views()],
            gram: Matrix::zeros(0, 0),
        }
    }

    pub fn linalg(&self) -> &Linalg<T> {
        self.design.linalg()
    }

    pub fn dimension(&self) -> usize {
        self.gram.rows()
    }

    /// Whether the views fall into groups that are orthogonal to each other, and are not spanned whole.
    pub fn has_isolated_views(&self) -> bool {
        let views = 0..self.members.len();
        let size = |i: usize, j: usize| {
            vector::norm(
                self.gram
                    .select_rows(&self.members[i])
                    .select_columns(&self.members[j])
                    .data(),
            )
            .as_f64()
        };
        let are_linked =
            |i: usize, j: usize| size(i, j) > ORTHOGONAL * (size(i, i) * size(j, j)).sqrt();
        let mut linked = vec![0];
        while let Some(next) = views
            .clone()
            .find(|j| !linked.contains(j) && linked.iter().any(|&i| are_linked(i, *j)))
        {
            linked.push(next);
        }
        linked.len() < views.len()
            && self
                .bases
                .iter()
                .any(|basis| basis.columns() < basis.rows())
    }

    /// Adds `directions` to each Qⱼ, at the cost of one pass. They are orthonormal, and orthogonal to it.
    pub fn expand(&mut self, directions: &[Slabs<T>]) -> Result<()> {
        let columns: Vec<Vec<Vec<T>>> = directions.iter().map(Slabs::to_columns).collect();
        let loadings: Vec<Vec<&[T]>> = columns
            .iter()
            .map(|own| own.iter().map(Vec::as_slice).collect())
            .collect();
        let image = self.design.pass(&loadings)?;

        let old = self.dimension();
        let mut dimension = old;
        let mut added = Vec::new();
        for (members, own) in self.members.iter_mut().zip(directions) {
            members.extend(dimension..dimension + own.columns());
            added.push(dimension - old..dimension - old + own.columns());
            dimension += own.columns();
        }
        let design = self.design;
        let products = map(
            self.bases.iter_mut().zip(&mut self.images).enumerate(),
            |(view, (basis, images))| {
                basis.extend(&directions[view]);
                let mut products = Matrix::zeros(basis.columns(), 0);
                for (own, added) in images.iter_mut().zip(&added) {
                    own.append(image.block(design.span(view), added.clone()));
                    let mut part = basis.inner(design.linalg(), own, own.columns() - added.len());
                    part.columns_mut()
                        .for_each(|column| products.push_column(column));
                }
                products
            },
        );

        let mut gram = Matrix::zeros(dimension, dimension);
        gram.view_mut()
            .block(0..old, 0..old)
            .copy_from(self.gram.view());
        for (members, products) in self.members.iter().zip(products) {
            for (i, &row) in members.iter().enumerate() {
                for column in old..dimension {
                    gram[(row, column)] = products[(i, column - old)];
                    gram[(column, row)] = products[(i, column - old)];
                }
            }
        }
        self.gram = gram;
        Ok(())
    }

    /// Block j of Qy, for each column y of `coordinates`.
    pub fn lift(&self, view: usize, coordinates: &Matrix<T>) -> Slabs<T> {
        self.bases[view].times(self.linalg(), &coordinates.select_rows(&self.members[view]))
    }

    /// The terms of block j of GQy, for each column y of `coordinates`.
    fn image_terms(&self, view: usize, coordinates: &Matrix<T>) -> Vec<(&Slabs<T>, Matrix<T>)> {
        self.images[view]
            .iter()
            .zip(&self.members)
            .map(|(own, members)| (own, coordinates.select_rows(members)))
            .collect()
    }

    /// Block j of GQy, for each column y of `coordinates`.
    pub fn image(&self, view: usize, coordinates: &Matrix<T>) -> Slabs<T> {
        Slabs::combination(self.linalg(), &self.image_terms(view, coordinates))
    }

    /// Block j of GQa − Qb, for each column a of `a` and b of `b`.
    pub fn difference(&self, view: usize, a: &Matrix<T>, b: &Matrix<T>) -> Slabs<T> {
        let mut terms = self.image_terms(view, a);
        terms.push((
            &self.bases[view],
            b.select_rows(&self.members[view]).scaled(-T::one()),
        ));
        Slabs::combination(self.linalg(), &terms)
    }

    /// An orthonormal basis of what `candidates` add to Qⱼ. `gram` has their inner products. Those with a `weight` of 0
    /// are left out, as are those that nearly depend on others. An overlap with Qⱼ up to `harmless` may stay.
    pub fn new_directions(
        &self,
        view: usize,
        candidates: &Slabs<T>,
        gram: &Matrix<T>,
        weights: &[T],
        harmless: T,
    ) -> Slabs<T> {
        let linalg = self.linalg();
        let basis = &self.bases[view];
        let room = basis.rows() - basis.columns();
        let mut directions =
            candidates.times(linalg, &orthonormalizer(linalg, gram, weights, room));
        for _ in 0..MOST_ROUNDS {
            let overlap = basis.inner(linalg, &directions, 0);
            if vector::norm(overlap.data()) <= harmless {
                return directions;
            }
            directions.subtract(linalg, basis, &overlap);
            // What was taken off changes the directions' inner products by its square.
            if vector::norm_squared(overlap.data()) <= T::epsilon() {
                return directions;
            }
            let gram = directions.inner(linalg, &directions, 0);
            directions.multiply(
                linalg,
                &orthonormalizer(linalg, &gram, &vec![T::one(); gram.rows()], room),
            );
        }
        Slabs::empty(basis.rows())
    }

    /// The coordinates of up to `count` principal directions of one view, within its basis.
    pub fn principal(&self, view: usize, count: usize) -> Result<Matrix<T>> {
        let members = &self.members[view];
        let (_, vectors) = self
            .linalg()
            .eigen(self.gram.select_rows(members).select_columns(members))?;
        let mut coordinates = Matrix::zeros(self.dimension(), count.min(members.len()));
        for (k, y) in coordinates.columns_mut().enumerate() {
            members
                .iter()
                .zip(vectors.column(k))
                .for_each(|(&i, &entry)| y[i] = entry);
        }
        Ok(coordinates)
    }

    /// Shrinks each Qⱼ to the span of its part of the columns of `kept`. It returns the old coordinates of the new columns.
    pub fn restart(&mut self, kept: &Matrix<T>) -> Matrix<T> {
        let linalg = self.design.linalg();
        let rotations: Vec<Matrix<T>> = self
            .members
            .iter()
            .map(|own| span_of(kept.select_rows(own)))
            .collect();
        let mut rotation = Matrix::zeros(self.dimension(), 0);
        for (members, own) in self.members.iter_mut().zip(&rotations) {
            let first = rotation.columns();
            rotation.reshape(rotation.rows(), first + own.columns());
            for k in 0..own.columns() {
                members
                    .iter()
                    .zip(own.column(k))
                    .for_each(|(&row, &entry)| rotation[(row, first + k)] = entry);
            }
            *members = (first..rotation.columns()).collect();
        }
        map(
            self.bases.iter_mut().zip(&mut self.images).zip(&rotations),
            |((basis, images), own)| {
                basis.multiply(linalg, own);
                images
                    .iter_mut()
                    .zip(&rotations)
                    .for_each(|(image, rotation)| image.multiply(linalg, rotation));
            },
        );
        self.gram = linalg.product(
            rotation.t(),
            linalg.product(self.gram.view(), rotation.view()).view(),
        );
        rotation
    }
}

/// The matrix that takes columns with this `gram` to an orthonormal basis of up to `most` of them. Scaled by its weight, a
/// column must have enough outside the span of the others.
fn orthonormalizer<T: Scalar>(
    linalg: &Linalg<T>,
    gram: &Matrix<T>,
    weights: &[T],
    most: usize,
) -> Matrix<T> {
    let order = gram.rows();
    let weighted = Matrix::from_fn(order, order, |i, j| gram[(i, j)] * weights[i] * weights[j]);
    let root = Pivoted::cholesky(linalg, weighted, T::of(INDEPENDENT), most);
    let identity = Matrix::diagonal(root.rank(), T::one());
    let column = |k: usize| -> Vec<T> {
        root.solve_transposed(identity.column(k))
            .into_iter()
            .zip(weights)
            .map(|(x, &weight)| x * weight)
            .collect()
    };
    Matrix::from_columns(order, (0..root.rank()).map(column))
}

/// An orthonormal basis of the columns, by Gram–Schmidt, down to what rounding leaves of them.
fn span_of<T: Scalar>(mut columns: Matrix<T>) -> Matrix<T> {
    let mut basis = Matrix::zeros(columns.rows(), 0);
    for column in columns.columns_mut() {
        vector::normalize(column);
        vector::project_off(column, &basis);
        if vector::normalize(column) > T::of(64.0) * T::epsilon() && basis.columns() < basis.rows()
        {
            vector::project_off(column, &basis);
            vector::normalize(column);
            basis.push_column(column);
        }
    }
    basis
}

/// An orthonormal basis with as many columns as `spanning`, or as it has rows.
pub fn orthonormalized<T: Scalar>(linalg: &Linalg<T>, spanning: MatRef<'_, T>) -> Slabs<T> {
    let tall = spanning.column_range(0..spanning.columns().min(spanning.rows()));
    Slabs::copy_of(linalg.qr(Matrix::copy_of(tall)).0.view())
}
