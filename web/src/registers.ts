// The state of a stopped machine: its lamps, H0, the W's, the chain of calls and the breakpoints.

import type { Held, MachineState, Place } from "./core/protocol";
import { button, element, figure, section, type Child } from "./dom";

export interface Actions {
  draw(cell: string): void;
  reveal(place: Place): void;
  obey(command: string): void;
}

export function lamps({ cycles, level, isH5Plus }: MachineState): Child {
  const readout = (label: string, ...value: Child[]) =>
    element("p", { class: "readout" }, element("span", {}, label), " ", value);
  const sign = isH5Plus ? "+" : "−";
  return [
    readout("Cycle", element("b", { class: "cycles" }, figure(cycles))),
    readout("Level", element("b", {}, level)),
    readout("H5", element("b", { class: isH5Plus ? "plus" : "minus" }, sign)),
  ];
}

function list(title: string, rows: Child[][], vacancy: string, hasMore = false) {
  const items = rows.map((row) => element("li", {}, row));
  const made = section(
    title,
    element("ul", {}, items, hasMore && element("li", {}, "…")),
    rows.length === 0 && element("p", { class: "vacant" }, vacancy),
  );
  made.ariaLabel = title;
  return made;
}

export function registers(state: MachineState, actions: Actions): Child {
  const label = (text: string) => element("i", {}, text);
  const link = (text: string, act: () => void) => button(text, act, { class: "link" });
  const held = ({ name, contents }: Held) =>
    element(
      "span",
      {},
      link(name, () => actions.draw(name)),
      contents,
    );
  const inputs = state.h0.map((symbol, depth) => [label(`(${depth})`), held(symbol)]);
  const working = state.working.map(({ number, symbol, preserved }) => [
    label(`W${number}`),
    held(symbol),
    preserved > 0 && element("small", {}, `${figure(preserved)} preserved`),
  ]);
  const calls = state.calls.map(({ routine, card, place, count }) => [
    element("i", {}, place ? link(routine, () => actions.reveal(place)) : routine),
    element("span", { class: "brief" }, card),
    count > 1 && element("small", {}, `${figure(count)} times`),
  ]);
  const points = state.points.map(({ number, title }) => [
    element("span", {}, title),
    button("×", () => actions.obey(`delete ${number}`), {
      class: "link remove",
      "aria-label": `Remove ${title}`,
    }),
  ]);
  return [
    list("H0", inputs, "It is empty.", state.hasMoreInH0),
    list("Working cells", working, "W0 to W9 are empty."),
    list("Calls", calls, "No routine is running.", state.hasMoreCalls),
    list("Breakpoints", points, "Click the number of a card to set one."),
  ];
}
