//! The commands that look at the machine. A long view is made line by line, and shown in parts.

use std::io;
use std::ops::RangeInclusive;

use super::command::{is_one_of, without};
use super::show::Lines;
use super::trigger::Trigger;
use super::{Debugger, Done, cards, dot, names, refusal, show, tree};
use crate::diagnostic::Place;
use crate::machine::{Ending, Machine};
use crate::storage::{Address, Symb, Word, map};
use crate::text::counted;

const LINES_AT_A_TIME: u64 = 40;
/// The symbols of H0 that every stop shows, and that `state` shows.
const INPUTS_AT_A_STOP: usize = 3;
const INPUTS_IN_STATE: usize = 10;

/// Output that may be too long to show at once, so that `more` has to make it again.
#[derive(Clone, Debug)]
pub enum View {
    Tree(Address),
    PushDown(Address),
    Calls,
    /// The cards from this one on.
    Cards(Place),
}

/// The symbols of a push down list, the top first.
fn push_down(machine: &Machine, head: Address) -> Lines<'_> {
    let name = machine.storage.name(head).to_string();
    // Under all that was ever put in a cell lies the empty word that it started with.
    let is_bottom = |word: &Word| word.link() == Address::ZERO && word.symb().is_zero();
    let words = machine.storage.walk(head).map(|(_, word)| word);
    let mut symbols = words.filter(move |word| !is_bottom(word)).peekable();
    if symbols.peek().is_none() {
        return Box::new(std::iter::once(format!("{name} is empty")));
    }
    Box::new(symbols.enumerate().map(move |(depth, word)| {
        let name = if depth == 0 { &name } else { "" };
        format!("{name:4}({depth}) {}", show::brief(machine, word.symb()))
    }))
}

/// The chain of calls, innermost first, each with its depth. A run of calls from one instruction
/// comes once, with all of their depths.
pub fn calls(machine: &Machine) -> impl Iterator<Item = (RangeInclusive<usize>, Address)> {
    let here = machine.current_instruction();
    let mut callers = machine.callers().peekable();
    if machine.control.cia != here {
        callers.next_if_eq(&here);
    }
    let mut cells = std::iter::once(here).chain(callers).enumerate().peekable();
    std::iter::from_fn(move || {
        let (depth, cell) = cells.next()?;
        let is_same = |&(_, next): &(usize, Address)| depth > 0 && next == cell;
        let last = std::iter::from_fn(|| cells.next_if(is_same)).last();
        Some((depth..=last.map_or(depth, |(last, _)| last), cell))
    })
}

fn call_lines(machine: &Machine) -> Lines<'_> {
    Box::new(calls(machine).flat_map(|(depths, cell)| {
        let numbers = match depths.into_inner() {
            (first, last) if first < last => format!("#{first}-{last}"),
            (only, _) => format!("#{only}"),
        };
        let place = format!("{numbers:4} {}", machine.whereabouts(cell));
        let has_card = machine.storage.sources.of(cell).is_some();
        let card = (has_card || !map::is_system(cell))
            .then(|| format!("     {}", show::instruction(machine, cell)));
        std::iter::once(place).chain(card)
    }))
}

/// Each W that is not empty: its number, its symbol, and how many symbols are preserved under it.
pub fn working_cells(machine: &Machine) -> impl Iterator<Item = (u32, Symb, usize)> {
    (0..10).filter_map(|number| {
        let symb = machine.storage.word(map::w(number)).symb();
        let preserved = machine.storage.walk(map::w(number)).count() - 1;
        (preserved > 0 || !symb.is_zero()).then_some((number, symb, preserved))
    })
}

fn working_lines(machine: &Machine) -> Vec<String> {
    let line = |(number, symb, preserved)| match preserved {
        0 => format!("W{number}  {}", show::brief(machine, symb)),
        _ => format!(
            "W{number}  {}   [{preserved} preserved]",
            show::brief(machine, symb)
        ),
    };
    let mut lines: Vec<String> = working_cells(machine).map(line).collect();
    match lines.len() {
        0 => lines.push("W0 to W9 are empty".to_owned()),
        1..10 => lines.push("The other W's are empty".to_owned()),
        _ => {}
    }
    lines
}

/// The symbols of H0, the top first. Its last cell lies under all inputs.
pub fn inputs(machine: &Machine) -> impl Iterator<Item = Symb> {
    let words = machine.storage.walk(map::H0).map(|(_, word)| word);
    words
        .filter(|word| word.link() != Address::ZERO)
        .map(Word::symb)
}

/// H5, and the top of H0.
fn input_line(machine: &Machine) -> String {
    let mut inputs = inputs(machine).enumerate();
    let mut parts = vec![show::h5(machine).to_owned()];
    for (depth, symb) in inputs.by_ref().take(INPUTS_AT_A_STOP) {
        parts.push(format!("({depth}) {}", show::brief(machine, symb)));
    }
    match (inputs.next(), parts.len()) {
        (Some(_), _) => parts.push("...".to_owned()),
        (None, 1) => parts.push("H0 is empty".to_owned()),
        (None, _) => {}
    }
    parts.join("   ")
}

impl Debugger<'_> {
    fn place(&self) -> Vec<String> {
        let (machine, cycles) = (self.machine(), self.cursor.moment.cycles);
        let cell = machine.current_instruction();
        let (place, card) = (machine.whereabouts(cell), show::instruction(machine, cell));
        match &self.cursor.ending {
            Some(Ending::Failed(_)) => {
                return vec![
                    format!("The program has failed at cycle {cycles}, in {place}"),
                    format!("   {card}"),
                    "You can still look around, and `back` returns to just before it.".to_owned(),
                ];
            }
            Some(_) => return vec![format!("The program has ended, at cycle {cycles}.")],
            None => {}
        }
        let heading = format!(
            "cycle {cycles}, level {}, in {place}",
            machine.control.level
        );
        let process = machine.current_process().map(show::process);
        let cia = machine.control.cia;
        let (own, next) = match process {
            _ if cia == cell => ("=>", process.map(|process| format!("   {process}"))),
            Some(process) if !machine.is_at_instruction() => ("  ", Some(format!("=> {process}"))),
            _ => {
                let name = machine.storage.name(cia);
                let uncarded = format!("=> cell {name}, from no card: {}", machine.contents(cia));
                ("  ", Some(uncarded))
            }
        };
        [heading, format!("{own} {card}")]
            .into_iter()
            .chain(next)
            .collect()
    }

    pub(super) fn show_position(&mut self) -> io::Result<()> {
        if self.screen.is_panel() {
            return Ok(());
        }
        self.say_all(self.place())?;
        if self.cursor.ending.is_none() {
            self.say(&format!("   {}", input_line(self.machine())))?;
        }
        Ok(())
    }

    pub(super) fn show_state(&mut self) -> Done {
        self.say_all(self.place())?;
        self.show_view(View::PushDown(map::H0), 0, Some(INPUTS_IN_STATE as u64))?;
        let machine = self.machine();
        let count = show::word(machine, map::H3, Some(machine.storage.word(map::H3)));
        let mut lines = vec![format!("H3  {count}"), show::h5(machine).to_owned()];
        lines.extend(working_lines(machine));
        Ok(self.say_all(lines)?)
    }

    pub(super) fn print(&mut self, typed: &str) -> Done {
        if is_one_of(typed, &["w", "ws", "w's"]) {
            return Ok(self.say_all(working_lines(self.machine()))?);
        }
        let cell = names::cell(self.machine(), without(typed, &["cell", "list"]))?;
        let storage = &self.machine().storage;
        let is_push_down = cell == map::H0 || (map::w(0)..map::w(map::W_CELLS)).contains(&cell);
        let process = cell
            .0
            .checked_sub(map::j(0).0)
            .filter(|&it| it < map::J_CELLS);
        let view = match (storage.sources.of(cell), process) {
            (Some(source), _) if source.is_instruction => View::Cards(source.card.place.clone()),
            (_, Some(number)) => return Ok(self.say(&show::process(number))?),
            _ if cell == map::H5 => return Ok(self.say(show::h5(self.machine()))?),
            _ if cell == map::H2 => {
                let count = storage.walk(cell).count() - 1;
                let cells = counted(count, "cell");
                return Ok(self.say(&format!("H2 has {cells} of available space"))?);
            }
            _ if cell == map::H1 => View::Calls,
            _ if is_push_down && storage.term(cell).is_none() => View::PushDown(cell),
            _ => View::Tree(cell),
        };
        self.show_view(view, 0, None)
    }

    pub(super) fn tree(&mut self, typed: &str) -> Done {
        self.show_view(View::Tree(names::cell(self.machine(), typed)?), 0, None)
    }

    pub(super) fn dot(&mut self, typed: &str, file: &str) -> Done {
        let lines = dot::graph(self.machine(), names::cell(self.machine(), typed)?);
        if file.is_empty() {
            return Ok(self.say_all(lines)?);
        }
        self.screen.save(file, &(lines.join("\n") + "\n"))?;
        Ok(self.say(&format!("Wrote {file}; `dot -Tsvg {file}` draws it."))?)
    }

    pub(super) fn list(&mut self, typed: &str) -> Done {
        let machine = self.machine();
        if typed.is_empty() {
            let place = cards::shortly_before(machine, &self.cards).ok_or_else(|| {
                let help = "name a place, as in `list M12`";
                refusal("the machine is at no card", help)
            })?;
            return self.show_view(View::Cards(place), 0, Some(cards::AROUND));
        }
        match self.program().trigger(typed) {
            Ok(Trigger::Cards(places)) => self.show_view(View::Cards(places[0].clone()), 0, None),
            Err(error) if names::cell(machine, typed).is_err() => Err(error.into()),
            _ => self.print(typed),
        }
    }

    pub(super) fn more(&mut self, lines: Option<u64>) -> Done {
        let (view, shown) = self.unfinished.take().ok_or_else(|| {
            let help = "`more` goes on with a long list, or chain of calls";
            refusal("there is no more to show", help)
        })?;
        self.show_view(view, shown, lines)
    }

    /// Shows some lines of a view, after the `shown` ones that came before.
    pub(super) fn show_view(&mut self, view: View, mut shown: usize, lines: Option<u64>) -> Done {
        let machine = &self.cursor.machine;
        let all = match &view {
            View::Tree(head) => tree::lines(machine, *head),
            View::PushDown(head) => push_down(machine, *head),
            View::Calls if self.cursor.ending == Some(Ending::Completed) => {
                Box::new(std::iter::once("No routine is running.".to_owned()))
            }
            View::Calls => call_lines(machine),
            View::Cards(first) => cards::lines(machine, &self.cards, first),
        };
        let mut rest = all.skip(shown).peekable();
        for _ in 0..lines.unwrap_or(LINES_AT_A_TIME) {
            let Some(line) = rest.next_if(|_| !self.is_interrupted()) else {
                break;
            };
            super::write_line(&mut *self.screen, &line)?;
            shown += 1;
        }
        let has_more = rest.peek().is_some();
        drop(rest);
        self.unfinished = has_more.then_some((view, shown));
        if has_more {
            self.say("... `more` goes on")?;
        }
        Ok(())
    }
}
