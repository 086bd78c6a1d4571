//! Tables as they are typed or pasted.

use super::*;

#[test]
fn fences_full_width_digits_and_a_row_of_dashes_change_nothing() {
    let clean = with_cell(&wide(&GENES, 0), 3, 2, "-120.5");
    for view in [
        format!("```tsv\n{clean}```\n"),
        with_cell(&clean, 3, 2, "－１２０．５"),
        clean.replacen('\n', "\n\t-\t-\t-\t-\n", 1),
    ] {
        assert_same_fit(&study(view, &clean), FIT, CLEAN_FIT);
    }
}
