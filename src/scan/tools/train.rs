//! Trains the classifier, by backpropagation with Adam, on one thread and from a seed.

use std::f32::consts::PI;

use ndarray::{Array, Array1, Array2, Axis, Dimension, Zip};

use super::samples::Samples;
use crate::scan::network::{CLASSES, Layer, MAGIC, Network, SHAPES, input, into_values};
use crate::scan::page::window::Window;
use crate::scan::synthetic::random::Random;

/// A step learns from `PARTS` times `PART` windows. A part is small enough to stay in the cache.
const PART: usize = 32;
const PARTS: usize = 4;
const PEAK_RATE: f32 = 0.002;
const WEIGHT_DECAY: f32 = 0.03;

/// A network with small random weights.
pub fn untrained(random: &mut Random) -> Network {
    let layers = SHAPES.map(|shape| {
        let deviation = (2.0 / shape.patch() as f32).sqrt();
        let weights = Array2::from_shape_simple_fn((shape.patch(), shape.outputs), || {
            random.around(deviation)
        });
        Layer {
            shape,
            weights,
            biases: Array1::zeros(shape.outputs),
        }
    });
    Network {
        layers: layers.to_vec(),
    }
}

/// Trains for some steps. `report` gets the step and the mean loss every so often.
pub fn train(
    network: &mut Network,
    samples: &mut Samples,
    steps: usize,
    random: &mut Random,
    report: impl Fn(usize, f32),
) {
    let (mut means, mut squares) = (zeroed(network), zeroed(network));
    let mut loss = 0.0;
    for step in 1..=steps {
        let mut gradients = zeroed(network);
        for _ in 0..PARTS {
            let part: Vec<(Window, usize)> = (0..PART).map(|_| samples.draw()).collect();
            loss += backpropagate(network, &part, &mut gradients, random);
        }
        // The rate climbs for the first steps and then falls to nothing.
        let share = step as f32 / steps as f32;
        let rate = PEAK_RATE * (step as f32 / 300.0).min(1.0) * (1.0 + (share * PI).cos()) / 2.0;
        let moments = means.iter_mut().zip(&mut squares);
        for ((layer, gradient), (mean, square)) in
            network.layers.iter_mut().zip(&gradients).zip(moments)
        {
            adam(
                &mut layer.weights,
                &gradient.weights,
                &mut mean.weights,
                &mut square.weights,
                rate,
            );
            adam(
                &mut layer.biases,
                &gradient.biases,
                &mut mean.biases,
                &mut square.biases,
                rate,
            );
        }
        if step % 500 == 0 {
            report(
                step,
                std::mem::take(&mut loss) / (500 * PART * PARTS) as f32,
            );
        }
    }
}

/// The contents of `weights.bin`.
pub fn to_bytes(network: &Network) -> Vec<u8> {
    let values = network
        .layers
        .iter()
        .flat_map(|layer| layer.weights.iter().chain(&layer.biases));
    let halves = values.flat_map(|value| (((value.to_bits() + 0x8000) >> 16) as u16).to_le_bytes());
    MAGIC.iter().copied().chain(halves).collect()
}

fn zeroed(network: &Network) -> Vec<Layer> {
    let zero = |layer: &Layer| Layer {
        shape: layer.shape,
        weights: Array2::zeros(layer.weights.dim()),
        biases: Array1::zeros(layer.biases.dim()),
    };
    network.layers.iter().map(zero).collect()
}

fn adam<D: Dimension>(
    values: &mut Array<f32, D>,
    gradients: &Array<f32, D>,
    means: &mut Array<f32, D>,
    squares: &mut Array<f32, D>,
    rate: f32,
) {
    Zip::from(values)
        .and(gradients)
        .and(means)
        .and(squares)
        .for_each(|value, &gradient, mean, square| {
            // The tiny terms keep the moments of an idle unit from becoming subnormal, which is slow.
            *mean += 0.1 * (gradient - *mean) + 1e-20;
            *square += 0.005 * (gradient * gradient - *square) + 1e-20;
            *value -= rate * (*mean / (square.sqrt() + 1e-5) + WEIGHT_DECAY * *value);
        });
}

/// Adds the gradients of some windows' cross-entropy to `gradients`, and returns that loss.
fn backpropagate(
    network: &Network,
    part: &[(Window, usize)],
    gradients: &mut [Layer],
    random: &mut Random,
) -> f32 {
    let mut values = input(part.iter().map(|(window, _)| window));
    let mut inputs = Vec::new();
    for layer in &network.layers {
        let outputs = layer.apply(&layer.shape.patches(&values));
        inputs.push(std::mem::replace(&mut values, outputs));
    }

    let (mut loss, mut is_kept) = (0.0, Vec::new());
    for (scores, &(_, class)) in values.chunks_mut(CLASSES).zip(part) {
        let best = scores.iter().copied().fold(f32::MIN, f32::max);
        scores
            .iter_mut()
            .for_each(|score| *score = (*score - best).max(-30.0).exp());
        let sum: f32 = scores.iter().sum();
        scores.iter_mut().for_each(|score| *score /= sum);
        loss -= scores[class].ln();
        scores[class] -= 1.0;
        // A window that is already read well teaches little. Few such go on, and those count for more.
        let chance = (-8.0 * scores[class]).clamp(0.05, 1.0);
        scores.iter_mut().for_each(|error| *error /= chance);
        is_kept.push(random.chance(chance));
    }
    let kept = |values: &[f32]| {
        let each = values.chunks(values.len() / part.len()).zip(&is_kept);
        each.filter_map(|(values, is_kept)| is_kept.then_some(values))
            .collect::<Vec<_>>()
            .concat()
    };

    values = kept(&values);
    for (depth, input) in inputs.iter().enumerate().rev() {
        let Layer { shape, weights, .. } = &network.layers[depth];
        let input = kept(input);
        let patches = shape.patches(&input);
        let errors = Array2::from_shape_vec((patches.nrows(), shape.outputs), values)
            .expect("an error an output");
        ndarray::linalg::general_mat_mul(
            1.0,
            &patches.t(),
            &errors,
            1.0,
            &mut gradients[depth].weights,
        );
        gradients[depth].biases += &errors.sum_axis(Axis(0));
        if depth == 0 {
            break;
        }
        let (patch_errors, stretches) = (into_values(errors.dot(&weights.t())), shape.stretches());
        values = vec![0.0; input.len()];
        let each = patch_errors.chunks(shape.output_pixels() * shape.patch());
        for (errors, patch_errors) in values.chunks_mut(shape.input_length()).zip(each) {
            for (source, place) in &stretches {
                for (error, share) in errors[source.clone()]
                    .iter_mut()
                    .zip(&patch_errors[*place..])
                {
                    *error += share;
                }
            }
        }
        for (error, input) in values.iter_mut().zip(input) {
            *error = if input > 0.0 { *error } else { 0.0 };
        }
    }
    loss
}
