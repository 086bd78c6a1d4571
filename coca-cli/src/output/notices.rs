//! The notices in the output of `--json`.

use coca_analysis::Message;
use coca_analysis::notice::Level;
use serde_json::{Value, json};

/// Adds `notices`, which has them all, and `warnings`, which has the text of those that are no hints.
pub fn add_notices(out: &mut Value, notices: &[Message]) {
    let warnings = notices.iter().filter(|own| own.level == Level::Warning);
    out["warnings"] = warnings.map(|own| own.message.as_str()).collect();
    out["notices"] = json!(notices);
}
