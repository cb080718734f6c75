//! Runs the jobs of a stream on all cores, and hands on what they give out in the stream's order.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use crate::job::Job;

/// How far the workers may get ahead of the reader, in jobs and in messages of one job.
const JOBS_AHEAD: usize = 256;
const MESSAGES_AHEAD: usize = 256;

/// A job sends its messages through this. False means that nobody is listening, and the job may as well stop.
pub type Outlet<'a, M> = &'a mut dyn FnMut(M) -> bool;

/// Does `work` for each job by its index, until `is_stopped` is set or `receive` fails.
pub fn run_in_order<M: Send, E>(
    jobs: &[Job],
    is_stopped: &AtomicBool,
    work: impl Fn(usize, Outlet<M>) + Sync,
    mut receive: impl FnMut(M) -> Result<(), E>,
) -> Result<(), E> {
    let workers = if jobs.len() > 1 {
        thread::available_parallelism()
            .map_or(1, usize::from)
            .min(jobs.len())
    } else {
        1
    };
    let mut waiting = (0..jobs.len()).take_while(|_| !is_stopped.load(Ordering::Relaxed));
    if workers == 1 {
        return waiting.try_for_each(|index| {
            let mut outcome: Result<(), E> = Ok(());
            work(index, &mut |message| {
                if outcome.is_ok() {
                    outcome = receive(message);
                }
                outcome.is_ok()
            });
            outcome
        });
    }

    let earlier_users: Vec<Vec<usize>> = earlier_tape_users(jobs);
    let done: Vec<OnceLock<()>> = jobs.iter().map(|_| OnceLock::new()).collect();
    let waiting = Mutex::new(waiting);
    // Jobs start in order, so the earliest unfinished one is always running and none waits for ever.
    let take_job = |order: &SyncSender<Receiver<M>>| {
        let mut waiting = waiting.lock().unwrap_or_else(PoisonError::into_inner);
        let (sender, receiver) = sync_channel(MESSAGES_AHEAD);
        let index = waiting.next()?;
        order.send(receiver).ok().map(|()| (index, sender))
    };
    thread::scope(|scope| {
        let (order, receivers) = sync_channel::<Receiver<M>>(JOBS_AHEAD);
        for order in std::iter::repeat_n(order, workers) {
            let (take_job, work, done, earlier_users) = (&take_job, &work, &done, &earlier_users);
            scope.spawn(move || {
                while let Some((index, sender)) = take_job(&order) {
                    earlier_users[index]
                        .iter()
                        .for_each(|&earlier| *done[earlier].wait());
                    work(index, &mut |message| sender.send(message).is_ok());
                    done[index].get_or_init(|| ());
                }
            });
        }
        receivers.into_iter().flatten().try_for_each(receive)
    })
}

/// For each job, the jobs that last had its tapes.
fn earlier_tape_users(jobs: &[Job]) -> Vec<Vec<usize>> {
    let mut last_users: HashMap<String, usize> = HashMap::new();
    let users = |(index, job): (usize, &Job)| {
        job.mounts
            .iter()
            .filter_map(|mount| last_users.insert(mount.key(), index))
            .filter(|&earlier| earlier != index)
            .collect()
    };
    jobs.iter().enumerate().map(users).collect()
}
