//! The pattern of a mask, such as `{digits} {same} REJECTED PROBLEM`.

use std::ops::Range;

const MOST_PIECES: usize = 32;

/// One part of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Text(Vec<char>),
    /// This fits any text or none, and the mask does not excuse a difference in it.
    Same,
    Wildcard(Wildcard),
}

/// A field of one or more characters that may differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wildcard {
    Digits,
    Word,
    Any,
}

/// A parsed mask, which finds the fields of a line that may differ.
#[derive(Clone, Debug)]
pub struct Pattern {
    pieces: Vec<Piece>,
}

/// A line with each run of blanks made one, since spacing is judged apart from the pattern.
pub struct Squeezed {
    characters: Vec<char>,
    /// Where each of them stands in the line, from 0.
    columns: Vec<usize>,
}

impl Squeezed {
    pub fn new(line: &[char]) -> Squeezed {
        let is_kept = |&at: &usize| line[at] != ' ' || (at > 0 && line[at - 1] != ' ');
        let columns: Vec<usize> = (0..line.len()).filter(is_kept).collect();
        Squeezed {
            characters: columns.iter().map(|&column| line[column]).collect(),
            columns,
        }
    }

    /// The columns of some of its characters, less a blank at either end.
    fn columns(&self, mut span: Range<usize>) -> Option<Range<usize>> {
        let is_ink = |&at: &usize| self.characters[at] != ' ';
        let first = span.clone().find(is_ink)?;
        Some(self.columns[first]..self.columns[span.rfind(is_ink)?] + 1)
    }
}

impl Wildcard {
    fn takes(self, character: char) -> bool {
        match self {
            Wildcard::Digits => character.is_ascii_digit(),
            Wildcard::Word => character != ' ',
            Wildcard::Any => true,
        }
    }
}

impl Pattern {
    /// Reads a pattern that is in upper case. The error says what is wrong with it.
    pub fn parse(text: &str) -> Result<Pattern, String> {
        let mut pieces: Vec<Piece> = Vec::new();
        let mut rest = text.trim_ascii();
        while !rest.is_empty() {
            let (piece, after) = match rest.strip_prefix('{') {
                Some(inside) => placeholder(inside)?,
                None => literal(rest),
            };
            pieces.push(piece);
            rest = after;
        }
        if !pieces
            .iter()
            .any(|piece| matches!(piece, Piece::Wildcard(_)))
        {
            return Err("this mask has no field that may differ".to_owned());
        }
        if pieces.len() > MOST_PIECES {
            return Err(format!("this mask has more than {MOST_PIECES} parts"));
        }
        Ok(Pattern { pieces })
    }

    /// The columns of the fields at the leftmost place where the pattern fits; none if nowhere.
    pub fn fields(&self, line: &Squeezed) -> Vec<Range<usize>> {
        let text = &line.characters;
        let mut fields: Vec<Range<usize>> = Vec::new();
        if !self.may_fit(text) {
            return fields;
        }
        let fits = self.fits(text);
        let Some(mut at) = fits[0].iter().position(|&fits| fits) else {
            return fields;
        };
        for (piece, rest_fits) in self.pieces.iter().zip(&fits[1..]) {
            let end: Option<usize> = match piece {
                Piece::Text(literal) => Some(at + literal.len()),
                Piece::Same => (at..=text.len()).find(|&end| rest_fits[end]),
                Piece::Wildcard(field) => {
                    let run = text[at..].iter().take_while(|&&c| field.takes(c)).count();
                    let end = (at + 1..=at + run).rfind(|&end| rest_fits[end]);
                    fields.extend(end.and_then(|end| line.columns(at..end)));
                    end
                }
            };
            at = end.unwrap_or(at);
        }
        fields
    }

    /// A quick test that spares most lines the full one.
    fn may_fit(&self, text: &[char]) -> bool {
        self.pieces.iter().all(|piece| match piece {
            Piece::Text(literal) => text.windows(literal.len()).any(|it| it == literal),
            _ => true,
        })
    }

    /// Whether the pieces from each one on fit the text from each place on. Filling this table
    /// backwards takes linear time, where trying and going back would not.
    fn fits(&self, text: &[char]) -> Vec<Vec<bool>> {
        let mut table = vec![vec![true; text.len() + 1]; self.pieces.len() + 1];
        for (index, piece) in self.pieces.iter().enumerate().rev() {
            for at in (0..=text.len()).rev() {
                let rest_fits = &table[index + 1];
                let fits_later = at < text.len() && table[index][at + 1];
                table[index][at] = match piece {
                    Piece::Text(literal) => {
                        text[at..].starts_with(literal) && rest_fits[at + literal.len()]
                    }
                    Piece::Same => rest_fits[at] || fits_later,
                    Piece::Wildcard(field) => {
                        text.get(at).is_some_and(|&c| field.takes(c))
                            && (rest_fits[at + 1] || fits_later)
                    }
                };
            }
        }
        table
    }
}

fn placeholder(text: &str) -> Result<(Piece, &str), String> {
    let (name, rest) = text.split_once('}').ok_or("a `{` is never closed")?;
    let piece = match name {
        "DIGITS" => Piece::Wildcard(Wildcard::Digits),
        "WORD" => Piece::Wildcard(Wildcard::Word),
        "ANY" => Piece::Wildcard(Wildcard::Any),
        "SAME" => Piece::Same,
        _ => return Err(format!("`{{{}}}` is no field", name.to_lowercase())),
    };
    Ok((piece, rest))
}

fn literal(text: &str) -> (Piece, &str) {
    let (literal, rest) = text.split_at(text.find('{').unwrap_or(text.len()));
    let mut characters: Vec<char> = literal.chars().collect();
    characters.dedup_by(|a, b| *a == ' ' && *b == ' ');
    (Piece::Text(characters), rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn masked(pattern: &str, line: &str) -> Vec<String> {
        let line: Vec<char> = line.chars().collect();
        let fields = Pattern::parse(pattern)
            .unwrap()
            .fields(&Squeezed::new(&line));
        let text = |field: Range<usize>| String::from_iter(&line[field]);
        fields.into_iter().map(text).collect()
    }

    #[test]
    fn fields_take_all_they_can_at_the_leftmost_fit() {
        assert_eq!(
            masked("{DIGITS} {SAME} LOST", "  512   A 7   LOST"),
            ["512"]
        );
        assert_eq!(masked("AT {WORD}.", "SEEN  AT   X1.5. END"), ["X1.5"]);
        assert_eq!(masked("RUN {ANY}", "RUN  1 JUNE  63"), ["1 JUNE  63"]);
        assert_eq!(masked("{DIGITS}/{DIGITS}", "ON 12/25/63"), ["12", "25"]);
    }

    #[test]
    fn a_line_that_does_not_fit_has_no_fields() {
        assert!(masked("{DIGITS} {SAME} LOST", "512   A   FOUND").is_empty());
        assert!(masked("AT {DIGITS}", "AT X").is_empty());
    }
}
