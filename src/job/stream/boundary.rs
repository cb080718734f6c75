//! Gives each card to its job, and finds where one program ends and the next begins.

use super::Splitter;
use crate::card::{Card, Field, Header, SetKind, Statement, parse, spanning};
use crate::diagnostic::{Diagnostic, Severity, printable};
use crate::job::control::{self, ControlCard};
use crate::job::include::Item;

/// How far past a type-9 card to look for the card that tells what it is.
const LOOK_AHEAD: usize = 1000;

impl Splitter {
    pub(super) fn add_card(&mut self, card: Card, rest: &[Item]) {
        if !self.has_program && self.job.data_from.is_none() && is_prose(&card) {
            return self.add_prose(&card);
        }
        if !self.is_open && card.is_blank() {
            return;
        }
        let statement = match card.first_of(Field::Type) {
            '5' | '9' => parse(&card, SetKind::Routines).ok(),
            _ => None,
        };
        if self.has_program
            && let Some(Statement::First { controlling_unit }) = statement
        {
            self.meet_first_card(&card, controlling_unit, next_statement(rest));
        }
        self.open(&card);
        self.job.findings.extend(control::indented(&card));
        self.has_program = self.has_program || !is_comment(&card);
        self.has_start_card |= matches!(statement, Some(Statement::Start(_)));
        self.reads_from_tape |= match statement {
            Some(Statement::First { controlling_unit }) => controlling_unit != 0,
            other => is_restart(other),
        };
        self.cards.push(card);
    }

    /// Text before a program is a comment. What the loader could not take for one is listed with
    /// the control cards.
    fn add_prose(&mut self, card: &Card) {
        self.job.echo.push(printable(card.text().trim_end()));
        let message = "this line stands before any program, so it is taken for a comment";
        let note = Diagnostic::new(Severity::Note, "outside-job", message)
            .help("if it is a card of the program, move its fields into columns 41-61");
        self.job.findings.push(card.mark(note, fields()));
    }

    /// Decides what a card with 9 for its TYPE means after a program has begun.
    fn meet_first_card(&mut self, card: &Card, controlling_unit: u8, next: Option<Statement>) {
        if is_restart(next) {
            return self.job.restarts.push(self.cards.len());
        }
        let has_regions = matches!(next, Some(Statement::Region(_) | Statement::Block(_)));
        let has_only_a_unit = [42..=48, 56..=62]
            .into_iter()
            .all(|columns| card.columns(columns).trim().is_empty());
        let is_data =
            self.job.data_from.is_some() && matches!(next, Some(Statement::Word(_)) | None);
        if is_data || !(has_only_a_unit || has_regions) {
            return;
        }
        let split = |severity: Severity, what: &str, help: &str| {
            let message = format!("this type-9 card starts a new job, {what}");
            let finding = Diagnostic::new(severity, "job-split", message).help(help);
            card.mark(finding, Field::Type.columns())
        };
        let needs_regions = next.is_some() && !has_regions && controlling_unit == 0;
        if !self.has_start_card && !self.reads_from_tape {
            self.job.findings.push(split(
                Severity::Error,
                "but the program before it has had no start card",
                "take this card out if the program goes on, or put a start card before it",
            ));
            // The cards that follow would only fail again, for want of the regions before it.
            if !needs_regions {
                self.stack_another();
            }
            return;
        }
        self.stack_another();
        if needs_regions {
            self.job.findings.push(split(
                Severity::Warning,
                "which has none of the regions of the job before",
                "take this card out if the program loads on by J165, or give it region cards",
            ));
        }
    }
}

fn fields() -> std::ops::RangeInclusive<usize> {
    spanning(Field::Type, Field::Link)
}

fn is_comment(card: &Card) -> bool {
    card.is_comment() || card.columns(fields()).trim_ascii().is_empty()
}

/// Whether words run through the fields of a line, so that it is no attempt at a card.
fn is_prose(card: &Card) -> bool {
    let has_word = |text: &str| {
        let mut words = text.split(|character: char| !character.is_alphabetic());
        words.any(|word| word.chars().count() >= 3)
    };
    !is_comment(card)
        && (has_word(card.columns(fields())) || has_word(card.columns(39..=43)))
        && parse(card, SetKind::Routines).is_err()
}

fn is_restart(statement: Option<Statement>) -> bool {
    matches!(statement, Some(Statement::Header(it)) if it.input_mode == Header::RESTART_MODE)
}

/// What the next card says, past any comments, unless a control card comes first.
fn next_statement(rest: &[Item]) -> Option<Statement> {
    use ControlCard::{Alter, EndAlter, Include, Remark};
    let cards = rest.iter().take(LOOK_AHEAD).filter(|item| {
        !matches!(
            item,
            Item::Finding(_)
                | Item::Control(_, Include { .. } | Alter(_) | EndAlter | Remark(_), _)
        )
    });
    let mut statements = cards.map_while(|item| match item {
        Item::Card(card) => parse(card, SetKind::Routines).ok(),
        _ => None,
    });
    statements.find(|statement| !matches!(statement, Statement::Blank | Statement::Comment))
}
