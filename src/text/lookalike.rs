//! Characters of other scripts that look like those on a keypunch. OCR programs and foreign
//! keyboard layouts put them into a text, where no reader can see the difference.

use std::fmt;

use super::typography::plain;

/// Each script, its characters that can pass for others, and the characters that they pass for.
const SCRIPTS: [(&str, &str, &str); 10] = [
    (
        "Cyrillic",
        "АВЕЁЗІЈКМНОРСЅТУХҮԚԜӀԀԌ",
        "ABEE3IJKMHOPCSTYXYQWIDG",
    ),
    (
        "Cyrillic",
        "авеёзіјкмнорсѕтухүԛԝӏԁһ",
        "ABEE3IJKMHOPCSTYXYQWIDH",
    ),
    ("Greek", "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧϹͿϜ", "ABEZHIKMNOPTYXCJF"),
    ("Greek", "αβεικνορτυχϲϳ", "ABEIKVOPTUXCJ"),
    ("Armenian", "ՕՍՏԼօս", "OUSLOU"),
    ("Cherokee", "ᎪᏴᏟᎠᎬᏀᎻᎫᏦᏞᎷᏢᏒᏚᎢᏙᎳᏃ", "ABCDEGHJKLMPRSTVWZ"),
    ("Roman numeral", "ⅠⅤⅩⅬⅭⅮⅯⅰⅴⅹⅼⅽⅾⅿ", "IVXLCDMIVXLCDM"),
    (
        "small capital",
        "ᴀʙᴄᴅᴇɢʜɪᴊᴋʟᴍɴᴏᴘʀꜱᴛᴜᴠᴡʏᴢ",
        "ABCDEGHIJKLMNOPRSTUVWYZ",
    ),
    (
        "raised or lowered",
        "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉",
        "01234567890123456789",
    ),
    ("typographic", "\u{212a}×·‚〇", "KX.,0"),
];

/// A character that passes for one that a card can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookalike {
    pub character: char,
    pub script: &'static str,
    /// The capital, digit or sign to type in its place.
    pub twin: char,
}

impl Lookalike {
    pub fn of(character: char) -> Option<Lookalike> {
        let after = |first: char, start: char, count: u32| {
            char::from_u32(first as u32 + (character as u32 - start as u32) % count)
        };
        let (script, twin) = match character {
            ..='\u{7f}' => return None,
            '\u{ff01}'..='\u{ff5e}' => ("full-width", plain(character).to_ascii_uppercase()),
            '\u{1d400}'..='\u{1d6a3}' => ("mathematical", after('A', '\u{1d400}', 26)?),
            '\u{1d7ce}'..='\u{1d7ff}' => ("mathematical", after('0', '\u{1d7ce}', 10)?),
            _ => SCRIPTS.into_iter().find_map(|(script, strange, twins)| {
                let mut pairs = strange.chars().zip(twins.chars());
                Some((script, pairs.find(|pair| pair.0 == character)?.1))
            })?,
        };
        Some(Lookalike {
            character,
            script,
            twin,
        })
    }

    /// Says what to do, such as `type the Latin letter T`.
    pub fn help(self) -> String {
        let kind = match self.twin {
            'A'..='Z' => "Latin letter",
            '0'..='9' => "digit",
            _ => "plain character",
        };
        format!("type the {kind} {}", self.twin)
    }
}

/// A look-alike is shown like `Cyrillic 'Т' (U+0422)`.
impl fmt::Display for Lookalike {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = self.character as u32;
        write!(f, "{} '{}' (U+{code:04X})", self.script, self.character)
    }
}

/// The text with each look-alike replaced by its twin.
pub fn with_twins(text: &str) -> String {
    let twin = |c: char| Lookalike::of(c).map_or(c, |lookalike| lookalike.twin);
    text.chars().map(twin).collect()
}

#[cfg(test)]
mod tests {
    use super::{Lookalike, SCRIPTS, with_twins};

    #[test]
    fn each_lookalike_has_a_twin_and_is_named_with_its_script() {
        for (script, strange, twins) in SCRIPTS {
            assert_eq!(strange.chars().count(), twins.len(), "{script}");
            assert_eq!(with_twins(strange), twins, "{script}");
        }
        assert_eq!(with_twins("Ｊ𝟏𝐚Ж"), "J1AЖ");
        let tau = Lookalike::of('\u{3a4}').unwrap();
        assert_eq!(tau.to_string(), "Greek '\u{3a4}' (U+03A4)");
        assert_eq!(tau.help(), "type the Latin letter T");
    }
}
