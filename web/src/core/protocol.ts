// What the page may ask of the core, and its answers. src/web in the crate is the other side.

export interface Place {
  file: string;
  /** Lines count from 1, and 0 stands for the whole file. */
  line: number;
}

/** A change to one card: the cards that take its place, or that go before or after it. */
export interface Edit extends Place {
  how: "replace" | "before" | "after";
  cards: string[];
}

export interface Fix {
  title: string;
  edits: Edit[];
}

export interface Finding {
  severity: "error" | "warning" | "note";
  code: string;
  message: string;
  place: Place | null;
  /** Columns count from 1, and 0 means that no column is at fault. */
  column: number;
  width: number;
  notes: string[];
  help: string | null;
  /** Cards for the user to copy. */
  cards: string[];
  fixes: Fix[];
}

export interface Field {
  heading: string;
  first: number;
  last: number;
  /** Whether the loader reads it. The other fields are for people. */
  isLoaded: boolean;
}

/** A file as the coding sheet shows it. */
export interface Cards {
  text: string;
  /** For a form such as a spreadsheet, the line in the file of each card. It cannot be edited. */
  lines: number[] | null;
}

export type CardKind = "control" | "comment" | "program" | "data";

/** What a deck is made of. */
export interface Outline {
  jobs: string[];
  files: string[];
  missing: string[];
}

export interface Sheet {
  section: string;
  /** Each pass of the print chain: its line on the sheet, from 0, and its text. */
  strikes: [number, string][];
}

export interface Statistics {
  status: "completed" | "halted" | "failed";
  cycles: number;
  cards_read: number;
  lines_printed: number;
  cells_most_in_use: number;
  deepest_level: number;
}

export interface Progress {
  job: number;
  cycles: number;
  /** The sheets replace those from this index on, since the last may have been unfinished. */
  firstSheet: number;
  sheets: Sheet[];
  end: { statistics: Statistics; findings: Finding[]; listing: string } | null;
  isLast: boolean;
}

export interface JobSettings {
  date: string;
  cycles: number | null;
  isAudited: boolean;
}

/** A symbol, and the start of what it names. */
export interface Held {
  name: string;
  contents: string;
}

export interface MachineState {
  cycles: number;
  level: number;
  isH5Plus: boolean;
  ending: "ended" | "failed" | null;
  /** The process that comes next, if one does. */
  process: string | null;
  h0: Held[];
  hasMoreInH0: boolean;
  working: { number: number; symbol: Held; preserved: number }[];
  /** The innermost is first, and its place is the current card. */
  calls: { routine: string; card: string; place: Place | null; count: number }[];
  hasMoreCalls: boolean;
  points: { number: number; title: string; places: Place[] }[];
}

/** The debugger's answer to a command. A run that is paused goes on at `goOn`. */
export interface Stop {
  typed: { text: string; isFinding: boolean }[];
  isPaused: boolean;
  state: MachineState;
}

export interface Cell {
  address: number;
  name: string;
  /** Its symbol, or else what it is if it is no list cell. */
  contents: string;
  isListCell: boolean;
  link: number | null;
  /** The sublist or data term that its symbol names. */
  named: number | null;
}

export interface Theorem {
  name: string;
  formula: string;
  verdict: "valid" | "invalid" | "not found" | "unfinished";
  effort: number | null;
  remarks: string[];
  steps: { result: string; rule: string; given: string; isFaulty: boolean }[];
  /** Its sheet of a spooled listing, from 0, and its line there. */
  position: [number, number];
}

export interface Proofs {
  theorems: Theorem[];
  summary: string;
  assumptions: string;
  findings: Finding[];
}

/** Each question by its name, with its operands and its answer. */
export interface Questions {
  stationery: [object, { fields: Field[]; paper: string; cycles: number }];
  identify: [{ file: string }, "deck" | "text" | "other"];
  cards: [{ file: string }, Cards];
  kinds: [{ file: string }, [number, CardKind][]];
  outline: [{ file: string }, Outline];
  check: [{ file: string }, Outline & { findings: Finding[] }];
  punch: [{ text: string }, string];
  submit: [{ file: string; settings: JobSettings }, { jobs: string[]; findings: Finding[] }];
  advance: [{ isStopping: boolean }, Progress];
  pdf: [{ file: string }, null];
  compare: [
    { listing: string; printout: string; allow: string | null },
    { html: string; differences: number; findings: Finding[] },
  ];
  proofs: [{ file: string; isModern: boolean }, Proofs];
  load: [{ file: string; job: number; settings: JobSettings }, Stop];
  obey: [{ line: string }, Stop];
  goOn: [{ isStopping: boolean }, Stop];
  structure: [{ cell: string }, Cell[]];
}

export type Contents = string | Uint8Array<ArrayBuffer>;
/** The files that a question has made, with their names. */
export type Products = [string, Uint8Array<ArrayBuffer>][];

export type ToWorker =
  { module: WebAssembly.Module } | { question: string; changedFiles: [string, Contents | null][] };

export type FromWorker = { answer: unknown; products: Products } | { refusal: Finding };
