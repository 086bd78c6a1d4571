//! From views to a design: normalise, adjust, centre and scale.

use std::sync::Arc;

use super::block::Block;
use super::columns::summarize;
use super::dense_limit::{TO_FILL_GAPS, check_dense_copy};
use super::design::Design;
use super::mode::Mode;
use super::origin::Origin;
use super::preparation::{Preparation, Training};
use super::summary::Summary;
use super::supervision::{confounded, outcome_view};
use crate::data::terms::Options;
use crate::support::parallel::try_map;
use crate::support::progress::Monitor;
use crate::traits::linalg::Principal;
use crate::{Error, Matrix, Parameter, Preprocessing, Result, Scalar, Views};

impl<'a, T: Scalar> Design<'a, T> {
    /// Checks the data and learns its preprocessing.
    pub fn new(views: &Views<'a, T>, options: &Options<T>) -> Result<Self> {
        let Training {
            preparation,
            views,
            covariates,
        } = Preparation::learn(views, options)?;
        let summaries = try_map(views.views.iter().enumerate(), |(index, view)| {
            summarize(view, index, options.allow_missing)
        })?;
        let gaps: Vec<bool> = summaries
            .iter()
            .map(|view| {
                view.iter()
                    .any(|column| column.count < views.samples() as f64)
            })
            .collect();
        if gaps.contains(&true) {
            check_dense_copy(&views, Parameter::Gaps, TO_FILL_GAPS)?;
        }
        let mut design = Self::summarized(views.samples(), summaries, options, |preprocessing| {
            let block = |view: usize| {
                Block::new(
                    views.views[view].clone(),
                    preprocessing[view].clone(),
                    gaps[view],
                )
            };
            Ok((0..views.count()).map(block).collect())
        })?;
        design.names = views.names.clone();

        let origin = Arc::make_mut(&mut design.origin);
        if let Some(outcome) = views.outcome() {
            origin.warnings.extend(confounded(
                &design.linalg,
                outcome,
                &preparation.coding,
                &covariates,
            )?);
        }
        origin.outcome = views.outcome.clone();
        origin.preparation = Arc::new(preparation);

        let mut removed = usize::from(options.center);
        // With gaps each column has a regression of its own, so no one direction is gone from all.
        if options.center && !gaps.contains(&true) {
            removed += Principal::new(&design.linalg, covariates.view())?
                .values
                .len();
        }
        let mut outcome = None;
        if options.supervise {
            let basis = outcome_view(&design.linalg, views.outcome(), &covariates)?;
            if options.default_components {
                design.components = basis.columns();
            }
            outcome = Some(Arc::new(basis));
        }
        origin.covariates = covariates;
        design.mode = Mode::Samples { removed, outcome };
        Ok(design)
    }

    /// Learns the preprocessing from `summaries`. `blocks` then gives the views.
    ///
    /// The mode is that of cross-products, which a caller who has samples or passes replaces.
    pub(super) fn summarized(
        samples: usize,
        summaries: Vec<Vec<Summary>>,
        options: &Options<T>,
        blocks: impl FnOnce(&[Arc<Preprocessing<T>>]) -> Result<Vec<Block<'a, T>>>,
    ) -> Result<Self> {
        let linalg = options.linalg()?;
        Error::check_samples(2, samples)?;
        let monitor = Arc::new(Monitor::new(&options.progress, options.components));
        monitor.checkpoint()?;
        let mut warnings = Vec::new();
        let preprocessing: Vec<_> =
            Preprocessing::learn(&summaries, samples, options, &mut warnings)?
                .into_iter()
                .map(Arc::new)
                .collect();
        let mut squared_norms = Vec::new();
        let mut totals = Vec::new();
        let mut whole_totals = Vec::new();
        let mut offsets = vec![0];
        for (view, (own, columns)) in preprocessing.iter().zip(summaries).enumerate() {
            let mut total = 0.0;
            for j in own.kept() {
                let squared_norm = own.squared_norm(j, &columns[j]);
                squared_norms.push(T::of(squared_norm));
                total += squared_norm;
            }
            if !(Self::largest_square().recip()..Self::largest_square()).contains(&total) {
                return Err(Error::OutOfRange {
                    view,
                    scalar: T::NAME,
                });
            }
            totals.push(T::of(total));
            whole_totals.push(total + own.screened_out(&columns, samples, options));
            offsets.push(squared_norms.len());
        }
        let blocks = blocks(&preprocessing)?;
        let origin = Arc::new(Origin {
            preparation: Arc::new(Preparation::none(preprocessing.len())),
            outcome: None,
            preprocessing,
            warnings,
            samples,
            covariates: Matrix::zeros(samples, 0),
            allows_missing: options.allow_missing,
            centered: options.center,
            whole_totals,
        });
        let squared_norms = Arc::new(squared_norms);
        let is_refitted = blocks.iter().any(|block| block.has_gaps);
        Ok(Self {
            blocks: blocks.into(),
            origin,
            names: None,
            mode: Mode::CrossProducts,
            monitor,
            is_refitted,
            offsets,
            squared_norms,
            totals,
            components: options.components,
            linalg,
        })
    }
}
