//! Quick fixes.

use serde_json::json;

use super::client::Client;
use super::{edited, editing, findings, list, session, uri};
use crate::support::{deck, program, stdout};

fn slip() -> String {
    program("|A1|10|N1\n|||J12O|J8", "|N1|01||5")
}

/// Applies the first fix on a line, and gives the new text.
fn fix(client: &mut Client, uri: &str, line: usize) -> String {
    let actions = client.ask("codeAction", uri, line, 0);
    let text = edited(
        &client.texts[uri],
        list(&actions[0]["edit"]["changes"][uri]),
    );
    client.change(uri, &text);
    text
}

#[test]
fn a_sure_fix_is_preferred_and_only_offered_on_its_line() {
    let (mut client, uri) = editing(&slip());
    let actions = client.ask("codeAction", uri, 5, 0);
    assert_eq!(list(&actions).len(), 1);
    assert_eq!(actions[0]["title"], "type J120");
    assert_eq!(actions[0]["isPreferred"], true);
    assert_eq!(client.ask("codeAction", uri, 4, 0), json!([]));
    let params = json!({ "textDocument": { "uri": uri }, "context": { "only": ["refactor"] } });
    assert_eq!(
        client.request("textDocument/codeAction", params)["result"],
        json!([])
    );
}

#[test]
fn a_fix_keeps_the_tabs_case_and_line_ends_around_it() {
    let text =
        program("|A1|10|N1\ncopy 😀\t\t\t\t\t\t  j12o\tj8", "|N1|01||5").replace('\n', "\r\n");
    let (mut client, uri) = editing(&text);
    assert_eq!(fix(&mut client, uri, 5), text.replace("j12o", "j120"));
}

#[test]
fn a_fix_that_cuts_a_tab_leaves_the_other_fields_in_their_columns() {
    let (mut client, uri) = editing(&program("|A1||J0\n\t\t\t\t\t\t   J4\tJ3", ""));
    let fixed = fix(&mut client, uri, 5);
    assert_eq!(fixed.lines().nth(5), Some("\t\t\t\t\t\t  J4 \tJ3"));
    assert_eq!(findings(&mut client, uri), [""; 0]);
}

#[test]
fn cards_are_put_in_as_punch_would_put_them() {
    let (dir, mut client) = session();
    let bare = deck("|A1|40|W0\n||30|W0|0");
    dir.write("a.deck", &bare);
    let expected = stdout(&dir.iplv("punch --fix a.deck").success());
    let uri = uri(&dir, "a.deck");
    client.open(
        &uri,
        &format!(
            "{}\r\n{}",
            deck("1|").trim_end(),
            bare.replace("    \n", "\r\n").trim_end()
        ),
    );
    for code in ["missing-header", "missing-region", "missing-start"] {
        let diagnostics = client.diagnostics(&uri);
        let finding = diagnostics.iter().find(|it| it["code"] == code).unwrap();
        let line = finding["range"]["start"]["line"].as_u64().unwrap() as usize;
        let actions = client.ask("codeAction", &uri, line, 0);
        let action = list(&actions)
            .iter()
            .find(|it| it["diagnostics"][0] == *finding);
        let text = edited(
            &client.texts[&uri],
            list(&action.unwrap()["edit"]["changes"][&uri]),
        );
        client.change(&uri, &text);
    }
    let cards = client.texts[&uri]
        .split("\r\n")
        .filter(|it| it.trim() != "1");
    assert_eq!(
        Vec::from_iter(cards),
        Vec::from_iter(expected.lines().map(str::trim_end))
    );
}

#[test]
fn a_card_is_taken_out() {
    let (mut client, uri) = editing(&(deck("2|J|||10") + &program("|A1||J0|0", "")));
    assert_eq!(fix(&mut client, uri, 0), program("|A1||J0|0", ""));
}

#[test]
fn in_a_table_the_cell_is_marked_and_fixed_and_no_card_is_put_in() {
    let (dir, mut client) = session();
    dir.write("a.deck", slip().replace("2 L ", "2 B "));
    dir.write("bare.deck", deck("5|\n|A1||J0|0\n5|||A1"));
    for form in ["tsv", "csv", "csv-semicolon", "liplv"] {
        let table = stdout(&dir.iplv(&format!("punch a.deck --to {form}")));
        let (line, row) = (table.lines().enumerate())
            .find(|it| it.1.contains("J12O"))
            .unwrap();
        let start = row.find("J12O").unwrap();
        let uri = uri(&dir, form);
        client.open(&uri, &table);
        let expected = format!("look-alike {line}:{start}-{}", start + 4);
        assert_eq!(findings(&mut client, &uri), [expected], "{form}");
        let hover = client.ask("hover", &uri, line, start + 1);
        assert!(
            hover["contents"]["value"]
                .as_str()
                .unwrap()
                .starts_with("J120: ")
        );
        assert_eq!(fix(&mut client, &uri, line), table.replace("J12O", "J120"));

        client.change(
            &uri,
            &stdout(&dir.iplv(&format!("punch bare.deck --to {form}"))),
        );
        assert_eq!(client.diagnostics(&uri)[0]["code"], "missing-region");
        let everywhere = json!({ "textDocument": { "uri": uri } });
        assert_eq!(
            client.request("textDocument/codeAction", everywhere)["result"],
            json!([])
        );
    }
}
