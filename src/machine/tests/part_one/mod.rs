//! The worked programs of Part One of the *Information Processing Language-V Manual* (Newell et
//! al., 2nd edition, 1964). The instructions are the manual's, under its names and section numbers.

mod generators;
mod lines;
mod lists;

use super::harness::Harness;
use super::notation::{build_symbs, show_symbs};

impl Harness {
    /// Executes the first of `call` on the rest, (0) first, and gives H5 and the outputs. The routine
    /// must leave the W's as it found them, and lose no cell.
    #[track_caller]
    fn apply(&mut self, call: &str) -> String {
        let working = |harness: &Harness| {
            (0..10)
                .map(|n| harness.show(&format!("W{n}")))
                .collect::<Vec<String>>()
        };
        let before = working(self);
        let inputs = build_symbs(&mut self.machine.storage, call);
        let outcome = self.execute(1, &inputs).unwrap();
        assert_eq!(outcome.error, None);
        assert_eq!(working(self), before);
        assert_eq!(self.census().unwrap().lost, 0);
        let sign = if self.h5() { '+' } else { '-' };
        format!(
            "{sign}{}",
            show_symbs(&self.machine.storage, &outcome.outputs)
        )
    }
}

/// 13.0: the H3 trap turns the full trace on at cycle 2000, and off at cycle 3000.
#[test]
fn the_h3_trap_opens_a_window_of_trace() {
    let run = super::deck::run(
        "[5]; W33: +01 _ 2000
        E0: 10 W26; 10 D1; 10 H3; J11; R1 0
        D1: 10 9-1; 11 W31; J121; 50 9-999; 10 W33; 40 H0; J110; 50 W26; 10 D2; 10 H3; 03 J11 0
        9-1: +01 _ 1; 9-999: +01 _ 1000
        D2: 10 9-2; 11 W31; J121; 03 J8 0; 9-2: +01 _ 2
        R1: 10 N1; J125; 10 N2; J114; 70 R1 0;   N1: +01 _ 0; N2: +01 _ 600
        [5] E0",
    );
    let cycle = |line: &String| line.rsplit(' ').next().unwrap().parse().ok();
    let cycles: Vec<u32> = run.printed().iter().filter_map(cycle).collect();
    assert!((2000..2020).contains(&cycles[0]), "{}", cycles[0]);
    assert!((3000..3010).contains(cycles.last().unwrap()));
    assert!(cycles.windows(2).all(|pair| pair[1] - pair[0] <= 2));
    assert_eq!(run.show("N1"), "#600");
}
