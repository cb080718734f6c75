//! A drawing that can be written as SVG or PDF. Measures are in points, from the top left corner.

pub type Point = (f32, f32);

/// How wide a character of a fixed-pitch face is, for its size.
pub const CHARACTER_WIDTH: f32 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Move(Point),
    Line(Point),
    Curve(Point, Point, Point),
    Close,
}

#[derive(Clone, Debug, Default)]
pub struct Path(pub Vec<Segment>);

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    pub width: f32,
    /// The length of each dash and of each gap.
    pub dash: Option<f32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Font {
    pub colour: Colour,
    pub size: f32,
    /// From one character to the next.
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

#[derive(Clone, Debug)]
pub enum Shape {
    Fill(Path, Colour),
    Stroke(Path, Pen),
    Text(Text),
}

/// A name for a page, in an index.
pub struct Bookmark {
    pub title: String,
    pub page: usize,
}

/// Sheets or cards: pages of one size, each printed on the same stock.
pub trait Document {
    fn title(&self) -> &str;
    fn size(&self) -> Point;
    fn pages(&self) -> usize;
    /// What is on every page before anything is printed or punched.
    fn stock(&self) -> Vec<Shape>;
    fn page(&self, index: usize) -> Vec<Shape>;
    fn bookmarks(&self) -> Vec<Bookmark>;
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
        self.corner((right - radius, top), (right, top), (right, top + radius));
        self.corner(
            (right, bottom - radius),
            (right, bottom),
            (right - radius, bottom),
        );
        self.corner(
            (left + radius, bottom),
            (left, bottom),
            (left, bottom - radius),
        );
        self.corner((left, top + radius), (left, top), (left + radius, top));
        self.0.push(Segment::Close);
    }

    pub fn circle(&mut self, (x, y): Point, radius: f32) {
        self.rounded((x - radius, y - radius), (x + radius, y + radius), radius);
    }

    /// A line to `from`, then a quarter circle that cuts `corner` on its way to `to`.
    pub fn corner(&mut self, from: Point, corner: Point, to: Point) {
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
