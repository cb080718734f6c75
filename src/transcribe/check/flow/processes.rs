//! Sums up what each basic process does, from the machine's own table.

use super::state::{HIDEOUT, Pushes};
use super::summary::Summary;
use crate::machine::table::{Flow, H5Effect, Outputs, Process};

/// What a process does, leaving aside any subprocess that it generates for.
pub fn summary(process: &Process) -> Summary {
    let inputs = i32::from(process.inputs);
    let (found, not_found): (i32, i32) = match process.outputs {
        Outputs::Always(count) => (count.into(), count.into()),
        Outputs::IfFound => (1, 0),
    };
    let summary = match process.h5 {
        H5Effect::Safe => Summary::action(inputs, found, false),
        H5Effect::Reversed => Summary::action(inputs, found, true),
        H5Effect::Set => Summary::test(inputs, [Some(found), Some(not_found)]),
        H5Effect::Plus => Summary::test(inputs, [Some(found), None]),
        H5Effect::Minus => Summary::test(inputs, [None, Some(not_found)]),
        H5Effect::Unknown => Summary::unknown(),
    };
    match process.flow {
        Flow::Plain => summary,
        Flow::Preserves(last) => summary.pushing(Pushes::of(0..=last.into(), 1)),
        Flow::Restores(last) => summary.pushing(Pushes::of(0..=last.into(), -1)),
        Flow::SetsUpGenerator => summary.pushing(Pushes::of([HIDEOUT], 1)),
        Flow::CleansUpGenerator => summary.pushing(Pushes::of([HIDEOUT], -1)),
        Flow::Executes | Flow::Generates | Flow::FiresSubprocess => Summary::unknown(),
        Flow::Halts => Summary::default(),
    }
}
