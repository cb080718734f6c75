//! The form of a spooled listing, for the printer that writes it and the commands that read it.
//!
//! A form feed parts the pages. Each starts with a heading and a blank line. A carriage return in
//! a line marks overprinting.

pub const PAGE_WIDTH: usize = 132;
pub const PAGE_LINES: usize = 66;
/// Lines under the heading. The rest of the sheet is margin.
pub const BODY_LINES: usize = 60;

const SYSTEM: &str = "IPL-V  ";
const JOB_WIDTH: usize = 48;
const SECTION_WIDTH: usize = 40;

/// The parts of a listing. Loading and output may take turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Banner,
    ControlCards,
    Assembly,
    Output,
    PostMortem,
    Statistics,
}

/// The line at the top of each page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heading<'a> {
    pub job: &'a str,
    pub section: Section,
    pub date: &'a str,
    pub page: u64,
}

impl Section {
    const ALL: [Section; 6] = [
        Section::Banner,
        Section::ControlCards,
        Section::Assembly,
        Section::Output,
        Section::PostMortem,
        Section::Statistics,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Section::Banner => "JOB BANNER",
            Section::ControlCards => "CONTROL CARDS",
            Section::Assembly => "ASSEMBLY LISTING",
            Section::Output => "PROGRAM OUTPUT",
            Section::PostMortem => "POST MORTEM",
            Section::Statistics => "CYCLE STATISTICS",
        }
    }
}

impl<'a> Heading<'a> {
    pub fn line(&self) -> String {
        let (job, title, date, page) = (self.job, self.section.title(), self.date, self.page);
        format!("{SYSTEM}{job:JOB_WIDTH$.46}{title:SECTION_WIDTH$}{date:24}PAGE {page:6}")
    }

    pub fn parse(line: &'a str) -> Option<Heading<'a>> {
        let (job, rest) = line.strip_prefix(SYSTEM)?.split_at_checked(JOB_WIDTH)?;
        let (title, rest) = rest.split_at_checked(SECTION_WIDTH)?;
        let (date, page) = rest.split_once("PAGE")?;
        Some(Heading {
            job: job.trim_end(),
            section: Section::ALL
                .into_iter()
                .find(|section| section.title() == title.trim_end())?,
            date: date.trim_end(),
            page: page.trim().parse().ok()?,
        })
    }
}

/// Whether it starts with the heading of a listing, after any blank lines.
pub fn is_spooled(text: &str) -> bool {
    let mut lines = text.split(['\r', '\n', '\x0c']);
    let first = lines.find(|line| !line.trim().is_empty());
    first.and_then(Heading::parse).is_some()
}
