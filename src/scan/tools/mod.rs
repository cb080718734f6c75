//! `scan-tools`: trains the classifier, prints synthetic pages, and scores their transcription.
//! It is built only with the `scan-tools` feature. Its pages are binary PGM files.

mod fonts;
mod samples;
mod score;
mod train;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clap::{Args, Parser};

use super::synthetic::random::Random;
use super::synthetic::{Style, listing, strokes};
use super::{GreyImage, RowKind, page_texts, read_page, transcribe};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

#[derive(Parser)]
#[command(name = "scan-tools")]
enum Command {
    /// Train the classifier on degraded fonts, and write its weights
    Train {
        weights: PathBuf,
        #[arg(long, default_value_t = 48_000)]
        steps: usize,
        #[arg(long, default_value_t = 1963)]
        seed: u64,
        #[arg(long, default_value = "/usr/share/fonts")]
        fonts: PathBuf,
    },
    /// Print a deck of card images as scanned pages, into a folder
    Print {
        deck: PathBuf,
        folder: PathBuf,
        #[command(flatten)]
        look: Look,
    },
    /// Draw pen marks on a copy of a page that was scanned at 300 dpi
    Draw {
        page: PathBuf,
        copy: PathBuf,
        #[arg(long, default_value_t = 40)]
        marks: usize,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
    /// Transcribe pages, and show their rows or compare them with the true cards
    Read {
        pages: Vec<PathBuf>,
        /// The true cards; a line with only a ? is passed over
        #[arg(long)]
        truth: Option<PathBuf>,
        /// Show the pages as they stand
        #[arg(long)]
        text: bool,
    },
}

#[derive(Args)]
struct Look {
    /// A font file, in place of the built-in face
    #[arg(long)]
    font: Option<PathBuf>,
    #[arg(long, default_value_t = 300.0)]
    dpi: f32,
    /// From 0, which is crisp, to 1, which is barely legible
    #[arg(long, default_value_t = 0.5)]
    wear: f32,
    /// The most that a page is turned, in degrees
    #[arg(long, default_value_t = 1.5)]
    skew: f32,
    /// Pen marks to a hundred cells
    #[arg(long, default_value_t = 0.0)]
    pen_marks: f32,
    /// Use paper with bars and tractor holes
    #[arg(long)]
    fanfold: bool,
    /// Rule the paper, this many heights of a capital below the middle of each line
    #[arg(long)]
    rules: Option<f32>,
    /// Scan in black and white
    #[arg(long)]
    one_bit: bool,
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

/// Runs `scan-tools` with the arguments of the process.
pub fn scan_tools() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Train {
            weights,
            steps,
            seed,
            fonts,
        } => train_weights(&weights, steps, seed, &fonts),
        Command::Print { deck, folder, look } => print_deck(&deck, &folder, &look),
        Command::Draw {
            page,
            copy,
            marks,
            seed,
        } => read_pgm(&page).and_then(|mut page| {
            listing::draw_on(
                &mut page,
                marks,
                Style::default().pitch,
                &strokes::face(),
                &mut Random::new(seed),
            );
            write_pgm(&copy, &page)
        }),
        Command::Read { pages, truth, text } => read(&pages, truth.as_deref(), text),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn train_weights(weights: &Path, steps: usize, seed: u64, folder: &Path) -> Outcome {
    let faces = fonts::TRAINING
        .iter()
        .map(|(file, left_out, _)| fonts::load(&folder.join(file), left_out));
    let faces = faces.collect::<Outcome<Vec<_>>>()?;
    let drawn = faces
        .iter()
        .zip(fonts::TRAINING)
        .flat_map(|(face, (.., times))| std::iter::repeat_n(face, times));
    let mut samples = samples::Samples::new(drawn.collect(), seed);
    let mut random = Random::new(seed + 1);
    let mut network = train::untrained(&mut random);
    train::train(
        &mut network,
        &mut samples,
        steps,
        &mut random,
        |step, loss| eprintln!("step {step}: loss {loss:.4}"),
    );
    Ok(fs::write(weights, train::to_bytes(&network))?)
}

fn print_deck(deck: &Path, folder: &Path, look: &Look) -> Outcome {
    let face = look
        .font
        .as_ref()
        .map_or_else(|| Ok(strokes::face()), |font| fonts::load(font, ""))?;
    let plain = Style::default();
    let style = Style {
        pitch: look.dpi / 10.0,
        wear: look.wear,
        skew: look.skew,
        shear: look.skew / 3.0,
        pen_marks: look.pen_marks,
        rules: look.rules,
        has_holes: look.fanfold,
        bars: if look.fanfold { 195.0 } else { plain.paper },
        threshold: look.one_bit.then_some(0.45),
        ..plain
    };
    let text = fs::read_to_string(deck)?;
    let cards: Vec<&str> = text.lines().collect();
    fs::create_dir_all(folder)?;
    for (number, page) in (1..).zip(listing::pages(&cards, &face, &style, look.seed)) {
        write_pgm(&folder.join(format!("page-{number:03}.pgm")), &page)?;
    }
    Ok(())
}

fn read(files: &[PathBuf], truth: Option<&Path>, as_text: bool) -> Outcome {
    let (mut pages, start) = (Vec::new(), Instant::now());
    for file in files {
        match read_page(&read_pgm(file)?) {
            Ok(page) => pages.push(page),
            Err(reason) => eprintln!("{}: {reason}", file.display()),
        }
    }
    if as_text {
        print!("{}", page_texts(&pages).join("\u{c}"));
        return Ok(());
    }
    let rows = transcribe(&pages);
    eprintln!(
        "{:.2} s a page",
        start.elapsed().as_secs_f32() / files.len() as f32
    );
    if let Some(truth) = truth {
        let truth = fs::read_to_string(truth)?;
        let score = score::Score::new(
            &truth
                .lines()
                .filter(|&line| line != "?")
                .collect::<Vec<_>>(),
            &rows,
        );
        score
            .differences
            .iter()
            .for_each(|difference| println!("{difference}"));
        println!("{score}");
        return Ok(());
    }
    for row in rows {
        match row.kind {
            RowKind::SetAside(kind) => {
                eprintln!("{}:{}: {kind}: {}", row.page + 1, row.number, row.text)
            }
            RowKind::Card { text, doubts } => {
                println!("{text}");
                for doubt in doubts.iter().filter(|doubt| doubt.affects_run()) {
                    let others: Vec<String> = doubt
                        .others
                        .iter()
                        .map(|other| format!("{:?} {:.3}", other.text, other.probability))
                        .collect();
                    eprintln!(
                        "{}:{}: {:?}: {}: {}",
                        row.page + 1,
                        row.number,
                        doubt.field,
                        doubt.reason,
                        others.join(", ")
                    );
                }
            }
        }
    }
    Ok(())
}

fn read_pgm(file: &Path) -> Outcome<GreyImage> {
    let bytes = fs::read(file)?;
    let parts: Vec<&[u8]> = bytes.splitn(5, u8::is_ascii_whitespace).collect();
    let number = |digits: &[u8]| str::from_utf8(digits).ok()?.parse().ok();
    let image = match parts[..] {
        [b"P5", width, height, b"255", pixels] => number(width)
            .zip(number(height))
            .and_then(|(width, height)| GreyImage::new(width, height, pixels.to_vec())),
        _ => None,
    };
    Ok(image.ok_or(format!(
        "{} is no binary PGM file with a byte a pixel",
        file.display()
    ))?)
}

fn write_pgm(file: &Path, image: &GreyImage) -> Outcome {
    let header = format!("P5\n{} {}\n255\n", image.width(), image.height());
    Ok(fs::write(
        file,
        [header.as_bytes(), image.pixels()].concat(),
    )?)
}
