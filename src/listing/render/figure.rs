//! A drawing that can be written as SVG or PDF. Measures are in points, from the top left corner.

pub type Point = (f32, f32);

/// How wide a character of a fixed-pitch face is, for its size.
pub const CHARACTER_WIDTH: f32 = 0.6;

/// A colour as `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Move(Point),
    Line(Point),
    Curve(Point, Point, Point),
    Close,
}

/// An outline to fill or to stroke.
#[derive(Clone, Debug, Default)]
pub struct Path(pub Vec<Segment>);

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    pub width: f32,
    /// The length of each dash and of each gap.
    pub dash: Option<f32>,
}

/// Type of a fixed pitch.
#[derive(Clone, Copy, Debug)]
pub struct Font {
    pub colour: Colour,
    pub size: f32,
    /// The distance from one character to the next.
    pub pitch: f32,
}

#[derive(Clone, Debug)]
pub struct Text {
    /// The left end of the baseline.
    pub start: Point,
    pub font: Font,
    pub text: String,
    pub runs_upward: bool,
}

/// One thing that is drawn on a page.
#[derive(Clone, Debug)]
pub enum Shape {
    Fill(Path, Colour),
    Stroke(Path, Pen),
    Text(Text),
}

/// Sheets or cards: pages of one size, each printed on the same stock.
pub trait Document {
    fn title(&self) -> &str;
    fn size(&self) -> Point;
    fn pages(&self) -> usize;
    /// What is on every page before anything is printed or punched.
    fn stock(&self) -> Vec<Shape>;
    fn page(&self, index: usize) -> Vec<Shape>;
    /// The titles for an outline, each with the index of its first page.
    fn bookmarks(&self) -> Vec<(&'static str, usize)> {
        Vec::new()
    }
}

impl Path {
    pub fn lines(&mut self, points: impl IntoIterator<Item = Point>) {
        let mut points = points.into_iter();
        self.0.extend(points.next().map(Segment::Move));
        self.0.extend(points.map(Segment::Line));
    }

    pub fn rectangle(&mut self, (left, top): Point, (right, bottom): Point) {
        self.lines([(left, top), (right, top), (right, bottom), (left, bottom)]);
        self.0.push(Segment::Close);
    }

    pub fn rounded(&mut self, (left, top): Point, (right, bottom): Point, radius: f32) {
        self.0.push(Segment::Move((left + radius, top)));
        self.corner((right, top), (-radius, 0.0), (0.0, radius));
        self.corner((right, bottom), (0.0, -radius), (-radius, 0.0));
        self.corner((left, bottom), (radius, 0.0), (0.0, -radius));
        self.corner((left, top), (0.0, radius), (radius, 0.0));
        self.0.push(Segment::Close);
    }

    pub fn circle(&mut self, (x, y): Point, radius: f32) {
        self.rounded((x - radius, y - radius), (x + radius, y + radius), radius);
    }

    /// Draws a line to `from`, then a quarter circle to `to`. Both are measured from the corner.
    pub fn corner(&mut self, corner: Point, from: Point, to: Point) {
        let [from, to] = [from, to].map(|(x, y)| (corner.0 + x, corner.1 + y));
        // The Bézier curve nearest to a quarter circle has its handles this far along.
        const HANDLE: f32 = 0.5523;
        let handle = |(x, y): Point| (x + (corner.0 - x) * HANDLE, y + (corner.1 - y) * HANDLE);
        self.0.push(Segment::Line(from));
        self.0.push(Segment::Curve(handle(from), handle(to), to));
    }
}

impl Pen {
    pub const fn new(colour: Colour, width: f32) -> Pen {
        Pen {
            colour,
            width,
            dash: None,
        }
    }
}

impl Font {
    pub const fn new(colour: Colour, size: f32) -> Font {
        Font {
            colour,
            size,
            pitch: size * CHARACTER_WIDTH,
        }
    }

    /// What is added after each character to keep the pitch.
    pub fn spacing(self) -> f32 {
        self.pitch - self.size * CHARACTER_WIDTH
    }

    pub fn at(self, start: Point, text: impl Into<String>) -> Text {
        Text {
            start,
            font: self,
            text: text.into(),
            runs_upward: false,
        }
    }

    pub fn centred(self, (x, y): Point, text: &str) -> Text {
        let width = text.chars().count() as f32 * self.pitch - self.spacing();
        self.at((x - width / 2.0, y), text)
    }
}
