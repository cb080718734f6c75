//! The flow analysis: what it finds, and the idioms that it must leave alone.

use super::finds;

/// R1 calls R2, from line 14, with two inputs, and branches on its result.
#[track_caller]
fn called(routine: &str, expected: &[&str]) {
    finds(
        &format!(
            "|R1|10|A1\n||10|A2\n|||R2|R19\n{}\n|R19|70|J7|0",
            routine.trim()
        ),
        expected,
    );
}

#[test]
fn a_path_that_leaves_a_w_preserved() {
    called(
        "|R2||J51\n||11|W0\n|||J78\n||70|0|J31",
        &["17:51 warning unrestored"],
    );
    called("|R2||J51|J30", &["14:57 warning unrestored"]);
    called("|R2||J50|J31", &["14:57 warning over-restored"]);
    called("|R2|40|W25\n|||J2|0", &["15:57 warning unrestored"]);
    called(
        "|R2||J40\n|||J2\n||70|9-1\n|||J30\n|9-1||J4|0",
        &["18:57 warning unrestored"],
    );
    called(
        "|R2||J40\n|||J2\n||70|9-1\n|||J30\n|9-1||J4\n|||J0|0",
        &["19:51 warning unrestored"],
    );
}

#[test]
fn a_generator_must_clean_up() {
    called(
        "|R2|10|W0\n|||J17\n|||J18\n||70|J19|0",
        &["17:57 warning unrestored"],
    );
    called("|R2|10|W0\n|||J17\n|||J18|J19", &[]);
}

#[test]
fn paths_that_meet_with_different_depths() {
    let join = "|R2||J2\n||70|9-1\n||10|A1\n|9-1||J152|0";
    called(join, &["17:43 warning uneven-h0"]);
    called(
        "|R2||J2\n||70|9-1\n||10|A1\n|9-1||J4|0",
        &["17:43 warning uneven-h0"],
    );
    called("|R2|40|H0\n|||J60\n||70|0|R2", &["14:43 warning uneven-h0"]);
    finds(
        "|R1|10|A1\n|9-1|40|H0\n|||J60\n||70|0|9-1",
        &["12:43 warning uneven-h0"],
    );
    finds(
        "|R1|10|A1\n|||J78\n||70|9-1\n||10|A1\n|9-1||J0|0",
        &["15:43 warning uneven-h0"],
    );
}

#[test]
fn a_routines_inferred_effect_is_used_by_its_callers() {
    let caller = "|R2||R3\n||70|9-1\n|||J152\n|9-1||J4|0\n";
    called(&format!("{caller}|R3||J10|0"), &[]);
    called(&format!("{caller}|R3||J2|0"), &["17:43 warning uneven-h0"]);
}

#[test]
fn the_start_routine_has_no_inputs() {
    finds("|R1|10|A1\n|||J2|0", &["12:51 warning empty-h0"]);
    finds("|R1|11|W3\n|||J152|0", &["11:51 note w-unset"]);
}

#[test]
fn a_find_may_go_untested_or_be_tested_late() {
    finds("|R1|10|A1\n|||J81|J152", &[]);
    called("|R2||J81\n|||J6\n|||J82\n|||J2|0", &[]);
    called("|R2||J50\n|||J81\n|||J30\n|||J5\n||70|J152|0", &[]);
    called(
        "|R2||J10\n||40|H5\n||10|A1\n|||J78\n||30|H5\n||70|J4\n|||J8|J4",
        &[],
    );
}

#[test]
fn a_subprocess_may_stop_its_generator_with_an_output() {
    let search = "|R2||J8\n||10|9-1\n|||J100\n||70|J152|0\n|9-1|40|H0\n|||J131\n";
    called(&format!("{search}||70|0\n|||J8|0"), &[]);
    called(
        "|R2||J8\n||10|9-1\n|||J100|0\n|9-1||J50|J4",
        &["17:57 warning unrestored"],
    );
}

#[test]
fn recursion_is_followed() {
    called("|R2||J8|R3\n|R3||J60\n||70|J8\n||40|H0\n|||R3|J152", &[]);
    called(
        "|R2||J8|R3\n|R3||J60\n||70|J8\n||40|H0\n|||R3|J4\n|R4||R3|J3",
        &[],
    );
}

#[test]
fn one_routine_may_restore_what_another_preserves() {
    called("|R2||R3\n||11|W1\n|||J78|R4\n|R3||J51|0\n|R4||J31|0", &[]);
    called(
        "|R2||R3\n||11|W1\n|||J78|0\n|R3||J51|0",
        &["17:57 warning unrestored"],
    );
}

#[test]
fn what_cannot_be_followed_makes_no_finding() {
    called("|R2||J2\n||70|9-1\n||10|A1\n|||J1\n|9-1||J4|0", &[]);
    called("|R2||J2\n||70|J7\n||10|A1|0", &[]);
}

#[test]
fn h0_is_not_empty_where_its_depth_is_unknown() {
    finds("|R1|10|A2\n||51|H5\n|||J152|0", &[]);
    finds("|R1|11|H5|J152", &[]);
    finds("|R1|10|R2\n|||J1|J152\n|R2|10|A1|0", &[]);
    finds("|R1|40|H0\n||50|A1|J152", &[]);
    finds("|R1|51|H5|0", &["11:43 warning empty-h0"]);
}

#[test]
fn a_cell_may_be_preserved_or_restored_through_another() {
    finds("|R1|10|W1\n||20|A2\n||41|A2\n||30|W1|0", &[]);
    finds("|R1|10|W0\n||41|H0\n|||J8|J30", &[]);
    finds("|R1|40|W1\n||10|W1\n||31|H0|J8", &[]);
    finds(
        "|R1|10|W1\n||41|H0\n|||J8|J31",
        &["13:57 warning over-restored"],
    );
}
