//! Tests of the library through its facade. They share one binary, which keeps the build short.

#[macro_use]
mod support;

mod absent;
mod accuracy;
mod agreement;
mod agreement_adjusted;
mod appendix;
mod backend_choice;
mod backends;
mod bad_input;
mod baselines;
mod counts;
mod cross_validation;
mod failures;
mod grouped_folds;
mod groups;
mod held_out;
mod incomplete;
mod interface;
mod iterative;
mod keep;
mod lasso;
mod latent;
mod metrics;
mod missing;
mod model;
mod moments;
mod passes;
mod preparation;
mod reference;
mod reports;
mod resampling;
mod sparse;
mod sparse_views;
mod storage;
mod supervision;
mod theorem;
mod zero_features;
