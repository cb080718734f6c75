//! Follows a page's drawing instructions to learn which images it draws, and where.

use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_syntax::page::{Page, Resources};

use super::filters;
use super::image::Image;
use super::matrix::Matrix;
use crate::pages::samples::Model;
use crate::pages::{DecodeError, Result};

/// The bytes of instructions that a page may have, counting a form each time that it is drawn.
const MOST_BYTES: usize = 32 << 20;

/// Each image or form counts as this many bytes at least, so a page has at most 32,768 of them.
const BYTES_AN_OBJECT: usize = 1 << 10;

const DEEPEST_FORM: usize = 16;
const MOST_SAVED_STATES: usize = 10_000;

/// The text rendering mode that paints nothing, which OCR programs use.
const INVISIBLE: f64 = 3.0;

/// An image as a page draws it.
pub struct Layer<'a> {
    pub image: Image<'a>,
    /// This takes the image's unit square to the page as it is shown. Both have y running down.
    pub placement: Matrix,
    /// The grey that a stencil paints with.
    pub fill: u8,
}

/// What is on a page.
#[derive(Default)]
pub struct Content<'a> {
    /// The lowest comes first.
    pub layers: Vec<Layer<'a>>,
    pub shows_text: bool,
    pub has_line_art: bool,
    bytes_read: usize,
}

/// The part of PDF's graphics state that matters to a scan.
#[derive(Clone, Copy)]
struct State {
    matrix: Matrix,
    fill: u8,
    text_is_visible: bool,
}

impl<'a> Content<'a> {
    pub fn of(page: &Page<'a>) -> Result<Content<'a>> {
        let mut content = Content::default();
        let streams = match page.raw().get::<Object<'a>>("Contents") {
            Some(Object::Array(parts)) => parts
                .iter::<Object<'a>>()
                .map(Object::into_stream)
                .collect(),
            Some(Object::Stream(stream)) => vec![Some(stream)],
            _ if page.raw().get_ref("Contents").is_some() => vec![None],
            _ => Vec::new(),
        };
        let mut instructions = Vec::new();
        for stream in streams {
            let stream = stream.ok_or_else(|| DecodeError::damaged("its contents are missing"))?;
            instructions.extend(content.unpack(&stream)?);
            instructions.push(b'\n');
        }
        let matrix = Matrix(page.initial_transform(true).as_coeffs());
        content.follow(
            &instructions,
            page.resources(),
            State {
                matrix,
                fill: 0,
                text_is_visible: true,
            },
            0,
        )?;
        Ok(content)
    }

    fn follow(
        &mut self,
        instructions: &[u8],
        resources: &Resources<'a>,
        mut state: State,
        depth: usize,
    ) -> Result<()> {
        let mut saved = Vec::new();
        let mut instructions = UntypedIter::new(instructions);
        while let Some(instruction) = instructions.next() {
            let mut numbers = instruction.operands().filter_map(|operand| match operand {
                Object::Number(number) => Some(number.as_f64()),
                _ => None,
            });
            match (&**instruction.operator, instruction.operands().next()) {
                (b"q", _) if saved.len() < MOST_SAVED_STATES => saved.push(state),
                (b"Q", _) => state = saved.pop().unwrap_or(state),
                (b"cm", _) => state.transform(Matrix::from_numbers(numbers)),
                (b"g" | b"rg" | b"k", _) => state.fill = fill(numbers),
                // One number in a named colour space may be a tint or an index. Print is dark.
                (b"cs", _) | (b"sc" | b"scn", _) if instruction.operands().count() < 3 => {
                    state.fill = 0
                }
                (b"sc" | b"scn", _) => state.fill = fill(numbers),
                (b"Tr", _) => state.text_is_visible = numbers.next() != Some(INVISIBLE),
                (b"Tj" | b"TJ" | b"'" | b"\"", _) => self.shows_text |= state.text_is_visible,
                (b"c" | b"l", _) => self.has_line_art = true,
                (b"BI", Some(Object::Stream(inline))) => {
                    self.charge(BYTES_AN_OBJECT)?;
                    self.add(Image::inline(inline, resources)?, state);
                }
                (b"Do", Some(Object::Name(name))) => self.draw(name, resources, state, depth)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Draws a named image, or a form, which holds more instructions.
    fn draw(
        &mut self,
        name: &Name<'_>,
        resources: &Resources<'a>,
        mut state: State,
        depth: usize,
    ) -> Result<()> {
        self.charge(BYTES_AN_OBJECT)?;
        let object = resources
            .get_x_object(name)
            .ok_or_else(|| DecodeError::damaged("its image is missing"))?;
        let dict = object.dict();
        if dict.get::<Name<'_>>("Subtype").as_deref() != Some(b"Form") {
            self.add(Image::new(&object, resources)?, state);
            return Ok(());
        }
        if depth == DEEPEST_FORM {
            return Err(DecodeError::damaged("one of its forms draws itself"));
        }
        state.transform(
            dict.get::<Array<'_>>("Matrix")
                .and_then(|array| Matrix::from_numbers(array.iter())),
        );
        let own = dict.get::<Dict<'a>>("Resources").map(Resources::new);
        let instructions = self.unpack(&object)?;
        self.follow(
            &instructions,
            own.as_ref().unwrap_or(resources),
            state,
            depth + 1,
        )
    }

    fn add(&mut self, image: Image<'a>, state: State) {
        // PDF puts the first row of an image at the top of a square whose y runs up.
        let placement = Matrix([1.0, 0.0, 0.0, -1.0, 0.0, 1.0]).then(state.matrix);
        if placement.area().is_normal() {
            self.layers.push(Layer {
                image,
                placement,
                fill: state.fill,
            });
        }
    }

    fn unpack(&mut self, stream: &Stream<'_>) -> Result<Vec<u8>> {
        let instructions = filters::unpack(stream, MOST_BYTES + 1)?;
        self.charge(instructions.len())?;
        Ok(instructions)
    }

    fn charge(&mut self, bytes: usize) -> Result<()> {
        self.bytes_read += bytes;
        if self.bytes_read > MOST_BYTES {
            let cause = format!(
                "it has more than {} MiB of drawing instructions",
                MOST_BYTES >> 20
            );
            return Err(DecodeError::TooLarge(cause));
        }
        Ok(())
    }
}

impl State {
    fn transform(&mut self, matrix: Option<Matrix>) {
        self.matrix = matrix.map_or(self.matrix, |matrix| matrix.then(self.matrix));
    }
}

fn fill(components: impl Iterator<Item = f64>) -> u8 {
    let levels: Vec<u8> = components
        .map(|component| (component * 255.0) as u8)
        .collect();
    if levels.is_empty() {
        0
    } else {
        Model::for_channels(levels.len()).grey(&levels)
    }
}
