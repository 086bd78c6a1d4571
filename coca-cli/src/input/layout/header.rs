//! Finds the top of a table, and its header, in a file whose format does not state them.

use std::collections::VecDeque;

use anyhow::{Result, bail, ensure};

use super::frame::{Frame, PERSEUS_TYPES};
use super::outline::Outline;
use crate::args::{Answer, Format};
use crate::input::advice::Advice;
use crate::input::cell::is_numeric;
use crate::input::rows::Row;
use crate::input::vocabulary::is_name_title;

/// What the cells of a table hold.
#[derive(Clone, Copy)]
pub enum Content<'f> {
    /// Numbers, with what the options say of their file.
    Numbers(&'f Format),
    /// Any text, and so always under a header.
    Text,
}

/// Where the header is, seen from the top row of the table.
#[derive(PartialEq)]
enum Header {
    Absent,
    Top,
    /// The row above, with no cell over the names, as R's `write.table` writes it.
    ShortAbove,
    /// The comment above.
    CommentAbove,
}

/// Takes the header and all above it off `head`, and leaves only data.
pub fn take_frame(head: &mut VecDeque<Row>, content: Content<'_>) -> Result<Frame> {
    ensure!(!head.is_empty(), "the file is empty");
    let outline = Outline::of(head)?;
    let top = find_top(head, &outline, content);
    let top = below_banners(head, top, &outline);
    let above = top.checked_sub(1).map(|above| &head[above]);
    let place = find_header(&head[top], above, &outline, content)?;

    let rows_above = match place {
        Header::Absent | Header::Top => top,
        Header::ShortAbove | Header::CommentAbove => top - 1,
    };
    let lines_above = head
        .drain(..rows_above)
        .filter(|row| !row.is_comment())
        .map(|row| row.line)
        .collect();
    let mut header = if place == Header::Absent {
        None
    } else {
        head.pop_front()
    };
    if let Some(header) = &mut header
        && place == Header::ShortAbove
    {
        header.insert_blank(outline.columns.start);
    }
    let types = head
        .iter()
        .find(|row| row.cell(0).starts_with(PERSEUS_TYPES))
        .cloned();
    Ok(Frame {
        columns: outline.columns,
        header,
        lines_above,
        declared: None,
        types,
    })
}

/// The first row that has the table's shape.
fn find_top(head: &VecDeque<Row>, outline: &Outline, content: Content<'_>) -> usize {
    let is_usual = |row: &Row| row.len() == outline.usual_length;
    // A row of data may be mostly gaps, and then does not fill the outline.
    let is_data = |row: &Row| match content {
        Content::Numbers(_) => {
            is_usual(row)
                && row.used() > outline.columns.start + 1
                && outline.is_mostly_numbers(row)
        }
        Content::Text => false,
    };
    let first = |wanted: &dyn Fn(&Row) -> bool| {
        head.iter().position(|row| !row.is_comment() && wanted(row))
    };
    first(&|row| outline.is_filled_by(row) || is_data(row))
        .or_else(|| first(&is_usual))
        .unwrap_or(0)
}

/// MS-DIAL and Progenesis describe the samples in rows above the header, which are empty over the annotation.
fn below_banners(head: &VecDeque<Row>, top: usize, outline: &Outline) -> usize {
    let start = outline.columns.start;
    let is_banner = |row: &Row| row.cells(start..start + 2).all(<[u8]>::is_empty);
    let is_titles = |row: &Row| {
        row.cells(outline.columns.clone())
            .all(|cell| !cell.is_empty() && !is_numeric(cell))
    };
    let banners = head.range(top..).take_while(|row| is_banner(row)).count();
    if banners > 0 && head.get(top + banners).is_some_and(is_titles) {
        top + banners
    } else {
        top
    }
}

/// Whether `above` is a header that starts as a comment does, over a row with more annotation than numbers.
fn is_comment_header(above: &Row, top: &Row, outline: &Outline) -> bool {
    let count = |row: &Row| {
        row.cells(outline.columns.clone())
            .filter(|cell| is_numeric(cell))
            .count()
    };
    above.is_comment() && above.used() == outline.columns.end && count(above) == 0 && count(top) > 1
}

fn find_header(
    top: &Row,
    above: Option<&Row>,
    outline: &Outline,
    content: Content<'_>,
) -> Result<Header> {
    if matches!(content, Content::Numbers(format) if format.header == Some(Answer::No)) {
        return Ok(Header::Absent);
    }
    let may_be_data = match content {
        Content::Numbers(_) => {
            outline.is_mostly_numbers(top)
                || above.is_some_and(|above| is_comment_header(above, top, outline))
        }
        Content::Text => true,
    };
    if !may_be_data || is_name_title(top.cell(outline.columns.start)) {
        return Ok(Header::Top);
    }
    if above.is_some_and(|above| is_short_header(above, outline)) {
        return Ok(Header::ShortAbove);
    }
    let Content::Numbers(format) = content else {
        return Ok(Header::Top);
    };
    if above.is_some_and(|above| above.is_comment() && outline.is_filled_by(above)) {
        return Ok(Header::CommentAbove);
    }
    if format.header == Some(Answer::Yes) {
        return Ok(Header::Top);
    }
    let ragged = above.map_or_else(String::new, |above| {
        format!(
            " (line {} has {} cells, where the rows have {})",
            above.line,
            above.len(),
            outline.usual_length
        )
    });
    let problem = format!(
        "line {} should be the header but holds numbers{ragged}",
        top.line
    );
    bail!(Advice::yes_or_no(
        problem,
        "--header",
        "it is the header",
        &format.per_view
    ))
}

fn is_short_header(row: &Row, outline: &Outline) -> bool {
    let lacks_one_cell = row.used() + 1 == outline.columns.end && row.len() != outline.usual_length;
    lacks_one_cell && outline.columns.len() > 1 && !row.is_comment()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::rows::Rows;

    fn frame(text: &str) -> Result<Frame> {
        take_frame(
            &mut Rows::of(text)?.head,
            Content::Numbers(&Format::default()),
        )
    }

    #[test]
    fn a_short_header_is_moved_over_its_columns() {
        let frame = frame("a,b\ns1,1,2\ns2,3,4\n").unwrap();
        assert_eq!(
            [0, 1, 2].map(|column| frame.title(column)),
            [&b""[..], b"a", b"b"]
        );
    }

    #[test]
    fn titles_and_padding_are_outside_the_frame() {
        let frame = frame("# note\n,Study,,,\n,id,a,b,\n,s1,1,2,\n,s2,3,4,\n").unwrap();
        assert_eq!(frame.columns, 1..4);
        assert_eq!(frame.lines_above, [2]);
    }

    #[test]
    fn numbers_on_top_are_not_taken_for_a_header() {
        let error = frame("s1,1,2\ns2,3,4\n").err().unwrap();
        assert!(error.to_string().contains("--header"));
    }
}
