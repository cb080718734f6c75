//! Writes the differences between two decks as text.

use std::io::{self, Write};
use std::path::Path;

use super::meaning::{Entry, FieldDifference, Level};
use super::{Difference, Report};
use crate::card::Field;
use crate::diagnostic::printable;
use crate::text::counted;

impl Report<'_> {
    pub fn write(&self, files: [&Path; 2], output: &mut impl Write) -> io::Result<()> {
        for ((side, file), entries) in ["A", "B"].into_iter().zip(files).zip([&self.a, &self.b]) {
            let file = printable(&file.to_string_lossy());
            writeln!(output, "{side}: {file}, {}", cards(entries.len()))?;
        }
        let is_shown = |run: &&[Difference]| run.iter().any(|one| self.is_shown(one));
        for run in self.runs().filter(is_shown) {
            writeln!(output)?;
            self.write_run(run, output)?;
        }
        writeln!(output)?;
        self.write_counts(output)
    }

    /// Neighbouring cards that one deck lacks are shown together, with the comment cards among
    /// them.
    fn runs(&self) -> impl Iterator<Item = &[Difference]> {
        self.differences.chunk_by(|one, next| match (one, next) {
            (Difference::Missing(one), Difference::Missing(next))
            | (Difference::Extra(one), Difference::Extra(next)) => one + 1 == *next,
            _ => false,
        })
    }

    /// Comment cards that are missing along with other cards are counted with those.
    fn at_level(&self, level: Level) -> impl Iterator<Item = &Difference> {
        let has = |run: &[Difference], level: Level| {
            run.iter().any(|difference| self.has(difference, level))
        };
        let is_at_level = move |run: &&[Difference]| {
            has(run, level)
                && (run.len() == 1 || level == Level::Meaning || !has(run, Level::Meaning))
        };
        self.runs().filter(is_at_level).flatten()
    }

    fn write_run(&self, run: &[Difference], output: &mut impl Write) -> io::Result<()> {
        match run[0] {
            Difference::Fields(in_a, in_b, ref fields) => {
                let (a, b) = (&self.a[in_a], &self.b[in_b]);
                writeln!(output, "{}", title(a, b))?;
                let mut shown = fields.iter().filter(|f| self.shown.includes(f.level));
                shown.try_for_each(|field| write_field(field, a, b, output))
            }
            Difference::Moved(in_a, in_b) => {
                let title = title(&self.a[in_a], &self.b[in_b]);
                writeln!(output, "{title}: out of order")?;
                write_cards(&self.a[in_a..=in_a], output)
            }
            Difference::Missing(at) => {
                write_unpaired(&self.a[at..][..run.len()], "A", "missing from B", output)
            }
            Difference::Extra(at) => {
                write_unpaired(&self.b[at..][..run.len()], "B", "extra in B", output)
            }
        }
    }

    fn write_counts(&self, output: &mut impl Write) -> io::Result<()> {
        let [mut differing, mut missing, mut extra, mut moved] = [0; 4];
        for difference in self.at_level(Level::Meaning) {
            match difference {
                Difference::Fields(..) => differing += 1,
                Difference::Missing(_) => missing += 1,
                Difference::Extra(_) => extra += 1,
                Difference::Moved(..) => moved += 1,
            }
        }
        if differing + missing + extra + moved == 0 {
            writeln!(output, "The two agree in meaning.")?;
        } else {
            let verb = if differing == 1 { "differs" } else { "differ" };
            writeln!(
                output,
                "{} {verb} in meaning; {missing} missing from B, {extra} extra in B, \
                    {moved} out of order.",
                cards(differing)
            )?;
        }
        for (level, what, flag) in [
            (Level::Spelling, "Spelling differs", "--spelling"),
            (Level::Comment, "Comments or IDs differ", "--comments"),
        ] {
            match self.at_level(level).count() {
                0 => {}
                count if self.shown.includes(level) => {
                    writeln!(output, "{what} on {}.", cards(count))?
                }
                count => writeln!(output, "{what} on {}; {flag} shows where.", cards(count))?,
            }
        }
        Ok(())
    }
}

fn cards(count: usize) -> String {
    counted(count, "card")
}

fn title(a: &Entry<'_>, b: &Entry<'_>) -> String {
    let id = [a.id, b.id].into_iter().find(|id| !id.is_empty());
    let id = printable(id.unwrap_or("No ID"));
    let [a, b] = [a, b].map(|entry| entry.card.place.line);
    format!("{id} (A line {a}, B line {b})")
}

fn write_field(
    field: &FieldDifference,
    a: &Entry<'_>,
    b: &Entry<'_>,
    output: &mut impl Write,
) -> io::Result<()> {
    let [in_a, in_b] = [a, b].map(|entry| printable(entry.card.columns(field.columns.clone())));
    let remark = match field.level {
        Level::Meaning | Level::Comment => "",
        Level::Spelling => "  (spelling)",
    };
    let heading = &field.heading;
    if field.columns.clone().count() < Field::Comments.width() {
        return writeln!(output, "  {heading:9} A |{in_a}|  B |{in_b}|{remark}");
    }
    writeln!(output, "  {heading:9} A |{}|{remark}", in_a.trim_end())?;
    writeln!(output, "  {:9} B |{}|", "", in_b.trim_end())
}

fn write_unpaired(
    entries: &[Entry<'_>],
    side: &str,
    what: &str,
    output: &mut impl Write,
) -> io::Result<()> {
    let [first, last] = [0, entries.len() - 1].map(|at| entries[at].card.place.line);
    let which = match entries {
        [only] if only.id.is_empty() => format!("No ID ({side} line {first})"),
        [only] => format!("{} ({side} line {first})", printable(only.id)),
        _ => format!("{} ({side} lines {first}-{last})", cards(entries.len())),
    };
    writeln!(output, "{which}: {what}")?;
    write_cards(entries, output)
}

fn write_cards(entries: &[Entry<'_>], output: &mut impl Write) -> io::Result<()> {
    entries
        .iter()
        .try_for_each(|entry| writeln!(output, "  |{}|", printable(entry.card.text())))
}
