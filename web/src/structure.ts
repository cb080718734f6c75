// Draws a list structure as linked cells. Each list has a row, with its sublists in the rows below.

import type { Cell } from "./core/protocol";
import { shape, type Child } from "./dom";

/** The width of a character of the type, and the other measures of the drawing, in pixels. */
const PITCH = 7.2;
const BOX_HEIGHT = 26;
const LINK_WIDTH = 20;
const GAP = 26;
const ROW_HEIGHT = 58;
const MARGIN = 22;

interface Box {
  cell: Cell;
  x: number;
  y: number;
  /** The width of the part that holds the symbol. */
  width: number;
}

const rightOf = ({ cell, x, width }: Box) => x + width + (cell.isListCell ? LINK_WIDTH : 0);

/** Gives each cell a place. The last sublist of a row goes first, so that no arrows cross. */
function layOut(cells: Cell[]): Map<number, Box> {
  const byAddress = new Map(cells.map((cell) => [cell.address, cell]));
  const boxes = new Map<number, Box>();
  const unplaced = (address: number | null) =>
    address === null || boxes.has(address) ? undefined : byAddress.get(address);
  // A shared list hangs under the cell nearest the head that names it.
  const owners = new Map(cells.toReversed().map((cell) => [cell.named, cell]));
  /** How far to the left each row has been taken. */
  const leftEdges: number[] = [];

  const placeList = (head: Cell, x: number, above: number) => {
    const row: Box[] = [];
    for (let cell: Cell | undefined = head, left = x; cell; cell = unplaced(cell.link)) {
      const width = Math.max(cell.contents.length, cell.name.length - 2, 3) * PITCH + 14;
      const box: Box = { cell, x: left, y: 0, width };
      boxes.set(cell.address, box);
      row.push(box);
      left = rightOf(box) + GAP;
    }
    const right = Math.max(...row.map(rightOf)) + GAP / 2;
    const index =
      Math.max(
        above,
        leftEdges.findLastIndex((edge) => edge < right),
      ) + 1;
    // The arrow that leads here takes up the rows that it passes.
    for (let passed = above + 1; passed <= index; passed++) {
      leftEdges[passed] = Math.min(leftEdges[passed] ?? Infinity, x);
    }
    for (const box of row) box.y = MARGIN + index * ROW_HEIGHT;
    for (const box of row.toReversed()) {
      const named = unplaced(box.cell.named);
      if (named && owners.get(named.address) === box.cell) placeList(named, box.x, index);
    }
  };
  if (cells[0]) placeList(cells[0], MARGIN, -1);
  return boxes;
}

function arrow(path: string, kind = "") {
  return shape("path", { class: `arrow ${kind}`, d: path, "marker-end": "url(#arrowhead)" });
}

const linkPoint = ({ x, y, width }: Box) =>
  [x + width + LINK_WIDTH / 2, y + BOX_HEIGHT / 2] as const;
const footPoint = ({ x, y, width }: Box) => [x + width - 9, y + BOX_HEIGHT] as const;
const isBeside = (box: Box, next: Box) => next.y === box.y && next.x === rightOf(box) + GAP;
const isUnder = (box: Box, named: Box) => named.x === box.x && named.y > box.y;

/** An arrow to a cell that has been drawn elsewhere, as in a ring or a shared sublist. */
function detour([x, y]: readonly [number, number], to: Box) {
  const [endX, endY] = [to.x + 10, to.y + BOX_HEIGHT];
  return arrow(`M${x} ${y}C${x} ${y + 44} ${endX} ${endY + 32} ${endX} ${endY + 1}`, "detour");
}

function drawCell(
  box: Box,
  next: Box | undefined,
  named: Box | undefined,
  choose: (name: string) => void,
) {
  const { cell, x, y, width } = box;
  const [[linkX, linkY], [foot, bottom]] = [linkPoint(box), footPoint(box)];
  const canOpen = cell.isListCell && cell.contents !== "0";
  const symbol = {
    class: canOpen ? "symbol opens" : "symbol",
    onclick: () => canOpen && choose(cell.contents),
  };
  return shape(
    "g",
    { class: cell.isListCell ? "cell" : "cell term" },
    shape("text", { class: "name", x, y: y - 4 }, cell.name),
    shape("rect", { x, y, width: rightOf(box) - x, height: BOX_HEIGHT }),
    shape("text", { ...symbol, x: x + width / 2, y: y + 17 }, cell.contents),
    cell.isListCell && [
      shape("path", { d: `M${x + width} ${y}V${bottom}` }),
      next
        ? shape("circle", { cx: linkX, cy: linkY, r: 2.5 })
        : shape("text", { class: "zero", x: linkX, y: linkY + 4 }, "0"),
    ],
    next && isBeside(box, next) && arrow(`M${linkX} ${linkY}H${next.x - 1}`),
    named && isUnder(box, named) && arrow(`M${foot} ${bottom}V${named.y - 1}`, "down"),
  );
}

/** `choose` is called with a symbol that is clicked. */
export function drawStructure(cells: Cell[], choose: (name: string) => void): SVGElement {
  const boxes = layOut(cells);
  const all = [...boxes.values()];
  const width = Math.max(...all.map(rightOf)) + GAP + MARGIN;
  const height = Math.max(...all.map(({ y }) => y)) + ROW_HEIGHT;
  const head = shape(
    "marker",
    { id: "arrowhead", markerWidth: 7, markerHeight: 7, refX: 7, refY: 3.5, orient: "auto" },
    shape("path", { d: "M0 0L7 3.5L0 7z" }),
  );
  const label = `The cells of ${cells[0]?.name}. The command "tree" gives them as text.`;
  const [detours, drawn]: [Child[], Child[]] = [[], []];
  for (const box of all) {
    const [next, named] = [box.cell.link, box.cell.named].map((address) =>
      boxes.get(address ?? -1),
    );
    if (next && !isBeside(box, next)) detours.push(detour(linkPoint(box), next));
    if (named && !isUnder(box, named)) detours.push(detour(footPoint(box), named));
    drawn.push(drawCell(box, next, named, choose));
  }
  // The detours go first, so that they pass behind the cells.
  return shape("svg", { width, height, role: "img", "aria-label": label }, head, detours, drawn);
}
