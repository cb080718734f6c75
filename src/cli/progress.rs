//! A line on the terminal that shows a long job at work.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;

use indicatif::{ProgressBar, ProgressStyle};

use crate::diagnostic::printable;
use crate::job::Job;
use crate::text::with_commas;

/// The line appears with the first report, so a short job shows nothing.
#[derive(Default)]
pub struct ProgressLine(OnceLock<ProgressBar>);

impl ProgressLine {
    pub fn show(&self, job: &Job, cycles: u64, detail: &str) {
        self.say(|| format!("{}: {} cycles{detail}", job.name, with_commas(cycles)));
    }

    pub fn say(&self, message: impl FnOnce() -> String) {
        if !io::stderr().is_terminal() {
            return;
        }
        let style = || {
            ProgressStyle::with_template("{spinner} {wide_msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner())
        };
        let line = self
            .0
            .get_or_init(|| ProgressBar::new_spinner().with_style(style()));
        line.set_message(printable(&message()));
        line.tick();
    }

    /// Takes the line off the terminal while something else is written.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.0.get() {
            Some(line) => line.suspend(write),
            None => write(),
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.0
            .get()
            .into_iter()
            .for_each(ProgressBar::finish_and_clear);
    }
}
