//! How likely each card is to hold the slip, from how the run has used it.

use super::baseline::{Baseline, cards_loaded};
use super::hints::Hints;
use super::survey::{Moment, Survey, Trace, Use};
use super::version::is_new;

/// For a card that was never used. It can still matter by its NAME or TYPE, or as a type card.
const UNUSED: f64 = 0.03;
/// For the card that the loader has refused, and for the others while it refuses one.
const REFUSED: f64 = 100.0;
const NOT_REFUSED: f64 = 0.001;

/// A weight for each card. `agreed` is the number of lines that were printed before the departure.
pub fn weigh(baseline: &Baseline, survey: &Survey, hints: &Hints, agreed: usize) -> Vec<f64> {
    let cards = baseline.version.cards();
    let refused = cards_loaded(&baseline.end, &baseline.version);
    let has_failed = baseline.lines.len() <= agreed;
    let factor = |index: usize| {
        let hint = cards.get(index).and_then(|card| hints.get(&card.place));
        hint.map_or(1.0, |hint| hint.factor)
    };
    let weight = |(index, trace): (usize, &Trace)| {
        if is_new(&cards[index]) {
            return 0.0;
        }
        let by_run = match (trace.used, trace.read) {
            _ if refused < cards.len() => {
                let distance = index.abs_diff(refused) as f64;
                (REFUSED / (1.0 + 3.0 * distance).powi(2)).max(NOT_REFUSED)
            }
            (Some(used), _) => by_use(&used, survey.end, agreed, has_failed),
            (None, Some(read)) if trace.is_text => 10.0 / (1.0 + age(read, agreed)).powf(1.5),
            _ => UNUSED,
        };
        // A finding is often about the card next to the slip.
        let beside = factor(index.wrapping_sub(1)).max(factor(index + 1));
        by_run * factor(index).max(beside.sqrt())
    };
    survey.traces.iter().enumerate().map(weight).collect()
}

/// How many right lines were printed after a moment.
fn age(moment: Moment, agreed: usize) -> f64 {
    agreed.saturating_sub(moment.printed) as f64
}

/// Each right line after a card's first use speaks for the card, and so does each further use. A
/// slip may still show late, in a count, so no weight falls to nothing.
fn by_use(used: &Use, end: Moment, agreed: usize, has_failed: bool) -> f64 {
    let novel_age = age(used.novel, agreed);
    let mut weight = 0.12 + 1.0 / (1.0 + novel_age / 12.0);
    if novel_age > 0.0 {
        weight /= 1.0 + (used.count as f64).ln() / 4.0;
    }
    weight *= 0.3 + 0.7 / (1.0 + age(used.last, agreed) / 12.0);
    let nearness = |moment: Moment, cycles: f64| {
        1.0 / (1.0 + end.cycle.saturating_sub(moment.cycle) as f64 / cycles)
    };
    // A failure follows hard on its cause, but a wrong line was mostly decided before its printing.
    let closeness = 2.0 * nearness(used.novel, 200.0) + nearness(used.last, 30.0);
    weight *= 1.0 + closeness * if has_failed { 2.0 } else { 0.3 };
    if used.is_indirect {
        weight / 20.0
    } else {
        weight
    }
}
