//! The fixed words of the layout, which are recognised in spite of a slip of the transcriber's.

use std::fmt;

use crate::text::lookalike::with_twins;

/// A slip can break a keyword of three words into four.
const MOST_WORDS: usize = 4;
/// A keyword with this many characters is still unmistakable after two slips.
const LONG: usize = 10;
/// Longer texts than this are compared only for equality.
const LONGEST_COMPARED: usize = 160;

/// A rule of inference, as a step of a proof names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Substitution,
    Detachment,
    Replacement,
    SublevelReplacement,
    ForwardChaining,
    BackwardChaining,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    BadExpression,
    ToProve,
    NoProofFound,
    ProofFound,
    GivenDefinitions,
    Given,
    Rule(Rule),
    Qed,
    Effort,
    Subproblems,
    Substitutions,
    Remember,
}

/// Each spelling of each keyword. If a line is equally near to two, the earlier is taken.
const KEYWORDS: [(&str, Keyword); 21] = [
    ("BAD EXPRESSION", Keyword::BadExpression),
    ("TO PROVE", Keyword::ToProve),
    ("NO PROOF FOUND", Keyword::NoProofFound),
    ("NO PROOF FOUND.", Keyword::NoProofFound),
    ("PROOF FOUND.", Keyword::ProofFound),
    ("PROOF FOUND", Keyword::ProofFound),
    ("GIVEN DEFINITIONS", Keyword::GivenDefinitions),
    ("GIVEN", Keyword::Given),
    ("SUBSTITUTION", Keyword::Rule(Rule::Substitution)),
    ("DETACHMENT", Keyword::Rule(Rule::Detachment)),
    ("REPLACEMENT", Keyword::Rule(Rule::Replacement)),
    (
        "SUBLEVEL REPLACEMENT",
        Keyword::Rule(Rule::SublevelReplacement),
    ),
    ("FORWARD CHAINING", Keyword::Rule(Rule::ForwardChaining)),
    ("BACKWARD CHAINING", Keyword::Rule(Rule::BackwardChaining)),
    ("Q.E.D.", Keyword::Qed),
    ("Q.E.D", Keyword::Qed),
    ("QED", Keyword::Qed),
    ("EFFORT", Keyword::Effort),
    ("SUBPROBLEMS", Keyword::Subproblems),
    ("SUBSTITUTIONS", Keyword::Substitutions),
    ("REMEMBER PROVED THEOREM", Keyword::Remember),
];

/// A keyword as it was found at the start of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub keyword: Keyword,
    /// How many words of the line it takes.
    pub words: usize,
    /// Its right spelling, if the line has another.
    pub meant: Option<&'static str>,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = KEYWORDS.iter().find(|it| it.1 == Keyword::Rule(*self));
        f.write_str(&found.ok_or(fmt::Error)?.0.to_lowercase())
    }
}

impl Keyword {
    /// Whether these words may follow it on its line.
    fn admits(self, rest: &[&str]) -> bool {
        let is_count = rest.contains(&"LIMIT") || rest.contains(&"ACTUAL");
        match self {
            Keyword::BadExpression | Keyword::NoProofFound => true,
            Keyword::Given | Keyword::Rule(_) => !is_count,
            Keyword::Effort | Keyword::Subproblems | Keyword::Substitutions => is_count,
            _ => rest.is_empty(),
        }
    }
}

/// The keyword that is nearest to the first words of a line, if any is near.
pub fn keyword_of(words: &[&str]) -> Option<Found> {
    let mut candidates = Vec::new();
    let mut typed = String::new();
    for (count, word) in (1..).zip(words.iter().take(MOST_WORDS)) {
        typed += word;
        for (order, (spelling, keyword)) in KEYWORDS.into_iter().enumerate() {
            let slips = slips(&typed, spelling).filter(|_| keyword.admits(&words[count..]));
            candidates.extend(slips.map(|slips| (slips, order, count)));
        }
    }
    // GIVEN DEFINITIONS with a slip in its second word is no GIVEN of a theorem of that name.
    let mut keywords = candidates.iter().map(|it| KEYWORDS[it.1].1);
    if keywords.any(|it| it == Keyword::GivenDefinitions) {
        candidates.retain(|it| KEYWORDS[it.1].1 != Keyword::Given);
    }
    let (slips, order, words) = candidates.into_iter().min()?;
    let (spelling, keyword) = KEYWORDS[order];
    Some(Found {
        keyword,
        words,
        meant: (slips > 0).then_some(spelling),
    })
}

/// How many slips part the typed characters from a keyword, if they are few enough. Blanks do not
/// count, and all the digits and look-alikes that were typed for letters count as one slip.
fn slips(typed: &str, spelling: &str) -> Option<usize> {
    let letters = || spelling.chars().filter(|&c| c != ' ');
    if typed.chars().eq(letters()) {
        return Some(0);
    }
    let length = letters().count();
    let most = match length {
        ..5 => return None,
        5..LONG => 1,
        _ => 2,
    };
    let typed_length = typed.chars().take(length + most + 1).count();
    if typed_length.abs_diff(length) > most {
        return None;
    }
    let typed = with_twins(typed).replace('0', "O").replace('1', "I");
    let is_in_start = |c: char| letters().take(4).any(|it| it == c);
    if !typed.chars().take(4).any(is_in_start) {
        return None;
    }
    let slips = strsim::osa_distance(&typed, &String::from_iter(letters()));
    (slips <= most).then_some(slips.max(1))
}

/// Whether so few slips turn one text into the other. Long texts have to be equal.
pub fn is_within(slips: usize, one: &str, other: &str) -> bool {
    let is_short = one.len().max(other.len()) <= LONGEST_COMPARED;
    one == other || is_short && strsim::osa_distance(one, other) <= slips
}
