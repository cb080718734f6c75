//! The banner page, by which the operator found a job in the stack of paper.

use chrono::NaiveDateTime;

use super::Job;
use crate::device::page::PAGE_WIDTH;
use crate::diagnostic::printable;

/// This file has a line for each character: the character, then its seven rows of five dots.
const LETTERS: &str = include_str!("banner-letters.txt");
const ROWS: usize = 7;
/// Each dot is two columns wide, and letters are two columns apart.
const LETTERS_A_LINE: usize = PAGE_WIDTH / 12;
const NAME_LINES: usize = 3;

pub fn banner(job: &Job, clock: NaiveDateTime) -> String {
    let (date, time) = (
        clock.format("%m/%d/%y").to_string(),
        clock.format("%H:%M:%S").to_string(),
    );
    let rule = "*".repeat(PAGE_WIDTH);
    let mut lines = vec![rule.clone(), String::new()];
    for text in wrap(&job.name)
        .iter()
        .take(NAME_LINES)
        .chain([&date, &time])
    {
        lines.extend((0..ROWS).map(|row| block_row(text, row)));
        lines.extend([String::new(), String::new()]);
    }
    let mut facts = vec![format!("JOB   {}", job.name)];
    facts.extend(
        job.identity
            .iter()
            .map(|identity| format!("ID    {identity}")),
    );
    facts.push(format!("DATE  {}", clock.format("%Y-%m-%d")));
    facts.push(format!("TIME  {time}"));
    lines.extend(
        facts
            .iter()
            .map(|fact| format!("{:40}{:.90}", "", printable(fact))),
    );
    lines.extend([String::new(), rule]);
    lines.join("\n")
}

/// Breaks a name between words where it can.
fn wrap(name: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in name.split_inclusive([' ', '-', '_']) {
        let letters: Vec<char> = word.chars().collect();
        match lines.last_mut() {
            Some(line)
                if line.chars().count() + word.trim_end().chars().count() <= LETTERS_A_LINE =>
            {
                line.push_str(word)
            }
            _ => lines.extend(letters.chunks(LETTERS_A_LINE).map(String::from_iter)),
        }
    }
    lines
}

/// One row of some block letters, each drawn in its own character.
fn block_row(text: &str, row: usize) -> String {
    let letter_row = |letter: char| {
        let shape = LETTERS.lines().find(|line| line.starts_with(letter));
        let dots = shape
            .and_then(|shape| shape.split(' ').nth(row + 1))
            .unwrap_or(".....");
        let ink = if letter.is_ascii_alphanumeric() {
            letter
        } else {
            '*'
        };
        dots.chars()
            .flat_map(|dot| [if dot == '#' { ink } else { ' ' }; 2])
            .collect::<String>()
    };
    let letters: Vec<String> = text.trim().chars().map(letter_row).collect();
    format!("{:^PAGE_WIDTH$}", letters.join("  "))
}
