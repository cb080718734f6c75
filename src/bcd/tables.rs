//! Reads the files of `bcd-tables/`, which are compiled in.

use std::sync::LazyLock;

use super::{Bcd, Holes, Keypunch};

pub static TABLES: LazyLock<Tables> = LazyLock::new(Tables::read);

/// The codes of each character. An array of 64 is indexed by core code, except for `by_tape`.
pub struct Tables {
    pub ascii: [u8; 64],
    pub tape: [Option<u8>; 64],
    pub by_ascii: [Option<Bcd>; 128],

    pub by_tape: [Option<Bcd>; 64],
    pub duals: Vec<(char, Bcd)>,
    holes_026: [Option<Holes>; 64],
    holes_029: [Option<Holes>; 64],
}

impl Tables {
    pub fn holes(&self, keypunch: Keypunch) -> &[Option<Holes>; 64] {
        match keypunch {
            Keypunch::Ibm026 => &self.holes_026,
            Keypunch::Ibm029 => &self.holes_029,
        }
    }

    fn read() -> Tables {
        let mut ascii = [b'?'; 64];
        let mut by_ascii: [Option<Bcd>; 128] = [None; 128];
        for (character, code) in rows(include_str!("../../bcd-tables/core.txt")) {
            ascii[usize::from(octal(code))] = character as u8;
            by_ascii[character as usize] = Some(Bcd(octal(code)));
        }

        let mut duals: Vec<(char, Bcd)> = Vec::new();
        for (character, dual) in rows(include_str!("../../bcd-tables/duals.txt")) {
            duals.extend(dual.chars().zip(by_ascii[character as usize]));
        }
        for &(dual, bcd) in duals.iter().filter(|dual| dual.0.is_ascii()) {
            by_ascii[dual as usize] = Some(bcd);
        }

        let tape = by_code(include_str!("../../bcd-tables/tape.txt"), &by_ascii, octal);
        let mut by_tape: [Option<Bcd>; 64] = [None; 64];
        for (code, frame) in (0..).zip(tape) {
            if let Some(frame) = frame {
                by_tape[usize::from(frame)] = Some(Bcd(code));
            }
        }

        let punches = |table: &str| by_code(table, &by_ascii, holes);
        Tables {
            ascii,
            tape,
            by_ascii,

            by_tape,
            duals,
            holes_026: punches(include_str!("../../bcd-tables/punch-026.txt")),
            holes_029: punches(include_str!("../../bcd-tables/punch-029.txt")),
        }
    }
}

fn rows(table: &str) -> impl Iterator<Item = (char, &str)> {
    let rows = table.lines().filter(|line| !line.starts_with(';'));
    rows.filter_map(|line| match line.split_once(' ')? {
        ("blank", value) => Some((' ', value.trim())),
        (name, value) => Some((name.chars().next()?, value.trim())),
    })
}

fn by_code<T: Copy>(
    table: &str,
    by_ascii: &[Option<Bcd>; 128],
    read: fn(&str) -> T,
) -> [Option<T>; 64] {
    let mut values: [Option<T>; 64] = [None; 64];
    for (character, value) in rows(table) {
        let bcd = by_ascii[character as usize].expect("every character is in core.txt");
        values[usize::from(bcd.0)] = Some(read(value));
    }
    values
}

fn octal(digits: &str) -> u8 {
    u8::from_str_radix(digits, 8).expect("the tables hold octal codes")
}

fn holes(rows: &str) -> Holes {
    let punched = rows.split('-').filter_map(|row| row.parse::<u8>().ok());
    let indexes = punched.filter_map(|row| Holes::ROWS.iter().position(|&r| r == row));
    Holes(indexes.fold(0, |bits, index| bits | (0x800 >> index)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all() -> Vec<Bcd> {
        (0..64)
            .filter(|&code| TABLES.ascii[usize::from(code)] != b'?')
            .map(Bcd)
            .collect()
    }

    #[test]
    fn each_table_tells_the_same_48_characters_apart() {
        assert_eq!(all().len(), 48);
        for bcd in all() {
            assert_eq!(Bcd::from_char(bcd.to_char()), Some(bcd));
            assert_eq!(Bcd::from_tape(bcd.to_tape()), Some(bcd));
            for keypunch in [Keypunch::Ibm026, Keypunch::Ibm029] {
                assert_eq!(Bcd::from_holes(bcd.holes(keypunch), keypunch), Some(bcd));
            }
        }
    }

    #[test]
    fn a_text_is_covered_just_if_each_character_has_a_code() {
        for character in (0..=255).map(char::from) {
            let has_code = Bcd::from_char(character).is_some();
            assert_eq!(Bcd::covers(&format!("A{character}")), has_code);
        }
    }

    #[test]
    fn tape_codes_follow_from_core_codes_with_even_parity() {
        for bcd in all() {
            let expected: u8 = match bcd.0 {
                0 => 0o12,
                code if code & 0o20 != 0 => code ^ 0o40,
                code => code,
            };
            assert_eq!(bcd.to_tape() & 0o77, expected);
            assert_eq!(bcd.to_tape().count_ones() % 2, 0);
        }
    }

    #[test]
    fn core_codes_follow_from_the_026_zone_and_digit_holes() {
        for bcd in all()
            .into_iter()
            .filter(|&bcd| bcd != Bcd::BLANK && bcd.0 != 0)
        {
            let holes = bcd.holes(Keypunch::Ibm026);
            let weights: [u8; 12] = [0o20, 0o40, 0o60, 1, 2, 3, 4, 5, 6, 7, 8, 9];
            let code: u8 = (0..12)
                .filter(|&i| holes.is_punched(i))
                .map(|i| weights[i])
                .sum();
            assert_eq!(code, bcd.0, "{}", bcd.to_char());
        }
    }

    #[test]
    fn the_keypunches_differ_in_just_the_characters_with_duals() {
        let differs = |bcd: &Bcd| bcd.holes(Keypunch::Ibm026) != bcd.holes(Keypunch::Ibm029);
        let differing: String = all()
            .into_iter()
            .filter(differs)
            .map(Bcd::to_char)
            .collect();
        let folded: String = "#@&⌑%"
            .chars()
            .filter_map(Bcd::from_char)
            .map(Bcd::to_char)
            .collect();
        assert_eq!(differing, "='+)(");
        assert_eq!(folded, differing);
    }
}
