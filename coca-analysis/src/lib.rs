//! The one analysis under the program, Python, R and Dask.
//!
//! ```text
//! files, NumPy, R ──▶ Source + Spec ──▶ run ──▶ Analysis ──▶ text, JSON, report, Python and R objects
//! ```
//!
//! | part | is |
//! |---|---|
//! | [`Spec`] | Every option, with its default and its checks |
//! | [`Source`] | The views, their names, and what else is known of the samples |
//! | [`Engine`] | How the views are held, and the table of what each way allows |
//! | [`run`] | The order of the steps. [`test()`], [`compare`] and [`score`] are the other tasks. |
//! | [`Analysis`] | The model and the [`Findings`], from which its summary and its report are written |
//! | [`Message`] | A notice, worded in the [`Dialect`] of a front end and with its user's labels |
//!
//! ```
//! use coca::LatentModel;
//! use coca_analysis::{Data, FrontEnd, Names, Purpose, Source, Spec, run};
//!
//! let [first, second] = &LatentModel::illustrative().sample::<f64>(100, 1)[..] else { panic!() };
//! let names = Names::of_views(["gene", "lipid"]);
//! let source = Source::new(&names, Data::Tables(vec![first, second]));
//! let spec = Spec { rhos: vec![0.1], permutations: Some(99), ..Spec::default() };
//!
//! let analysis = run(&spec, &source, Purpose::Summary, FrontEnd::PLAIN)?;
//! assert_eq!(analysis.findings.test.as_ref().map(|test| test.p_value()), Some(0.01));
//! # Ok::<(), coca_analysis::Refusal>(())
//! ```
//!
//! This crate serves the project's own front ends, which pin its exact version. The stable API is that of `coca-rs`.

mod analysis;
mod compare;
mod engine;
pub mod figures;
pub mod findings;
mod front_end;
mod job;
pub mod notice;
mod report;
mod run;
mod score;
#[allow(missing_docs)]
pub mod screening;
pub mod source;
pub mod spec;
mod steps;
pub mod summary;
pub mod text;
mod training;

pub use analysis::{Agreed, Analysis, Compared};
pub use compare::compare;
pub use engine::{Engine, Need, Outline};
pub use findings::Findings;
pub use front_end::{Dialect, FrontEnd, Observer, Progress};
pub use job::check;
pub use notice::{Message, Refusal};
pub use run::{Purpose, run, test};
pub use score::{score, unknown_classes};
pub use source::{Data, Names, Source};
pub use spec::Spec;
pub use steps::inspection::equal_views;
pub use training::Training;
