//! One HTML file that needs no network and no script.

use std::fmt::Write;

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:1140px;margin:2em auto;padding:0 1em}\
h1{font-size:1.6em}h2{font-size:1.2em;margin:1.8em 0 .2em}p{max-width:52em;margin:.3em 0}\
.figures{display:flex;flex-wrap:wrap;align-items:flex-start}svg{max-width:100%;height:auto}\
pre{background:#f5f5f5;padding:1em;overflow-x:auto;font-size:13px}li{color:#8a4500}\
.key span{margin-right:1.4em;white-space:nowrap}.key b{margin-right:.3em}";

/// `text` as HTML shows it literally.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

/// A page under construction. Every method but [`figures`](Self::figures) escapes its text.
pub struct Page(String);

impl Page {
    pub fn new(title: &str, warnings: &[String]) -> Self {
        let title = escaped(title);
        let mut page = Self(format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\
             <title>{title}</title><style>{STYLE}</style></head><body>\n<h1>{title}</h1>\n"
        ));
        if !warnings.is_empty() {
            page.0 += "<h2>Warnings</h2>\n<ul>";
            warnings.iter().for_each(|warning| page.element("li", warning));
            page.0 += "</ul>\n";
        }
        page
    }

    pub fn element(&mut self, tag: &str, text: &str) {
        let _ = writeln!(self.0, "<{tag}>{}</{tag}>", escaped(text));
    }

    pub fn section(&mut self, title: &str, explanation: &str) {
        self.element("h2", title);
        self.element("p", explanation);
    }

    /// A legend, from each entry's colour, symbol and name.
    pub fn key<'k>(&mut self, entries: impl Iterator<Item = ((u8, u8, u8), &'k str, &'k str)>) {
        self.0 += "<p class=\"key\">";
        for ((red, green, blue), symbol, name) in entries {
            let _ = write!(
                self.0,
                "<span><b style=\"color:rgb({red},{green},{blue})\">{symbol}</b>{}</span> ",
                escaped(name)
            );
        }
        self.0 += "</p>\n";
    }

    /// SVG figures, side by side where there is room.
    pub fn figures(&mut self, figures: Vec<String>) {
        let _ = writeln!(self.0, "<div class=\"figures\">{}</div>", figures.concat());
    }

    /// Ends the page with the command that made it.
    pub fn finish(mut self) -> String {
        let quoted = |word: String| match word.chars().all(|c| c.is_alphanumeric() || "-_./,=:".contains(c))
            && !word.is_empty()
        {
            true => word,
            false => format!("'{}'", word.replace('\'', r"'\''")),
        };
        let words: Vec<_> = std::env::args_os().skip(1).map(|word| quoted(word.to_string_lossy().into())).collect();
        self.section("Command", concat!("Made by coca ", env!("CARGO_PKG_VERSION"), "."));
        self.element("pre", &format!("coca {}", words.join(" ")));
        self.0 + "</body></html>\n"
    }
}
