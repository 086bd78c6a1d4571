//! The words for the library's warnings.

use coca::Warning;

use super::message::Message;
use super::wording::Wording;
use crate::text::{counted, some_of};

impl Wording<'_> {
    pub(super) fn warning(&self, warning: &Warning) -> Message {
        let (kind, text) = match *warning {
            Warning::ConstantColumns { view, ref columns } => {
                let what = counted(columns.len(), "constant column");
                return self.left_out("constant_features", view, columns, &what);
            }
            Warning::MostlyMissing { view, ref columns } => {
                let what = counted(columns.len(), "column") + " with too few observed values";
                return self.left_out("mostly_missing", view, columns, &what);
            }
            Warning::EmptyView { component, view } => {
                let view = self.view(view);
                let text = format!("{} selects no feature of {view}", self.component(component));
                return Message::warning("empty_view", text).of_view(view);
            }
            Warning::Filled { count } => (
                "filled",
                format!("filled {} from the fit", counted(count, "missing value")),
            ),
            Warning::NotUnique { component } => (
                "not_unique",
                format!(
                    "{} is not unique: another direction fits equally well",
                    self.component(component)
                ),
            ),
            Warning::PerfectAgreement { component } => (
                "perfect_agreement",
                format!(
                    "{}: with this many features the views can agree perfectly, so a correlation \
                     of 1 means nothing",
                    self.component(component)
                ),
            ),
            Warning::EmptyComponent {
                component,
                lambda_max,
            } => (
                "empty_component",
                format!(
                    "{} selects no feature, so the model ends there; its lambda_max is \
                     {lambda_max:.4}",
                    self.component(component)
                ),
            ),
            Warning::FewerFeatures { component, kept } => (
                "fewer_features",
                format!(
                    "{} has {}: no lambda was found that gives the number asked for",
                    self.component(component),
                    counted(kept, "feature")
                ),
            ),
            Warning::NotConverged { component } => (
                "not_converged",
                format!("{} did not converge", self.component(component)),
            ),
            Warning::IncompleteSamples { count } => (
                "incomplete_samples",
                format!(
                    "a whole view is lacking for {}, and was predicted from the others; such a \
                     sample counts for less as rho grows, and not at all in the correlation",
                    counted(count, "sample")
                ),
            ),
            Warning::Unstable { component, cosine } => (
                "unstable",
                format!(
                    "{} has a mean cosine of only {cosine:.2} with its resamples, so its intervals \
                     are drawn towards zero, and often miss the true loadings",
                    self.component(component)
                ),
            ),
            // The others have no index, so the library's own words serve.
            Warning::NotRankOne { .. } => ("not_rank_one", warning.to_string()),
            Warning::RefitFailed { .. } => ("refit_failed", warning.to_string()),
            Warning::FailedFits { .. } => ("failed_fits", warning.to_string()),
            Warning::EmptyFits { .. } => ("empty_fits", warning.to_string()),
            Warning::Confounded { .. } => ("confounded", warning.to_string()),
            Warning::ClassesNotHeldOut { .. } => ("classes_not_held_out", warning.to_string()),
            Warning::FoldsNotPredicted { .. } => ("folds_not_predicted", warning.to_string()),
            _ => ("other", warning.to_string()),
        };
        Message::warning(kind, text)
    }

    fn left_out(&self, kind: &str, view: usize, columns: &[usize], what: &str) -> Message {
        let features = self.features(view, columns);
        let view = self.view(view);
        let text = format!("{view}: left out {what}: {}", some_of(&features));
        Message::warning(kind, text)
            .of_view(view)
            .of_features(features)
    }
}
