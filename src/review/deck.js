// The deck under review: its rows, the user's changes to them, and how those are kept.
// This file, draw.js and review.js run as one script. The data comes from mod.rs.
"use strict";
/* exported Deck, overwritten */

/**
 * @typedef {{ severity: string, message: string, help: string | null }} Finding
 * @typedef {{ field: string, first: number, last: number, reason: string, affectsRun: boolean, others: string[] }} Doubt
 * @typedef {{ card: number, strip: number, width: number }} Slice
 *
 * @typedef {object} ScannedRow
 * @property {number} page
 * @property {number} number
 * @property {string} text
 * @property {string | null} setAside
 * @property {string} strip
 * @property {number} stripColumns
 * @property {Slice[]} slices
 * @property {Doubt[]} doubts
 * @property {Finding[]} findings
 *
 * @typedef {object} Review
 * @property {string} name
 * @property {number} key
 * @property {[heading: string, first: number, last: number][]} fields
 * @property {string[]} pages
 * @property {Finding[]} findings
 * @property {ScannedRow[]} rows
 *
 * @typedef {{ text: string, isCard: boolean, isChecked: boolean }} State What the user can change in a row.
 *
 * @typedef {object} Row
 * @property {number} place Its order in the deck: a scanned row's index, or a fraction for an added card.
 * @property {ScannedRow | null} scanned
 * @property {State} state
 *
 * @typedef {{ order: string, place: number }} View
 * @typedef {{ version: number, view: View, changes: [place: number, state: State][] }} Saved
 */

const COLUMNS = 80;
const SAVED_VERSION = 1;

/**
 * A card with `text` typed over it from `index`. Nothing else on it moves.
 * @param {string} card
 * @param {number} index
 * @param {string} text
 */
function overwritten(card, index, text) {
  const full = card.padEnd(COLUMNS);
  return (full.slice(0, index) + text + full.slice(index + text.length))
    .slice(0, COLUMNS)
    .trimEnd();
}

class Deck {
  /** @param {Review} review */
  constructor(review) {
    this.storageKey = `iplv-review-${review.key}`;
    /** @type {Row[]} */
    this.rows = review.rows.map((scanned, place) => ({
      place,
      scanned,
      state: Deck.asScanned(scanned),
    }));
    /** @type {[Row, State][]} */
    this.history = [];
    /** @type {View | null} */
    this.savedView = null;
    this.savedText = this.stored();
    this.restore();
  }

  /**
   * @param {ScannedRow | null} scanned
   * @returns {State}
   */
  static asScanned(scanned) {
    return { text: scanned?.text ?? "", isCard: scanned?.setAside === null, isChecked: false };
  }

  /** @param {Row} row */
  static isChanged({ scanned, state }) {
    const { text, isCard } = Deck.asScanned(scanned);
    return state.text !== text || state.isCard !== isCard;
  }

  /**
   * @param {Row} row
   * @param {Partial<State>} change
   */
  change(row, change) {
    this.history.push([row, row.state]);
    row.state = { ...row.state, ...change };
  }

  /** Takes back the last change, and gives its row. */
  undo() {
    const [row, state] = this.history.pop() ?? [];
    if (row && state) row.state = state;
    return row;
  }

  /**
   * Adds a blank card next to a row.
   * @param {Row} beside
   * @param {1 | -1} side
   */
  add(beside, side) {
    const index = this.rows.indexOf(beside);
    const gap = Math.abs((this.rows[index + side]?.place ?? Infinity) - beside.place);
    // A small step leaves room for the many cards that may be typed after this one.
    const row = {
      place: beside.place + side * Math.min(gap / 2, 2 ** -12),
      scanned: null,
      state: Deck.asScanned(null),
    };
    this.rows.splice(side > 0 ? index + 1 : index, 0, row);
    this.change(row, { isCard: true });
    return row;
  }

  cards() {
    return this.rows.filter((row) => row.state.isCard).map((row) => row.state.text);
  }

  /**
   * Keeps the changes in the browser, and says whether it allowed that.
   * @param {View} view
   */
  save(view) {
    const touched = this.rows.filter((row) => row.state.isChecked || Deck.isChanged(row));
    /** @type {Saved} */
    const saved = {
      version: SAVED_VERSION,
      view,
      changes: touched.map((row) => [row.place, row.state]),
    };
    const text = JSON.stringify(saved);
    try {
      localStorage.setItem(this.storageKey, text);
    } catch {
      return false;
    }
    this.savedText = text;
    return true;
  }

  /** Whether the same review has been changed in another tab. */
  isStale() {
    return this.stored() !== this.savedText;
  }

  stored() {
    try {
      return localStorage.getItem(this.storageKey);
    } catch {
      return null;
    }
  }

  restore() {
    const saved = /** @type {Saved | null} */ (JSON.parse(this.savedText ?? "null"));
    if (saved?.version !== SAVED_VERSION) return;
    /** @type {Row[]} */
    const added = [];
    for (const [place, state] of saved.changes) {
      const row = this.rows[place];
      if (row) row.state = state;
      else added.push({ place, scanned: null, state });
    }
    this.rows = [...this.rows, ...added].sort((one, other) => one.place - other.place);
    this.savedView = saved.view;
  }
}
