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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heading<'a> {
    pub job: &'a str,
    pub section: Section,
    pub date: &'a str,
    pub page: u64,
}

/// A line of a listing or printout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PaperLine<'a> {
    /// In the file, from 1.
    pub number: u32,
    /// From 1, by the form feeds.
    pub page: u32,
    pub text: &'a str,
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
        let Heading {
            job,
            section,
            date,
            page,
        } = self;
        let title: &str = section.title();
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

/// Whether it starts with the heading of a listing, after any empty lines.
pub fn is_spooled(text: &str) -> bool {
    let first: Option<&str> = text.trim_start_matches(['\r', '\n', '\x0c']).lines().next();
    first.and_then(Heading::parse).is_some()
}

/// What the program printed: of a spooled listing, the output pages without their headings, and
/// of any other text, every line. Form feeds are taken off.
pub fn program_output(text: &str) -> Vec<PaperLine<'_>> {
    let is_listing: bool = is_spooled(text);
    let mut is_output: bool = !is_listing;
    let mut page: u32 = 1;
    let mut lines: Vec<PaperLine> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        for (index, text) in line.split('\x0c').enumerate() {
            page += u32::from(index > 0);
            match Heading::parse(text).filter(|_| is_listing) {
                Some(heading) => is_output = heading.section == Section::Output,
                None if text.is_empty() && index == 0 && !line.is_empty() => {}
                None if is_output => lines.push(PaperLine { number, page, text }),
                None => {}
            }
        }
    }
    lines
}
