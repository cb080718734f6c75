//! Weighs the evidence for a change: one that gains lines, or that only goes wrong in another way.

use super::explorer::{Explorer, Finding};
use super::trial::{Miss, Outcome};
use super::version::Slip;

/// What a run that is right to its end is worth, so that it is confirmed at once.
const MATCH_MERIT: f64 = 10_000.0;
/// What a gain is worth besides its lines, if it can hardly be chance.
const SOUND_MERIT: f64 = 8.0;

/// The evidence for a gain, in lines. Among thousands of changes some will hit a wrong figure by
/// chance, so only the lines that were wrong count, and not the right ones between them.
pub fn merit(finding: &Finding, explorer: &Explorer) -> f64 {
    if finding.outcome.miss == Miss::None {
        return MATCH_MERIT;
    }
    let target = &explorer.target;
    let is_figure = |line: &String| likeness(line, target.wanted(0)) > 1.0;
    let is_hinted = matches!(
        finding.candidate.slip,
        Slip::FixOfCheck | Slip::ReadingOfScan
    );
    let is_sound = is_hinted || !target.wrong_line.as_ref().is_some_and(is_figure);
    let lines = target.put_right(finding.outcome.reach).max(1) as f64;
    lines + if is_sound { SOUND_MERIT } else { 0.0 }
}

/// How likely a change is to have mended one of several slips, on a scale of logarithms. It is
/// `None` if nothing speaks for that.
pub fn promise(finding: &Finding, explorer: &Explorer) -> Option<f64> {
    let (outcome, unchanged) = (&finding.outcome, &explorer.unchanged);
    let later = outcome.later as f64 - unchanged.later as f64;
    let likeness = |outcome: &Outcome| match (&outcome.miss, outcome.wrong.first()) {
        (Miss::Line(_), Some((index, line))) => likeness(line, explorer.target.wanted(*index)),
        _ => 0.0,
    };
    let likeness = likeness(outcome) - likeness(unchanged);
    let lasts_longer = unchanged.miss == Miss::Failure && outcome.miss != Miss::Silence;
    let evidence = 1.5 * (finding.new_instructions as f64).ln_1p()
        + 2.0 * later.signum() * later.abs().ln_1p()
        + 8.0 * likeness;
    (finding.new_instructions > 0 || later > 0.0 || likeness > 0.0 || lasts_longer)
        .then(|| evidence + finding.candidate.likelihood.ln())
}

/// How near a wrong line is to the printout's: up to 1 by its characters, and up to 1 more if only
/// one figure differs.
pub fn likeness(ours: &str, theirs: Option<&str>) -> f64 {
    let (ours, theirs) = (ours.trim(), theirs.unwrap_or_default().trim());
    let words = ours.split_whitespace().zip(theirs.split_whitespace());
    if let [(ours, theirs)] = Vec::from_iter(words.filter(|(ours, theirs)| ours != theirs))[..]
        && let (Ok(ours), Ok(theirs)) = (ours.parse::<u64>(), theirs.parse::<u64>())
    {
        let error = ours.abs_diff(theirs) as f64 / (theirs as f64 + 1.0);
        return 1.0 + 1.0 / (1.0 + 10.0 * error.sqrt());
    }
    strsim::normalized_levenshtein(ours, theirs)
}
