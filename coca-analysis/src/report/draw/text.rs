//! How much room a text takes. No font is at hand, so the widths are Arial's by kind of character, rounded up.

/// The height of a line of labels.
pub const LINE: i32 = 14;

fn advance(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'f' | 't' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '|' | '/' => 3.5,
        'r' | '-' | '(' | ')' => 4.2,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 11.5,
        'A'..='Z' | '&' => 8.8,
        '\0'..='\u{7f}' => 6.9,
        '\u{80}'..='\u{52f}' => 8.8,
        _ => 12.5,
    }
}

pub fn width(text: &str) -> i32 {
    text.chars().map(advance).sum::<f64>().ceil() as i32
}

/// `text` within `room`, and without the characters that XML forbids.
///
/// What goes is the middle, since long names often differ only at their ends, as lineages do.
pub fn fitted(text: &str, room: i32) -> String {
    let is_forbidden =
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_forbidden, "\u{fffd}");
    if width(&text) <= room {
        return text;
    }
    let room = f64::from(room) - advance('…');
    let head = within(text.chars(), 0.3 * room);
    let tail = within(text.chars().rev(), 0.7 * room);
    head.into_iter()
        .chain(['…'])
        .chain(tail.into_iter().rev())
        .collect()
}

fn within(characters: impl Iterator<Item = char>, mut room: f64) -> Vec<char> {
    let mut kept = Vec::new();
    for character in characters {
        room -= advance(character);
        if room < 0.0 {
            break;
        }
        kept.push(character);
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_keeps_both_ends() {
        let name = fitted("d__Bacteria;p__Firmicutes;c__Clostridia;g__Blautia", 150);
        assert!(
            name.starts_with("d__B") && name.ends_with("g__Blautia") && width(&name) <= 150,
            "{name}"
        );
        assert_eq!(fitted("a\u{1}\u{ffff}", 150), "a\u{fffd}\u{fffd}");
    }
}
