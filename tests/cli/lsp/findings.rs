//! Findings as the user types, in a document and in the files that it includes.

use serde_json::{Value, json};

use super::client::{Client, server_in};
use super::{editing, findings, session, uri};
use crate::support::{TempDir, deck, program, stdout};

const NONE: [&str; 0] = [];
const JOB: &str = "2|A|||10\n5|\n|A1||A2|0\n$INCLUDE part.deck\n5|||A1";
const GOOD_PART: &str = "|A2||J0|0";
const BAD_PART: &str = "|A2||J0\n|||J999|0";
const BAD_PART_FINDING: [&str; 1] = ["undefined-process 1:50-54"];

#[test]
fn a_finding_comes_with_its_help_and_goes_when_it_is_mended() {
    let slip = program("|A1|10|N1\n|||J12O|J8", "|N1|01||5");
    let (mut client, uri) = editing(&slip);
    assert_eq!(findings(&mut client, uri), ["look-alike 5:53-54"]);
    let finding = &client.diagnostics(uri)[0];
    assert_eq!(finding["severity"], 1);
    assert!(
        finding["message"]
            .as_str()
            .unwrap()
            .ends_with("\nhelp: type J120")
    );

    client.change(uri, &slip.replace("J12O", "J120"));
    let published = client.receive();
    assert_eq!(
        published["params"],
        json!({ "uri": uri, "version": 1, "diagnostics": [] })
    );
    client.change(uri, &slip);
    assert_eq!(findings(&mut client, uri).len(), 1);
    client.close(uri);
    assert_eq!(findings(&mut client, uri), NONE);
}

#[test]
fn the_findings_are_those_of_check() {
    let (dir, mut client) = session();
    let text = include_str!("../fixtures/every-kind.deck").replace('0', "O");
    dir.write("a.deck", &text);
    let of_check = |line: &str| {
        let finding: Value = serde_json::from_str(line).unwrap();
        (
            finding["code"].clone(),
            finding["line"].as_u64().unwrap().max(1),
        )
    };
    let of_server = |it: &Value| {
        (
            it["code"].clone(),
            it["range"]["start"]["line"].as_u64().unwrap() + 1,
        )
    };
    let expected = Vec::from_iter(
        stdout(&dir.iplv("check --json a.deck"))
            .lines()
            .map(of_check),
    );
    client.open(&uri(&dir, "a.deck"), &text);
    let found = client.diagnostics(&uri(&dir, "a.deck"));
    assert!(expected.len() > 3);
    assert_eq!(Vec::from_iter(found.iter().map(of_server)), expected);
}

#[test]
fn positions_count_utf_16_units_and_not_columns() {
    let starts = [
        ("\t".repeat(6) + "  ", 8),
        (format!("😀{:49}", ""), 51),
        (format!("E\u{301}{:49}", ""), 51),
        (format!("\u{200b}{:50}", ""), 51),
        (format!("A\u{2028}{:48}", ""), 50),
    ];
    let (mut client, uri) = editing("");
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for (start, units) in &starts {
            let text = program(&format!("|A1||J0\n{start}j999  0"), "");
            client.change(uri, &text.replace('\n', line_end));
            let expected = format!("undefined-process 5:{units}-{}", units + 4);
            assert!(
                findings(&mut client, uri).contains(&expected),
                "{start:?} {line_end:?}"
            );
        }
    }
}

#[test]
fn a_change_of_a_range_is_applied_too() {
    let (mut client, uri) = editing(&program(&format!("|A1||J0\n😀{:49}J0    0", ""), ""));
    let at = |character: u32| json!({ "line": 5, "character": character });
    let params = json!({
        "textDocument": { "uri": uri, "version": 2 },
        "contentChanges": [
            { "range": { "start": at(52), "end": at(55) }, "text": "9" },
            { "range": { "start": at(53), "end": at(53) }, "text": "99" },
        ],
    });
    client.notify("textDocument/didChange", params);
    assert_eq!(
        findings(&mut client, uri),
        ["not-bcd 5:0-2", "undefined-process 5:51-55"]
    );
}

#[test]
fn an_included_file_is_judged_within_its_job_as_it_is_edited() {
    let (dir, mut client) = session();
    dir.write("é 1/part.deck", deck(BAD_PART));
    let [job, part] = ["job", "part"].map(|name| uri(&dir, &format!("%C3%A9%201/{name}.deck")));
    client.open(&job, &deck(JOB));
    assert_eq!(findings(&mut client, &part), BAD_PART_FINDING);

    // The editor may spell the URI in another way.
    let opened = part.replace("%C3%A9", "%c3%a9");
    client.open(&opened, &deck(GOOD_PART));
    for uri in [&job, &part, &opened] {
        assert_eq!(findings(&mut client, uri), NONE);
    }
    client.change(&opened, &deck("|A3||J0|0"));
    assert_eq!(findings(&mut client, &job), ["undefined-routine 2:50-52"]);

    client.close(&opened);
    assert_eq!(findings(&mut client, &job), NONE);
    assert_eq!(findings(&mut client, &part), BAD_PART_FINDING);
    client.close(&job);
    assert_eq!(findings(&mut client, &part), NONE);
}

#[test]
fn neither_file_need_be_on_the_disk() {
    let (dir, mut client) = session();
    let (job, part) = (uri(&dir, "new/job.deck"), uri(&dir, "new/part.deck"));
    client.open(&job, &deck(JOB));
    assert!(findings(&mut client, &job).contains(&"missing-file 3:9-18".to_owned()));
    client.open(&part, &deck(BAD_PART));
    assert_eq!(findings(&mut client, &job), NONE);
    assert_eq!(findings(&mut client, &part), BAD_PART_FINDING);
}

#[test]
fn an_untitled_document_includes_from_the_workspace_and_a_save_reads_the_disk_again() {
    let dir = TempDir::new();
    dir.write("work/part.deck", deck(BAD_PART));
    let part = uri(&dir, "work/part.deck");
    let mut client = Client::spawn(&mut server_in(&dir.path("")));
    client.request("initialize", json!({ "rootUri": uri(&dir, "work") }));
    client.open("untitled:Untitled-1", &deck(JOB));
    assert_eq!(findings(&mut client, &part), BAD_PART_FINDING);
    dir.write("work/part.deck", deck(GOOD_PART));
    client.notify(
        "textDocument/didSave",
        json!({ "textDocument": { "uri": part } }),
    );
    assert_eq!(findings(&mut client, &part), NONE);
}

#[test]
fn the_library_comes_from_the_flag_or_the_environment() {
    let dir = TempDir::new();
    dir.write("shelf/part.deck", deck(BAD_PART));
    let folder = dir.path("");
    let by_flag = Client::start(server_in(&folder).args(["--library", "shelf"]));
    let by_variable = Client::start(server_in(&folder).env("IPLV_LIBRARY", "shelf"));
    for mut client in [by_flag, by_variable] {
        client.open(&uri(&dir, "job.deck"), &deck(JOB));
        assert_eq!(
            findings(&mut client, &uri(&dir, "shelf/part.deck")),
            BAD_PART_FINDING
        );
    }
}

#[test]
fn accepted_findings_are_left_out_and_tab_stops_may_be_set() {
    let dir = TempDir::new();
    dir.write("known.accept", "undefined-routine *");
    let flags = ["--accept", "known.accept", "--tabs", "10"];
    let mut client = Client::start(server_in(&dir.path("")).args(flags));
    client.open("untitled:1", &program("|A1||A2\n\t\t\t\t\tJ999  0", ""));
    assert_eq!(
        findings(&mut client, "untitled:1"),
        ["undefined-process 5:5-9"]
    );
}

#[test]
fn documents_that_include_each_other_are_both_checked() {
    let (dir, mut client) = session();
    let (first, second) = (uri(&dir, "a.deck"), uri(&dir, "b.deck"));
    client.open(&first, "$INCLUDE b.deck\n");
    client.open(&second, "$INCLUDE a.deck\n");
    for uri in [first, second] {
        assert_eq!(findings(&mut client, &uri), ["include-cycle 0:9-15"]);
    }
}

#[test]
fn a_document_that_is_no_deck_gets_a_bounded_answer() {
    let (mut client, uri) = editing("");
    assert_eq!(findings(&mut client, uri), ["empty-deck 0:0-0"]);
    client.change(uri, &"x".repeat(170));
    assert_eq!(findings(&mut client, uri), ["ambiguous 0:0-170"]);
    client.change(uri, &program(&"|||J999\n".repeat(1100), ""));
    let shown = client.diagnostics(uri);
    assert_eq!(shown.len(), 1001);
    assert_eq!(shown[1000]["code"], "too-many-findings");
}
