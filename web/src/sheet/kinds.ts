// Marks each line with the kind of its card, as the core tells it. Only a program card has fields.

import { StateEffect, StateField, type EditorState, type Line } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

import type { CardKind } from "../core/protocol";

/** The kind of each line that is not a program card, by the line's number. */
export const setKinds = StateEffect.define<[number, CardKind][]>();

export const kinds = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const told = effects.find((effect) => effect.is(setKinds))?.value;
    if (!told) return marks.map(changes);
    const mark = ([number, kind]: [number, CardKind]) =>
      Decoration.line({ class: kind }).range(newDoc.line(number).from);
    const present = told.filter(([number]) => number >= 1 && number <= newDoc.lines);
    return Decoration.set(present.map(mark), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function kindAt(state: EditorState, line: Line): CardKind {
  const mark = state.field(kinds).iter(line.from);
  return mark.value && mark.from === line.from
    ? (mark.value.spec as { class: CardKind }).class
    : "program";
}
