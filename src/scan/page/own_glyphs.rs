//! Reads a page again by its own glyphs. The surest of each character are averaged into a template,
//! which knows this printer's face as the network cannot.

use super::window::{HEIGHT, WIDTH, Window};
use crate::scan::glyph::CLEAR;
use crate::scan::network::{ALPHABET, BLANK, CLASSES, Costs, LETTER_O, ZERO};

/// A template covers this much of a window, which is one cell.
const SIZE: (usize, usize) = (16, 22);
/// A glyph is looked for this many pixels to each side of its place, and above and below it.
const REACH: (usize, usize) = (2, 3);
/// A template is made of no fewer glyphs than this, and needs no more than that.
const FEWEST: usize = 3;
const ENOUGH: usize = 60;
/// The most that the templates can hold against a character, for a glyph that is not typical.
const MOST_COST: f32 = 6.0;

/// What a character with no template is taken to differ by.
const UNKNOWN: Misfit = Misfit {
    distance: 4.0,
    stray: 1.0,
};
/// A glyph is marked if this much more of its ink than usual lies off its template.
const MARK: f32 = 0.06;

type Patch = [f32; SIZE.0 * SIZE.1];

/// A window that is blurred a little, so that the weight of its strokes matters less than their place.
struct Soft(Vec<f32>);

/// The page's own shape of each character that it has often enough.
pub struct Templates {
    patches: Vec<Option<Patch>>,
    /// How far a sound glyph of this page usually is from its template.
    usual_distance: f32,
    /// How far the page's O's and zeros usually are from their own end of the line between the two.
    twin_spread: f32,
}

/// How a glyph differs from a template, in units of the page's usual distance.
struct Misfit {
    distance: f32,
    /// How much of its ink is where the template has none.
    stray: f32,
}

/// How a glyph fits the template of its likeliest character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Good,
    /// It is damaged, or is no glyph, or there is no template.
    Poor,
    /// It has much ink that the template has not.
    Marked,
}

impl Soft {
    fn new(window: &Window) -> Soft {
        let mut values: Vec<f32> = window.0.iter().map(|&ink| f32::from(ink)).collect();
        for step in [1, WIDTH] {
            let sharp = values.clone();
            for (value, (before, after)) in values[step..]
                .iter_mut()
                .zip(sharp.iter().zip(&sharp[2 * step..]))
            {
                *value += 0.5 * (before + after);
            }
        }
        Soft(values)
    }

    /// The part at an offset from the top left of its reach, scaled to length 1.
    fn patch(&self, (x, y): (usize, usize)) -> Patch {
        let corner =
            ((HEIGHT - SIZE.1) / 2 - REACH.1 + y) * WIDTH + (WIDTH - SIZE.0) / 2 - REACH.0 + x;
        let mut patch = [0.0; SIZE.0 * SIZE.1];
        for (row, source) in patch.chunks_mut(SIZE.0).zip(self.0[corner..].chunks(WIDTH)) {
            row.copy_from_slice(&source[..SIZE.0]);
        }
        normalised(patch)
    }

    fn patches(&self) -> Vec<Patch> {
        let offsets = (0..=2 * REACH.1).flat_map(|y| (0..=2 * REACH.0).map(move |x| (x, y)));
        offsets.map(|offset| self.patch(offset)).collect()
    }
}

/// The sum is kept in several lanes so that the compiler can vectorise it.
fn dot(a: &Patch, b: &Patch) -> f32 {
    let mut lanes = [0.0; SIZE.0];
    for (a, b) in a
        .as_chunks::<{ SIZE.0 }>()
        .0
        .iter()
        .zip(b.as_chunks::<{ SIZE.0 }>().0)
    {
        for lane in 0..SIZE.0 {
            lanes[lane] += a[lane] * b[lane];
        }
    }
    lanes.iter().sum()
}

fn normalised(patch: Patch) -> Patch {
    let scale = 1.0 / dot(&patch, &patch).sqrt().max(1e-6);
    patch.map(|value| value * scale)
}

/// The patch that fits a template best, and its distance from it: 0 if they are alike, and at most 1.
fn best_fit<'a>(patches: &'a [Patch], template: &Patch) -> (&'a Patch, f32) {
    let fits = patches
        .iter()
        .map(|patch| (patch, 1.0 - dot(patch, template)));
    fits.fold((&patches[0], f32::MAX), |best, fit| {
        if fit.1 < best.1 { fit } else { best }
    })
}

fn mean(patches: impl Iterator<Item = Patch>) -> Patch {
    normalised(patches.fold([0.0; SIZE.0 * SIZE.1], |sum, patch| {
        std::array::from_fn(|at| sum[at] + patch[at])
    }))
}

impl Templates {
    /// Learns from windows whose characters are sure.
    pub fn learn(sure: &[(&Window, u8)]) -> Templates {
        let mut distances = Vec::new();
        let template = |&character: &u8| {
            let windows: Vec<&Window> = sure
                .iter()
                .filter(|glyph| glyph.1 == character)
                .map(|glyph| glyph.0)
                .collect();
            if windows.len() < FEWEST || character == b' ' {
                return None;
            }
            let glyphs: Vec<Soft> = windows
                .iter()
                .step_by(windows.len().div_ceil(ENOUGH))
                .map(|window| Soft::new(window))
                .collect();
            let rough = mean(glyphs.iter().map(|glyph| glyph.patch(REACH)));
            let aligned: Vec<Patch> = glyphs
                .iter()
                .map(|glyph| *best_fit(&glyph.patches(), &rough).0)
                .collect();
            let template = mean(aligned.iter().copied());
            distances.extend(aligned.iter().map(|patch| 1.0 - dot(patch, &template)));
            Some(template)
        };
        let patches = ALPHABET.iter().map(template).collect();
        distances.sort_by(f32::total_cmp);
        let usual_distance = distances
            .get(distances.len() / 2)
            .map_or(1.0, |median| median.max(0.012));
        let mut templates = Templates {
            patches,
            usual_distance,
            twin_spread: f32::MAX,
        };
        let miss = |&(window, character): &(&Window, u8)| {
            let side = [b'0', b'O'].iter().position(|&twin| twin == character)?;
            Some((templates.likeness_to_o(&Soft::new(window).patches())?.0 - side as f32).abs())
        };
        let mut misses: Vec<f32> = sure
            .iter()
            .step_by(1 + sure.len() / 500)
            .filter_map(miss)
            .collect();
        misses.sort_by(f32::total_cmp);
        templates.twin_spread = misses
            .get(misses.len() * 3 / 4)
            .map_or(f32::MAX, |miss| miss.max(0.15));
        templates
    }

    /// Where a glyph lies on the line from the page's zero, at 0, to its O, at 1, and its distance
    /// from the nearer. The two may differ too little for any test but one along that line.
    fn likeness_to_o(&self, patches: &[Patch]) -> Option<(f32, f32)> {
        let (zero, letter) = (
            self.patches[ZERO].as_ref()?,
            self.patches[LETTER_O].as_ref()?,
        );
        let (from_zero, from_letter) = (best_fit(patches, zero).1, best_fit(patches, letter).1);
        let apart = (1.0 - dot(zero, letter)).max(1e-4);
        Some((
            0.5 + 0.5 * (from_zero - from_letter) / apart,
            from_zero.min(from_letter),
        ))
    }

    /// Adds what the templates have against each likely character, and says how well the likeliest fits.
    pub fn weigh(&self, window: &Window, costs: &mut Costs) -> Fit {
        let is_likely = |cost: f32| cost < CLEAR + MOST_COST;
        if !costs[BLANK + 1..].iter().copied().any(is_likely) {
            return Fit::Poor;
        }
        let patches = Soft::new(window).patches();
        let misfit = |class: usize| {
            let template = self.patches[class]
                .as_ref()
                .filter(|_| is_likely(costs[class]))?;
            let (patch, distance) = best_fit(&patches, template);
            Some(Misfit {
                distance: distance / self.usual_distance,
                stray: stray_ink(patch, template) / self.usual_distance,
            })
        };
        let misfits: [Option<Misfit>; CLASSES] = std::array::from_fn(misfit);
        let Some(least) = misfits.iter().flatten().map(Misfit::cost).reduce(f32::min) else {
            return Fit::Poor;
        };
        // A character with no template, or a mere mark, gains a little where no template fits.
        let unknown = UNKNOWN.cost().max(least - 1.5);
        // A glyph that is as like its template as most are leaves less room for any other character.
        let is_typical = misfits.iter().flatten().any(|misfit| misfit.distance < 1.5);
        let weight = if is_typical { 1.5 } else { 1.0 };
        for ((cost, misfit), template) in costs.iter_mut().zip(&misfits).zip(&self.patches) {
            let against = misfit.as_ref().map_or(
                if template.is_some() {
                    f32::MAX
                } else {
                    unknown
                },
                Misfit::cost,
            );
            *cost += weight * (against - least.min(unknown)).min(MOST_COST);
        }
        if (misfits[ZERO].is_some() || misfits[LETTER_O].is_some())
            && let Some((likeness, distance)) = self.likeness_to_o(&patches)
        {
            level_twins(costs);
            let spread = self.twin_spread * (distance / self.usual_distance).max(1.0);
            let evidence = (likeness - 0.5) / spread.powi(2);
            costs[if evidence > 0.0 { ZERO } else { LETTER_O }] +=
                evidence.abs().min(CLEAR + MOST_COST);
        }

        let likeliest = (0..CLASSES)
            .min_by(|&a, &b| costs[a].total_cmp(&costs[b]))
            .unwrap_or(BLANK);
        // A small sign has so little ink that its neighbours' edges would pass for a mark.
        let is_large = ALPHABET[likeliest].is_ascii_alphanumeric();
        match &misfits[likeliest] {
            Some(misfit) if is_large && misfit.stray > 1.0 + MARK / self.usual_distance => {
                Fit::Marked
            }
            Some(misfit) if misfit.distance < 2.5 => Fit::Good,
            _ => Fit::Poor,
        }
    }
}

impl Misfit {
    fn cost(&self) -> f32 {
        1.8 * (self.distance + 0.5).ln() + 2.0 * (self.stray + 0.3).ln()
    }
}

/// The share of a patch's ink that lies off the strokes of a template. Wear only takes ink away.
fn stray_ink(patch: &Patch, template: &Patch) -> f32 {
    let stray = std::array::from_fn(|at| (patch[at] - 1.6 * template[at]).max(0.0));
    dot(&stray, &stray)
}

/// One face's O is another's zero, so this halves what there is to choose between them.
pub fn level_twins(costs: &mut Costs) {
    let least = costs[LETTER_O].min(costs[ZERO]);
    for class in [LETTER_O, ZERO] {
        costs[class] = (costs[class] + least) / 2.0;
    }
}
