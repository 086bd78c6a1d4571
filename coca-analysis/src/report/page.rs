//! One HTML file that needs no network.

use std::fmt::Write;

use super::draw::chart::Figure;
use crate::findings::Findings;
use crate::notice::Level;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// A figure wider than this scrolls on a narrow screen, as `page.css` says.
const WIDE: i32 = 680;

/// `text` as HTML shows it literally.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A page under construction. Every method escapes its text.
pub struct Page {
    title: String,
    headings: Vec<&'static str>,
    body: String,
}

impl Page {
    /// It begins with the notices.
    pub fn new(title: &str, findings: &Findings) -> Self {
        let mut page = Self {
            title: escaped(title),
            headings: Vec::new(),
            body: String::new(),
        };
        for (level, heading) in [(Level::Warning, "Warnings"), (Level::Hint, "Hints")] {
            let texts = findings.texts(level);
            if !texts.is_empty() {
                page.heading(heading);
                page.body += "<ul>";
                texts.iter().for_each(|text| page.element("li", text));
                page.body += "</ul>\n";
            }
        }
        page
    }

    pub fn element(&mut self, tag: &str, text: &str) {
        let _ = writeln!(self.body, "<{tag}>{}</{tag}>", escaped(text));
    }

    /// A heading, to which the top of the page links.
    pub fn heading(&mut self, title: &'static str) {
        let _ = writeln!(
            self.body,
            "<h2 id=\"s{}\">{}</h2>",
            self.headings.len(),
            escaped(title)
        );
        self.headings.push(title);
    }

    pub fn section(&mut self, title: &'static str, explanation: &str) {
        self.heading(title);
        self.element("p", explanation);
    }

    /// Figures, side by side where there is room.
    pub fn figures(&mut self, figures: Vec<Figure>) {
        self.body += "<div class=\"figures\">";
        for Figure { title, width, svg } in figures {
            let class = if width > WIDE { " class=\"wide\"" } else { "" };
            let _ = write!(
                self.body,
                "<figure{class} aria-label=\"{}\">{svg}</figure>",
                escaped(&title)
            );
        }
        self.body += "</div>\n";
    }

    /// Ends the page with the command that made it.
    pub fn finish(mut self, command: &str) -> String {
        self.section(
            "Command",
            concat!("Made by coca ", env!("CARGO_PKG_VERSION"), "."),
        );
        self.element("pre", command);
        let Self {
            title,
            headings,
            body,
        } = self;
        let link = |(index, heading): (usize, &str)| {
            format!("<a href=\"#s{index}\">{}</a>", escaped(heading))
        };
        let links: Vec<String> = headings.into_iter().enumerate().map(link).collect();
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\
             <title>{title}</title><style>{STYLE}</style></head><body>\n<h1>{title}</h1>\n\
             <nav>{}</nav>\n{body}<script>{SCRIPT}</script></body></html>\n",
            links.join(" ")
        )
    }
}
