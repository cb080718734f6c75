//! Seeded random numbers, and smooth noise made of them.

use crate::scan::image::{GreyImage, Point};

/// A seeded source of the choices that make one page differ from the next.
pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(fastrand::Rng::with_seed(seed))
    }

    pub fn between(&mut self, least: f32, most: f32) -> f32 {
        least + (most - least) * self.0.f32()
    }

    /// A value about 0 with a bell-shaped spread, never beyond three deviations.
    pub fn around(&mut self, deviation: f32) -> f32 {
        let [a, b, c, ..] = self.0.u32(..).to_le_bytes().map(f32::from);
        (a + b + c - 382.5) / 128.0 * deviation
    }

    pub fn chance(&mut self, probability: f32) -> bool {
        self.0.f32() < probability
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.u32(..limit as u32) as usize
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }
}

/// A field of values from -1 to 1 that changes over a distance of about 1.
pub struct Noise(GreyImage);

impl Noise {
    const SIZE: usize = 96;

    pub fn new(random: &mut Random) -> Noise {
        Noise(GreyImage::from_fn(Noise::SIZE, Noise::SIZE, |_, _| {
            random.below(256) as u8
        }))
    }

    /// A place from which the field reaches 24 in every direction.
    pub fn place(random: &mut Random) -> Point {
        let most = Noise::SIZE as f32 - 26.0;
        Point::new(random.between(24.0, most), random.between(24.0, most))
    }

    pub fn at(&self, place: Point) -> f32 {
        self.0.sample(place) / 127.5 - 1.0
    }
}
