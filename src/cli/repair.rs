//! `iplv repair`.

mod out;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use super::progress::ProgressLine;
use super::running::{IS_INTERRUPTED, RunFlags, catch_interrupts, report_all};
use super::{Outcome, Status, print, report, styled};
use crate::diagnostic::Diagnostic;
use crate::host::{read_bytes, read_text};
use crate::job::stream::{self, Stream};
use crate::job::{Job, Settings};
use crate::listing::compare::Allowances;
use crate::listing::paper::{Carriage, PrintoutOptions};
use crate::repair::{Host, Problem, Progress, repair, write_json, write_report};
use crate::text::{counted, with_commas};
use crate::transcribe::doubts::{self, Doubt};
use out::Out;

/// Find the mistyped cards of a job by running it against its printout.
///
/// It finds where the run first departs from the printout, searches for the smallest change of cards
/// that makes it match further, and goes on to the next departure. No input is changed. The status
/// is 0 if the run then matches to the end.
#[derive(clap::Args)]
#[command(
    mut_arg("audit", |flag| flag.hide(true)),
    mut_arg("spool", |flag| flag.help("The folder with the job's tapes, and the doubts of `iplv scan`")),
    after_help = "Example:\n  \
        iplv repair mine.deck --printout printout.txt --allow mine.allow --out repaired.deck"
)]
pub struct Arguments {
    /// What the job should print: a transcribed printout, or a listing
    #[arg(long, value_name = "FILE")]
    printout: PathBuf,

    /// Accept the masks and slips in FILE, as `iplv compare` does
    #[arg(long, value_name = "FILE")]
    allow: Option<PathBuf>,

    /// Stop searching after this long, and give the best that has been found
    #[arg(long, value_name = "N", default_value = "60", value_parser = seconds)]
    seconds: Duration,

    /// Write the job, with the proposals as $ALTER cards
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Print each proposal as a line of JSON, the best first
    #[arg(long)]
    json: bool,

    /// Try the doubts of `iplv scan` in FILE first, besides those in the spool
    #[arg(long, value_name = "FILE")]
    doubts: Vec<PathBuf>,

    /// Whether the printout's first column is carriage control, where its content leaves that open
    #[arg(long, value_name = "CONTROL", ignore_case = true)]
    carriage: Option<Carriage>,

    /// Take all of another installation's listing as output, and set nothing aside
    #[arg(long)]
    whole: bool,

    #[command(flatten)]
    flags: RunFlags,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().map(Duration::try_from_secs_f64);
    seconds
        .and_then(Result::ok)
        .ok_or("give a number of seconds, such as 25")
}

struct Computer<'a> {
    job: &'a Job,
    started: Instant,
    allowed: Duration,
    threads: usize,
    line: ProgressLine,
}

impl Host for Computer<'_> {
    fn is_time_up(&self) -> bool {
        IS_INTERRUPTED.load(Ordering::Relaxed) || self.started.elapsed() >= self.allowed
    }

    fn share(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        let next = AtomicUsize::new(0);
        let take_work = || {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            numbers.take_while(|&number| number < count).for_each(work);
        };
        thread::scope(|scope| {
            for _ in 1..self.threads.min(count) {
                // If the host refuses a thread, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, take_work);
            }
            take_work();
        });
    }

    fn show(&self, progress: Progress) {
        self.line.say(|| {
            format!(
                "{}: {} of {} lines match, after {} trials and {} of {} seconds",
                self.job.name(),
                progress.lines_matched,
                progress.lines,
                with_commas(progress.trials),
                self.started.elapsed().as_secs(),
                self.allowed.as_secs()
            )
        });
    }
}

pub fn execute(arguments: Arguments) -> Outcome {
    let started = Instant::now();
    let flags = &arguments.flags;
    let inputs: Vec<&Path> = (flags.files.iter().chain([&arguments.printout]))
        .chain(arguments.allow.iter().chain(&arguments.doubts))
        .map(PathBuf::as_path)
        .collect();
    if inputs.iter().filter(|&&path| path == "-").count() > 1 {
        return Err(Diagnostic::error("usage", "only one file can be standard input").into());
    }
    let (library, reading) = (flags.library.open(), flags.reading.options());
    let (items, missing_files) = stream::stack(&flags.files, &library, &reading)?;
    let stream = stream::split(items.clone(), missing_files);
    let job = only_job(&stream, &flags.files[0])?;
    let out = (arguments.out.as_deref()).map(|path| Out::new(path, &inputs, &items, &library));
    let out = out.transpose()?;

    let printout = read_bytes(&arguments.printout)?;
    let problem = Problem {
        job,
        settings: Settings {
            is_audited: false,
            ..flags.settings(false)
        },
        printout: (&arguments.printout.to_string_lossy(), &printout),
        options: PrintoutOptions {
            slashed: reading.slashed,
            carriage: arguments.carriage,
            is_whole: arguments.whole,
        },
        allowances: match &arguments.allow {
            Some(path) => Allowances::parse(&path.to_string_lossy(), &read_text(path)?)?,
            None => Allowances::default(),
        },
        doubts: read_doubts(&arguments.doubts, &flags.spool)?,
    };
    catch_interrupts();
    let computer = Computer {
        job,
        started,
        allowed: arguments.seconds,
        threads: thread::available_parallelism().map_or(1, usize::from),
        line: ProgressLine::default(),
    };
    let repair = repair(&problem, &computer)?;
    drop(computer);

    report_all(&repair.warnings);
    if arguments.json {
        print(|out| write_json(&repair, out))?;
        repair.findings().iter().for_each(|finding| report(finding));
    } else {
        print(|out| write_report(&repair, &|it| styled(it, &io::stdout()), out))?;
    }
    if repair.progress.trials > 0 || repair.is_cut_short {
        let (trials, seconds) = (repair.progress.trials, started.elapsed().as_secs_f64());
        let ending = match repair.is_cut_short {
            true => "the search was cut short, and more --seconds may find more",
            false => "the search is complete",
        };
        let trials = counted(with_commas(trials), "trial");
        report(&format!("{trials} in {seconds:.1} seconds; {ending}"));
    }
    if let Some(out) = out {
        out.write(&repair, &items, &reading)?;
    }
    Ok(Status::success_if(repair.is_match()))
}

fn only_job<'a>(stream: &'a Stream, file: &Path) -> Result<&'a Job, Diagnostic> {
    // No change of a program's cards can mend a control card or bring a missing file.
    let cards = || stream.jobs.iter().flat_map(|job| job.cards.iter());
    let is_of_card = |error: &Diagnostic| cards().any(|it| error.place.as_ref() == Some(&it.place));
    let findings = stream.jobs.iter().flat_map(|job| &job.findings);
    let mut errors = (stream.findings.iter().chain(findings)).filter(|it| it.is_error());
    if let Some(error) = errors.find(|error| !is_of_card(error)) {
        return Err(error.clone());
    }
    let [job] = &stream.jobs[..] else {
        let jobs = counted(stream.jobs.len(), "job");
        let error = Diagnostic::error(
            "usage",
            format!("repair takes one job, and here are {jobs}"),
        );
        let help = "put the job in a file of its own; `iplv check` finds a card that splits a job";
        return Err(error.in_file(file.to_string_lossy()).help(help));
    };
    Ok(job)
}

/// A bad file that the user has named is an error. One that merely lies in the spool is passed over.
fn read_doubts(named: &[PathBuf], spool: &Path) -> Result<Vec<Doubt>, Diagnostic> {
    let read = |path: &Path| doubts::read(&path.to_string_lossy(), &read_text(path)?);
    let mut all = Vec::new();
    for path in named {
        all.extend(read(path)?);
    }
    let entries = fs::read_dir(spool).into_iter().flatten().flatten();
    let mut spooled: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    spooled.retain(|it| it.is_file() && it.extension().is_some_and(|it| it == doubts::EXTENSION));
    spooled.sort();
    for path in spooled {
        match read(&path) {
            Ok(doubts) => all.extend(doubts),
            Err(error) => {
                let message = format!("its doubts are not used: {}", error.message);
                report(&Diagnostic::warning(error.code, message).in_file(path.to_string_lossy()));
            }
        }
    }
    Ok(all)
}
