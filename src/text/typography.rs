//! Undoes what a word processor or a typist does to the characters of a card or a printout.

pub const TAB_STOP: usize = 8;

/// Whether it takes up no column.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// The ASCII character that a typographic one stands for, or else the same.
pub fn plain(character: char) -> char {
    match character {
        '\u{ad}' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' => '-',
        '‘' | '’' | '‛' | '′' | '´' | 'ʼ' => '\'',
        '“' | '”' | '„' | '″' => '"',
        '∗' => '*',
        '⁄' | '∕' => '/',
        // The full-width copies of ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from((character as u32 - 0xfee0) as u8),
        _ => character,
    }
}

/// As [`plain`], on a machine that has no lower case and no slashed O.
pub fn capital(character: char) -> char {
    match plain(character) {
        ascii @ ..='\u{7f}' => ascii.to_ascii_uppercase(),
        'Ø' | 'ø' => 'O',
        '∅' => '0',
        other => {
            let mut capitals = other.to_uppercase();
            match (capitals.next(), capitals.next()) {
                (Some(capital), None) => capital,
                _ => other,
            }
        }
    }
}
