//! Which views are taken from each container: those of `--view`, or else the usual ones.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::view_names::stem;
use crate::input::container::{Container, Offer, is_control, synonym};
use crate::usage::Usage;
use crate::wording::{counted, for_shell, some_of};

/// A container among the `VIEW` arguments.
pub struct Menu<'p> {
    pub path: &'p Path,
    offers: Vec<Offer>,
    why_no_default: &'static str,
    passed_over: Option<String>,
}

impl<'p> Menu<'p> {
    pub fn of(path: &'p Path, container: &dyn Container) -> Result<Self> {
        Ok(Self {
            path,
            offers: container.offers()?,
            why_no_default: container.why_no_default(),
            passed_over: container.passed_over(),
        })
    }

    /// A lone matrix has nothing to choose among.
    fn has_names(&self) -> bool {
        self.offers.iter().all(|offer| !offer.name.is_empty())
    }

    fn find(&self, name: &str) -> Option<&Offer> {
        let tests: [&dyn Fn(&Offer) -> bool; 3] = [
            &|offer| offer.name == name,
            &|offer| offer.other_names.iter().any(|other| other == name),
            &|offer| offer.name.eq_ignore_ascii_case(name),
        ];
        tests
            .iter()
            .find_map(|is_meant| self.offers.iter().find(|offer| is_meant(offer)))
    }

    fn take(&self, name: &str) -> Result<Offer, Usage> {
        let path = self.path.display();
        self.find(name).cloned().ok_or_else(|| {
            Usage(format!(
                "{path}: there is no view {name}; {}",
                self.advice()
            ))
        })
    }

    /// The views of a model, if it has any of them, and else its own defaults.
    fn usual(&self, of_model: &[&str]) -> Result<Vec<Offer>> {
        let is_of_model = |offer: &&Offer| {
            names(offer, self.path)
                .iter()
                .any(|name| of_model.contains(&name.as_str()))
        };
        let mut offers: Vec<&Offer> = self.offers.iter().filter(is_of_model).collect();
        if offers.is_empty() {
            offers = self.by_synonyms(of_model).unwrap_or_default();
        }
        if offers.is_empty() {
            offers = self
                .offers
                .iter()
                .filter(|offer| offer.is_default)
                .collect();
        }
        ensure!(
            !offers.is_empty(),
            "{}: {}; {}",
            self.path.display(),
            self.why_no_default,
            self.advice()
        );
        Ok(offers.into_iter().cloned().collect())
    }

    /// The views of a model, if it has all of them by their other names, as `rna` is `Gene Expression`.
    fn by_synonyms(&self, of_model: &[&str]) -> Option<Vec<&Offer>> {
        let find = |name: &&str| {
            self.offers
                .iter()
                .find(|offer| synonym(&offer.name) == Some(name))
        };
        of_model.iter().map(find).collect()
    }

    /// The notes on what its usual views leave out.
    pub fn left_out(&self) -> Vec<String> {
        let mut notes = Vec::from_iter(self.passed_over.clone());
        // Where the usual view is a whole matrix, the controls are left out of its features, and named with those.
        let is_whole_matrix = |place: &String| {
            let mut usual = self.offers.iter().filter(|offer| offer.is_default);
            usual.any(|offer| offer.place == *place && offer.feature_type.is_none())
        };
        let controls = self.offers.iter().filter(|offer| {
            offer.is_modality && is_control(&offer.name) && !is_whole_matrix(&offer.place)
        });
        let names = some_of(controls.map(|offer| &offer.name));
        if !names.is_empty() {
            notes.push(format!(
                "passed over the controls: {names} (--view NAME takes one)"
            ));
        }
        let path = self.path.display();
        notes.iter().map(|note| format!("{path}: {note}")).collect()
    }

    /// What `--view` can say.
    pub fn advice(&self) -> String {
        if self.offers.is_empty() {
            return "it has no view to take".into();
        }
        format!(
            "--view can take {}",
            some_of(self.offers.iter().map(|offer| for_shell(&offer.name)))
        )
    }
}

/// What a view may be called: by its own name, or with its file's in front. A file's X goes by the file's name.
pub fn names(offer: &Offer, path: &Path) -> [String; 2] {
    let is_whole_file = offer.is_default && !offer.is_modality;
    let with_file = if is_whole_file {
        stem(path)
    } else {
        format!("{}/{}", stem(path), offer.name)
    };
    [
        if offer.name.is_empty() {
            with_file.clone()
        } else {
            offer.name.clone()
        },
        with_file,
    ]
}

/// The views of each container. `asked` is what `--view` says, and `of_model` names the views of a stored model.
pub fn choose(menus: &[Menu<'_>], asked: &[String], of_model: &[&str]) -> Result<Vec<Vec<Offer>>> {
    let named: Vec<&Menu<'_>> = menus.iter().filter(|menu| menu.has_names()).collect();
    let mut shares = share_out(&named, asked)?.into_iter();
    let of_menu = |menu: &Menu<'_>| match if menu.has_names() {
        shares.next()
    } else {
        None
    } {
        Some(own) => Ok(own
            .iter()
            .map(|name| menu.take(name))
            .collect::<Result<_, _>>()?),
        None => menu.usual(of_model),
    };
    menus.iter().map(of_menu).collect()
}

/// Each container's part of `asked`, or nothing if that is empty.
fn share_out<'a>(menus: &[&Menu<'_>], asked: &'a [String]) -> Result<Vec<&'a [String]>> {
    match (asked.len(), menus.len()) {
        (0, _) => return Ok(Vec::new()),
        (_, 0) => bail!(Usage(
            "--view chooses within an h5ad, h5mu or 10x file, but no VIEW is one".into()
        )),
        (1, files) => return Ok(vec![asked; files]),
        (views, files) if views < files => bail!(Usage(format!(
            "give --view once for all of the {}, or at least once for each in order",
            counted(files, "container")
        ))),
        _ => {}
    }
    // Each takes one name, and then those that it has, as long as one is left for each that follows.
    let mut rest = asked;
    let mut shares = Vec::new();
    for (position, menu) in menus.iter().enumerate() {
        let following = menus.len() - position - 1;
        let is_own = |&at: &usize| {
            following == 0 || menu.find(&rest[at]).is_some() && !rest[..at].contains(&rest[at])
        };
        let count = 1 + (1..rest.len() - following).take_while(is_own).count();
        shares.extend(rest.split_off(..count));
    }
    Ok(shares)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(asked: &str, of_model: &[&str]) -> Vec<String> {
        let menu = |path: &'static str, other: &str| {
            let offers = vec![
                Offer {
                    is_default: true,
                    ..Offer::new("X", "X")
                },
                Offer::new(other, other),
            ];
            Menu {
                path: Path::new(path),
                offers,
                why_no_default: "",
                passed_over: None,
            }
        };
        let asked: Vec<String> = asked.split_whitespace().map(String::from).collect();
        let chosen = choose(
            &[menu("a.h5ad", "pca"), menu("b.h5ad", "counts")],
            &asked,
            of_model,
        )
        .unwrap();
        chosen
            .iter()
            .map(|offers| some_of(offers.iter().map(|offer| &offer.name)))
            .collect()
    }

    #[test]
    fn names_go_to_the_containers_in_order() {
        assert_eq!(chosen("x", &[]), ["X", "X"]);
        assert_eq!(chosen("pca X", &[]), ["pca", "X"]);
        assert_eq!(chosen("X pca X", &[]), ["X, pca", "X"]);
        assert_eq!(chosen("X X counts", &[]), ["X", "X, counts"]);
    }

    #[test]
    fn a_model_has_the_views_taken_that_it_was_fitted_to() {
        assert_eq!(chosen("", &["other", "b/counts"]), ["X", "counts"]);
    }
}
