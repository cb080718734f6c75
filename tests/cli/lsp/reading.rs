//! What helps in reading a deck: hover, definitions, references, the outline and colours.

use serde_json::{Value, json};

use super::client::{Client, server_in};
use super::{editing, list, session, span, uri};
use crate::support::{TempDir, deck, program};

const JOB: &str = "\
2|A|||10
2|N|||10
5|
|A1|11|W0
|9-1||A2
||70|9-1
||20|N5|A3
$INCLUDE part.deck
5|
|A3||J4|0
5|||A1";

fn part() -> String {
    let comment = |text: &str| format!("{text:40}1\n");
    let headed = |text: &str, card: &str| format!("{text:40}{}", &deck(card)[40..]);
    [
        comment("A SECTION"),
        comment(""),
        comment("A2. TEST *IT*."),
        headed("W0 IS THE LIST,", "|A2||J10|9-1"),
        headed("  AND IS KEPT.", "|9-1||A3|0"),
        deck("|A3||J3|0\n5||1\n|N1|-01||7"),
    ]
    .concat()
}

/// A job that is open, and includes a part that is not.
fn job_and_part() -> (TempDir, Client, String) {
    let (dir, mut client) = session();
    dir.write("part.deck", part());
    let job = uri(&dir, "job.deck");
    client.open(&job, &deck(JOB));
    (dir, client, job)
}

fn hover(client: &mut Client, uri: &str, line: usize, character: usize) -> String {
    let contents = &client.ask("hover", uri, line, character)["contents"];
    assert_eq!(contents["kind"], "plaintext");
    contents["value"].as_str().unwrap().to_owned()
}

fn place(location: &Value) -> String {
    let file = location["uri"]
        .as_str()
        .unwrap()
        .rsplit('/')
        .next()
        .unwrap();
    format!("{file} {}", span(&location["range"]))
}

fn places(locations: Value) -> Vec<String> {
    list(&locations).iter().map(place).collect()
}

#[test]
fn hover_explains_processes_prefixes_and_system_cells() {
    let (mut client, uri) = editing(&program("|A1|71|W24|J10", "|N1|21|HELLO"));
    assert_eq!(
        hover(&mut client, uri, 4, 57),
        "J10: Find the value of attribute (0) of (1)\nInputs: 2 symbols\n\
         Outputs: 1 symbol with H5+, none with H5-\nH5: set + or - by the result\nManual: section 6.0"
    );
    let cases = [
        (
            4,
            48,
            "P = 7: branch to S if H5 is minus\nQ = 1: S is the symbol in cell SYMB",
        ),
        (4, 49, "P = 7: "),
        (4, 50, "W24: Names the current print line"),
        (0, 40, "TYPE = 2: a region card"),
        (5, 49, "Q = 1: data follows"),
        (6, 48, "P = 2: five alphanumeric characters"),
        (6, 42, "N1: data term HELLO"),
    ];
    for (line, character, start) in cases {
        let text = hover(&mut client, uri, line, character);
        assert!(text.starts_with(start), "{text}");
    }
    assert_eq!(client.ask("hover", uri, 4, 10), Value::Null);
}

#[test]
fn hover_gives_the_comment_of_an_included_routine() {
    let (_dir, mut client, job) = job_and_part();
    assert_eq!(
        hover(&mut client, &job, 4, 51),
        "A2: routine, at part.deck:4\nA2. TEST *IT*.\nW0 IS THE LIST,\nAND IS KEPT."
    );
    assert_eq!(hover(&mut client, &job, 6, 50), "N5: no card defines it");
}

#[test]
fn a_definition_is_the_one_that_the_loader_would_use() {
    let (dir, mut client, job) = job_and_part();
    let cases = [
        (4, 50, "part.deck 3:42-44"),
        (5, 48, "job.deck 4:42-45"),
        (6, 58, "job.deck 9:42-44"),
        (6, 50, "job.deck 1:42-43"),
        (7, 12, "part.deck 0:0-0"),
        (10, 51, "job.deck 3:42-44"),
    ];
    for (line, character, expected) in cases {
        assert_eq!(
            places(client.ask("definition", &job, line, character)),
            [expected]
        );
    }
    for (line, character) in [(3, 50), (3, 0), (2, 40)] {
        assert_eq!(client.ask("definition", &job, line, character), json!([]));
    }

    let included = uri(&dir, "part.deck");
    client.open(&included, &part());
    assert_eq!(
        places(client.ask("definition", &included, 3, 57)),
        ["part.deck 4:42-45"]
    );
    assert_eq!(
        places(client.ask("definition", &included, 4, 50)),
        ["job.deck 9:42-44"]
    );
}

#[test]
fn references_cross_files_but_those_of_a_local_stay_in_its_routine() {
    let (_dir, mut client, job) = job_and_part();
    assert_eq!(
        places(client.ask("references", &job, 9, 42)),
        [
            "job.deck 6:56-58",
            "job.deck 9:42-44",
            "part.deck 4:50-52",
            "part.deck 5:42-44"
        ]
    );
    let params = json!({
        "textDocument": { "uri": job },
        "position": { "line": 4, "character": 42 },
        "context": { "includeDeclaration": false },
    });
    let uses = client.request("textDocument/references", params)["result"].clone();
    assert_eq!(places(uses), ["job.deck 5:50-53"]);
}

#[test]
fn each_job_of_a_stream_has_its_own_symbols() {
    let job = "$JOB\n".to_owned() + &program("|A1||J0|0", "");
    let (mut client, uri) = editing(&job.repeat(2));
    assert_eq!(
        places(client.ask("definition", uri, 17, 50)),
        ["untitled:1 14:42-44"]
    );
}

#[test]
fn the_flat_outline_and_the_search_point_into_included_files() {
    let (_dir, mut client, job) = job_and_part();
    let entries = |symbols: &Value| {
        let entry =
            |it: &Value| format!("{} {} {}", it["name"], it["kind"], place(&it["location"]));
        Vec::from_iter(list(symbols).iter().map(entry))
    };
    let all = [
        "\"A1\" 12 job.deck 3:42-44",
        "\"A3\" 12 job.deck 9:42-44",
        "\"A2\" 12 part.deck 3:42-44",
        "\"A3\" 12 part.deck 5:42-44",
        "\"N1\" 14 part.deck 7:42-44",
    ];
    assert_eq!(entries(&client.ask("documentSymbol", &job, 0, 0)), all);
    let found = client.request("workspace/symbol", json!({ "query": "test" }));
    assert_eq!(entries(&found["result"]), [all[2]]);
}

#[test]
fn the_outline_as_a_tree_lists_included_routines_under_their_card() {
    let dir = TempDir::new();
    dir.write("part.deck", "$INCLUDE inner.deck\n");
    dir.write("inner.deck", part());
    let mut client = Client::spawn(&mut server_in(&dir.path("")));
    let outlines = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    client.request(
        "initialize",
        json!({ "capabilities": { "textDocument": outlines } }),
    );
    client.open("untitled:1", &deck(JOB));
    let tree = client.ask("documentSymbol", "untitled:1", 0, 0);
    let names = |nodes: &Value| Value::from_iter(list(nodes).iter().map(|it| it["name"].clone()));
    assert_eq!(names(&tree), json!(["A1", "$INCLUDE part.deck", "A3"]));
    assert_eq!(tree[0]["range"]["end"]["line"], 6);
    assert_eq!(names(&tree[1]["children"]), json!(["A2", "A3", "N1"]));
    assert_eq!(tree[1]["children"][0]["detail"], "A2. TEST *IT*.");
}

#[test]
fn each_field_has_its_colour() {
    let dir = TempDir::new();
    let mut client = Client::spawn(&mut server_in(&dir.path("")));
    let answer = client.request("initialize", json!({}));
    let legend = &answer["result"]["capabilities"]["semanticTokensProvider"]["legend"];
    let cards = format!(
        "$JOB X\n5|\n{:40}1 MORE WORDS\n😀\t\t\t\t\t  A1    10N1\tJ8    WHY\tID1\n5||1\n|N1|01|1|5\n5|||A1\nP OR Q",
        "SOME"
    );
    let text = deck(&cards);
    client.open("untitled:1", &text);
    let params = json!({ "textDocument": { "uri": "untitled:1" } });
    let answer = client.request("textDocument/semanticTokens/full", params);
    let data: Vec<usize> = serde_json::from_value(answer["result"]["data"].clone()).unwrap();
    let (mut line, mut start, mut tokens) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        line += token[0];
        start = token[1] + if token[0] == 0 { start } else { 0 };
        let units = Vec::from_iter(text.lines().nth(line).unwrap().encode_utf16());
        let typed = String::from_utf16(&units[start..start + token[2]]).unwrap();
        tokens.push(format!(
            "{typed}={}",
            legend["tokenTypes"][token[3]].as_str().unwrap()
        ));
    }
    assert_eq!(
        tokens.join(","),
        "$JOB=macro,X=string,5=keyword,SOME=comment,1=keyword,MORE WORDS=comment,\
         😀=comment,A1=function,1=operator,0=operator,N1=variable,J8=parameter,WHY=comment,ID1=property,\
         5=keyword,1=operator,N1=function,0=operator,1=operator,1     5=number,\
         5=keyword,A1=variable,P OR Q=string"
    );
    let one_line = client.ask("semanticTokens/range", "untitled:1", 1, 0);
    assert_eq!(one_line["data"], json!([1, 40, 1, 1, 0]));
}
