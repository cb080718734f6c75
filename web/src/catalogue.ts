// What the first page says about each shipped deck. The tutorial's steps come from its own text.

export interface Entry {
  file: string;
  title: string;
  about?: string;
}

/** Jobs whose cards are not ours to ship, with the repository on github.com that has them. */
export interface Collection {
  title: string;
  repository: string;
  credit: string;
  entries: Entry[];
}

function entries(rows: [string, string, string][]): Entry[] {
  return rows.map(([name, title, about]) => ({ file: `${name}.deck`, title, about }));
}

export const PROGRAMS = entries([
  ["principia", "Principia", "Our own prover works through chapter 2 of Principia Mathematica."],
  ["hanoi", "The towers of Hanoi", "A recursion, with push down lists for the pegs."],
  ["ackermann", "Ackermann’s function", "Arithmetic, nested generators and a deep recursion."],
  ["derivative", "Derivatives", "Symbolic differentiation, with routines as data."],
  ["tapes", "Tapes", "Three jobs that pass their work on by tape."],
]);

export const COLLECTIONS: Collection[] = [
  {
    title: "The Logic Theorist",
    repository: "dmoews/ipl-v-logic-theorist",
    credit: "Transcribed by Rupert Lane and Jeff Shrager, and corrected by David Moews.",
    entries: entries([
      ["lt-1963", "The run of 1963", "Stefferud’s cards, untouched, on their 24 theorems."],
      ["lt-chapter-2", "All of chapter 2", "The same cards on 67 theorems."],
      ["lt-sound", "Made sound", "With our alterations, so that its proofs are valid."],
      ["lt-2026-paper", "The paper of 2026", "With the data and effort limit of Shrager’s paper."],
      ["lt-7094", "On the 7094", "As patched for the University of Maryland’s system."],
    ]),
  },
  {
    title: "From Simon’s papers and reports",
    repository: "jeffshrager/ExecutableArchaeology",
    credit: "Transcribed by Jeff Shrager.",
    entries: entries([
      ["yngve", "Yngve’s sentences", "A random sentence generator, from a listing of 1962."],
      ["yngve-1620", "Yngve on the 1620", "The same, with that machine’s random numbers."],
      ["annexer", "The annexer", "A part of the Heuristic Compiler of 1963."],
    ]),
  },
  {
    title: "Feigenbaum’s EPAM",
    repository: "rupertl/iplv-listings",
    credit: "Transcribed by Rupert Lane.",
    entries: entries([["epam", "EPAM", "The model of 1959 learns nonsense syllables."]]),
  },
];

export const HISTORICAL_FILES = COLLECTIONS.flatMap(({ entries }) =>
  entries.map(({ file }) => file),
);

export function collectionOf(file: string): Collection | undefined {
  return COLLECTIONS.find(({ entries }) => entries.some((entry) => entry.file === file));
}
