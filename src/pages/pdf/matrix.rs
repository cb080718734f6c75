//! Affine maps of the plane.

/// The map that PDF writes as `[a b c d e f]`. It takes (x, y) to (ax + cy + e, bx + dy + f).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [f64; 6]);

/// An upright box.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Matrix {
    pub fn scale(x: f64, y: f64) -> Matrix {
        Matrix([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    pub fn translate(x: f64, y: f64) -> Matrix {
        Matrix([1.0, 0.0, 0.0, 1.0, x, y])
    }

    pub fn from_numbers(numbers: impl Iterator<Item = f64>) -> Option<Matrix> {
        numbers
            .take(7)
            .collect::<Vec<f64>>()
            .try_into()
            .ok()
            .map(Matrix)
    }

    pub fn apply(self, x: f64, y: f64) -> (f64, f64) {
        let [a, b, c, d, e, f] = self.0;
        (a * x + c * y + e, b * x + d * y + f)
    }

    /// This map, followed by `next`.
    pub fn then(self, next: Matrix) -> Matrix {
        let ([a, b, c, d, e, f], [p, q, r, s, ..]) = (self.0, next.0);
        let (e, f) = next.apply(e, f);
        Matrix([
            a * p + b * r,
            a * q + b * s,
            c * p + d * r,
            c * q + d * s,
            e,
            f,
        ])
    }

    /// The inverse of a map whose area is not 0.
    pub fn inverse(self) -> Matrix {
        let [a, b, c, d, e, f] = self.0;
        Matrix([d, -b, -c, a, c * f - d * e, b * e - a * f].map(|entry| entry / (a * d - b * c)))
    }

    /// The area of the unit square once it is mapped.
    pub fn area(self) -> f64 {
        let [a, b, c, d, ..] = self.0;
        (a * d - b * c).abs()
    }

    /// The box around the unit square once it is mapped, to the nearest whole numbers.
    pub fn bounds(self) -> Bounds {
        let corner = |x, y| {
            let (x, y) = self.apply(x, y);
            Bounds {
                left: x.round(),
                top: y.round(),
                right: x.round(),
                bottom: y.round(),
            }
        };
        corner(0.0, 0.0)
            .union(corner(1.0, 0.0))
            .union(corner(0.0, 1.0))
            .union(corner(1.0, 1.0))
    }
}

impl Bounds {
    pub fn union(self, other: Bounds) -> Bounds {
        Bounds {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn intersection(self, other: Bounds) -> Bounds {
        Bounds {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// The width and height, which are 0 if the box is empty.
    pub fn lengths(self) -> (usize, usize) {
        (
            (self.right - self.left) as usize,
            (self.bottom - self.top) as usize,
        )
    }
}
