//! The worked run of Figs. 1 and 2. The program and the figures' values are from Part One, 2.0, of
//! the *Information Processing Language-V Manual* (Newell et al., 2nd edition, 1964).

use super::deck::{Run, machine_for_deck};

const DECK: &str = "
    [9]; [2] A: _ 10; [2] B: _ 10; [2] C: _ 10; [2] E: _ 10; [2] F: _ 10; [2] K: _ 10
    [5] 00; E1: 13 K1; F1; J151 0
    [5] 00; F1: 04 J90; 40 W0; 20 W0
    9-1: J60; 70 9-2; 12 H0; 11 W0; J6; J66 9-1
    9-2: 51 W0; 30 W0 0
    [5] 01; K1: 0; B1; C1; B1; A1; A1; B1 0
    [5] E1";

/// Each card, and then its region's first and last cell, or its own cell, P, Q, SYMB and LINK.
const FIGURE_1: &str = "\
9
2 A 10 64 73
2 B 10 74 83
2 C 10 84 93
2 E 10 94 103
2 F 10 104 113
2 K 10 114 123
5 00
E1 13K1 95 1 3 115 124
F1 124 0 0 105 125
J151 0 125 0 0 24911 0
5 00
F1 04J90 105 0 4 24850 126
40W0 126 4 0 24587 127
20W0 127 2 0 24587 128
9-1 J60 128 0 0 24820 129
709-2 129 7 0 131 130
12H0 130 1 2 24574 132
11W0 132 1 1 24587 133
J6 133 0 0 24766 134
J66 9-1 134 0 0 24826 128
9-2 51W0 131 5 1 24587 135
30W0 0 135 3 0 24587 0
5 01
K1 0 115 0 4 0 136
B1 136 0 0 75 137
C1 137 0 0 85 138
B1 138 0 0 75 139
A1 139 0 0 65 140
A1 140 0 0 65 141
B1 0 141 0 0 75 0
5 E1";

/// Level, CIA, H5, P, Q, SYMB, LINK, S if it is not SYMB, (0), the contents of (0), and H3.
const FIGURE_2: &str = "\
1 E1 + 1 3 K1 124 0 5
1 124 + 0 0 F1 125 K1 0 4 0 136 6
2 F1 + 0 4 J90 126 K1 0 4 0 136 7
2 126 + 4 0 W0 127 148 0 4 0 0 9
2 127 + 2 0 W0 128 148 0 4 0 0 10
2 128 + 0 0 J60 129 K1 0 4 0 136 11
2 129 + 7 0 131 130 136 0 0 B1 137 13
2 130 + 1 2 H0 132 B1 136 0 0 B1 137 14
2 132 + 1 1 W0 133 148 B1 0 4 0 0 15
2 133 + 0 0 J6 134 148 0 4 0 0 16
2 134 + 0 0 J66 128 B1 0 4 0 0 18
2 128 + 0 0 J60 129 136 0 0 B1 137 20
2 129 + 7 0 131 130 137 0 0 C1 138 22
2 130 + 1 2 H0 132 C1 137 0 0 C1 138 23
2 132 + 1 1 W0 133 148 C1 0 4 0 0 24
2 133 + 0 0 J6 134 148 0 4 0 149 25
2 134 + 0 0 J66 128 C1 0 4 0 0 27
2 128 + 0 0 J60 129 137 0 0 C1 138 29
2 129 + 7 0 131 130 138 0 0 B1 139 31
2 130 + 1 2 H0 132 B1 138 0 0 B1 139 32
2 132 + 1 1 W0 133 148 B1 0 4 0 0 33
2 133 + 0 0 J6 134 148 0 4 0 149 34
2 134 + 0 0 J66 128 B1 0 4 0 0 36
2 128 + 0 0 J60 129 138 0 0 B1 139 38
2 129 + 7 0 131 130 139 0 0 A1 140 40
2 130 + 1 2 H0 132 A1 139 0 0 A1 140 41
2 132 + 1 1 W0 133 148 A1 0 4 0 0 42
2 133 + 0 0 J6 134 148 0 4 0 149 43
2 134 + 0 0 J66 128 A1 0 4 0 0 45
2 128 + 0 0 J60 129 139 0 0 A1 140 47
2 129 + 7 0 131 130 140 0 0 A1 141 49
2 130 + 1 2 H0 132 A1 140 0 0 A1 141 50
2 132 + 1 1 W0 133 148 A1 0 4 0 0 51
2 133 + 0 0 J6 134 148 0 4 0 149 52
2 134 + 0 0 J66 128 A1 0 4 0 0 54
2 128 + 0 0 J60 129 140 0 0 A1 141 56
2 129 + 7 0 131 130 141 0 0 B1 0 58
2 130 + 1 2 H0 132 B1 141 0 0 B1 0 59
2 132 + 1 1 W0 133 148 B1 0 4 0 0 60
2 133 + 0 0 J6 134 148 0 4 0 149 61
2 134 + 0 0 J66 128 B1 0 4 0 0 63
2 128 + 0 0 J60 129 141 0 0 B1 0 65
2 129 - 7 0 131 130 141 0 0 B1 0 67
2 131 - 5 1 W0 135 148 141 0 0 B1 0 68
2 135 - 3 0 W0 0 148 0 4 0 149 69
1 125 - 0 0 J151 0 148 0 4 0 149 70";

#[test]
fn f1_loads_at_the_addresses_of_figure_1() {
    let listed = Run::of(machine_for_deck(DECK)).well().listed();
    let figure: Vec<&str> = FIGURE_1.lines().collect();
    assert_eq!(listed[1..=figure.len()], figure);
    assert_eq!(
        listed.last().unwrap(),
        "NUMBER OF CELLS ON AVAILABLE SPACE=21858"
    );
}

#[test]
fn f1_traces_as_in_figure_2() {
    let printed = Run::of(machine_for_deck(DECK)).well().printed();
    assert_eq!(
        printed[0],
        "LEVEL CIA H5 P Q SYMB LINK S (0) CONTENTS OF (0) H3"
    );
    assert_eq!(printed[1..47], FIGURE_2.lines().collect::<Vec<&str>>());
    assert_eq!(printed[47..], ["148 0", "B1", "C1", "A1"]);
}
