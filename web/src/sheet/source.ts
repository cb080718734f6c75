// The coding sheet as the Step view shows it: not to be edited, with the current card and the
// breakpoints marked.

import { standardKeymap } from "@codemirror/commands";
import { searchKeymap } from "@codemirror/search";
import { EditorState, RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  GutterMarker,
  highlightActiveLineGutter,
  keymap,
  lineNumberMarkers,
} from "@codemirror/view";

import type { CardKind, Cards, Field } from "../core/protocol";
import { form, lineOf, rowOf } from "./form";
import { cursorOf } from "./keypunch";
import { setKinds } from "./kinds";

/** The offsets of the line that is to be executed next, and of those with breakpoints. */
interface Marks {
  current: number[];
  breakpoints: number[];
}

const setMarks = StateEffect.define<Marks>();
const currentLine = Decoration.line({ class: "current" });
const breakpoint = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const marks = StateField.define<Marks>({
  create: () => ({ current: [], breakpoints: [] }),
  update: (old, { effects }) => effects.find((effect) => effect.is(setMarks))?.value ?? old,
  provide: (field) => [
    EditorView.decorations.from(field, ({ current }) =>
      Decoration.set(current.map((at) => currentLine.range(at))),
    ),
    lineNumberMarkers.from(field, ({ breakpoints }) =>
      RangeSet.of(
        breakpoints.map((at) => breakpoint.range(at)),
        true,
      ),
    ),
  ],
});

/** The editor would scroll the whole page at each step, away from a drawing on a narrow screen. */
const scrollOnlyTheSheet = EditorView.scrollHandler.of((view, { head }) => {
  const { top, height } = view.lineBlockAt(head);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop + height || top > scrollTop + clientHeight - 3 * height) {
    view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
  return true;
});

export class Source {
  readonly editor = new EditorView();
  private cards: Cards = { text: "", lines: null };

  /** `toggle` is called with the line of the file at which a breakpoint is to be set or removed. */
  constructor(
    private fields: Field[],
    private toggle: (line: number) => void,
  ) {}

  open(file: string, cards: Cards, kinds: [number, CardKind][]) {
    if (cards === this.cards) return;
    this.cards = cards;
    const toggleRow = (row: number) => (this.toggle(lineOf(cards, row)), true);
    const extensions = [
      form(this.fields, cards, toggleRow),
      marks,
      scrollOnlyTheSheet,
      highlightActiveLineGutter(),
      keymap.of([
        { key: "Enter", run: ({ state }) => toggleRow(cursorOf(state).line.number) },
        ...standardKeymap,
        ...searchKeymap,
      ]),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({
        "aria-label": `Cards of ${file}. Enter sets a breakpoint.`,
        inputmode: "none",
      }),
    ];
    this.editor.setState(EditorState.create({ doc: cards.text, extensions }));
    this.editor.dispatch({
      effects: setKinds.of(kinds.map(([line, kind]) => [rowOf(cards, line), kind])),
    });
  }

  mark(current: number[], breakpoints: number[]) {
    const offsets = (lines: number[]) => lines.map((line) => this.lineAt(line).from);
    this.editor.dispatch({
      effects: setMarks.of({ current: offsets(current), breakpoints: offsets(breakpoints) }),
    });
  }

  reveal(line: number) {
    this.editor.dispatch({ selection: { anchor: this.lineAt(line).from }, scrollIntoView: true });
  }

  private lineAt(number: number) {
    const { doc } = this.editor.state;
    return doc.line(Math.min(Math.max(rowOf(this.cards, number), 1), doc.lines));
  }
}
