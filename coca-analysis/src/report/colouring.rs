//! Each sample's marker, by a column of classes or numbers.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::draw::chart::extremes;
use super::draw::colour::{BLUE, DARK_GREY, Marker, PALETTE, Ramp, Symbol};
use super::draw::key::Entry;
use crate::findings::Findings;
use crate::source::Column;
use crate::text::short;

/// A column with no more different numbers than this holds codes or doses, which are read as classes.
const FEW_NUMBERS: usize = 7;

/// The marker of the classes for which the palette has no colour left.
const OTHER: Marker = Marker {
    colour: DARK_GREY,
    symbol: Symbol::Ring,
};

pub struct Colouring<'c> {
    /// The title of the column.
    pub name: Option<&'c str>,
    pub markers: Vec<Marker>,
    pub key: Vec<Entry>,
}

impl<'c> Colouring<'c> {
    /// By the column that was named for it, or else by the outcome.
    pub fn of(findings: &'c Findings, samples: usize) -> Self {
        let Some(column) = findings.colour.as_ref().or(findings.outcome.as_ref()) else {
            return Self {
                name: None,
                markers: vec![Marker::disc(BLUE); samples],
                key: Vec::new(),
            };
        };
        let key = vec![Entry::Heading(format!("{}:", column.name))];
        let mut colouring = Self {
            name: Some(&column.name),
            markers: Vec::new(),
            key,
        };
        match &column.numbers {
            Some(values) if column.counts().len() > FEW_NUMBERS => colouring.by_value(values),
            _ => colouring.by_class(column),
        }
        if column.gaps() > 0 {
            colouring
                .key
                .push(Entry::Marker(Marker::UNKNOWN, "no value".into()));
        }
        colouring
    }

    /// The end of a sentence about points.
    pub fn phrase(&self) -> String {
        self.name
            .map(|name| format!(", coloured by {name}"))
            .unwrap_or_default()
    }

    fn by_value(&mut self, values: &[f64]) {
        let (low, high) = extremes(values.iter().copied());
        self.key
            .push(Entry::Ramp(Ramp::ORDERED, [short(low), short(high)]));
        self.markers = values
            .iter()
            .map(|value| Marker::disc(Ramp::ORDERED.at((value - low) / (high - low))))
            .collect();
    }

    fn by_class(&mut self, column: &Column) {
        let classes = marked_classes(column);
        self.key.extend(
            classes
                .iter()
                .map(|&(name, marker)| Entry::Marker(marker, name.into())),
        );
        let others = column.counts().len() - classes.len();
        if others > 0 {
            self.key
                .push(Entry::Marker(OTHER, format!("{others} more")));
        }
        let mut marker_of: HashMap<&str, Marker> = classes.into_iter().collect();
        marker_of.insert("", Marker::UNKNOWN);
        self.markers = column
            .cells()
            .map(|cell| *marker_of.get(cell).unwrap_or(&OTHER))
            .collect();
    }
}

/// The commonest classes, as many as there are colours, in the order of their numbers or else of their names.
pub fn marked_classes(column: &Column) -> Vec<(&str, Marker)> {
    let mut counts = column.counts();
    counts.sort_by_key(|&(name, count)| (Reverse(count), name));
    let mut names: Vec<&str> = counts
        .into_iter()
        .take(PALETTE.len())
        .map(|(name, _)| name)
        .collect();
    let number = |name: &str| name.parse().unwrap_or(f64::INFINITY);
    names.sort_by(|a, b| number(a).total_cmp(&number(b)).then(a.cmp(b)));
    names.into_iter().zip((0..).map(Marker::of_class)).collect()
}
