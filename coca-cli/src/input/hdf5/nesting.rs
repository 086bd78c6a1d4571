//! Types within types.
//!
//! `hdf5-pure` recurses into a nested type without a limit, and a file can nest thousands. So a type is first parsed with
//! stack enough for any that its bytes could hold, and is used only if it turns out to be shallow.

use hdf5_pure::Datatype;

/// The stack that the parser takes for one level: 17 KiB in a build without optimisation, and far less with it.
pub const STACK_PER_LEVEL: usize = 20 << 10;

/// The levels of a type that is used. A list of records with text in them has three.
const MOST_LEVELS: usize = 16;

/// A type starts with a header, whose first four bits are its class.
const HEADER: usize = 8;

/// The classes that hold other types: records, enumerations, lists of any length, arrays and complex numbers.
const NESTING_CLASSES: [u8; 5] = [6, 8, 9, 10, 11];

/// No type among the bytes of `structure` has more levels than this.
pub fn possible_levels(structure: &[u8]) -> usize {
    let has_header = |bytes: &&[u8]| {
        bytes
            .iter()
            .any(|byte| NESTING_CLASSES.contains(&(byte & 0x0f)))
    };
    // Two headers cannot start within the length of one.
    1 + structure.chunks(HEADER).filter(has_header).count()
}

/// Whether its nesting is no deeper than that of real data.
pub fn is_shallow(datatype: &Datatype) -> bool {
    has_at_most(MOST_LEVELS, datatype)
}

fn has_at_most(levels: usize, datatype: &Datatype) -> bool {
    let Some(inner_levels) = levels.checked_sub(1) else {
        return false;
    };
    match datatype {
        Datatype::Compound { members, .. } => members
            .iter()
            .all(|member| has_at_most(inner_levels, &member.datatype)),
        Datatype::Array { base_type, .. }
        | Datatype::Enumeration { base_type, .. }
        | Datatype::VariableLength { base_type, .. } => has_at_most(inner_levels, base_type),
        _ => true,
    }
}
