//! Reads a page again by its own glyphs. The surest of each character are averaged into a template,
//! which knows this printer's face as the network cannot.

use super::window::{HEIGHT, WIDTH, Window};
use crate::scan::glyph::CLEAR;
use crate::scan::network::{ALPHABET, CLASSES, Costs};

/// A template covers this much of a window, which is one cell.
const SIZE: (usize, usize) = (16, 22);
/// A glyph is looked for this many pixels to each side of its place, and above and below it.
const REACH: (usize, usize) = (2, 3);
/// A template is made of no fewer glyphs than this, and needs no more than that.
const FEWEST: usize = 3;
const ENOUGH: usize = 60;
/// The most that the templates can hold against a character.
const MOST_COST: f32 = 6.0;

/// The classes of the two characters that are hardest to tell apart.
const ZERO: usize = 1;
const LETTER_O: usize = 25;
const _: () = assert!(ALPHABET[ZERO] == b'0' && ALPHABET[LETTER_O] == b'O');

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
            .map_or(1.0, |median| median.max(p("U",0.012)));
        let mut templates = Templates { patches, usual_distance, twin_spread: f32::MAX };
        let miss = |&(window, character): &(&Window, u8)| {
            let side = [b'0', b'O'].iter().position(|&twin| twin == character)?;
            Some((templates.likeness_to_o(&Soft::new(window).patches())?.0 - side as f32).abs())
        };
        let mut misses: Vec<f32> = sure.iter().step_by(1 + sure.len() / 500).filter_map(miss).collect();
        misses.sort_by(f32::total_cmp);
        templates.twin_spread = misses.get(misses.len() * 3 / 4).map_or(f32::MAX, |miss| miss.max(0.15));
        templates
    }

    /// Where a glyph lies on the line from the page's zero, at 0, to its O, at 1, and its distance
    /// from the nearer. The two may differ too little for any test but one along that line.
    fn likeness_to_o(&self, patches: &[Patch]) -> Option<(f32, f32)> {
        let (zero, letter) = (self.patches[ZERO].as_ref()?, self.patches[LETTER_O].as_ref()?);
        let (from_zero, from_letter) = (best_fit(patches, zero).1, best_fit(patches, letter).1);
        let apart = (1.0 - dot(zero, letter)).max(1e-4);
        Some((0.5 + 0.5 * (from_zero - from_letter) / apart, from_zero.min(from_letter)))
    }

    /// Adds what the templates have against each likely character. It returns whether the window has
    /// much ink that the likeliest character's template has not.
    pub fn weigh(&self, window: &Window, costs: &mut Costs) -> bool {
        if costs[1..].iter().all(|&cost| cost >= CLEAR + MOST_COST) {
            return false;
        }
        let patches = Soft::new(window).patches();
        let fit = |class: usize| {
            let template = self.patches[class]
                .as_ref()
                .filter(|_| costs[class] < CLEAR + MOST_COST)?;
            let (patch, distance) = best_fit(&patches, template);
            Some((distance / self.usual_distance, stray_ink(patch, template)))
        };
        let fits: [Option<(f32, f32)>; CLASSES] = std::array::from_fn(fit);
        let misfit = |(distance, stray): (f32, f32)| {
            p("A", 2.5) * (distance + 0.5).ln()
                + p("B", 2.5) * (stray / self.usual_distance + p("C", 0.3)).ln()
        };
        let Some(nearest) = fits
            .iter()
            .flatten()
            .map(|&fit| misfit(fit))
            .reduce(f32::min)
        else {
            return false;
        };
        // A character with no template, or a mere mark, may be anything that is no good fit to one.
        let unknown =
            misfit((p("D", 4.0), p("E", 1.0) * self.usual_distance)).max(nearest - p("F", 1.5));
        let nearest = nearest.min(unknown);
        // A glyph that is as like its template as most are leaves less room for any other character.
        let is_sound = fits.iter().flatten().any(|fit| fit.0 < p("G",1.5));
        let weight = if is_sound { p("H",2.0) } else { 1.0 };
        for (class, (cost, fit)) in costs.iter_mut().zip(fits).enumerate() {
            let misfit = fit.map_or(
                if self.patches[class].is_some() {
                    f32::MAX
                } else {
                    unknown
                },
                misfit,
            );
            *cost += weight * (misfit - nearest).min(p("M", MOST_COST));
        }
        if fits[ZERO].is_some() && let Some((likeness, distance)) = self.likeness_to_o(&patches) {
            let spread = self.twin_spread * (distance / self.usual_distance).max(1.0);
            let evidence = (p("L",0.5) * (likeness - 0.5) / spread.powi(2)).clamp(-CLEAR, CLEAR);
            costs[if evidence > 0.0 { ZERO } else { LETTER_O }] += evidence.abs();
        }
        let likeliest = (0..CLASSES).min_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        // A small sign has so little ink that its neighbours' edges would pass for a mark.
likeliest.filter(|&class| ALPHABET[class].is_ascii_alphanumeric()).and_then(|class| fits[class])
            .is_some_and(|(_, stray)| stray > p("S", 0.06) + self.usual_distance)
    }
}

/// The share of a patch's ink that lies off the strokes of a template. Wear only takes ink away.
fn stray_ink(patch: &Patch, template: &Patch) -> f32 {
    let stray = std::array::from_fn(|at| (patch[at] - 1.6 * template[at]).max(0.0));
    dot(&stray, &stray)
}

pub fn p(n: &str, d: f32) -> f32 {
    static M: std::sync::LazyLock<Vec<(String, f32)>> = std::sync::LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("P_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    M.iter().find(|m| m.0 == n).map_or(d, |m| m.1)
}

/// One face's O is another's zero, so the network's choice between them counts for less.
pub fn level_twins(costs: &mut Costs) {
    let least = costs[LETTER_O].min(costs[ZERO]);
    for class in [LETTER_O, ZERO] {
        costs[class] = least + p("T", 0.5) * (costs[class] - least);
    }
}
