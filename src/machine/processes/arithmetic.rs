//! Arithmetic processes, J110 to J129 (manual 11.0).

use std::cmp::Ordering;

use super::{Done, lists};
use crate::card::{DataTerm, Sign};
use crate::storage::{Cells, Expected, FIRST_RANDOM_NUMBER, Fault, Form, Symb, Word, map};

/// Five to the thirteenth, a usual multiplier of the period.
const RANDOM_MULTIPLIER: i64 = 1_220_703_125;
const MODULUS: i64 = 1 << 30;
/// What rounding a floating point result costs, in units of work.
const FLOATING_WORK: i64 = 100;

/// The value of an integer or floating point data term.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i64),
    Floating(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Number {
    #[inline(always)]
    pub fn of(word: Word) -> Option<Number> {
        word.as_integer()
            .map(Number::Integer)
            .or_else(|| Number::floating(word))
    }

    #[cold]
    fn floating(word: Word) -> Option<Number> {
        let DataTerm::Floating {
            sign,
            fraction,
            exponent,
        } = word.as_term()?
        else {
            return None;
        };
        // One rounding only, so that a whole number stays whole.
        let scale: f64 = 10_f64.powi((exponent - 6).abs());
        let fraction = f64::from(fraction) * if sign == Sign::Minus { -1.0 } else { 1.0 };
        Some(Number::Floating(match exponent {
            ..6 => fraction / scale,
            _ => fraction * scale,
        }))
    }

    pub fn value(self) -> f64 {
        match self {
            Number::Integer(value) => value as f64,
            Number::Floating(value) => value,
        }
    }

    /// A floating point result is rounded to six digits, and is zero if it is too small.
    #[inline(always)]
    fn word(self) -> Result<Word, Fault> {
        match self {
            Number::Integer(value) if value.abs() < MODULUS => Ok(Word::integer(value)),
            Number::Integer(_) => Err(Fault::Overflow),
            Number::Floating(value) => floating_word(value),
        }
    }
}

/// Rounds a half away from zero. Thirteen digits hold a product of two fractions exactly, and are
/// too few to show the error of the host's binary arithmetic, which would decide a tie.
fn floating_word(value: f64) -> Result<Word, Fault> {
    const SIXTH_PLACE: u64 = 10_000_000;
    let text = format!("{:.12e}", value.abs()).replace('.', "");
    let (digits, exponent) = text.split_once('e').ok_or(Fault::Overflow)?;
    let digits: u64 = digits.parse().map_err(|_| Fault::Overflow)?;
    let exponent: i32 = exponent.parse().map_err(|_| Fault::Overflow)?;
    let (fraction, exponent): (u32, i32) = match (digits + SIXTH_PLACE / 2) / SIXTH_PLACE {
        1_000_000 => (100_000, exponent + 2),
        fraction => (fraction as u32, exponent + 1),
    };
    if exponent > DataTerm::LARGEST_EXPONENT {
        return Err(Fault::Overflow);
    }
    Ok(Word::from_term(
        match exponent < -DataTerm::LARGEST_EXPONENT {
            true => DataTerm::floating(Sign::Plus, 0, 0),
            false => DataTerm::floating(Sign::minus_if(value < 0.0), fraction, exponent),
        },
    ))
}

#[inline(always)]
fn number(cells: &mut Cells<impl Form>, name: Symb) -> Result<Number, Fault> {
    Number::of(cells.operand(name.address())).ok_or(Fault::NotA(Expected::Number, name.address()))
}

/// Sets the cell (0), and leaves it as the output in place of `inputs` inputs.
#[inline(always)]
fn leave(cells: &mut Cells<impl Form>, inputs: usize, result: Number) -> Done {
    if let Number::Floating(_) = result {
        cells.add_work(FLOATING_WORK)?;
    }
    leave_word(cells, inputs, result.word()?)
}

#[inline(always)]
fn leave_word(cells: &mut Cells<impl Form>, inputs: usize, word: Word) -> Done {
    let name = cells.top();
    cells.set_result(name.address(), word)?;
    cells.output(inputs, name)
}

pub fn j110_to_j113_operate(cells: &mut Cells<impl Form>, operation: Operation) -> Done {
    let [_, first, second] = cells.inputs()?;
    let (first, second) = (number(cells, first)?, number(cells, second)?);
    if operation == Operation::Divide && second.value() == 0.0 {
        return Err(Fault::DivideCheck);
    }
    let result = match (first, second) {
        (Number::Integer(first), Number::Integer(second)) => Number::Integer(match operation {
            Operation::Add => first + second,
            Operation::Subtract => first - second,
            Operation::Multiply => first * second % MODULUS,
            Operation::Divide => {
                *cells.cell(map::REMAINDER) = Word::integer(first % second);
                first / second
            }
        }),
        _ => Number::Floating(match operation {
            Operation::Add => first.value() + second.value(),
            Operation::Subtract => first.value() - second.value(),
            Operation::Multiply => first.value() * second.value(),
            Operation::Divide => first.value() / second.value(),
        }),
    };
    leave(cells, 3, result)
}

#[inline(always)]
fn answer(cells: &mut Cells<impl Form>, inputs: usize, is_true: bool) -> Done {
    cells.set_h5(is_true);
    cells.discard(inputs)
}

pub fn j114_test_identical(cells: &mut Cells<impl Form>) -> Done {
    let [first, second] = cells.inputs()?;
    let is_same = cells.operand(first.address()) == cells.operand(second.address());
    answer(cells, 2, is_same)
}

#[inline(always)]
pub fn j115_j116_compare(cells: &mut Cells<impl Form>, wanted: Ordering) -> Done {
    let [first, second] = cells.inputs()?;
    let (first, second) = (number(cells, first)?, number(cells, second)?);
    let order = first.value().partial_cmp(&second.value());
    answer(cells, 2, order == Some(wanted))
}

#[inline(always)]
pub fn j117_to_j119_compare_with_zero(cells: &mut Cells<impl Form>, wanted: Ordering) -> Done {
    let [name] = cells.inputs()?;
    let value = number(cells, name)?.value();
    answer(cells, 1, value.partial_cmp(&0.0) == Some(wanted))
}

#[inline(always)]
pub fn j120_copy(cells: &mut Cells<impl Form>) -> Done {
    let [name] = cells.inputs()?;
    let word = cells.operand(name.address());
    let copy = cells.take(word)?;
    cells.output(1, name.for_copy(copy))
}

pub fn j121_set_identical(cells: &mut Cells<impl Form>) -> Done {
    let [_, source] = cells.inputs()?;
    let word = cells.operand(source.address());
    leave_word(cells, 2, word)
}

/// J122 and J123 work on the sign alone, which zero has too.
fn change_sign(cells: &mut Cells<impl Form>, new_sign: fn(Sign) -> Sign) -> Done {
    let cell = cells.input_name()?;
    let word = cells.operand(cell);
    match word.as_term() {
        None | Some(DataTerm::Alphanumeric(_)) => Err(Fault::NotA(Expected::Number, cell)),
        Some(term) => leave_word(cells, 1, word.with_q(new_sign(term.sign()).q())),
    }
}

pub fn j122_take_absolute_value(cells: &mut Cells<impl Form>) -> Done {
    change_sign(cells, |_| Sign::Plus)
}

pub fn j123_take_negative(cells: &mut Cells<impl Form>) -> Done {
    change_sign(cells, |sign| Sign::minus_if(sign == Sign::Plus))
}

pub fn j124_clear(cells: &mut Cells<impl Form>) -> Done {
    let zero = match cells.operand(cells.input_name()?).as_term() {
        Some(DataTerm::Floating { .. }) => DataTerm::floating(Sign::Plus, 0, 0),
        Some(DataTerm::Octal(..)) => DataTerm::Octal(Sign::Plus, 0),
        _ => DataTerm::Integer(Sign::Plus, 0),
    };
    leave_word(cells, 1, Word::from_term(zero))
}

#[inline(always)]
pub fn j125_tally(cells: &mut Cells<impl Form>) -> Done {
    let [name] = cells.inputs()?;
    let sum = match number(cells, name)? {
        Number::Integer(value) => Number::Integer(value + 1),
        Number::Floating(value) => Number::Floating(value + 1.0),
    };
    leave(cells, 1, sum)
}

pub fn j126_count_list(cells: &mut Cells<impl Form>) -> Done {
    let count = lists::count(cells, cells.input_name()?)?;
    let term = cells.take(Word::integer(count))?;
    cells.output(1, Symb::internal(term))
}

pub fn j127_test_same_type(cells: &mut Cells<impl Form>) -> Done {
    let (first, second) = (cells.pop_name()?, cells.pop_name()?);
    let is_same = cells.operand(first).p() == cells.operand(second).p();
    cells.set_h5(is_same);
    Ok(())
}

pub fn j128_translate(cells: &mut Cells<impl Form>) -> Done {
    let names = cells.inputs()?;
    let refusal = |name: Symb| Fault::NotA(Expected::DataTerm, name.address());
    let [term, model] =
        names.map(|name| cells.operand(name.address()).as_term().ok_or(refusal(name)));
    let translated = match (term?, model?) {
        (term, model) if term.p() == model.p() => term,
        (DataTerm::Integer(sign, value), DataTerm::Octal(..)) => DataTerm::Octal(sign, value),
        (DataTerm::Octal(sign, value), DataTerm::Integer(..)) => DataTerm::Integer(sign, value),
        (DataTerm::Integer(..), DataTerm::Floating { .. }) => {
            let value = number(cells, names[0])?.value();
            return leave(cells, 2, Number::Floating(value));
        }
        (DataTerm::Floating { .. }, DataTerm::Integer(..)) => {
            let value = number(cells, names[0])?
                .value()
                .clamp(-MODULUS as f64, MODULUS as f64);
            return leave(cells, 2, Number::Integer(value as i64));
        }
        _ => return Err(refusal(names[0])),
    };
    leave_word(cells, 2, Word::from_term(translated))
}

/// Gives a number from 0 up to 1, and leaves the next factor in 1W10. A factor of zero would stay
/// zero, so it starts the sequence afresh.
pub fn random_fraction(cells: &mut Cells<impl Form>) -> Result<f64, Fault> {
    let factor: i64 = match cells.setting(map::RANDOM_NUMBER)?.abs() {
        0 => FIRST_RANDOM_NUMBER,
        factor => factor,
    };
    let product = factor * RANDOM_MULTIPLIER % MODULUS;
    cells.set_setting(map::RANDOM_NUMBER, product)?;
    Ok(product as f64 / MODULUS as f64)
}

pub fn j129_produce_random_number(cells: &mut Cells<impl Form>) -> Done {
    cells.add_work(FLOATING_WORK)?;
    let [name] = cells.inputs()?;
    let range = number(cells, name)?;
    let value = random_fraction(cells)? * range.value();
    let word = match range {
        Number::Integer(_) => Word::integer(value as i64),
        // Rounding must not reach the excluded endpoint.
        Number::Floating(_) => Some(floating_word(value)?)
            .filter(|&word| word != cells.operand(name.address()))
            .map_or_else(|| floating_word(0.0), Ok)?,
    };
    let term = cells.take(word)?;
    cells.output(1, Symb::internal(term))
}
