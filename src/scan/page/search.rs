//! Small helpers for fitting a grid.

use crate::scan::image::Point;

/// The top left and bottom right corners of the box around some places.
pub fn bounds(places: &[Point]) -> (Point, Point) {
    places
        .iter()
        .fold((places[0], places[0]), |(least, most), place| {
            (
                Point::new(least.x.min(place.x), least.y.min(place.y)),
                Point::new(most.x.max(place.x), most.y.max(place.y)),
            )
        })
}

/// The value from `least` to `most` with the best score, and that score. It is found in steps, and
/// then in finer steps around the best.
pub fn search(least: f32, most: f32, step: f32, score: impl Fn(f32) -> f32) -> (f32, f32) {
    let best = |least: f32, most: f32, step: f32| {
        let values =
            (0..=((most - least) / step) as usize).map(|index| least + index as f32 * step);
        values
            .map(|value| (value, score(value)))
            .fold(
                (least, f32::MIN),
                |best, next| if next.1 > best.1 { next } else { best },
            )
    };
    let step = step.min((most - least) / 16.0);
    let (rough, _) = best(least, most, step);
    best(rough - step, rough + step, step / 8.0)
}
