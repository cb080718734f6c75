#!/usr/bin/env bash
# Prints the decks in this folder as the scanned pages of decks/scans/. It needs ImageMagick.
# The page of cubes.deck gets one wrong digit on purpose, and its printout is the right one.
# The tests use marked.png, whose pen marks give doubts, and printout.png, which has no cards.
set -euo pipefail
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

iplv() { cargo run --quiet -- "$@"; }
scan_tools() { cargo run --quiet --features scan-tools --bin scan-tools -- "$@"; }

# Takes a file of lines, the picture to make, its height, and more flags for the printer.
page() {
  scan_tools print "$1" "$work/pages" --dpi 200 --wear 0.15 --skew 0.8 --one-bit "${@:4}"
  convert "$work"/pages/*.pgm -crop "x$3+0+80" +repage -type bilevel -strip -quality 95 "$2"
}

shipped=../../../decks/scans
sed '/FORM THE CUBE/s/J112/J110/' cubes.deck >"$work/cubes.deck"
iplv run cubes.deck >"$work/printout.txt"
page fibonacci.deck $shipped/fibonacci.png 1400 --seed 4
page "$work/cubes.deck" $shipped/cubes.png 1400 --seed 2
page "$work/printout.txt" $shipped/cubes-printout.png 640 --seed 3
iplv run ../../../decks/hanoi.deck | sed 8q >"$work/moves.txt"
page "$work/moves.txt" printout.png 520 --seed 6
page fibonacci.deck marked.png 1400 --seed 5 --pen-marks 0.6
