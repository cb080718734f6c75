// Makes the elements that show a row. Text enters the page only as text nodes.
/* global COLUMNS, Deck */
/* exported drawRow */

/**
 * What the row that is being edited shows beyond the others.
 * @typedef {object} Editing
 * @property {HTMLInputElement} editor
 * @property {(doubt: Doubt, text: string) => void} chooseReading
 * @property {[label: string, act: () => void][]} actions
 */

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @param {Record<string, string | number>} variables These become CSS custom properties.
 */
function element(tag, className, children = [], variables = {}) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  for (const [name, value] of Object.entries(variables))
    made.style.setProperty(`--${name}`, String(value));
  return made;
}

/**
 * A box over the columns from `first` to `last`, which are counted from 1.
 * @param {string} className
 * @param {number} first
 * @param {number} last
 */
function overColumns(className, first, last, text = "") {
  return element("span", className, [text], { left: first - 1, width: last - first + 1 });
}

/**
 * @param {string} label
 * @param {() => void} act
 */
function button(label, act) {
  const made = element("button", "", [label]);
  made.addEventListener("click", act);
  return made;
}

/**
 * @param {ScannedRow} row
 * @param {string} className
 * @param {Slice[]} slices
 */
function strip(row, className, slices = []) {
  const parts = slices.map(({ card, strip, width }) =>
    element("span", "", [], { left: card, from: strip, width }),
  );
  return element("div", `strip ${className}`, parts, {
    strip: `url("${row.strip}")`,
    columns: row.stripColumns,
  });
}

/**
 * The row as it stands on the page, between its neighbours.
 * @param {Review} review
 * @param {number} place
 * @param {number} page
 */
function context(review, place, page) {
  const strips = [place - 1, place, place + 1].flatMap((index) => {
    const row = review.rows[index];
    return row?.page === page ? [strip(row, index === place ? "whole own" : "whole")] : [];
  });
  return element("div", "context", strips);
}

/** @param {Finding} finding */
function findingItem({ severity, message, help }) {
  return element("li", severity, [`check, ${severity}: ${message}${help ? ` (${help})` : ""}`]);
}

/**
 * The texts that a doubt's columns may hold. The first is the one that was read.
 * @param {ScannedRow} row
 * @param {Doubt} doubt
 */
function readings(row, doubt) {
  return [inColumns(row.text, doubt), ...doubt.others];
}

/**
 * @param {string} card
 * @param {Doubt} doubt
 */
function inColumns(card, { first, last }) {
  return card.padEnd(COLUMNS).slice(first - 1, last);
}

/**
 * @param {ScannedRow} scanned
 * @param {State} state
 * @param {Editing} editing
 */
function doubtItems(scanned, state, editing) {
  return scanned.doubts.map((doubt) => {
    const choices = readings(scanned, doubt).map((text) => {
      const choice = button(text.trim() || "blank", () => editing.chooseReading(doubt, text));
      choice.setAttribute("aria-pressed", String(text === inColumns(state.text, doubt)));
      return choice;
    });
    return element("li", "", [`${doubt.field}: ${doubt.reason}.`, ...choices]);
  });
}

/**
 * @param {Review} review
 * @param {Row} row
 */
function label(review, row) {
  const { scanned, state } = row;
  const parts = [scanned ? `${review.pages[scanned.page]}, row ${scanned.number}` : "added"];
  if (!state.isCard)
    parts.push(scanned?.setAside ? `set aside as ${scanned.setAside}` : "taken out of the deck");
  else if (scanned?.setAside) parts.push("made a card");
  else if (scanned && Deck.isChanged(row)) parts.push("corrected");
  if (state.isChecked) parts.push("checked");
  return element("p", "label", [parts.join(" · ")]);
}

/**
 * The card's text, or the editor, over marks on its doubtful and its changed columns.
 * @param {Row} row
 * @param {Node | string} text
 */
function card({ scanned, state }, text) {
  const marks = (scanned?.doubts ?? []).map((doubt) =>
    overColumns(doubt.affectsRun ? "doubt" : "minor", doubt.first, doubt.last),
  );
  for (let index = 0; scanned && state.text !== scanned.text && index < COLUMNS; index++) {
    const isChanged = (state.text[index] ?? " ") !== (scanned.text[index] ?? " ");
    if (isChanged) marks.push(overColumns("changed", index + 1, index + 1));
  }
  return element("div", "card", [...marks, text]);
}

/**
 * Fills a row's box afresh.
 * @param {HTMLElement} box
 * @param {Review} review
 * @param {Row} row
 * @param {Editing | null} editing
 */
function drawRow(box, review, row, editing) {
  const { scanned, state } = row;
  box.classList.toggle("current", editing !== null);
  box.classList.toggle("doubtful", scanned?.doubts.some((doubt) => doubt.affectsRun) ?? false);
  box.classList.toggle("checked", state.isChecked);
  box.classList.toggle("aside", !state.isCard);

  const parts = [label(review, row)];
  if (scanned && editing) parts.push(context(review, row.place, scanned.page));
  // A row that is no card may have print outside a card's columns.
  if (scanned)
    parts.push(
      state.isCard || editing ? strip(scanned, "", scanned.slices) : strip(scanned, "whole"),
    );
  parts.push(card(row, editing?.editor ?? state.text));

  // The findings are about the card as it was scanned.
  const remarks = scanned && !Deck.isChanged(row) ? scanned.findings.map(findingItem) : [];
  if (editing) {
    const headings = review.fields.map(([heading, first, last]) =>
      overColumns("", first, last, first === last ? heading.charAt(0) : heading),
    );
    parts.push(element("div", "ruler", headings));
    if (scanned) remarks.unshift(...doubtItems(scanned, state, editing));
    remarks.push(
      element(
        "li",
        "actions",
        editing.actions.map(([label, act]) => button(label, act)),
      ),
    );
  }
  box.replaceChildren(...parts, element("ul", "remarks", remarks));
}
