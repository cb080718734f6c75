#!/usr/bin/env bash
# The backquotes in the labels are Markdown.
# shellcheck disable=SC2016

# Prints the growth table of docs/performance.md. It needs GNU time, and a release build.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
iplv=$project/target/release/iplv
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Cards from lines of TYPE|NAME|SIGN P Q|SYMB|LINK.
cards() {
    awk -F'|' '{ printf "%40s%1s %-5s%3s%-5s %s\n", "", $1, $2, $3, $4, $5 }'
}

# A program with the routines $2, and with N1 = 0 and N2 = $1.
counting() {
    local limit
    limit="|N2|01|$(printf '%5d| %04d' $(($1 / 10000)) $(($1 % 10000)))"
    printf '%b\n' "2|A|||5\n2|N|||5\n5|\n$2\n5||1\n|N1|01||0\n$limit\n|N3||0|0\n5|||A1" | cards
}

# The messages of an editor that starts the language server and opens the deck $1.
opening() {
    local message text
    text=$(awk '{ printf "%s\\n", $0 }' "$1")
    for message in '{"id":1,"method":"initialize","params":{}}' \
        '{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:1","text":"'"$text"'"}}}'; do
        printf 'Content-Length: %d\r\n\r\n%s' "${#message}" "$message"
    done
}

write_inputs() {
    local scale=$1 tally='||10|N1\n|||J125\n||10|N2\n|||J114'
    {
        printf '3||4||60000\n2|A|||2\n2|R|||5000\n5|\n'
        for ((number = 0; number < 500 * scale; number++)); do
            printf '|R%d|40|W0\n|9-1||J60\n||70|9-2\n||12|H0\n||20|W0|9-1\n|9-2|30|W0|J8\n' "$number"
        done
        printf '|A1||J0|0\n5|||A1\n'
    } | cards >long.deck
    opening long.deck >opening.txt
    # Each routine prints a number and goes on to the next. The last but one has a slip.
    {
        printf '3||4||60000\n2|N|||2\n2|R|||9999\n5|\n'
        for ((number = 0; number < 999 * scale; number++)); do
            printf '|R%d|10|N1\n|||J125\n|||J153|R%d\n' "$number" $((number + 1))
        done
        printf '|R%d||J0|0\n5||1\n|N1|01||0\n5|||R0\n' "$number"
    } | cards >chain.deck
    "$iplv" run chain.deck >chain.txt
    sed "$((2997 * scale))s/J125/J124/" chain.deck >slip.deck
    for ((number = 0; number < 100 * scale; number++)); do
        cat "$project/decks/hanoi.deck"
    done >stream.deck
    counting $((10000 * scale)) "|A1|10|N1\n|||J153\n$tally\n||70|A1|0" >lines.deck
    counting $((1000000 * scale)) "|A1|40|N3\n$tally\n||70|A1|0" >list.deck
    counting $((100000 * scale)) "|A1||J0\n$tally\n||70|9-1|0\n|9-1||A1|0" >recursion.deck

    "$iplv" run "$project/decks/principia.deck" >proofs.txt
    awk -v lines=$((10000 * scale)) 'NF { text[count++] = $0 }
        END { for (line = 0; line < lines; line++) print text[line % count] }' proofs.txt >a.txt
    sed 's/$/ X/' a.txt >changed.txt
}

# Adds to a row the mean processor time of ten runs and their peak memory. Each must give status $2.
measure() {
    local row=$1 status=$2 ten_runs='for run in 0 1 2 3 4 5 6 7 8 9; do
        "$@" <"${input:-/dev/null}" >/dev/null 2>&1; [ $? = "$0" ] || { echo "$*: wrong status" >&2; exit 1; }; done'
    shift 2
    /usr/bin/time -o time.txt -f '%U %S %M' sh -c "$ten_runs" "$status" "$iplv" "$@"
    rm -rf spool
    [ "${cells[$row]:-}" ] || rows+=("$row")
    cells[$row]+=$(awk '{ printf " %.0f ms, %.0f MB |", ($1 + $2) * 100, $3 / 1000 }' time.txt)
}

rows=()
declare -A cells
for scale in 1 10; do
    write_inputs $scale
    measure '3,000 cards: `submit`' 0 submit long.deck
    measure '3,000 cards: `check`' 0 check long.deck
    input=opening.txt measure '3,000 cards: `lsp` opens and checks them' 0 lsp
    measure '3,000 cards: `repair` finds a slip near the end' 0 repair slip.deck --printout chain.txt
    measure '3,000 cards: `verify`' 0 verify long.deck long.deck
    measure '3,000 cards: `render` to PDF' 0 render long.deck --out cards.pdf
    mapfile -t pages < <(yes "$project/decks/scans/fibonacci.png" | head -n $((2 * scale)))
    measure '2 pages: `scan`' 0 scan "${pages[@]}"
    measure '100 jobs: `submit`' 0 submit stream.deck
    measure '10,000 lines: `submit` prints them' 0 submit lines.deck
    measure '10,000 lines: `compare`, all the same' 0 compare a.txt a.txt
    measure '10,000 lines: `compare`, all changed' 1 compare a.txt changed.txt
    measure '10,000 lines: `verify`' 1 verify a.txt a.txt --from cards
    measure '10,000 lines: `render` to PDF' 0 render a.txt --out paper.pdf
    measure '10,000 lines: `render` to HTML' 0 render a.txt --out paper.html
    measure 'A list of 1,000,000 cells' 0 run list.deck --cells $((1000000 * scale + 100))
    measure 'A recursion 100,000 deep' 0 run recursion.deck --cells $((100000 * scale + 100))
done
for row in "${rows[@]}"; do
    echo "| $row |${cells[$row]}"
done
