//! One HTML file that needs no network and no script.

use std::fmt::Write;

use super::colour::{self, Colour};

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:1140px;margin:2em auto;padding:0 1em}\
h1{font-size:1.6em}h2{font-size:1.2em;margin:1.8em 0 .2em}p{max-width:52em;margin:.3em 0}\
.figures{display:flex;flex-wrap:wrap;align-items:flex-start}svg{max-width:100%;height:auto}\
pre{background:#f5f5f5;padding:1em;overflow-x:auto;font-size:13px}li{color:#8a4500}\
.key span{margin-right:1.4em;white-space:nowrap}.key b{margin-right:.3em}";

/// `text` as HTML shows it literally.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

/// A page under construction. Every method but [`figures`](Self::figures) escapes its text.
pub struct Page {
    html: String,
}

impl Page {
    pub fn new(title: &str, warnings: &[String]) -> Self {
        let title = escaped(title);
        let html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\
             <title>{title}</title><style>{STYLE}</style></head><body>\n<h1>{title}</h1>\n"
        );
        let mut page = Self { html };
        if !warnings.is_empty() {
            page.html += "<h2>Warnings</h2>\n<ul>";
            for warning in warnings {
                page.element("li", warning);
            }
            page.html += "</ul>\n";
        }
        page
    }

    pub fn element(&mut self, tag: &str, text: &str) {
        let _ = writeln!(self.html, "<{tag}>{}</{tag}>", escaped(text));
    }

    pub fn section(&mut self, title: &str, explanation: &str) {
        self.element("h2", title);
        self.element("p", explanation);
    }

    /// A legend, from each entry's colour, symbol and name.
    pub fn key<'k>(&mut self, entries: impl IntoIterator<Item = (Colour, &'k str, &'k str)>) {
        self.html += "<p class=\"key\">";
        for ([red, green, blue], symbol, name) in entries {
            let _ = write!(
                self.html,
                "<span><b style=\"color:rgb({red},{green},{blue})\">{symbol}</b>{}</span> ",
                escaped(name)
            );
        }
        self.html += "</p>\n";
    }

    /// A legend that names the two ends of the colour ramp.
    pub fn ramp_key(&mut self, symbol: &str, low: &str, high: &str) {
        self.key([(colour::ramp(0.0), symbol, low), (colour::ramp(1.0), symbol, high)]);
    }

    /// SVG figures, side by side where there is room.
    pub fn figures(&mut self, figures: Vec<String>) {
        let _ = writeln!(self.html, "<div class=\"figures\">{}</div>", figures.concat());
    }

    /// Ends the page with the command that made it.
    pub fn finish(mut self) -> String {
        let words: Vec<_> = std::env::args_os().skip(1).map(|word| for_shell(&word.to_string_lossy())).collect();
        self.section("Command", concat!("Made by coca ", env!("CARGO_PKG_VERSION"), "."));
        self.element("pre", &format!("coca {}", words.join(" ")));
        self.html + "</body></html>\n"
    }
}

/// `word` as a shell reads it back.
fn for_shell(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./,=:".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.into();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_words_that_a_shell_would_change_are_quoted() {
        assert_eq!(["--rho=0.1", "", "it's"].map(for_shell), ["--rho=0.1", "''", r"'it'\''s'"]);
    }
}
