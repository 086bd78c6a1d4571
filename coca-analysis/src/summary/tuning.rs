//! The summary's lines on cross-validation.

use coca::Sparsity;

use crate::findings::{ShortFit, Surface};
use crate::text::{counted, short};

/// A level of sparsity, as an option and its value.
pub struct Level {
    pub option: &'static str,
    pub value: String,
}

impl Level {
    pub fn of(sparsity: &Sparsity) -> Self {
        let level = |option, value| Self { option, value };
        match sparsity {
            Sparsity::Lambda(lambda) => level("lambda", short(*lambda)),
            Sparsity::Keep(total) => level("keep", total.to_string()),
            Sparsity::KeepPerView(each) => level(
                "keep",
                each.iter()
                    .map(usize::to_string)
                    .collect::<Vec<_>>()
                    .join(","),
            ),
            Sparsity::L1Bound(k) => level("bound", short(*k)),
            _ => level("lambda", "0".into()),
        }
    }
}

pub fn choices(surface: &Surface) -> String {
    let settings = counted(surface.tried.len(), "setting");
    let splits = surface.tried[surface.best].values.len();
    let goal = if surface.higher_is_better {
        "higher"
    } else {
        "lower"
    };
    format!(
        "\nCross-validation of {settings} on {splits} splits, by held-out {} ({goal} is better)\n  \
         Best: {}\n  Sparsest within one standard error: {}",
        surface.criterion,
        choice(surface, surface.best),
        choice(surface, surface.one_standard_error)
    )
}

fn choice(surface: &Surface, place: usize) -> String {
    let tried = &surface.tried[place];
    let [mean, error, rho] = [tried.mean, tried.standard_error, tried.setting.rho].map(short);
    let Level { option, value } = Level::of(&tried.setting.sparsity);
    let mark = if place == surface.chosen {
        "  <- fitted below"
    } else {
        ""
    };
    format!("{mean} +/- {error} at rho = {rho}, {option} = {value}{mark}")
}

pub fn short_fit(fit: &ShortFit) -> String {
    let [mean, error] = [fit.tried.mean, fit.tried.standard_error].map(short);
    let mut line = format!("  {} features: {mean} +/- {error}", fit.keep);
    if let Some(retained) = fit.retained {
        line += &format!(", which retains {:.0}%", 100.0 * retained);
    }
    match &fit.command {
        Some(command) => format!("{line}\n    {command}"),
        None => format!("{line}, at rho = {}", short(fit.tried.setting.rho)),
    }
}
