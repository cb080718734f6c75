//! The classifier: a small convolutional network that names the character in a window.
//!
//! `weights.bin` holds `MAGIC` and then, for each layer, its weights and its biases. Each is the
//! upper half of a little-endian `f32`. `tools/train.rs` writes the file.

use std::ops::Range;
use std::sync::LazyLock;

use ndarray::{Array1, Array2};

use super::page::window::{self, Window};

/// What the network can name. The blank also stands for pen marks, rules and dirt.
pub const ALPHABET: &[u8; CLASSES] = b" 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ+-*/=.,$'():";
pub const CLASSES: usize = 49;
/// The places in `ALPHABET` of the characters that get special care.
pub const BLANK: usize = 0;
pub const ZERO: usize = 1;
pub const LETTER_O: usize = 25;
pub const DASH: usize = 38;
/// The start of the weights file. Its last character is the version of the format.
pub const MAGIC: &[u8] = b"IPLVNET1";

/// The sizes of a convolution. A fully connected layer is one whose input is a single pixel.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The input's height and width.
    pub size: (usize, usize),
    pub inputs: usize,
    pub kernel: usize,
    pub stride: usize,
    pub outputs: usize,
}

pub const SHAPES: [Shape; 6] = [
    Shape::new((window::HEIGHT, window::WIDTH), 1, 5, 2, 16),
    Shape::new((16, 12), 16, 3, 2, 32),
    Shape::new((8, 6), 32, 3, 1, 48),
    Shape::new((8, 6), 48, 3, 2, 64),
    Shape::new((1, 1), 4 * 3 * 64, 1, 1, 160),
    Shape::new((1, 1), 160, 1, 1, CLASSES),
];

#[derive(Clone)]
pub struct Layer {
    pub shape: Shape,
    pub weights: Array2<f32>,
    pub biases: Array1<f32>,
}

#[derive(Clone)]
pub struct Network {
    pub layers: Vec<Layer>,
}

/// The cost of reading a window as each character of `ALPHABET`: the natural logarithm of how much
/// less likely it is than the likeliest.
pub type Costs = [f32; CLASSES];

impl Shape {
    const fn new(
        size: (usize, usize),
        inputs: usize,
        kernel: usize,
        stride: usize,
        outputs: usize,
    ) -> Shape {
        Shape {
            size,
            inputs,
            kernel,
            stride,
            outputs,
        }
    }

    /// How many values one output pixel depends on.
    pub fn patch(self) -> usize {
        self.kernel * self.kernel * self.inputs
    }

    pub fn input_length(self) -> usize {
        self.size.0 * self.size.1 * self.inputs
    }

    pub fn output_pixels(self) -> usize {
        self.size.0 / self.stride * (self.size.1 / self.stride)
    }

    /// The stretches of one input that make up its patches, each with its place among them.
    pub fn stretches(self) -> Vec<(Range<usize>, usize)> {
        let ((height, width), reach) = (self.size, self.kernel / 2);
        let mut stretches = Vec::new();
        for pixel in 0..self.output_pixels() {
            let columns = width / self.stride;
            let (x, y) = (pixel % columns * self.stride, pixel / columns * self.stride);
            let (left, right) = (x.saturating_sub(reach), width.min(x + reach + 1));
            for row in y.saturating_sub(reach)..height.min(y + reach + 1) {
                let source =
                    (row * width + left) * self.inputs..(row * width + right) * self.inputs;
                let within = (row + reach - y) * self.kernel + left + reach - x;
                stretches.push((source, pixel * self.patch() + within * self.inputs));
            }
        }
        stretches
    }

    /// Lays out a batch with a patch to a row, which turns the convolution into a matrix product.
    pub fn patches(self, batch: &[f32]) -> Array2<f32> {
        let rows = batch.len() / self.input_length() * self.output_pixels();
        let mut patches = vec![0.0; rows * self.patch()];
        let stretches = self.stretches();
        let each = patches.chunks_mut(self.output_pixels() * self.patch());
        for (patches, input) in each.zip(batch.chunks(self.input_length())) {
            for (source, place) in &stretches {
                patches[*place..][..source.len()].copy_from_slice(&input[source.clone()]);
            }
        }
        Array2::from_shape_vec((rows, self.patch()), patches).expect("the patches fill the matrix")
    }
}

impl Layer {
    /// The outputs, pixel by pixel. All layers but the last cut off what is negative.
    pub fn apply(&self, patches: &Array2<f32>) -> Vec<f32> {
        let mut outputs = into_values(patches.dot(&self.weights));
        let least = if self.shape.outputs == CLASSES {
            f32::MIN
        } else {
            0.0
        };
        let biases = self.biases.to_vec();
        for pixel in outputs.chunks_mut(biases.len()) {
            for (output, bias) in pixel.iter_mut().zip(&biases) {
                *output = (*output + bias).max(least);
            }
        }
        outputs
    }
}

/// The values of a matrix, row by row.
pub fn into_values(matrix: Array2<f32>) -> Vec<f32> {
    if matrix.is_standard_layout() {
        matrix.into_raw_vec_and_offset().0
    } else {
        matrix.iter().copied().collect()
    }
}

/// The network's input for some windows.
pub fn input<'a>(windows: impl IntoIterator<Item = &'a Window>) -> Vec<f32> {
    let values = windows
        .into_iter()
        .flat_map(|window| window.0.map(|ink| f32::from(ink) / 255.0));
    values.collect()
}

impl Network {
    /// The network whose weights are built into the program.
    pub fn trained() -> &'static Network {
        static TRAINED: LazyLock<Network> = LazyLock::new(|| {
            Network::from_bytes(include_bytes!("weights.bin")).expect("the weights fit the layers")
        });
        &TRAINED
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Network> {
        let halves = bytes.strip_prefix(MAGIC)?.chunks_exact(2);
        let mut values = halves.map(|half| f32::from_le_bytes([0, 0, half[0], half[1]]));
        let mut matrix = |rows: usize, columns: usize| {
            let values = values.by_ref().take(rows * columns).collect();
            Array2::from_shape_vec((rows, columns), values).ok()
        };
        let layers = SHAPES.iter().map(|&shape| {
            let weights = matrix(shape.patch(), shape.outputs)?;
            let biases = matrix(1, shape.outputs)?.row(0).to_owned();
            Some(Layer {
                shape,
                weights,
                biases,
            })
        });
        Some(Network {
            layers: layers.collect::<Option<_>>()?,
        })
    }

    pub fn classify(&self, windows: &[Window]) -> Vec<Costs> {
        let mut costs = Vec::with_capacity(windows.len());
        // A small batch keeps its patches in the processor's cache.
        for batch in windows.chunks(16) {
            let apply =
                |values: Vec<f32>, layer: &Layer| layer.apply(&layer.shape.patches(&values));
            let scores = self.layers.iter().fold(input(batch), apply);
            costs.extend(scores.chunks(CLASSES).map(|scores| {
                let best = scores.iter().copied().fold(f32::MIN, f32::max);
                std::array::from_fn(|class| best - scores[class])
            }));
        }
        costs
    }
}

/// The place of a character in `ALPHABET`.
pub fn class_of(character: u8) -> Option<usize> {
    ALPHABET.iter().position(|&known| known == character)
}
