//! Describes where a run departs from the printout, and what else the user might look at.

use super::Problem;
use super::baseline::differs;
use super::explorer::Explorer;
use super::hints::{GAP, Hints};
use crate::diagnostic::{Diagnostic, Place};
use crate::listing::compare::ComparedRow;
use crate::machine::Ending;
use crate::text::counted;

/// A line that differs in no more characters than this may be a slip of the printout.
const MISPRINTED: usize = 2;
/// The most findings of `check` that are named.
const SUSPECTS: usize = 3;
/// A card is near the departure if no more lines than this were printed since its first use.
const NEAR_LINES: usize = 24;

#[derive(Clone)]
pub struct Departure {
    /// Where it is, with the two lines, the card, the chain of calls and the cycle.
    pub finding: Diagnostic,
    /// Why the printout may be the one at fault.
    pub misprint: Option<Diagnostic>,
    /// The cards before which one may have been dropped.
    pub gaps: Vec<Place>,
    /// The findings of `check` on the cards that are most in doubt.
    pub suspects: Vec<Diagnostic>,
}

fn texts(row: &ComparedRow) -> [Option<&str>; 2] {
    [&row.listing, &row.printout].map(|line| line.as_ref().map(|line| line.text.trim()))
}

/// Whether a row differs a little or has only one line, between rows that agree.
pub fn is_like_misprint(rows: &[ComparedRow], index: usize) -> bool {
    let Some(row) = rows.get(index) else {
        return false;
    };
    let is_alone = rows.get(index + 1).is_none_or(|next| !differs(next));
    is_alone
        && match texts(row) {
            [Some(ours), Some(theirs)] => {
                let words = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
                strsim::levenshtein(&words(ours), &words(theirs)) <= MISPRINTED
            }
            _ => true,
        }
}

impl Departure {
    pub fn new(explorer: &Explorer, problem: &Problem, hints: &Hints) -> Departure {
        let cards = explorer.baseline.version.cards();
        let agreed = explorer.target.agreed();
        let mut near: Vec<usize> = (0..cards.len())
            .filter(|&card| {
                let mut beside = explorer.survey.traces[card.max(1) - 1..=card].iter();
                beside.any(|it| {
                    it.used
                        .is_some_and(|it| it.novel.printed + NEAR_LINES >= agreed)
                })
            })
            .collect();
        near.sort_by(|&a, &b| explorer.suspicion[b].total_cmp(&explorer.suspicion[a]));
        let hints = near
            .iter()
            .filter_map(|&card| hints.get(&cards[card].place));
        let (dropped, others): (Vec<&Diagnostic>, Vec<&Diagnostic>) = hints
            .flat_map(|hint| &hint.findings)
            .partition(|finding| finding.code == GAP);

        let misprint = misprint(explorer, problem);
        let dropped = dropped.iter().filter_map(|finding| finding.place.clone());
        let dropped = dropped.filter(|_| misprint.is_none()).take(SUSPECTS);
        Departure {
            finding: describe(explorer, problem),
            gaps: missing_data_card(explorer)
                .into_iter()
                .chain(dropped)
                .collect(),
            suspects: others.into_iter().take(SUSPECTS).cloned().collect(),
            misprint,
        }
    }
}

/// If the run skips lines just as it reads a data card, the card before that one may be missing.
fn missing_data_card(explorer: &Explorer) -> Option<Place> {
    let row = explorer.baseline.rows.get(explorer.departure)?;
    let agreed = explorer.target.agreed();
    let goes_on = explorer.baseline.lines.len() > agreed;
    let mut cards = explorer
        .baseline
        .version
        .cards()
        .iter()
        .zip(&explorer.survey.traces);
    let (card, _) =
        cards.find(|(_, it)| it.is_text && it.read.is_some_and(|it| it.printed == agreed))?;
    (row.listing.is_none() && goes_on).then(|| card.place.clone())
}

/// The printout's line at a row, or the nearest before it.
fn place(rows: &[ComparedRow], row: usize, problem: &Problem) -> Place {
    let mut earlier = rows.iter().take(row + 1).rev();
    let line = earlier.find_map(|row| row.printout.as_ref());
    Place::new(problem.printout.0, line.map_or(0, |line| line.number))
}

fn describe(explorer: &Explorer, problem: &Problem) -> Diagnostic {
    let (baseline, agreed) = (&explorer.baseline, explorer.target.agreed());
    let row = baseline.rows.get(explorer.departure);
    let printed = baseline.lines.get(agreed);
    let errors = baseline.end.errors();
    let is_loop = errors.iter().any(|error| error.code == "cycle-limit");
    let what = match (printed, &baseline.end.ending) {
        (Some(_), _) if row.is_some_and(|it| it.printout.is_none()) => "prints a line too many",
        (Some(_), _) if row.is_some_and(|it| it.listing.is_none()) => "leaves out a line",
        (Some(_), _) => "prints a wrong line",
        (None, _) if baseline.end.loading_error().is_some() => "fails in loading",
        (None, Some(Ending::Failed(_))) if !is_loop => "fails",
        (None, Some(Ending::Completed | Ending::Halted)) => "ends too soon",
        (None, _) => "goes on without printing",
    };
    let right = counted(explorer.departure, "right line");
    let mut finding = Diagnostic::error("departure", format!("after {right}, the run {what}"))
        .at(place(&baseline.rows, explorer.departure, problem));

    let theirs = row.and_then(|row| row.printout.as_ref());
    let ours = row
        .and_then(|row| row.listing.as_ref())
        .map(|line| &line.text);
    let ours = ours.or(printed.map(|printed| &printed.line.text));
    if let Some(theirs) = theirs {
        finding = finding.note(format!("the printout has: {}", theirs.text.trim()));
    }
    if let Some(ours) = ours {
        finding = finding.note(format!("the run prints:   {}", ours.trim()));
    } else if let Some(error) = errors.first().filter(|_| !is_loop) {
        let at = error
            .place
            .as_ref()
            .map_or(String::new(), |it| format!("{it}: "));
        finding = finding.note(format!("{at}error[{}]: {}", error.code, error.message));
    }
    if explorer.survey.steps == 0 {
        return finding.help("`iplv check` lists what is wrong with the cards");
    }

    let cycle = explorer.survey.end.cycle;
    let machine = explorer.survey.machine_at(cycle).machine;
    let whereabouts = machine.whereabouts(machine.current_instruction());
    let verb = if ours.is_some() { "printed by" } else { "in" };
    finding = finding.note(format!("{verb} routine {whereabouts}, at cycle {cycle}"));
    (machine.chain_of_calls().into_iter())
        .fold(finding, Diagnostic::note)
        .help(format!("in `iplv debug`, `goto {cycle}` stops there"))
}

fn misprint(explorer: &Explorer, problem: &Problem) -> Option<Diagnostic> {
    let (rows, index) = (&explorer.baseline.rows, explorer.departure);
    let (row, later) = rows.get(index..)?.split_first()?;
    let at = place(rows, index, problem);
    if later.len() > 1 && rows[index..].iter().all(|row| row.printout.is_none()) {
        let message = "the run matches all of the printout, which may be only a part of the output";
        return Some(Diagnostic::warning("short-printout", message).at(at));
    }
    let agreeing = later.iter().take_while(|row| !differs(row)).count();
    let is_alone = agreeing > 0 && later.iter().filter(|row| differs(row)).count() < SUSPECTS;
    let has_ended_well = explorer.baseline.end.errors().is_empty();
    if !(has_ended_well && (is_like_misprint(rows, index) || is_alone)) {
        return None;
    }
    let mut message = "the slip may be in the printout".to_owned();
    if agreeing > 0 {
        message += &format!(
            ", since the run agrees with it for the next {}",
            counted(agreeing, "line")
        );
    }
    let [ours, theirs] = texts(row).map(Option::unwrap_or_default);
    let warning = Diagnostic::warning("misprint", message).at(at).help(
        "look at the page, and correct the transcription; if the page itself is wrong, accept the \
         line in an allow file",
    );
    Some(warning.cards([
        format!("slip    \"{ours}\" as \"{theirs}\""),
        "reason  WHY".to_owned(),
    ]))
}
