//! The words for each kind of notice.

use coca::Error;

use super::convergence::{advice, shortfall};
use super::kinds::{Notice, Raw, Step, Suspect};
use super::message::Message;
use super::wording::Wording;
use crate::spec::{LEAST_PERMUTATIONS, LEVEL};
use crate::text::{counted, short, some_of};

impl Wording<'_> {
    /// A notice in words.
    pub fn notice(&self, notice: &Notice) -> Message {
        match notice {
            Notice::Library(warning) => self.warning(warning),
            Notice::During { run, notice } => {
                let mut own = self.notice(notice);
                own.message = format!("{run}: {}", own.message);
                own
            }
            Notice::Skipped { step, error } => self.skipped(*step, error),

            Notice::RawView { view, raw } => self.raw_view(*view, *raw),
            Notice::NoMeasurements {
                view,
                suspect,
                rows,
                columns,
            } => self.no_measurements(*view, *suspect, rows, columns),
            Notice::EqualViews { views } => {
                let [first, second] = views.map(|view| self.view(view));
                let text = format!(
                    "{first} and {second} hold the same numbers, so their agreement means nothing"
                );
                Message::warning("equal_views", text)
            }
            Notice::BlankSamples { view, rows } => self.blank_samples(*view, rows),
            Notice::CovariateOfCodes { covariate } => {
                let text = format!(
                    "the covariate {covariate} was read as a number, with one slope; if its values \
                     are labels, {}",
                    self.dialect.as_levels(covariate)
                );
                Message::warning("covariate_of_codes", text)
            }
            Notice::UnseenLevels { covariate, levels } => unseen_levels(covariate, levels),
            Notice::UnusableOutcome => {
                let text = format!(
                    "the outcome {} is neither numbers that vary nor classes of several samples, \
                     so the model will not predict it",
                    self.outcome()
                );
                Message::hint("unusable_outcome", text)
            }
            Notice::UnknownClasses { rows, classes } => {
                let text = format!(
                    "the class of {} is none of the model's ({}); they count as wrong, and not in \
                     the AUROC",
                    counted(rows.len(), "sample"),
                    some_of(classes)
                );
                Message::warning("unknown_classes", text).of_samples(self.samples(rows))
            }

            Notice::NoRho => {
                let text = format!(
                    "no rho was given, so this fit is PCA, which seeks no agreement between the \
                     views; give {}, or choose it with {}",
                    self.dialect.option("rhos"),
                    self.dialect.option("search")
                );
                Message::hint("no_rho", text)
            }
            Notice::FilledWithViews { count } => {
                let values = counted(*count, "missing value");
                let text = format!("filled {values}, counting the views that samples lack");
                Message::warning("filled", text)
            }
            Notice::NotConverged {
                component,
                status,
                remedies,
            } => {
                let text = format!(
                    "{} did not converge: {}{}",
                    self.component(*component),
                    shortfall(*status),
                    advice(remedies, self.dialect)
                );
                Message::warning("not_converged", text)
            }
            Notice::UnconvergedRefits { count, remedies } => {
                let text = format!(
                    "{} on parts of the data did not converge{}",
                    counted(*count, "fit"),
                    advice(remedies, self.dialect)
                );
                Message::warning("not_converged", text)
            }
            Notice::DominantSamples(entries) => self.dominant_samples(entries),
            Notice::DifferentFit => Message::warning(
                "different_fit",
                "these data and options give another fit than the model, and the bootstrap is of \
                 that one",
            ),

            Notice::FewPermutations { permutations } => self.few_permutations(*permutations),
            Notice::FewArrangements { count } => self.few_arrangements(*count),
            Notice::CountAtCap { count } => {
                let text = format!(
                    "counting stopped at its cap of {count} components, so more may agree; choose \
                     a number with {}",
                    self.dialect.option("components")
                );
                Message::warning("count_at_cap", text)
            }
            Notice::FewerTested { count } => {
                let components = counted(*count, "component");
                let text =
                    format!("the samples, groups or features leave room to test only {components}");
                Message::warning("fewer_tested", text)
            }
            Notice::NoneAgrees => Message::warning(
                "none_agrees",
                "no component agrees beyond chance; one was fitted, and it may be noise",
            ),
            Notice::OneComponentOnly { agreeing } => {
                let text = format!(
                    "{agreeing} components agree beyond chance, but this formulation gives only one"
                );
                Message::warning("one_component_only", text)
            }
        }
    }

    fn skipped(&self, step: Step, error: &Error) -> Message {
        let cause = self.refusal(error.clone());
        match step {
            Step::Calibration => Message::warning(
                "not_calibrated",
                format!("the predictions are not calibrated: {cause}"),
            ),
            Step::SupervisedComparison => Message::warning(
                "method_left_out",
                format!("supervised CoCA is left out: {cause}"),
            ),
            Step::Confounding => Message::warning(
                "confounding_not_checked",
                format!("the covariates could not be checked for confounding: {cause}"),
            ),
            Step::ShortList(keep) => Message::hint(
                "short_list_left_out",
                format!("the short list of {keep} features is left out: {cause}"),
            ),
            Step::Path => Message::hint(
                "figure_left_out",
                format!("the figures along rho could not be drawn: {cause}"),
            ),
            Step::Heatmap => Message::hint(
                "figure_left_out",
                format!("the heatmap and the correlation circle could not be drawn: {cause}"),
            ),
        }
    }

    fn raw_view(&self, view: usize, raw: Raw) -> Message {
        let (looks, first, others) = match raw {
            Raw::Counts => (
                "counts",
                "log-cpm",
                ", or log-cp10k for single cells, or clr for a microbiome",
            ),
            Raw::Abundances => (
                "abundances",
                "clr",
                " for shares of a whole, or log1p for intensities",
            ),
        };
        let view = self.view(view);
        let text = format!(
            "{view} looks like raw {looks}; consider {}{others} (give it once for each view, with \
             none to leave one as it is)",
            self.dialect.setting("normalize", first)
        );
        Message::hint("raw_view", text).of_view(view)
    }

    fn no_measurements(
        &self,
        view: usize,
        suspect: Suspect,
        rows: &[usize],
        columns: &[usize],
    ) -> Message {
        let (kind, what) = match suspect {
            Suspect::Totals => ("totals", "a total or a summary of the others"),
            Suspect::Annotation => ("annotation", "annotation"),
            Suspect::Controls => ("controls", "a control or a spike-in"),
            Suspect::Outcome => (
                "outcome_among_features",
                "a copy of the outcome, which would predict itself",
            ),
        };
        let samples = self.samples(rows);
        let features = self.features(view, columns);
        let mut subjects = Vec::new();
        for (noun, names) in [("sample", &samples), ("feature", &features)] {
            if !names.is_empty() {
                subjects.push(format!(
                    "{} ({})",
                    counted(names.len(), noun),
                    some_of(names)
                ));
            }
        }
        let view = self.view(view);
        let text = format!(
            "{view}: {} may be {what}; leave out any that is no measurement of its own",
            subjects.join(" and ")
        );
        Message::warning(kind, text)
            .of_view(view)
            .of_samples(samples)
            .of_features(features)
    }

    fn blank_samples(&self, view: usize, rows: &[usize]) -> Message {
        let view = self.view(view);
        let samples = self.samples(rows);
        let text = format!(
            "{view}: no value for {}, whose scores in it are inferred and not measured: {}",
            counted(rows.len(), "sample"),
            some_of(&samples)
        );
        Message::warning("blank_samples", text)
            .of_view(view)
            .of_samples(samples)
    }

    fn dominant_samples(&self, entries: &[(usize, usize, f64)]) -> Message {
        let shares = entries.iter().map(|&(component, row, share)| {
            format!(
                "{}: the one sample {} makes {:.0}% of it",
                self.component(component),
                self.sample(row),
                100.0 * share
            )
        });
        let samples: Vec<String> = entries.iter().map(|entry| self.sample(entry.1)).collect();
        let remedy = self.dialect.leave_out(&samples[0]);
        let text = match samples.len() {
            1 => format!(
                "{}; if that is an outlier, or no sample at all, {remedy}",
                some_of(shares)
            ),
            _ => format!(
                "{}; if the first is an outlier, or no sample at all, {remedy}, and so with the others",
                some_of(shares)
            ),
        };
        Message::warning("dominant_samples", text).of_samples(samples)
    }

    fn few_permutations(&self, permutations: usize) -> Message {
        let least = LEAST_PERMUTATIONS.to_string();
        let text = format!(
            "with {}, p cannot reach {LEVEL} whatever the data; that takes {}, and full power \
             takes 99 or more",
            counted(permutations, "shuffle"),
            self.dialect.setting("permutations", &least)
        );
        Message::warning("few_permutations", text)
    }

    fn few_arrangements(&self, count: usize) -> Message {
        let cause = match self.groups() {
            Some(column) => format!(
                "a group by {column} changes places only with one of its size and with similar gaps"
            ),
            None => "few samples have similar gaps, or there are few in all".into(),
        };
        let text = format!(
            "the samples allow only {}, as {cause}; so p cannot be much below {}, and a large p \
             says little",
            counted(count, "different arrangement"),
            short(1.0 / count as f64)
        );
        Message::warning("few_arrangements", text)
    }
}

fn unseen_levels(covariate: &str, levels: &[String]) -> Message {
    let (noun, their) = match levels.len() {
        1 => ("level", "its"),
        _ => ("levels", "their"),
    };
    let text = format!(
        "no training sample has the {noun} {} of {covariate}, so {their} samples are adjusted as \
         an average one",
        some_of(levels)
    );
    Message::warning("unseen_levels", text)
}
