//! What each field of a card is likely to hold, as a cost for each text (manual 1.6 and 1.7).

/// The cost of a text that the field cannot hold. It is more than any glyph that is not clear can
/// have against a sound text.
pub const UNSOUND: f32 = 14.0;

fn is_number(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_digit)
}

/// TYPE. A 0 means the same as a blank, and a listing either prints it on most cards or on none.
pub fn kind(text: &[u8], prints_zero: bool) -> f32 {
    match text {
        b" " => 0.0,
        b"0" if prints_zero => 0.0,
        b"0" => 8.0,
        b"1" | b"2" | b"5" => 2.0,
        [b'0'..=b'9'] => 4.0,
        _ => UNSOUND,
    }
}

pub fn sign(text: &[u8], is_term: bool) -> f32 {
    match text {
        b" " => 0.0,
        b"+" | b"-" if is_term => 1.5,
        b"+" | b"-" => 8.0,
        _ => UNSOUND,
    }
}

/// P and Q together.
pub fn prefixes(text: &[u8]) -> f32 {
    match text {
        b"  " => 0.0,
        [b'0'..=b'7', b'0'..=b'2'] => 1.5,
        [b'0'..=b'7' | b' ', b'0'..=b'7'] => 3.5,
        [b'0'..=b'7', b' '] => 6.0,
        _ => UNSOUND,
    }
}

/// NAME, SYMB or LINK, when it holds a symbol.
pub fn symbol(text: &[u8]) -> f32 {
    let written = text.trim_ascii();
    let packed: Vec<u8> = written
        .iter()
        .copied()
        .filter(|&character| character != b' ')
        .collect();
    let number = |digits: &[u8]| match digits {
        _ if !is_number(digits) => UNSOUND,
        [b'0', _, ..] => 5.0,
        _ => 0.5 * digits.len() as f32,
    };
    let cost = match &packed[..] {
        [] => return 0.0,
        b"0" => 1.5,
        [b'9', b'-', digits @ ..] => 1.0 + number(digits),
        [b'9', digits @ ..] if !digits.is_empty() => 2.5 + number(digits),
        [b'0'..=b'9', ..] => 4.5 + number(&packed),
        [b':', ..] => UNSOUND,
        [region, digits @ ..] => {
            let rarity = if region.is_ascii_uppercase() && *region != b'O' {
                0.0
            } else {
                2.0
            };
            rarity
                + if digits.is_empty() {
                    5.0
                } else {
                    2.5 + number(digits)
                }
        }
    };
    // Some typists set a symbol, or only its number, against the right edge of the field.
    let is_spaced = packed.len() < written.len() || text[0] == b' ';
    let spacing = match (is_spaced, text[text.len() - 1]) {
        (false, _) => 0.0,
        (true, _) if written.starts_with(b"9 ") => 7.0,
        (true, b'0'..=b'9')
            if written
                .chunk_by(|a, b| (*a == b' ') == (*b == b' '))
                .count()
                <= 3 =>
        {
            4.0
        }
        (true, _) if is_number(&packed) => 5.0,
        (true, _) => UNSOUND,
    };
    (cost + spacing).min(UNSOUND)
}

/// NAME on a type-2 card.
pub fn region(text: &[u8]) -> f32 {
    match text.trim_ascii_end() {
        [b' ' | b':' | b'0'..=b'9', ..] => UNSOUND,
        [_] | [_, b'0'] => 2.0,
        _ => UNSOUND,
    }
}

/// SYMB or LINK, when it holds some of a number's digits, or the sign of its exponent.
pub fn digits(text: &[u8]) -> f32 {
    let groups = text
        .split(|&character| character == b' ')
        .filter(|group| !group.is_empty());
    let cost = |group: &[u8]| match group {
        _ if is_number(group) => 2.5,
        [b'+' | b'-', rest @ ..] if rest.is_empty() || is_number(rest) => 6.0,
        _ => UNSOUND,
    };
    groups.map(cost).sum::<f32>().min(UNSOUND)
}

/// SYMB, when it holds an alphanumeric term, which may be any piece of text.
pub fn alphanumeric(text: &[u8], as_text: f32) -> f32 {
    if text.contains(&b':') {
        UNSOUND
    } else {
        2.5 + as_text.clamp(-2.5, 7.0)
    }
}

/// An ID, given those of the cards before and after it, nearest first. Neighbours share most of
/// their characters, have letters and digits in the same columns, and count upwards.
pub fn serial(text: &[u8], before: &[&[u8]], after: &[&[u8]]) -> f32 {
    let kind = |character: u8| {
        (
            character.is_ascii_digit(),
            character.is_ascii_uppercase(),
            character == b' ',
        )
    };
    let column_cost = |(column, &character): (usize, &u8)| {
        let share = |is_alike: &dyn Fn(u8) -> bool| {
            let count = |ids: &[&[u8]]| ids.iter().filter(|id| is_alike(id[column])).count();
            count(before).max(count(after)) as f32 / before.len().max(after.len()).max(1) as f32
        };
        let rarity = match character {
            b'O' | b'I' if column > 0 => 3.0,
            b'O' => 1.0,
            _ => 0.0,
        };
        let is_next_to = [before, after]
            .iter()
            .any(|ids| ids.first().is_some_and(|id| id[column] == character));
        let novelty =
            if is_next_to { 0.0 } else { 0.8 } + 1.2 * (1.0 - share(&|other| other == character));
        rarity
            + novelty
            + if character == b' ' { 1.0 } else { 4.0 }
                * (1.0 - share(&|other| kind(other) == kind(character)))
    };
    let value = |id: &[u8]| {
        id.iter()
            .filter_map(|&digit| char::from(digit).to_digit(10))
            .fold(0, |value, digit| value * 10 + i64::from(digit))
    };
    let is_in_order =
        before.first().is_none_or(|&id| id < text) && after.first().is_none_or(|&id| text < id);
    let keeps_step = |ids: &[&[u8]]| matches!(ids, [near, far, ..] if value(text) - value(near) == value(near) - value(far));
    let credits = [is_in_order, keeps_step(before), keeps_step(after)]
        .iter()
        .filter(|&&credit| credit)
        .count();
    text.iter().enumerate().map(column_cost).sum::<f32>() - 1.5 * credits as f32
}
