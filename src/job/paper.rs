//! Turns printed lines into text: on numbered pages for a listing, or as a plain roll for `run`.

use std::io::{self, Write};

use crate::device::page::{BODY_LINES, Heading, Section};
use crate::device::{Spacing, split_off_overrun};

/// The paper in the printer. It keeps count of lines and pages as it writes them to `W`.
pub struct Paper<W> {
    out: W,
    /// The job's name and date, if there are headings.
    heading: Option<(String, String)>,
    section: Option<Section>,
    pub pages: u64,
    lines_on_page: usize,
    /// The last line's end is held back, since the next may print over it.
    is_line_open: bool,
}

impl<W: Write> Paper<W> {
    pub fn roll(out: W) -> Paper<W> {
        Paper {
            out,
            heading: None,
            section: None,
            pages: 0,
            lines_on_page: 0,
            is_line_open: false,
        }
    }

    pub fn pages(out: W, job: &str, date: String) -> Paper<W> {
        let plain = |character: char| {
            if character.is_ascii_graphic() || character == ' ' {
                character
            } else {
                '?'
            }
        };
        Paper {
            heading: Some((job.chars().map(plain).collect(), date)),
            ..Paper::roll(out)
        }
    }

    pub fn print(&mut self, section: Section, spacing: Spacing, text: &str) -> io::Result<()> {
        let is_same_section = self.section.replace(section) == Some(section);
        if spacing == Spacing::Overprint && self.is_line_open && is_same_section {
            return write!(self.out, "\r{text}");
        }
        self.end_line()?;
        let lines: usize = if spacing == Spacing::Double { 2 } else { 1 };
        let is_full = self.heading.is_some() && self.lines_on_page + lines > BODY_LINES;
        if spacing == Spacing::NewPage || !is_same_section || is_full {
            self.start_page(section)?;
        }
        if spacing == Spacing::Double {
            self.out.write_all(b"\n")?;
        }
        (self.lines_on_page, self.is_line_open) = (self.lines_on_page + lines, true);
        self.out.write_all(text.as_bytes())
    }

    /// Prints the system's own text, whose long lines are folded.
    pub fn print_text(&mut self, section: Section, text: &str) -> io::Result<()> {
        for line in text.split('\n') {
            let mut rest = Some(line.trim_end().to_owned());
            while let Some(mut part) = rest {
                rest = split_off_overrun(&mut part);
                self.print(section, Spacing::Single, &part)?;
            }
        }
        Ok(())
    }

    fn start_page(&mut self, section: Section) -> io::Result<()> {
        if self.pages > 0 {
            self.out.write_all(b"\x0c")?;
        }
        (self.pages, self.lines_on_page) = (self.pages + 1, 0);
        match &self.heading {
            Some((job, date)) => write!(
                self.out,
                "{}\n\n",
                Heading {
                    job,
                    section,
                    date,
                    page: self.pages
                }
                .line()
            ),
            None => Ok(()),
        }
    }

    pub fn end_line(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.is_line_open) {
            self.out.write_all(b"\n")
        } else {
            Ok(())
        }
    }

    pub fn written(&self) -> &W {
        &self.out
    }

    pub fn out(&mut self) -> &mut W {
        &mut self.out
    }
}
