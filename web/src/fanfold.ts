// A listing on green-bar paper. The core has cut it into sheets, and has drawn the blank form.

import type { Sheet } from "./core/protocol";
import { element, pictureAddress } from "./dom";

/** The lines of a sheet. In the style sheet, a line is one em. */
const LINES = 66;
/** The width of what lies left of the first column, in lines. */
const STRIP_LINES = 4.5;
/** So many sheets on each side of the window are in the page, where the browser can search them. */
const SHEETS_KEPT = 150;
const SHEETS_KEPT_WHILE_PRINTING = 3;

export class Fanfold {
  private stack = element("div", { class: "stack" });
  readonly element = element(
    "div",
    { class: "fanfold", tabindex: 0, role: "region", "aria-label": "Listing" },
    this.stack,
  );
  private sheets: Sheet[] = [];
  private drawn = new Map<number, { sheet: Sheet; page: HTMLElement }>();
  private isPrinting = false;
  /** Where the paper is to be fed, once it is in sight and so has a size. */
  private wanted?: [number, number];

  constructor(paper: string) {
    this.element.style.setProperty("--form", `url("${pictureAddress(paper)}")`);
    this.element.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => (this.wanted ? this.feedTo(...this.wanted) : this.draw())).observe(
      this.element,
    );
  }

  /** While a job prints, the paper moves with it, unless the reader has scrolled back. */
  show(sheets: Sheet[], isPrinting: boolean) {
    const { scrollTop, scrollHeight, clientHeight } = this.element;
    const isAtEnd =
      sheets !== this.sheets ||
      scrollHeight - scrollTop - clientHeight < 1.5 * LINES * this.lineHeight();
    if (sheets !== this.sheets) this.wanted = undefined;
    [this.sheets, this.isPrinting] = [sheets, isPrinting];
    this.stack.style.height = `${sheets.length * LINES}em`;
    if (isPrinting && isAtEnd) {
      const lastLine = (sheets.length - 1) * LINES + (sheets.at(-1)?.strikes.at(-1)?.[0] ?? 0);
      this.element.scrollTop = (lastLine + 8) * this.lineHeight() - clientHeight;
    }
    this.draw();
  }

  /** Feeds the paper up to a line, from a little before it. */
  feedTo(sheet: number, line = 0) {
    this.wanted = this.element.clientHeight === 0 ? [sheet, line] : undefined;
    const top = (sheet * LINES + line) * this.lineHeight();
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    // Where the paper is wider than the window, its strip of holes is not worth the room.
    const left = STRIP_LINES * this.lineHeight();
    this.element.scrollTo({ left, top: isStill ? top : top - LINES * this.lineHeight() });
    this.draw();
    if (!isStill) this.element.scrollTo({ top, behavior: "smooth" });
  }

  /** Large type is for a projector. The paper is then wider than most windows. */
  setLargeType(isLarge: boolean) {
    const line = this.element.scrollTop / this.lineHeight();
    this.element.classList.toggle("large", isLarge);
    this.element.scrollTop = line * this.lineHeight();
  }

  private lineHeight(): number {
    return parseFloat(getComputedStyle(this.stack).fontSize);
  }

  private draw() {
    const current = Math.floor(this.element.scrollTop / (LINES * this.lineHeight())) || 0;
    const reach = this.isPrinting ? SHEETS_KEPT_WHILE_PRINTING : SHEETS_KEPT;
    const [first, end] = [Math.max(0, current - reach), current + reach + 1];
    for (const [index, { sheet, page }] of this.drawn) {
      if (first <= index && index < end && sheet === this.sheets[index]) continue;
      page.remove();
      this.drawn.delete(index);
    }
    // The pages stay in order, for the sake of copying and of screen readers.
    let previous: HTMLElement | undefined;
    this.sheets.slice(first, end).forEach((sheet, offset) => {
      const index = first + offset;
      const page = this.drawn.get(index)?.page ?? pageFor(sheet, index);
      if (!page.parentNode && previous) previous.after(page);
      else if (!page.parentNode) this.stack.prepend(page);
      this.drawn.set(index, { sheet, page });
      previous = page;
    });
  }
}

function pageFor({ strikes }: Sheet, index: number): HTMLElement {
  const type = element("pre");
  let last = -1;
  for (const [line, text] of strikes) {
    if (line === last) type.append(element("span", { class: "over" }, text));
    else type.append("\n".repeat(line - Math.max(last, 0)) + text);
    last = line;
  }
  type.normalize();
  return element("div", { class: "page", style: `top: ${index * LINES}em` }, type);
}
