//! Spreadsheets and S-expressions as people make them.

use predicates::str::contains;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

use super::converted;
use crate::reading::{DECK, padded, punch};
use crate::support::{deck, stderr, stdout};

const HEADINGS: &str = "Comments|Type|Name|Sign|PQ|Symb|Link|Comments|ID|Notes\n";

fn tsv(rows: &str) -> String {
    format!("{HEADINGS}{rows}\n").replace('|', "\t")
}

fn reads_as(sheet: impl Into<Vec<u8>>, cards: &str) {
    punch(sheet, &[])
        .success()
        .stdout(padded(&deck(cards)))
        .stderr("");
}

#[test]
fn columns_are_found_by_their_headings() {
    let sheet = "My deck, typed in May\n\npage|LINK|symb|q|p|Notes|Name|type\n\
        7|0|b2|3|1|\"two\nlines\"|a1|\n7|10|||||A|2\n|||||||\n";
    for separator in ["\t", ",", ";", ", "] {
        reads_as(sheet.replace('|', separator), "|A1|13|B2|0\n2|A|||   10");
    }
    reads_as(
        "Seq,P,Name,Type,PQ,Symb,Link,ID\n1,7,A1,,10,B2,0,\n",
        "|A1|10|B2|0",
    );
}

#[test]
fn two_columns_headed_comments_are_told_apart_from_a_third() {
    let sheet = "Comments,Type,Name,PQ,Symb,Link,Comments,ID,Comment\n\
        WIDE,,,,J1,,NARROW,,a note of the typist\n";
    punch(sheet, &[])
        .success()
        .stdout(padded(&format!("{:50}{:12}NARROW", "WIDE", "J1")));
}

#[test]
fn headings_that_leave_a_field_open_are_refused() {
    punch("Name,PQ,Symb\n", &[])
        .code(2)
        .stderr(contains("no column is headed LINK"));
    punch("Name,Symb,Link,Name\n", &[])
        .code(2)
        .stderr(contains("columns A and D both hold NAME"));
}

#[test]
fn guards_are_no_part_of_a_value() {
    for guarded in [
        "=1",
        "_=1",
        "\"=1\"",
        "\"\"\"=1\"\"\"",
        "'=1",
        "=\"=1\"",
        "“=1”",
        " =1 ",
    ] {
        reads_as(tsv(&format!("|||||{guarded}|0")), "|||=1|0");
    }
    reads_as(tsv("||'0||10.0|'|0.0"), "|'0|10|'|0");
}

#[test]
fn values_stand_where_the_coding_sheet_has_them() {
    reads_as(
        tsv("|5|||1\n||N1|-|1|20|0000\n||T1||21|  A B\n||F1||11|12345|-02"),
        "5||1\n|N1|- 1|   20| 0000\n|T1|21|  A B\n|F1|11|12345|  -02",
    );
}

#[test]
fn a_ditto_mark_swallows_no_rows() {
    let cards = stdout(&punch(tsv("|||||J1||||\"\n|||||J2||||\""), &[]).success());
    assert_eq!(cards, padded(&deck("|||J1\n|||J2")));
}

#[test]
fn each_fault_names_its_row_and_column() {
    let rows = "||A1||21|TOOWIDE|||A001D000\n||||21|[2 BLANKS]\n|||||1-Sep\n|||||#NAME?\n\
        ||||9-1||J4|||A002R010\n||||10|J4||A002R020";
    let read = punch(tsv(rows), &[]).code(1).stdout(contains("21?????"));
    let expected = [
        "-:2:6: error[too-wide]: row 2, column F (SYMB), card A001D000: `TOOWIDE` has 7 characters",
        "error[placeholder]: row 3, column F",
        "error[spreadsheet-value]: row 4, column F (SYMB): `1-SEP` is a date",
        "error[spreadsheet-value]: row 5, column F",
        "error[shifted-row]: row 6, card A002R010: the row is shifted to the right",
        "error[shifted-row]: row 7, card A002R020: the row is shifted to the left",
    ];
    let messages = stderr(&read);
    assert!(
        expected.iter().all(|message| messages.contains(message)),
        "{messages}"
    );
    assert_eq!(messages.matches("error[").count(), expected.len());
}

#[test]
fn no_exported_cell_would_become_a_formula_a_date_or_another_number() {
    let text = String::from_utf8(converted(DECK, "tsv")).unwrap();
    let cells: Vec<&str> = text.split(['\t', '\n']).collect();
    assert!(
        !cells
            .iter()
            .any(|cell| cell.starts_with(['=', '+', '-', '@']))
    );
    assert!(
        ["_=1", "_+0", "_-0", "_9-1", "_01", "J152", "10"]
            .iter()
            .all(|cell| cells.contains(cell))
    );
}

#[test]
fn a_card_with_text_between_its_fields_comes_back_as_it_was() {
    let text = deck("|A1||J1") + &format!("{:40}=A\n{:41}+N1\n", "", "");
    punch(converted(&text, "csv"), &[])
        .success()
        .stdout(padded(&text));
}

#[test]
fn text_past_column_80_goes_through_a_sheet_and_is_still_an_error() {
    let text = DECK.replace("A001R020", "A001R020XY");
    let sheet = stdout(&punch(&*text, &["--to", "tsv"]).code(1));
    punch(sheet, &[])
        .code(1)
        .stdout(padded(&text))
        .stderr(contains("error[past-column-80]"));
}

#[test]
fn a_workbook_is_written_with_text_cells_and_the_same_bytes_each_time() {
    use calamine::{Data, Reader, Xlsx};
    let bytes = converted(DECK, "xlsx");
    let cells = Xlsx::new(std::io::Cursor::new(&bytes))
        .unwrap()
        .worksheet_range("Cards")
        .unwrap();
    for value in ["=1", "+0", "-0", "01"] {
        assert!(
            cells
                .used_cells()
                .any(|cell| *cell.2 == Data::String(value.into()))
        );
    }
    assert_eq!(bytes, converted(DECK, "xlsx"));
}

fn add_sheet<'a>(workbook: &'a mut Workbook, name: &str) -> &'a mut Worksheet {
    let sheet = workbook.add_worksheet().set_name(name).unwrap();
    sheet.write(0, 0, "A title").unwrap();
    sheet
        .write_row(2, 1, ["Type", "Name", "PQ", "Symb", "Link"])
        .unwrap();
    sheet
        .write(3, 3, 3)
        .unwrap()
        .write(3, 4, name)
        .unwrap()
        .write(3, 5, 0)
        .unwrap()
}

#[test]
fn the_worksheet_with_cards_is_found_or_asked_for() {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write(0, 0, "Read me").unwrap();
    add_sheet(&mut workbook, "J1");
    reads_as(workbook.save_to_buffer().unwrap(), "||3|J1|0");

    let date = ExcelDateTime::from_ymd(2025, 9, 1).unwrap();
    add_sheet(&mut workbook, "J2")
        .write_with_format(4, 4, &date, &Format::new().set_num_format("m-d"))
        .unwrap();
    let bytes = workbook.save_to_buffer().unwrap();
    punch(&*bytes, &[])
        .code(2)
        .stderr(contains("J1, J2"))
        .stderr(contains("--sheet"));
    punch(bytes, &["--sheet", "j2"])
        .code(1)
        .stderr(contains("row 5, column E (SYMB): `2025-09-01` is a date"));
}

#[test]
fn s_expressions_may_have_comments_and_any_spacing() {
    let keywords = "(:comments :type :name :sign :pq :symb :link :comments.1 :id)\n";
    let text = format!(
        ";; Typed in May\n{keywords}#| (\"old\") |#\n(\"\" nil \"A1\" \"\"\u{a0}10\n \
            \"B2\" \"0\" \"\" \"\") ; done\n{keywords}"
    );
    reads_as(text, "|A1|10|B2|0");
    punch(format!("{keywords}(\"\" \"\" \"A1\")"), &[])
        .code(1)
        .stderr(contains("row 2 has 3 values, not 9"));
    punch(format!("{keywords}\n(\"\" \"A1)\n"), &[])
        .code(2)
        .stderr(contains("-:3: error[damaged]"));
}

#[test]
fn a_column_of_signs_is_never_dropped_in_silence() {
    let sheet = |heading: &str| format!("Type,Name,{heading},PQ,Symb,Link\n,N1,-,01,,5\n");
    for heading in ["+/-", "±", "Sgn", "S"] {
        reads_as(sheet(heading), "|N1|-01||    5");
    }
    punch(sheet("Vorzeichen"), &[]).stderr(contains("no column is headed SIGN"));
}
