//! A face drawn from straight strokes and curves, so that tests and examples need no installed font.
//! The classifier is never trained on it.

use super::face::{Face, Glyph, distance_to_segment};
use crate::scan::image::Point;

const STROKE: f32 = 0.12;

/// Each character and its strokes. A point is two digits: its column, from 0 to 6, and its row, from
/// 0 at the top of a capital to 8 at its foot. A point after `~` only pulls a curve towards it.
const STROKES: &str = "\
A 08 30 68;15 55
B 00 40 ~60 62 ~64 44 14;44 ~64 66 ~68 48 08;10 18
C 62 ~60 30 ~00 03 05 ~08 38 ~68 66
D 00 30 ~60 63 65 ~68 38 08;10 18
E 60 00 08 68;04 44
F 60 00 08;04 44
G 61 ~50 30 ~00 03 05 ~08 38 ~68 66 65 35
H 00 08;60 68;04 64
I 10 50;30 38;18 58
J 50 56 ~58 38 ~08 06
K 00 08;60 05;23 68
L 00 08 68
M 08 00 35 60 68
N 08 00 68 60
O 20 40 ~60 62 66 ~68 48 28 ~08 06 02 ~00 20
P 08 00 40 ~60 62 ~64 44 04
Q 30 ~60 63 65 ~68 38 ~08 05 03 ~00 30;35 69
R 08 00 40 ~60 62 ~64 44 04;34 68
S 61 ~50 30 ~00 02 ~04 34 ~64 66 ~68 38 ~18 07
T 00 60;30 38
U 00 05 ~08 38 ~68 65 60
V 00 38 60
W 00 18 33 58 60
X 00 68;60 08
Y 00 34 60;34 38
Z 00 60 08 68
0 30 ~50 53 55 ~58 38 ~18 15 13 ~10 30
1 12 30 38;18 58
2 02 ~00 30 ~60 62 ~63 35 ~17 08 68
3 01 ~10 30 ~60 62 ~64 34 ~64 66 ~68 38 ~18 07
4 48 40 06 66
5 50 10 04 ~13 33 ~63 65 ~68 38 ~18 07
6 40 ~02 06 ~08 38 ~68 66 ~63 33 ~13 05
7 00 60 28
8 30 ~00 02 ~04 34 ~64 66 ~68 38 ~08 06 ~04 34 ~64 62 ~60 30
9 28 ~66 62 ~60 30 ~00 02 ~05 35 ~55 63
+ 04 64;32 36
- 04 64
* 31 37;02 66;62 06
/ 60 08
= 03 63;05 65
. 27 37 38 28 27
, 37 27 26 36 37 ~39 19
$ 62 ~51 31 ~01 02 ~04 34 ~64 66 ~67 37 ~17 06;30 38
' 30 33
( 40 ~04 48
) 20 ~64 28
: 22 32 33 23 22;27 37 38 28 27";

pub fn face() -> Face {
    let glyph = |line: &str| {
        let strokes: Vec<Vec<Point>> = line[2..].split(';').map(path).collect();
        let segments = || strokes.iter().flat_map(|stroke| stroke.windows(2));
        let distance = |place: Point| {
            segments()
                .map(|ends| distance_to_segment(place, ends[0], ends[1]))
                .fold(f32::MAX, f32::min)
        };
        (
            line.as_bytes()[0],
            vec![Glyph::new(|place| STROKE / 2.0 - distance(place))],
        )
    };
    Face {
        glyphs: STROKES.lines().map(glyph).collect(),
        stroke: STROKE,
    }
}

/// The places along one stroke, with each curve cut into short straight pieces.
fn path(stroke: &str) -> Vec<Point> {
    let (mut places, mut pull) = (Vec::<Point>::new(), None);
    for point in stroke.split(' ') {
        let digit = |from_end: usize| f32::from(point.as_bytes()[point.len() - from_end] - b'0');
        let place = Point::new(
            (digit(2) - 3.0) * 0.1,
            (digit(1) - 4.0) * (1.0 - STROKE) / 8.0,
        );
        match (
            point.starts_with('~'),
            pull.take().zip(places.last().copied()),
        ) {
            (true, _) => pull = Some(place),
            (false, Some((pull, from))) => {
                let curve = |along: f32| {
                    from * (1.0 - along).powi(2)
                        + pull * (2.0 * along * (1.0 - along))
                        + place * along.powi(2)
                };
                places.extend([0.25, 0.5, 0.75, 1.0].map(curve));
            }
            (false, None) => places.push(place),
        }
    }
    places
}
