// The operator's console: it steps a job forward and back with the debugger's own commands.

import { Client, Refusal } from "../core/client";
import type { CardKind, Cards, MachineState, Place, Stop } from "../core/protocol";
import { baseName, button, element, fill, offer, section, type Child } from "../dom";
import { serially } from "../events";
import { findingList, missingFiles } from "../findings";
import { messageOf } from "../notice";
import { lamps, registers } from "../registers";
import type { Room, View } from "../room";
import { Source } from "../sheet/source";
import { drawStructure } from "../structure";

/** Each key of the console: its label, its command, its letter on the keyboard, and what it does. */
const KEYS = [
  ["Restart", "restart", "0", "Go back to the start"],
  ["Reverse", "reverse", "r", "Go back to the last breakpoint"],
  ["Back", "back", "b", "Undo one step"],
  ["Step", "step", "s", "Do one instruction"],
  ["Next", "next", "n", "Do one instruction, with all that it calls"],
  ["Finish", "finish", "f", "Run until this routine returns"],
  ["Continue", "continue", "c", "Run to the next breakpoint"],
] as const;
const MOST_TYPED_LINES = 1000;
/** A key that is held down must not run far ahead of the machine. */
const MOST_WAITING_COMMANDS = 20;

export class StepView implements View {
  readonly element = element("div", { class: "view step" });
  private machine: Client;
  private source: Source;
  /** What was loaded: the deck, the job, the settings and the version of the files. */
  private loaded = "";
  private deck = "";
  private state?: MachineState;
  private commands: { line: string; isTyped: boolean }[] = [];
  private file?: string;
  private opened = new Map<string, [Cards, [number, CardKind][]]>();

  private job = element("select", { "aria-label": "Job", onchange: () => this.show() });
  private lamps = element("div", { class: "lamps" });
  private position = element("p", { class: "position", role: "status" });
  private registers = element("div", { class: "registers" });
  private cell = element("input", {
    "aria-label": "Cell to draw",
    placeholder: "(0)",
    spellcheck: "false",
  });
  private drawing = element("div", { class: "drawing", tabindex: 0 });
  private typed = element("div", { class: "typed", role: "log", tabindex: 0 });
  private console = element("div", { class: "console" });
  private vacancy = element("div", { class: "empty" });

  constructor(private room: Room) {
    this.machine = new Client(room.files);
    this.source = new Source(room.fields, (line) => this.toggleBreakpoint(line));
    this.cell.oninput = () => void this.draw();
    const keys = KEYS.map(([label, command, letter, purpose]) =>
      button([label, element("kbd", { "aria-hidden": "true" }, letter)], () => this.obey(command), {
        class: `key ${command}`,
        title: purpose,
        "aria-keyshortcuts": letter,
      }),
    );
    fill(
      this.console,
      element(
        "div",
        { class: "panel" },
        element("div", { class: "keys" }, keys),
        this.job,
        this.lamps,
      ),
      element("div", { class: "source" }, this.position, this.source.editor.dom),
      this.registers,
      element("div", { class: "structure" }, section(["List structure", this.cell], this.drawing)),
      element(
        "div",
        { class: "typewriter" },
        section("Typewriter", this.typed, this.commandLine()),
      ),
    );
    fill(this.element, this.console, this.vacancy);
    addEventListener("keydown", (event) => {
      const isTyping = event.target instanceof HTMLInputElement || event.target === this.job;
      if (room.view !== "step" || isTyping || event.ctrlKey || event.metaKey || event.altKey)
        return;
      const key = KEYS.find(([, , letter]) => letter === event.key.toLowerCase());
      if (key) this.obey(key[1]);
    });
  }

  show() {
    return this.attend();
  }

  private commandLine() {
    const input = element("input", {
      "aria-label": "Debugger command",
      placeholder: "break J60, watch W0, who L1, help…",
      spellcheck: "false",
      autocapitalize: "off",
    });
    const onsubmit = (event: Event) => {
      event.preventDefault();
      if (input.value.trim() === "") return;
      this.obey(input.value, true);
      input.value = "";
    };
    return element("form", { onsubmit }, input);
  }

  private obey(line: string, isTyped = false) {
    if (this.commands.length < MOST_WAITING_COMMANDS) this.commands.push({ line, isTyped });
    void this.attend();
  }

  /** Loads the deck if it has changed, and then does the waiting commands in turn. */
  private attend = serially(async () => {
    try {
      await this.room.stoppably(this.machine, async (isStopping) => {
        if (!(await this.load())) return;
        for (let next; !isStopping() && (next = this.commands.shift());) {
          const { line, isTyped } = next;
          if (isTyped) this.type([{ text: line, kind: "command" }]);
          let stop = await this.machine.ask("obey", { line });
          while (stop.isPaused) {
            this.report(stop);
            stop = await this.machine.ask("goOn", {
              isStopping: isStopping() || this.loaded !== this.wanted(),
            });
          }
          await this.arrive(stop);
        }
      });
    } catch (cause) {
      const account =
        cause instanceof Refusal
          ? findingList(this.room, [cause.finding])
          : element("p", { role: "alert" }, messageOf(cause));
      this.showVacancy(
        account,
        element(
          "p",
          { class: "buttons" },
          button("Load it again", () => this.show()),
        ),
      );
    } finally {
      this.commands = [];
    }
  });

  private wanted(): string {
    const { deck, files, settings } = this.room;
    return JSON.stringify([deck, this.job.value, files.version, settings]);
  }

  private async load(): Promise<boolean> {
    if (this.loaded === this.wanted()) return true;
    const { deck: file } = this.room;
    const { jobs, missing } = await this.machine.ask("outline", { file });
    if (missing.length > 0) {
      this.showVacancy(missingFiles(this.room, file, missing));
      return false;
    }
    if (this.deck !== file) [this.job.value, this.cell.value, this.deck] = ["", "", file];
    offer(
      this.job,
      jobs.map((name, index) => [String(index), name]),
    );
    this.job.hidden = jobs.length < 2;
    this.loaded = this.wanted();
    const stop = await this.machine.ask("load", {
      file,
      job: Number(this.job.value),
      settings: this.room.jobSettings(),
    });
    [this.console.hidden, this.vacancy.hidden, this.state] = [false, true, undefined];
    this.opened.clear();
    fill(this.typed);
    await this.arrive(stop);
    return true;
  }

  private showVacancy(...account: Child[]) {
    [this.console.hidden, this.vacancy.hidden, this.loaded] = [true, false, ""];
    fill(this.vacancy, element("h1", {}, `${this.room.deck} is not loaded`), account);
  }

  private type(lines: { text: string; kind?: string }[]) {
    this.typed.append(
      ...lines.map(({ text, kind }) => element("pre", { class: kind }, text || " ")),
    );
    for (const old of [...this.typed.children].slice(0, -MOST_TYPED_LINES)) old.remove();
    this.typed.scrollTop = this.typed.scrollHeight;
  }

  private report({ typed, state }: Stop) {
    this.type(
      typed.map(({ text, isFinding }) => ({ text, kind: isFinding ? "finding" : undefined })),
    );
    fill(this.lamps, lamps(state));
  }

  private async arrive(stop: Stop) {
    const [before, state] = [this.state, stop.state];
    this.state = state;
    this.report(stop);
    const actions = {
      draw: (cell: string) => this.choose(cell),
      reveal: (place: Place) => void this.reveal(place),
      obey: (command: string) => this.obey(command),
    };
    fill(this.registers, registers(state, actions));
    const place = state.calls[0]?.place;
    const hasMoved =
      before?.cycles !== state.cycles || before.calls[0]?.place?.line !== place?.line;
    if (place && hasMoved) await this.reveal(place);
    else this.mark();
    await this.draw();
  }

  private async reveal(place: Place) {
    const file = this.room.files.resolve(place.file);
    // Cards that came from a tape are in no file.
    if (file && place.line > 0) {
      const opened = this.opened.get(file) ?? [
        await this.machine.ask("cards", { file }),
        await this.machine.ask("kinds", { file }),
      ];
      this.opened.set(file, opened);
      this.source.open(file, ...opened);
      this.source.reveal(place.line);
      this.file = place.file;
    }
    this.mark();
  }

  private linesHere(places: (Place | null | undefined)[]): number[] {
    return places.flatMap((place) => (place && place.file === this.file ? place.line : []));
  }

  private mark() {
    if (!this.state) return;
    const { calls, points, ending, process } = this.state;
    this.source.mark(
      this.linesHere([calls[0]?.place]),
      this.linesHere(points.flatMap(({ places }) => places)),
    );
    const words = ending
      ? `The program has ${ending}.`
      : (process ?? `In routine ${calls[0]?.routine}`);
    fill(
      this.position,
      element("span", { class: ending ?? "" }, words),
      element("code", {}, baseName(this.file ?? "")),
    );
  }

  private toggleBreakpoint(line: number) {
    const point = this.state?.points.find(({ places }) => this.linesHere(places).includes(line));
    this.obey(point ? `delete ${point.number}` : `break ${this.file}:${line}`);
  }

  private choose(cell: string) {
    this.cell.value = cell;
    void this.draw();
  }

  /** Until the user names a cell, the drawing follows the top of H0. */
  private draw = serially(async () => {
    const cell = this.cell.value.trim() || this.state?.h0[0]?.name;
    const hint = (text: string) => element("p", { class: "vacant" }, text);
    if (!cell)
      return fill(
        this.drawing,
        hint("This shows the top of H0, or any cell that you name or click."),
      );
    try {
      const cells = await this.machine.ask("structure", { cell });
      fill(
        this.drawing,
        drawStructure(cells, (name) => this.choose(name)),
      );
    } catch (cause) {
      fill(this.drawing, hint(messageOf(cause)));
    }
  });
}
