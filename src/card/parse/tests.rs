use proptest::prelude::*;

use super::{parse, parse_symbol};
use crate::bcd::Bcd;
use crate::card::{
    BlockKind, Card, Contents, DataTerm, Destination, Header, Internals, Region, SetKind, Sign,
    Statement, Symbol, WordCard,
};
use crate::diagnostic::{Diagnostic, Place};

/// `columns` starts at column 41.
fn parsed(columns: &str, kind: SetKind) -> Result<Statement, Diagnostic> {
    parse(
        &Card::new(&format!("{:40}{columns}", ""), Place::new("deck", 1)),
        kind,
    )
}

fn contents(columns: &str, kind: SetKind) -> Contents {
    match parsed(columns, kind) {
        Ok(Statement::Word(word)) => word.contents,
        other => panic!("{columns:?} is {other:?}"),
    }
}

#[test]
fn a_symbol_follows_the_rules_of_section_1_6() {
    let spellings: [(&[&str], &str); 7] = [
        (
            &["A1", "A 1", "A   1", "A0001", "A-B1", "   A1", " A 1"],
            "A1",
        ),
        (&["A", "A0", "A  0", "AYE"], "A0"),
        (&["910", "9 10", "9-10", "9 1 0", " 9-10"], "9-10"),
        (&[" 910", "  910"], "910"),
        (&["9", "    9"], "9"),
        (&["12", " AB12", "1 2"], "12"),
        (&["-1"], "-1"),
    ];
    for (fields, symbol) in spellings {
        for field in fields {
            assert_eq!(
                parse_symbol(field).unwrap().to_string(),
                symbol,
                "{field:?}"
            );
        }
    }
    assert_eq!((parse_symbol("     "), parse_symbol(" ABC")), (None, None));
}

#[test]
fn there_are_the_manuals_36_regions_and_the_apostrophe() {
    let mut regions: Vec<char> = Region::all()
        .map(|region| region.character().to_char())
        .collect();
    regions.sort_unstable();
    assert_eq!(
        String::from_iter(regions),
        "$'()*+,-./=ABCDEFGHIJKLMNOPQRSTUVWXYZ"
    );
}

#[test]
fn data_terms_are_read_as_in_figure_2() {
    let terms = [
        ("       -01    1  2192", "-12192"),
        ("        01         15", "15"),
        ("       -01", "-0"),
        ("        0110737 41823", "1073741823"),
        ("       -1115        3", "-150000 03"),
        ("        11732     - 2", "732000 -02"),
        ("        1112345 6 X50", "123456 -50"),
        ("        11012     + 2", "120000 01"),
        ("       -21IPL V", "IPL V"),
        ("        3177777 77777", "7777777777"),
    ];
    for (columns, text) in terms {
        let Contents::Term(term) = contents(columns, SetKind::Data) else {
            panic!("{columns:?}")
        };
        assert_eq!(term.to_string(), text);
    }
}

#[test]
fn q_1_among_routines_is_a_data_term_only_with_a_sign() {
    assert!(matches!(
        contents("        01W0", SetKind::Routines),
        Contents::Instruction { p: 0, q: 1, .. }
    ));
    assert_eq!(
        contents("       +01      5", SetKind::Routines),
        Contents::Term(DataTerm::Integer(Sign::Plus, 5))
    );
    assert!(matches!(
        contents("       +  W0", SetKind::Routines),
        Contents::Data { link: None, .. }
    ));
}

#[test]
fn a_header_has_all_the_options_of_section_18_5() {
    let header = Header {
        destination: Destination::Main,
        block: parse_symbol("B1"),
        input_mode: 2,
        kind: SetKind::Data,
        internals: Internals::SymbolicAfterReset,
        input_unit: 10,
        output_unit: Some(4),
        is_listed: false,
        output_mode: 9,
    };
    assert_eq!(
        parsed("5 B1    2310      4X9", SetKind::Routines),
        Ok(Statement::Header(header))
    );
    let Ok(Statement::Header(plain)) = parsed("7 B1     4", SetKind::Data) else {
        panic!()
    };
    assert_eq!(
        (
            plain.destination,
            plain.block,
            plain.kind,
            plain.internals,
            plain.is_listed
        ),
        (
            Destination::SlowAuxiliary,
            None,
            SetKind::Routines,
            Internals::Absolute,
            true
        )
    );
}

#[test]
fn each_other_type_is_told_apart() {
    let statement = |columns: &str| parsed(columns, SetKind::Routines).unwrap();
    assert_eq!(
        statement("                      A REMARK"),
        Statement::Blank
    );
    assert_eq!(
        [statement("1 ANY TEXT AT ALL"), statement("4 ANY TEXT")],
        [Statement::Comment; 2]
    );
    assert_eq!(
        statement("5         E1"),
        Statement::Start(parse_symbol("E1").unwrap())
    );
    assert_eq!(
        statement("9             7"),
        Statement::First {
            controlling_unit: 7
        }
    );
    assert!(
        matches!(statement("2 A       9000     10"), Statement::Region(card) if card.origin == Some(Symbol::Internal(9000)))
    );
    assert!(
        matches!(statement("3 X1    11         20"), Statement::Block(card) if card.kind == BlockKind::PrintLine { has_text: true })
    );
}

#[test]
fn a_bad_card_is_marked_at_its_column() {
    let cards = [
        ("A", "bad-type", 41),
        ("   LA", "bad-symbol", 43),
        ("       1", "bad-sign", 48),
        ("        8", "bad-prefix", 49),
        ("         3A1", "bad-prefix", 50),
        ("        41", "bad-prefix", 49),
        ("        01      1O", "bad-number", 58),
        ("        0110737 41824", "bad-number", 51),
        ("        31      8", "bad-number", 57),
        ("        111        51", "bad-number", 58),
        ("5        6", "bad-prefix", 50),
        ("5         11", "bad-unit", 51),
        ("5                   5", "bad-card", 61),
    ];
    for (columns, code, column) in cards {
        let error = parsed(columns, SetKind::Data).unwrap_err();
        assert_eq!((error.code, error.column), (code, column), "{columns:?}");
    }
}

#[test]
fn a_slip_in_the_prefixes_is_told_by_its_cause() {
    let cards = [
        ("         J110", "J110 starts 1 column too far left"),
        ("        9-10", "9-10 starts 2 columns too far left"),
        (
            "       10A1",
            "PQ starts in column 48, one column too far left",
        ),
        ("        1O9-1", "the letter O in Q looks like the digit 0"),
        ("        18A1", "'8' cannot be Q"),
    ];
    for (columns, message) in cards {
        assert_eq!(
            parsed(columns, SetKind::Routines).unwrap_err().message,
            message
        );
    }
}

fn symbols() -> impl Strategy<Value = Option<Symbol>> {
    let region = proptest::sample::select(Region::all().collect::<Vec<Region>>());
    proptest::option::of(prop_oneof![
        (region, 0..10_000_u32).prop_map(|(region, number)| Symbol::Regional(region, number)),
        (0..10_000_u32).prop_map(Symbol::Local),
        (0..90_000_u32).prop_map(Symbol::Internal),
    ])
}

fn terms() -> impl Strategy<Value = DataTerm> {
    let sign = || any::<bool>().prop_map(Sign::minus_if);
    let size =
        || (0..=DataTerm::LARGEST, 0..30_u32).prop_map(|(value, shift): (u32, u32)| value >> shift);
    prop_oneof![
        (sign(), size()).prop_map(|(sign, value)| DataTerm::Integer(sign, value)),
        (sign(), size()).prop_map(|(sign, value)| DataTerm::Octal(sign, value)),
        (sign(), 100_000..1_000_000_u32, -50..=50)
            .prop_map(|(sign, fraction, exponent)| DataTerm::floating(sign, fraction, exponent)),
        "[A-Z0-9 .(=]{5}".prop_map(|text| DataTerm::Alphanumeric(std::array::from_fn(|at| {
            Bcd::from_char(char::from(text.as_bytes()[at])).unwrap()
        }))),
    ]
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn a_word_reads_back_from_its_card(
        name in symbols(),
        symb in symbols(),
        link in symbols(),
        p in 0..8_u8,
        q in 0..8_u8,
        term in terms(),
    ) {
        for contents in [
            Contents::Instruction { p, q, symb, link },
            Contents::Term(term),
        ] {
            let word = WordCard { name, contents };
            let card: Card = word.to_card(Place::new("deck", 1)).unwrap();
            prop_assert_eq!(parse(&card, SetKind::Routines), Ok(Statement::Word(word)));
        }
    }

    #[test]
    fn any_card_is_read_or_refused_within_its_fields(
        columns in "[ 0-9X][ ]{0,9}[ 0-9A9+é\u{0}-]{0,45}",
    ) {
        for kind in [SetKind::Routines, SetKind::Data] {
            if let Err(error) = parsed(&columns, kind) {
                prop_assert!((41..=61).contains(&error.column) && error.help.is_some());
            }
        }
    }
}
