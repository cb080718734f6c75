// The printed form of a coding sheet: line numbers, a ruler with the headings, and shaded fields.

import type { Extension } from "@codemirror/state";
import { EditorView, lineNumbers, showPanel, type Panel } from "@codemirror/view";

import type { Cards, Field } from "../core/protocol";
import { element } from "../dom";
import { cursorOf, moveTo } from "./keypunch";
import { kinds } from "./kinds";

/** The line of the sheet that shows a line of the file. They differ for a spreadsheet. */
export function rowOf({ lines }: Cards, line: number): number {
  return lines ? Math.max(1, lines.findIndex((it) => it >= line) + 1) : line;
}

export function lineOf({ lines }: Cards, row: number): number {
  return lines?.[row - 1] ?? row;
}

/** A background with a tint under each field that the loader reads, and a rule at each edge. */
function shading(fields: Field[]): string {
  const band = (colour: string, from: string, to: string) =>
    `linear-gradient(90deg, transparent ${from}, ${colour} 0 ${to}, transparent 0)`;
  const edges = new Set(fields.flatMap(({ first, last }) => [first - 1, last]));
  const rules = [...edges].map((at) => band("var(--ruling)", `calc(${at}ch - 1px)`, `${at}ch`));
  const loaded = fields.filter(({ isLoaded }) => isLoaded);
  const tints = loaded.map(({ first, last }) => band("var(--tint)", `${first - 1}ch`, `${last}ch`));
  return [...rules, ...tints].join();
}

function ruler(fields: Field[], view: EditorView): Panel {
  const heading = ({ heading, first, last }: Field) =>
    element(
      "span",
      {
        class: heading.length > last - first + 1 ? "heading upright" : "heading",
        style: `left: ${first - 1}ch; width: ${last - first + 1}ch`,
        // A touch screen has no Tab key.
        onclick: () => {
          moveTo(view, cursorOf(view.state).line, first);
          view.focus();
        },
      },
      element("b", {}, heading),
    );
  const tick = (column: number) => (column % 10 === 0 ? column / 10 : column % 5 === 0 ? "+" : "·");
  const ticks = Array.from({ length: fields.at(-1)?.last ?? 0 }, (_, index) => tick(index + 1));
  const pointer = element("span", { class: "pointer" });
  const strip = element("div", {}, fields.map(heading), pointer, element("p", {}, ticks.join("")));
  const dom = element("div", { class: "ruler", "aria-hidden": "true" }, strip);

  const align = () =>
    view.requestMeasure({
      read: () => view.contentDOM.getBoundingClientRect().left - dom.getBoundingClientRect().left,
      write(left) {
        strip.style.marginLeft = `${left}px`;
        // The line numbers stay put, and the ruler slides under the space above them.
        strip.style.clipPath = `inset(0 0 0 ${view.scrollDOM.scrollLeft - 1}px)`;
      },
    });
  view.scrollDOM.addEventListener("scroll", align);
  return {
    dom,
    top: true,
    mount: align,
    update(update) {
      pointer.style.left = `${cursorOf(update.state).column - 1}ch`;
      if (update.geometryChanged) align();
    },
    destroy: () => view.scrollDOM.removeEventListener("scroll", align),
  };
}

/** `onNumber` is called with the line of the sheet whose number is clicked. */
export function form(fields: Field[], cards: Cards, onNumber?: (row: number) => void): Extension {
  return [
    kinds,
    lineNumbers({
      formatNumber: (row) => String(lineOf(cards, row)),
      domEventHandlers: {
        click(view, block) {
          onNumber?.(view.state.doc.lineAt(block.from).number);
          return false;
        },
      },
    }),
    showPanel.of((view) => ruler(fields, view)),
    EditorView.editorAttributes.of({ style: `--shading: ${shading(fields)}` }),
  ];
}
