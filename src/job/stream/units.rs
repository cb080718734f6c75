//! The control cards that put tapes on units: `$ATTACH`, `$AS`, `$REWIND` and `$UNITS`.

use super::Splitter;
use crate::card::Card;
use crate::device::{TAPE_UNITS, Unit};
use crate::diagnostic::{Diagnostic, printable};
use crate::job::{Mount, control, library};

impl Splitter {
    pub(super) fn drop_attach(&mut self) {
        if let Some((card, ..)) = self.attached.take() {
            let error = Diagnostic::error("bad-control-card", "this $ATTACH has no $AS")
                .help("follow it with a card such as $AS SYSUT2");
            self.report(card.mark(error, 1..=7));
        }
    }

    pub(super) fn assign(&mut self, card: &Card, unit: Unit) -> Result<(), Diagnostic> {
        let refusal = |message: &str, help: &str| {
            control::blame(
                card,
                Diagnostic::error("bad-control-card", message).help(help),
            )
        };
        let (attach, file, folder) = self
            .attached
            .take()
            .ok_or_else(|| refusal("this $AS has no $ATTACH", "put one just before it"))?;
        let file = match (file, unit) {
            // The system's own functions stay on the hopper and the spool, whatever is attached.
            (_, Unit::NORMAL) => return Ok(()),
            (None, _) => {
                return Err(refusal(
                    "only a tape can be a numbered unit",
                    "the reader, printer and punch are unit 0",
                ));
            }
            (Some(file), _) => file,
        };
        library::check_name(&file).map_err(|error| control::blame(&attach, error))?;
        let mount = Mount::new(unit, file, folder, attach);
        let is_other = |other: &Mount| other.unit != unit && other.key() != mount.key();
        let is_repeat = |other: &Mount| other.unit == unit && other.key() == mount.key();
        let is_in_job = self.is_in_job();
        let warnings: Vec<Diagnostic> = self
            .unused_mounts(is_in_job)
            .into_iter()
            .filter(|old| !is_other(old) && !is_repeat(old))
            .map(|old| displacement(card, old))
            .collect();
        for warning in warnings {
            self.report(warning);
        }
        self.job.mounts.retain(is_other);
        if is_in_job {
            self.job.mounts.push(mount);
        } else {
            self.standing.retain(is_other);
            self.standing.push(mount);
        }
        Ok(())
    }

    /// Those that no job has had yet, of this job's own or else of the standing ones.
    fn unused_mounts(&self, is_in_job: bool) -> Vec<&Mount> {
        let is_own = |mount: &&Mount| {
            let mut standing = self.standing.iter();
            standing.all(|other| other.card.place != mount.card.place)
        };
        let mut mounts: Vec<&Mount> = if is_in_job {
            self.job.mounts.iter().filter(is_own).collect()
        } else {
            self.standing.iter().collect()
        };
        mounts.retain(|mount| mount.is_rewound);
        mounts
    }

    /// A card that follows the program rewinds for the next job.
    pub(super) fn rewind(&mut self, unit: Unit) {
        self.rewinds.push(unit);
        if self.is_open && !self.has_program {
            self.apply_rewinds();
        }
    }

    pub(super) fn apply_rewinds(&mut self) {
        for mount in &mut self.job.mounts {
            mount.is_rewound |= self.rewinds.contains(&mount.unit);
        }
        self.rewinds.clear();
    }

    pub(super) fn list_units(&mut self) {
        let row =
            |function: &str, code: &str, unit: &str| format!("     {function:12}{code:8}{unit}");
        let mut rows = vec![
            row("FUNCTION", "IPL-V", "UNIT"),
            row("SYSIN1", "0", "RDA"),
            row("SYSOU1", "0", "PRA"),
            row("SYSPP1", "0", "PUA"),
        ];
        for code in 1..=TAPE_UNITS {
            let mount = self
                .job
                .mounts
                .iter()
                .chain(&self.standing)
                .find(|mount| mount.unit.code() == code);
            let function = if code < 10 {
                format!("SYSUT{code}")
            } else {
                String::new()
            };
            rows.push(row(
                &function,
                &code.to_string(),
                &printable(mount.map_or("SCRATCH", |mount| &mount.file)),
            ));
        }
        self.job.echo.extend(rows);
    }
}

/// What is written on a unit that has lost its tape would otherwise be lost in silence.
fn displacement(card: &Card, old: &Mount) -> Diagnostic {
    let (file, unit) = (&old.file, old.unit.code());
    let message = format!("this takes {file} off unit {unit}, before any job has used it");
    let warning = Diagnostic::warning("tape-displaced", message)
        .help("give each unit one tape, and each tape one unit");
    control::blame(card, warning)
}
