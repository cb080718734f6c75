//! The marks that keep a spreadsheet from taking a value for a formula, a number or a date.

/// This mark has no BCD code, so it cannot be part of a value, and spreadsheets leave it alone.
pub const GUARD: char = '_';
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];
const MONTHS: [&str; 12] = [
    "JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC",
];

/// Whether a spreadsheet that opened and saved this value might change it.
pub fn needs_guard(value: &str) -> bool {
    let text = value.trim_matches(' ');
    let is_plain_number = value
        .parse::<u32>()
        .is_ok_and(|number| number.to_string() == value);
    let undated = MONTHS
        .iter()
        .find_map(|month| text.strip_prefix(month))
        .unwrap_or(text);
    let is_numeric = text.contains(|c: char| c.is_ascii_digit())
        && !text.starts_with('E')
        && undated
            .chars()
            .all(|c| c.is_ascii_digit() || " +-/.,:E%$()".contains(c));
    text.starts_with(FORMULA_STARTS)
        || text.starts_with([GUARD, '"', '\''])
        || matches!(text, "TRUE" | "FALSE")
        || is_numeric && !is_plain_number
        || text.is_empty() && !value.is_empty()
}

/// Free text without its guard. Quotes round ordinary words are part of the text.
pub fn unguarded_text(cell: &str) -> &str {
    let guarded = cell.strip_prefix(GUARD).or_else(|| quoted(cell));
    guarded
        .filter(|value| value.is_empty() || needs_guard(value))
        .unwrap_or(cell)
}

/// The value of a field, from `_=1`, `"=1"`, `="=1"` or `'=1`.
pub fn unguarded(cell: &str) -> &str {
    // An apostrophe is also a region and a character, so it is a guard only before a formula.
    let after_apostrophe = || {
        cell.strip_prefix('\'')
            .filter(|value| value.starts_with(FORMULA_STARTS) && !value.ends_with('\''))
    };
    quoted(cell)
        .or_else(after_apostrophe)
        .unwrap_or_else(|| unguarded_text(cell))
}

fn quoted(cell: &str) -> Option<&str> {
    let cell = cell.trim_matches(' ');
    cell.strip_prefix('=')
        .unwrap_or(cell)
        .strip_prefix('"')?
        .strip_suffix('"')
}

/// Whether it is what a spreadsheet makes of a local symbol: `1-SEP`, `SEP-10`, `9/1`,
/// `2025-09-01`.
pub fn is_date(value: &str) -> bool {
    let parts: Vec<&str> = value.split(['-', '/', '.', ' ']).collect();
    let is_number =
        |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let numbers = parts.iter().copied().filter(is_number).count();
    let has_month = parts.iter().any(|part| MONTHS.contains(part));
    has_month && numbers > 0
        || numbers >= 3 && value.len() >= 6 && !value.contains(' ')
        || numbers == 2 && value.contains('/')
}
