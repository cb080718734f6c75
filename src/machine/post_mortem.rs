//! The post mortem (manual 15.4).

use super::control::Resume;
use super::{Machine, Stop};
use crate::device::page::Section;
use crate::storage::{Address, Symb, Word, map};

/// The most lists shown from 1W23, and the most symbols shown of each.
const LISTS_SHOWN: usize = 100;
const SYMBOLS_SHOWN: usize = 24;
/// What 1W15 is allowed once a job has failed.
const LAST_CYCLES: u64 = 1_000_000;
const LAST_LINES: u64 = 10_000;

impl Machine {
    /// Where the program stands, and the lists that 1W23 names.
    pub(super) fn post_mortem_lines(&self) -> Vec<String> {
        let (level, cia) = (self.control.level, self.storage.name(self.control.cia));
        let routine = self.routine_of(self.current_instruction());
        let place = format!("  LEVEL {level}, CIA {cia}, ROUTINE {routine}");
        let mut lines = vec!["POST MORTEM".to_owned(), place];
        let list = self.storage.word(map::POST_MORTEM).address();
        for (_, word) in self.storage.walk(list).skip(1).take(LISTS_SHOWN) {
            if !word.is_termination() {
                self.show_list(word.address(), &mut lines);
            }
        }
        lines
    }

    fn show_list(&self, head: Address, lines: &mut Vec<String>) {
        let mut name = self.storage.name(head).to_string();
        if let Some(term) = self.storage.term(head) {
            return lines.push(format!("  {name:8}{term}"));
        }
        let mut words = self.storage.walk(head);
        for (_, word) in words.by_ref().take(SYMBOLS_SHOWN) {
            let note = match (head, word.address(), self.storage.term(word.address())) {
                (map::H5, map::MINUS, _) => "-".to_owned(),
                (map::H5, ..) => "+".to_owned(),
                (.., Some(term)) => format!("= {term}"),
                _ => String::new(),
            };
            let (name, symbol) = (std::mem::take(&mut name), self.storage.spell(word.symb()));
            lines.push(format!("  {name:8}{symbol:10}{note}").trim_end().to_owned());
        }
        if words.next().is_some() {
            lines.push(format!("  {:8}AND MORE", ""));
        }
    }

    /// Prints the post mortem of a failed run, and then executes 1W15 within limits of its own.
    pub fn terminal_post_mortem(&mut self) {
        self.devices.printer.section = Section::PostMortem;
        self.devices.printer.limit = self.devices.printer.count + LAST_LINES;
        // The post mortem goes to the printer, wherever the program was printing.
        let unit = Symb::internal(map::SYSTEM_TERMS);
        self.storage.set_symb(map::PRINT_UNIT, unit);
        self.storage.set_word(map::SYSTEM_TERMS, Word::integer(0));
        let cycles = self.cycles;
        // The job has failed already, so a failure here has nothing to add.
        let _ = self.print_post_mortem();
        self.cycles = cycles;
    }

    fn print_post_mortem(&mut self) -> Result<(), Stop> {
        for line in self.post_mortem_lines() {
            self.print(crate::device::Spacing::Single, line)?;
        }
        let Some(routine) = self.routine_in(map::POST_MORTEM_ROUTINE) else {
            return Ok(());
        };
        self.settle_tally();
        let tally = self.tally.take();
        (self.cycles, self.storage.work, self.limits.cycles) = (0, 0, LAST_CYCLES);
        self.storage.renew_meter();
        self.storage.bookkeeping.is_space_exhausted = false;
        if let Ok(next) = self.cpu().interpose(routine, Resume::EndOfRun) {
            self.go(next)?;
            while self.run(LAST_CYCLES).is_none() {}
        }
        self.tally = tally;
        Ok(())
    }
}
