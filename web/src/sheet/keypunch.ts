// Typing by columns: Tab goes to the next field, and a change within one field moves no other.

import {
  EditorSelection,
  EditorState,
  Transaction,
  type Extension,
  type Line,
  type TransactionSpec,
} from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

import type { Field } from "../core/protocol";
import { kindAt } from "./kinds";

/** The line that the cursor is on, and its column there, from 1. */
export function cursorOf(state: EditorState): { line: Line; column: number } {
  const head = state.selection.main.head;
  const line = state.doc.lineAt(head);
  return { line, column: head - line.from + 1 };
}

/** Puts the cursor in a column. A short line gets blanks, as a card has them already. */
export function moveTo(view: EditorView, line: Line, column: number) {
  const blanks = view.state.readOnly ? 0 : Math.max(0, column - 1 - line.length);
  const anchor = Math.min(line.from + column - 1, line.to + blanks);
  view.dispatch({
    changes: { from: line.to, insert: " ".repeat(blanks) },
    selection: { anchor },
    annotations: Transaction.addToHistory.of(false),
    effects: EditorView.scrollIntoView(anchor, { xMargin: 60 }),
  });
}

function tab(fields: Field[], isForward: boolean) {
  return (view: EditorView) => {
    if (view.state.readOnly) return false;
    const { doc } = view.state;
    const { line, column } = cursorOf(view.state);
    const starts = fields.map(({ first }) => first);
    const next = isForward
      ? starts.find((it) => it > column)
      : starts.findLast((it) => it < column);
    if (next) moveTo(view, line, next);
    else if (isForward && line.number < doc.lines) moveTo(view, doc.line(line.number + 1), 1);
    else if (!isForward && line.number > 1)
      moveTo(view, doc.line(line.number - 1), starts.at(-1) ?? 1);
    // At either end of the deck, Tab leaves the sheet.
    else return false;
    return true;
  };
}

/**
 * The text of a line after `from` to `to` is replaced, with whatever follows the field left in its
 * columns. Typing takes up the field's trailing blanks, and overwrites when there are none.
 */
function withColumnsKept(fields: Field[], text: string, from: number, to: number, typed: string) {
  const endOfField = (offset: number) =>
    fields.find(({ first, last }) => first <= offset + 1 && offset < last)?.last ?? offset + 1;
  const end = endOfField(Math.max(from, to - 1));
  if (to > endOfField(from)) {
    // What is deleted across fields turns into blanks.
    return (
      text.slice(0, from) + typed.padEnd(to - from) + text.slice(Math.max(to, from + typed.length))
    );
  }
  const inserted = (typed + text.slice(to, end)).trimEnd();
  if (inserted.length <= end - from) {
    const after = text.slice(end);
    if (after.trim() === "") return text.slice(0, from) + typed + text.slice(to);
    return text.slice(0, from) + inserted.padEnd(end - from) + after;
  }
  return text.slice(0, from) + typed + text.slice(from + typed.length);
}

function punch(fields: Field[], keepsColumns: () => boolean) {
  return EditorState.transactionFilter.of((transaction): TransactionSpec => {
    const isTyped = transaction.isUserEvent("input.type") || transaction.isUserEvent("delete");
    // Changing the text under an input method would break off its composition.
    if (!isTyped || transaction.isUserEvent("input.type.compose")) return transaction;
    const changes: { from: number; to: number; typed: string }[] = [];
    transaction.changes.iterChanges((from, to, _from, _to, text) => {
      changes.push({ from, to, typed: text.toString() });
    });
    const [change, another] = changes;
    if (!change || another || change.typed.includes("\n")) return transaction;
    const line = transaction.startState.doc.lineAt(change.from);
    const kind = kindAt(transaction.startState, line);
    // A control card may name a file, whose small letters matter.
    if (change.to > line.to || kind === "control" || line.text.startsWith("$")) return transaction;

    const [from, to] = [change.from - line.from, change.to - line.from];
    const typed = change.typed.replace(/[a-z]/g, (letter) => letter.toUpperCase());
    const isFree = kind === "data" || !keepsColumns() || to === line.length;
    return {
      changes: isFree
        ? { from: change.from, to: change.to, insert: typed }
        : {
            from: change.from,
            to: line.to,
            insert: withColumnsKept(fields, line.text, from, to, typed).slice(from),
          },
      selection: EditorSelection.cursor(change.from + typed.length),
      userEvent: transaction.annotation(Transaction.userEvent),
      scrollIntoView: true,
    };
  });
}

/** A click past the end of a line lands in the column that was clicked. */
const clickInBlanks = EditorView.domEventHandlers({
  click(event, view) {
    const { line, column } = cursorOf(view.state);
    if (!view.state.selection.main.empty || column <= line.length) return;
    const left = view.contentDOM.getBoundingClientRect().left;
    const clicked = Math.floor((event.clientX - left) / view.defaultCharacterWidth) + 1;
    if (clicked > column) moveTo(view, line, Math.min(clicked, 80));
  },
});

export function keypunch(fields: Field[], keepsColumns: () => boolean): Extension {
  return [
    keymap.of([{ key: "Tab", run: tab(fields, true), shift: tab(fields, false) }]),
    punch(fields, keepsColumns),
    clickInBlanks,
  ];
}
