// The coding sheet: an editor for a deck and the files that it includes, with the findings of
// `check`, the punched card of the current line, and the tutorial's lesson.

import {
  history,
  historyKeymap,
  insertNewline,
  isolateHistory,
  standardKeymap,
} from "@codemirror/commands";
import { lintGutter, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  type ViewUpdate,
} from "@codemirror/view";

import { Refusal } from "../core/client";
import type { Cards, Contents, Finding, Fix, Questions } from "../core/protocol";
import {
  baseName,
  button,
  counted,
  download,
  element,
  fill,
  labelled,
  pictureAddress,
  section,
} from "../dom";
import { serially } from "../events";
import { findingList, missingFiles } from "../findings";
import type { Room, View } from "../room";
import { changeFor, markFor } from "../sheet/fixes";
import { form, rowOf } from "../sheet/form";
import { cursorOf, keypunch, moveTo } from "../sheet/keypunch";
import { kindAt, setKinds } from "../sheet/kinds";
import { lessonFor } from "../sheet/lesson";

/** Findings wait for so long a pause in the typing. */
const PAUSE_MILLISECONDS = 150;
const MOST_MARKS = 1000;

/** A file that has been on the sheet. Its state is kept for the sake of its undo history. */
interface Page {
  cards: Cards;
  state: EditorState;
  /** The file's contents, as this page knows them. */
  contents: Contents | undefined;
}

/** Blanks at the end of a line are no change to its card. */
const trimmed = (text: string) => text.replace(/(?<! ) +$/gm, "");

export class SheetView implements View {
  readonly element = element("div", { class: "view sheet" });
  private editor = new EditorView();
  private pages = new Map<string, Page>();
  private deck = "";
  /** The file on the sheet, which is the deck or one that it includes. */
  private file = "";
  private wantedFile = "";
  private included: string[] = [];
  private timer = 0;

  private tabs = element("div", { class: "tabs" });
  private tools = element("p", { class: "buttons" });
  private keepsColumns = element("input", { type: "checkbox", checked: true });
  private card = element("img", { alt: "The punched card of the current line" });
  private caption = element("figcaption");
  private verdict = element("span", { role: "status" });
  private findings = element("div");
  private lesson = element("div");

  constructor(private room: Room) {
    const hint = "Tab goes to the next field. Esc and then Tab leaves the sheet.";
    fill(
      this.element,
      element(
        "div",
        { class: "desk" },
        element("div", { class: "above" }, this.tabs, this.tools),
        this.editor.dom,
        element(
          "div",
          { class: "below" },
          element("p", {}, hint),
          labelled("Keep fields in their columns", this.keepsColumns),
        ),
      ),
      element(
        "aside",
        {},
        element("figure", { class: "card" }, this.card, this.caption),
        section(["Check", this.verdict], this.findings),
        this.lesson,
      ),
    );
    room.files.changed.listen(() => {
      clearTimeout(this.timer);
      if (room.view === "sheet")
        this.timer = setTimeout(() => void this.refresh(), PAUSE_MILLISECONDS);
    });
  }

  async show() {
    const { deck, files, wantedCard } = this.room;
    this.room.wantedCard = undefined;
    if (deck !== this.deck) {
      [this.deck, this.wantedFile, this.included] = [deck, deck, []];
      fill(this.lesson, lessonFor(this.room, deck));
      fill(this.findings);
      fill(this.verdict, "Checking…");
    }
    if (wantedCard) this.wantedFile = files.resolve(wantedCard.file) ?? deck;
    await this.refresh();
    const page = this.pages.get(this.file);
    if (!wantedCard || !page) return;
    const { doc } = this.editor.state;
    const line = doc.line(Math.min(Math.max(rowOf(page.cards, wantedCard.line), 1), doc.lines));
    moveTo(this.editor, line, Math.max(wantedCard.column, 1));
    this.editor.dispatch({
      effects: EditorView.scrollIntoView(this.editor.state.selection.main, { y: "center" }),
    });
    this.editor.focus();
  }

  private refresh = serially(async () => {
    const { clerk, files } = this.room;
    const wanted = files.resolve(this.wantedFile) ?? this.deck;
    const page = await this.page(wanted);
    this.turnTo(wanted, page);
    this.showTabs();
    const [version, deck, file] = [files.version, this.deck, this.file];
    // Another refresh follows each change, so a stale answer can be dropped.
    const isStale = () => version !== files.version || deck !== this.deck || file !== this.file;
    const kinds = await clerk.ask("kinds", { file });
    if (isStale()) return;
    this.editor.dispatch({
      effects: setKinds.of(kinds.map(([line, kind]) => [rowOf(page.cards, line), kind])),
    });
    void this.showCard();

    const checked = await clerk.ask("check", { file: deck }).catch((cause) => {
      if (!(cause instanceof Refusal)) throw cause;
      return { findings: [cause.finding], files: [], missing: [], jobs: [] };
    });
    const included = checked.files.flatMap((name) => files.resolve(name) ?? []);
    for (const name of included) await this.page(name);
    if (isStale()) return;
    this.included = included;
    this.showTabs();
    this.showFindings(checked, page);
  });

  /** The page of a file, which is made afresh if the file has changed behind its back. */
  private async page(file: string): Promise<Page> {
    const { clerk, files } = this.room;
    const [known, contents] = [this.pages.get(file), files.contents(file)];
    if (known && known.contents === contents) return known;
    const edited = files.edits.get(file);
    const cards =
      edited === undefined ? await clerk.ask("cards", { file }) : { text: edited, lines: null };
    const page = { cards, contents, state: this.stateFor(file, cards) };
    this.pages.set(file, page);
    return page;
  }

  private turnTo(file: string, page: Page) {
    this.file = file;
    if (this.editor.state === page.state) return;
    this.editor.setState(page.state);
    this.editor.dispatch({
      effects: EditorView.scrollIntoView(page.state.selection.main, { y: "center" }),
    });
  }

  private stateFor(file: string, cards: Cards): EditorState {
    const extensions = [
      form(this.room.fields, cards),
      keypunch(this.room.fields, () => this.keepsColumns.checked),
      keymap.of([
        { key: "Enter", run: insertNewline },
        { key: "F8", run: nextDiagnostic },
        ...standardKeymap,
        ...historyKeymap,
        ...searchKeymap,
      ]),
      history(),
      lintGutter(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      EditorState.tabSize.of(8),
      EditorState.readOnly.of(cards.lines !== null),
      EditorView.contentAttributes.of({ "aria-label": `Coding sheet of ${file}` }),
      EditorView.updateListener.of((update) => this.noteUpdate(file, update)),
    ];
    return EditorState.create({ doc: cards.text, extensions });
  }

  private noteUpdate(file: string, { state, startState, docChanged, selectionSet }: ViewUpdate) {
    const page = this.pages.get(file);
    if (!page) return;
    page.state = state;
    const text = docChanged ? trimmed(state.doc.toString()) : undefined;
    if (text !== undefined && text !== trimmed(startState.doc.toString())) {
      this.room.files.edit(file, text);
      page.contents = this.room.files.contents(file);
    }
    if (docChanged || selectionSet) void this.showCard();
  }

  private showCard = serially(async () => {
    const { state } = this.editor;
    const { line, column } = cursorOf(state);
    const field = this.room.fields.find(({ first, last }) => first <= column && column <= last);
    const kind = kindAt(state, line);
    const role = kind === "program" ? field?.heading : `${kind} card`;
    fill(
      this.caption,
      element("span", {}, `Card ${line.number}, column ${column}`),
      role && element("b", {}, role),
    );
    this.card.src = pictureAddress(await this.room.clerk.ask("punch", { text: line.text }));
  });

  private showTabs() {
    const { files } = this.room;
    const file = this.file;
    const names = [...new Set([this.deck, ...this.included, file])];
    const tab = (name: string) =>
      button(baseName(name), () => ((this.wantedFile = name), this.refresh()), { title: name });
    if (names.join() !== [...this.tabs.querySelectorAll("button")].map((it) => it.title).join()) {
      fill(this.tabs, names.map(tab));
    }
    for (const it of this.tabs.querySelectorAll("button"))
      it.ariaPressed = String(it.title === file);

    const hasOriginal = files.shipped.has(file) || files.dropped.has(file);
    const revert = () => confirm(`Give up your edits of ${file}?`) && files.discardEdits(file);
    fill(
      this.tools,
      this.editor.state.readOnly && button("Punch a copy to edit", () => this.punchCopy()),
      hasOriginal && files.edits.has(file) && button("Revert", revert),
      button("Download", () => download(file, files.contents(file) ?? "")),
    );
  }

  /** A spreadsheet or a binary deck is never changed, but its cards can be. */
  private punchCopy() {
    const name = this.room.files.freeName(this.file.replace(/\.[^.]*$/, ""));
    this.room.files.edit(name, this.editor.state.doc.toString());
    this.room.go("sheet", name);
  }

  private showFindings({ findings, missing }: Questions["check"][1], page: Page) {
    const { files } = this.room;
    const version = files.version;
    const pageOf = (name: string) => this.pages.get(files.resolve(name) ?? "");
    const isPossible = (fix: Fix) =>
      fix.edits.every(({ file }) => pageOf(file)?.state.readOnly === false);
    // A fix names its cards by their lines, so it holds only until the next change.
    const apply = (fix: Fix) => void (version === files.version && this.apply(fix));
    const fixButtons = (finding: Finding) =>
      finding.fixes
        .filter(isPossible)
        .map((fix) => button(fix.title, () => apply(fix), { class: "fix" }));

    const here = findings.filter(
      ({ place }) => place && place.line > 0 && pageOf(place.file) === page,
    );
    const marks = here.slice(0, MOST_MARKS).map((finding) => {
      const row = rowOf(page.cards, finding.place?.line ?? 1);
      return markFor(this.editor.state.doc, row, finding, finding.fixes.filter(isPossible), apply);
    });
    this.editor.dispatch(setDiagnostics(this.editor.state, marks));

    const severities = ["error", "warning", "note"];
    const listed = findings.filter(({ code }) => code !== "missing-file" || missing.length === 0);
    const groups = severities.map((severity) => listed.filter((it) => it.severity === severity));
    const counts = groups.flatMap((group) =>
      group[0] ? counted(group.length, group[0].severity) : [],
    );
    if (missing.length > 0) counts.unshift(counted(missing.length, "missing file"));
    fill(this.verdict, counts.join(", ") || "No slips found");
    fill(
      this.findings,
      missingFiles(this.room, this.deck, missing),
      findingList(this.room, groups.flat(), fixButtons),
    );
  }

  private apply({ edits }: Fix) {
    const fileOf = (name: string) => this.room.files.resolve(name) ?? name;
    for (const file of new Set(edits.map((edit) => fileOf(edit.file)))) {
      const page = this.pages.get(file);
      const own = edits.filter((edit) => fileOf(edit.file) === file);
      if (!page || !own[0]) continue;
      this.turnTo((this.wantedFile = file), page);
      const { state } = this.editor;
      const changes = state.changes(own.map((edit) => changeFor(state.doc, edit)));
      const selection = { anchor: changes.mapPos(state.doc.line(own[0].line).from, -1) };
      // A fix is a step of its own to undo, however soon it follows the typing.
      const annotations = isolateHistory.of("full");
      this.editor.dispatch({ changes, selection, annotations, scrollIntoView: true });
    }
    this.editor.focus();
  }
}
