//! The sparsity that a fit is to reach, checked against the data.

use std::ops::Range;

use coca_traits::internal::{Design, require, require_non_negative};
use coca_traits::{Error, Parameter, Result, Scalar, Setting, Sparsity};

/// A limit on the number of features in some views together.
pub struct Limit {
    pub views: Range<usize>,
    pub features: usize,
}

impl Limit {
    /// The columns of its views.
    pub fn columns<T: Scalar>(&self, design: &Design<'_, T>) -> Range<usize> {
        design.span(self.views.start).start..design.span(self.views.end - 1).end
    }
}

/// The number of features that `limits` allow in all.
pub fn total_features(limits: &[Limit]) -> usize {
    limits.iter().map(|limit| limit.features).sum()
}

/// What a sparse fit searches for.
pub enum Goal {
    Lambda(f64),
    /// The limits cover every view of the data once, in order.
    Keep(Vec<Limit>),
}

impl Goal {
    /// The goal of `setting`, or `None` if it selects every feature.
    pub fn new<T: Scalar>(
        setting: &Setting,
        design: &Design<'_, T>,
        lambda_max: f64,
    ) -> Result<Option<Self>> {
        design.check_rho(setting.rho)?;
        let goal = match &setting.sparsity {
            Sparsity::Dense => None,
            Sparsity::Lambda(value) => {
                require_non_negative(Parameter::Lambda, *value)?;
                Self::lambda(*value, 1.0)
            }
            Sparsity::Share(value) => {
                require_non_negative(Parameter::Lambda.called("the share of lambda_max"), *value)?;
                Self::lambda(*value, lambda_max)
            }
            Sparsity::Keep(count) => Self::keep(
                design,
                vec![Limit {
                    views: 0..design.data_views(),
                    features: *count,
                }],
            )?,
            Sparsity::KeepPerView(counts) => {
                Error::check_count(
                    "numbers of features to keep",
                    design.data_views(),
                    counts.len(),
                )?;
                let limit = |(view, &features): (usize, &usize)| Limit {
                    views: view..view + 1,
                    features,
                };
                Self::keep(design, counts.iter().enumerate().map(limit).collect())?
            }
            other => {
                return Err(Error::invalid(
                    Parameter::Sparsity,
                    "one that CoCA has",
                    format_args!("{other:?}"),
                ));
            }
        };
        require(
            goal.is_none() || setting.rho.is_finite(),
            Parameter::Rho,
            "finite in a sparse fit",
            setting.rho,
        )?;
        Ok(goal)
    }

    fn lambda(value: f64, unit: f64) -> Option<Self> {
        if value > 0.0 {
            Some(Self::Lambda(value * unit))
        } else {
            None
        }
    }

    /// `limits`, each cut to the features that there are, unless none of them binds.
    fn keep<T: Scalar>(design: &Design<'_, T>, mut limits: Vec<Limit>) -> Result<Option<Self>> {
        for limit in &mut limits {
            require(limit.features > 0, Parameter::Keep, "at least 1", 0)?;
            limit.features = limit.features.min(limit.columns(design).len());
        }
        let binds = total_features(&limits) < design.data_columns();
        Ok(if binds {
            Some(Self::Keep(limits))
        } else {
            None
        })
    }

    /// Increases with sparsity.
    pub fn rank(&self) -> f64 {
        match self {
            Self::Lambda(lambda) => *lambda,
            Self::Keep(limits) => -(total_features(limits) as f64),
        }
    }
}
