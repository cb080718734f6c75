// Lists the rows, and answers the keys. One editor moves from row to row, which keeps a long deck quick.
/* global COLUMNS, Deck, drawRow, element, findingItem, inColumns, overwritten, readings */

const PUNCHABLE = /^[A-Z0-9 ='+.)\-$*/,(]*$/;

/**
 * The groups when the doubtful come first. A row is in the first group that takes it.
 * @type {[title: string, takes: (row: ScannedRow) => boolean][]}
 */
const GROUPS = [
  ["Doubtful cards", (row) => row.doubts.some((doubt) => doubt.affectsRun)],
  [
    "Cards that check objects to",
    (row) => row.findings.some((finding) => finding.severity !== "note"),
  ],
  ["Doubts in comments and IDs", (row) => row.doubts.length > 0],
  ["Rows set aside", (row) => row.setAside !== null],
  ["The other cards", () => true],
];

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const review = /** @type {Review} */ (JSON.parse(byId("data").textContent ?? ""));
const deck = new Deck(review);
const order = /** @type {HTMLSelectElement} */ (byId("order"));
const editor = document.createElement("input");

/** @type {Map<Row, HTMLElement>} */
const boxes = new Map();
/** @type {Row[]} The rows in the order that they are shown. */
let shown = [];
/** @type {Row} */
let current;
let isSaved = true;

/** @type {Editing} */
const editing = {
  editor,
  chooseReading: (doubt, text) =>
    change({ text: overwritten(current.state.text, doubt.first - 1, text) }, doubt.first - 1),
  actions: [
    ["Right, go on", accept],
    ["Card or no card", toggleCard],
    ["Add a card above", () => addCard(-1)],
    ["Add a card below", () => addCard(1)],
    ["As scanned", revert],
  ],
};

/** @param {Row} row */
function boxOf(row) {
  let box = boxes.get(row);
  if (!box) {
    box = element("div", "row");
    box.addEventListener("click", () => row === current || go(row));
    drawRow(box, review, row, null);
    boxes.set(row, box);
  }
  return box;
}

function listRows() {
  /** @type {Map<string, Row[]>} */
  const groups = new Map(order.value === "deck" ? [] : GROUPS.map(([title]) => [title, []]));
  /** @param {ScannedRow} row */
  const titleOf = (row) =>
    order.value === "deck" ? review.pages[row.page] : GROUPS.find(([, takes]) => takes(row))?.[0];
  // An added card goes with the scanned row that is nearest to it.
  for (const row of deck.rows) {
    const scanned = review.rows[Math.round(row.place)];
    const title = (scanned && titleOf(scanned)) ?? "";
    const group = groups.get(title) ?? [];
    group.push(row);
    groups.set(title, group);
  }
  const list = document.createDocumentFragment();
  for (const [title, rows] of groups) {
    if (rows.length > 0) list.append(element("h2", "", [`${title} (${rows.length})`]));
    for (const row of rows) list.append(boxOf(row));
  }
  byId("rows").replaceChildren(list);
  shown = [...groups.values()].flat();
}

/**
 * Puts the editor on a row, with its caret before the column at `index`.
 * @param {Row} row
 * @param {number} index
 */
function show(row, index) {
  if (current && current !== row) drawRow(boxOf(current), review, current, null);
  current = row;
  editor.value = row.state.text.padEnd(COLUMNS);
  drawRow(boxOf(row), review, row, editing);
  editor.focus({ preventScroll: true });
  editor.setSelectionRange(index, index);
  boxOf(row).scrollIntoView({ block: "nearest" });

  const doubtful = deck.rows.filter(({ scanned }) =>
    scanned?.doubts.some((doubt) => doubt.affectsRun),
  );
  const checked = doubtful.filter(({ state }) => state.isChecked).length;
  const changed = deck.rows.filter(Deck.isChanged).length;
  byId("progress").textContent =
    `${deck.cards().length} cards · ${checked} of ${doubtful.length} doubtful ones checked · ${changed} changed`;
}

/**
 * The index of a row's first doubtful column, or else of NAME.
 * @param {Row} row
 */
function startOf(row) {
  const doubts = row.scanned?.doubts ?? [];
  return ((doubts.find((doubt) => doubt.affectsRun) ?? doubts[0])?.first ?? 43) - 1;
}

/**
 * Shows a row, and saves everything.
 * @param {Row} row
 */
function go(row, index = startOf(row)) {
  show(row, index);
  isSaved = deck.save({ order: order.value, place: row.place });
  say(
    isSaved ? "" : "This browser does not keep your changes. Download the deck before you leave.",
  );
}

/** @param {string} message */
function say(message) {
  byId("status").textContent = message;
}

const caret = () => editor.selectionStart ?? 0;

/** @param {Partial<State>} state */
function change(state, index = caret()) {
  deck.change(current, state);
  go(current, index);
}

/** @param {number} rows */
function step(rows) {
  const next = shown[Math.min(Math.max(shown.indexOf(current) + rows, 0), shown.length - 1)];
  go(next ?? current);
  boxOf(current).scrollIntoView({ block: "center" });
}

function accept() {
  deck.change(current, { isChecked: true });
  step(1);
}

function toggleCard() {
  change({ isCard: !current.state.isCard });
}

function revert() {
  change(Deck.asScanned(current.scanned));
}

/** @param {1 | -1} side */
function addCard(side) {
  const row = deck.add(current, side);
  boxOf(current).insertAdjacentElement(side > 0 ? "afterend" : "beforebegin", boxOf(row));
  shown.splice(shown.indexOf(current) + (side > 0 ? 1 : 0), 0, row);
  go(row);
}

/**
 * Takes the next or the previous reading of the doubt at the caret, or else of the card's first.
 * @param {1 | -1} direction
 */
function nextReading(direction) {
  const doubts = current.scanned?.doubts.filter((doubt) => doubt.others.length > 0) ?? [];
  const doubt =
    doubts.find(({ first, last }) => first <= caret() + 1 && caret() < last) ?? doubts[0];
  if (!doubt || !current.scanned) return say("This card has no other readings.");
  const texts = readings(current.scanned, doubt);
  const index = texts.indexOf(inColumns(current.state.text, doubt));
  editing.chooseReading(doubt, texts.at((index + direction) % texts.length) ?? "");
}

/**
 * Types over the selection, or from the caret.
 * @param {string} text
 */
function type(text, start = caret()) {
  const capitals = text.toUpperCase();
  if (!PUNCHABLE.test(capitals))
    return say("A card takes only capitals, digits and = ' + - * / . , $ ( ).");
  const blanked = overwritten(
    current.state.text,
    caret(),
    " ".repeat((editor.selectionEnd ?? 0) - caret()),
  );
  change(
    { text: overwritten(blanked, start, capitals) },
    start < caret() ? start : start + capitals.length,
  );
}

/**
 * Moves the caret to the next field or doubt, and says whether there is one.
 * @param {boolean} isBackward
 */
function tab(isBackward) {
  const firsts = [
    ...review.fields.map(([, first]) => first),
    ...(current.scanned?.doubts ?? []).map(({ first }) => first),
  ];
  const stops = firsts
    .map((first) => first - 1)
    .filter((stop) => (isBackward ? stop < caret() : stop > caret()));
  const stop = isBackward ? Math.max(...stops) : Math.min(...stops);
  if (stops.length > 0) editor.setSelectionRange(stop, stop);
  return stops.length > 0;
}

function download() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(
    new Blob(
      deck.cards().map((card) => `${card}\n`),
      { type: "application/octet-stream" },
    ),
  );
  link.download = `${review.name}.deck`;
  link.click();
  editor.focus({ preventScroll: true });
}

/** @type {Record<string, () => void>} */
const KEYS = {
  Enter: accept,
  "Shift+Enter": () => addCard(1),
  "Control+Enter": () => addCard(-1),
  ArrowDown: () => step(1),
  ArrowUp: () => step(-1),
  PageDown: () => step(10),
  PageUp: () => step(-10),
  "Control+Home": () => step(-Infinity),
  "Control+End": () => step(Infinity),
  Escape: revert,
  "Control+z": () => go(deck.undo() ?? current, caret()),
  "Control+s": download,
};

/**
 * No card has these characters, so they can be commands on any keyboard.
 * @type {Record<string, () => void>}
 */
const COMMAND_CHARACTERS = {
  ">": () => nextReading(1),
  "<": () => nextReading(-1),
  "!": toggleCard,
};

document.addEventListener("keydown", (event) => {
  const isControl = event.ctrlKey || event.metaKey;
  if (!isControl && event.target !== editor && event.target !== document.body) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const act = KEYS[(isControl ? "Control+" : "") + (event.shiftKey ? "Shift+" : "") + key];
  act?.();
  if (act || (key === "Tab" && event.target === editor && tab(event.shiftKey)))
    event.preventDefault();
});

editor.addEventListener("beforeinput", (event) => {
  if (!event.cancelable) return;
  event.preventDefault();
  const text = event.data ?? "";
  if (text.length === 1 && text in COMMAND_CHARACTERS) COMMAND_CHARACTERS[text]?.();
  else if (event.inputType.startsWith("insert")) type(text);
  else if (!event.inputType.startsWith("delete")) return;
  else if (editor.selectionEnd !== caret()) type("");
  else if (event.inputType.endsWith("Forward")) type(" ");
  else if (caret() > 0) type(" ", caret() - 1);
});

// Composed text, from a dead key or a phone's keyboard, cannot be stopped, and so is typed again.
editor.addEventListener("compositionend", (event) => {
  show(current, Math.max(caret() - event.data.length, 0));
  type(event.data);
});

order.addEventListener("change", () => {
  listRows();
  step(0);
});
byId("download").addEventListener("click", download);
addEventListener("focus", () => deck.isStale() && location.reload());
addEventListener("beforeunload", (event) => !isSaved && event.preventDefault());

byId("name").textContent = review.name;
byId("findings").append(...review.findings.map(findingItem));
Object.assign(editor, {
  id: "editor",
  spellcheck: false,
  autocomplete: "off",
  ariaLabel: "The card",
});
order.value = deck.savedView?.order ?? "doubts";
listRows();
const first = deck.rows.find((row) => row.place === deck.savedView?.place) ?? shown[0];
// Rows out of sight have only estimated heights, so the browser's own place would be wrong.
history.scrollRestoration = "manual";
if (first) {
  show(first, startOf(first));
  boxOf(first).scrollIntoView({ block: "center" });
}
