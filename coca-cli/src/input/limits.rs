//! The largest input that is accepted. Each limit is far above real data, and stops a damaged or
//! hostile file from taking the machine's memory or time.

/// Bytes of a file, and of its text once decompressed.
pub const FILE: u64 = 8 << 30;

/// How many times its size a gzip file may unpack to, once it has passed `FREE_EXPANSION` bytes.
pub const EXPANSION: u64 = 500;
pub const FREE_EXPANSION: u64 = 256 << 20;

/// Bytes of a workbook once unpacked.
pub const WORKBOOK: u64 = 1 << 30;

/// Bytes of one line.
pub const LINE: usize = 64 << 20;

/// Cells of one line.
pub const CELLS: usize = 10_000_000;

/// Entries of one table.
pub const ENTRIES: usize = 1 << 30;

/// Blank lines in a row; a worksheet has no more rows than this.
pub const BLANK_LINES: usize = 1 << 20;

/// Bytes of a model file.
pub const MODEL: u64 = 2 << 30;
