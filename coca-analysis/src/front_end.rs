//! What an analysis needs from the front end that runs it.

use std::ops::ControlFlow;

/// How a front end's users write its options. The default is plain prose, with the names of [`Spec`](crate::Spec).
pub trait Dialect: Sync {
    /// The option that fills a field of `Spec` or of `Metadata`, such as `--max-iterations` for `max_iterations`.
    fn option(&self, field: &str) -> String {
        field.into()
    }

    /// That option with a value, such as `--solver newton`.
    fn setting(&self, field: &str, value: &str) -> String {
        format!("{} = {value}", self.option(field))
    }

    /// The advice to leave out a sample or a feature.
    fn leave_out(&self, _name: &str) -> String {
        "leave it out".into()
    }

    /// The advice to have a covariate's numbers read as labels.
    fn as_levels(&self, _covariate: &str) -> String {
        "give it as text".into()
    }

    /// The number of the first component, and of the first row or column that has no name.
    fn first_index(&self) -> usize {
        1
    }
}

/// Takes the number of steps that are done and of all steps, and says whether to go on.
pub type Progress = Box<dyn Fn(usize, usize) -> ControlFlow<()> + Send + Sync>;

/// Follows an analysis while it runs.
pub trait Observer: Sync {
    /// The callback for work whose steps have this name, such as "fits".
    fn progress(&self, _steps: &'static str) -> Progress {
        Box::new(|_, _| ControlFlow::Continue(()))
    }

    /// The callback for the fits within those steps, if they can be cancelled.
    fn cancellation(&self) -> Option<Progress> {
        None
    }

    /// Gets each notice's level and text as soon as it arises. The result has them all in any case.
    fn notice(&self, _level: &str, _text: &str) {}
}

/// The two together.
#[derive(Clone, Copy)]
pub struct FrontEnd<'a> {
    /// It words the notices and the errors.
    pub dialect: &'a dyn Dialect,
    /// It shows the progress.
    pub observer: &'a dyn Observer,
}

struct Plain;

impl Dialect for Plain {}

impl Observer for Plain {}

impl FrontEnd<'static> {
    /// One that speaks plain prose, and shows nothing.
    pub const PLAIN: Self = Self {
        dialect: &Plain,
        observer: &Plain,
    };
}
