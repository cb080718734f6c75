//! The names of the files in the library folder.

// From github.com/dmoews/ipl-v-logic-theorist, under the same names.
pub const THEORIST: &str = "logic-theorist-1963-stefferud.iplv";
pub const CARDS_1963: &str = "logic-theorist-1963-stefferud-input.txt";
pub const PRINTOUT: &str = "logic-theorist-1963-stefferud-output.txt";
pub const CHAPTER_2: &str = "logic-theorist-chapter-2-input.txt";
pub const THEORIST_7094: &str = "7094/patched-logic-theorist.iplv";
pub const LISTING_7094: &str = "7094/patched-logic-theorist.out";

// Paul Kimpel's typing of the manual's program, from github.com/pkimpel/retro-1620.
pub const ACKERMANN: &str = "samples/manual-ackermann.ipl";

// Rupert Lane's, from github.com/rupertl/iplv-listings.
pub const EPAM: &str = "transcriptions/lane-epam.txt";
pub const LANE: &str = "transcriptions/lane-lt.txt";
pub const LANE_TSV: &str = "transcriptions/lane-lt.tsv";
pub const LANE_LIPLV: &str = "transcriptions/lane-lt.liplv";

// Jeff Shrager's and Anthony Hay's, from github.com/jeffshrager/IPL-V.
pub const SHEETS: [&str; 4] = [
    "transcriptions/sheet-1-pages-129-170.tsv",
    "transcriptions/sheet-2-pages-171-182.tsv",
    "transcriptions/sheet-3-pages-183-184.tsv",
    "transcriptions/sheet-4-pages-71-73.tsv",
];

// Jeff Shrager's, from github.com/jeffshrager/ExecutableArchaeology, under the same names.
pub const YNGVE: &str = "SimonYngve2/ysimon-clean.card";
pub const YNGVE_SENTENCES: &str = "SimonYngve2/clean_sentences.txt";
pub const ANNEXER: &str = "HeuristicCoder/annexer/annexer-run.card";
