// The first page: the shipped decks, the historical jobs with what they lack, and the user's files.

import { COLLECTIONS, HISTORICAL_FILES, PROGRAMS, type Entry } from "../catalogue";
import { baseName, button, download, element, fill, pictureAddress, section } from "../dom";
import { serially } from "../events";
import { repositoryLink } from "../findings";
import { fileChooser } from "../intake";
import type { Room, View } from "../room";

const NEW_DECK = "tutorial/1-first-card.deck";
const FIRST_CARD = "INPUT THE THEOREM TO BE PROVED            M1    11W0    9-1";

export class DecksView implements View {
  readonly element = element("div", { class: "view decks" });
  private card = element("img", { alt: "An IPL-V instruction, punched on an 80-column card" });
  private shelves = element("div", { class: "shelves" });
  private ownFiles = element("div");
  private historical = element("div", { class: "collections" });

  constructor(private room: Room) {
    const tray = element(
      "div",
      { class: "tray" },
      element("p", {}, "Drop decks in any form, library files or printouts anywhere on this page."),
      element(
        "p",
        { class: "buttons" },
        fileChooser(room, "Choose files…"),
        button("New deck", () => this.startDeck()),
      ),
    );
    fill(
      this.shelves,
      section(
        "Learn IPL-V",
        element(
          "ol",
          { class: "shelf steps" },
          LESSONS.map((it) => this.row(it)),
        ),
      ),
      section(
        "Programs",
        element(
          "ul",
          { class: "shelf" },
          PROGRAMS.map((it) => this.row(it)),
        ),
      ),
      section("Your files", tray, this.ownFiles),
    );
    const caveat =
      "These jobs run the original cards, which belong to their transcribers and are not part " +
      "of this site. Fetch the files that a job needs, and drop them in.";
    fill(
      this.element,
      this.welcome(),
      this.shelves,
      element(
        "div",
        { class: "history" },
        section("Historical jobs", element("p", {}, caveat), this.historical),
      ),
      element(
        "footer",
        {},
        "Everything runs in your browser, and your files never leave it. ",
        element("a", { href: "licences.txt" }, "Licences"),
      ),
    );
    room.files.changed.listen(() => room.view === "decks" && this.show());
  }

  show = serially(async () => {
    const { clerk, files } = this.room;
    this.card.src ||= pictureAddress(await clerk.ask("punch", { text: FIRST_CARD }));
    const missing = new Map<string, string[]>();
    for (const file of HISTORICAL_FILES) {
      const outline = await clerk.ask("outline", { file }).catch(() => undefined);
      missing.set(file, outline?.missing ?? []);
    }
    fill(
      this.historical,
      COLLECTIONS.map(({ title, credit, repository, entries }) =>
        element(
          "div",
          {},
          element("h3", {}, title),
          element("p", { class: "credit" }, credit, " ", repositoryLink(repository)),
          element(
            "ul",
            { class: "shelf" },
            entries.map((it) => this.row(it, missing.get(it.file))),
          ),
        ),
      ),
    );
    const rows = await Promise.all(files.own().map((file) => this.ownRow(file)));
    fill(this.ownFiles, element("ul", { class: "shelf own" }, rows));
  });

  private welcome() {
    return element(
      "div",
      { class: "welcome" },
      element(
        "div",
        {},
        element("h1", {}, "The language of the first AI programs"),
        element(
          "p",
          {},
          "The Logic Theorist, EPAM and the General Problem Solver all ran in IPL-V. " +
            "Here you can write a deck, hand it in, and read what the printer brings back.",
        ),
        element(
          "p",
          { class: "buttons" },
          element("a", { class: "button primary", href: "#run=principia" }, "Prove some theorems"),
          element(
            "a",
            { class: "button", href: this.room.address("sheet", NEW_DECK) },
            "Start the tutorial",
          ),
        ),
      ),
      element("figure", { class: "card" }, this.card),
    );
  }

  private row({ file, title, about }: Entry, missing: string[] = []) {
    const run = {
      class: "button",
      href: this.room.address("run", file),
      "aria-label": `Run ${title}`,
    };
    return element(
      "li",
      { "data-file": file },
      element(
        "div",
        {},
        element("a", { href: this.room.address("sheet", file) }, title),
        about && element("p", {}, about),
        missing.length > 0 &&
          element(
            "p",
            { class: "needs" },
            "Needs ",
            missing.map((name) => [element("code", {}, baseName(name)), " "]),
          ),
      ),
      missing.length === 0 && element("a", run, "Run"),
    );
  }

  private async ownRow(file: string) {
    const { clerk, files } = this.room;
    const kind = await clerk.ask("identify", { file });
    const action = (label: string, act: () => unknown) =>
      button(label, act, { class: "link", "aria-label": `${label} ${file}` });
    const compare = () => {
      this.room.printout = file;
      this.room.go("compare");
    };
    const remove = () => {
      if (files.edits.has(file) && !confirm(`Give up your edits of ${file}?`)) return;
      if (this.room.deck === file && !files.shipped.has(file))
        this.room.go("decks", "principia.deck");
      return files.remove(file);
    };
    return element(
      "li",
      {},
      element("code", {}, file),
      element(
        "p",
        { class: "buttons" },
        kind !== "other" && action("Open", () => this.room.go("sheet", file)),
        kind === "text" && !file.endsWith(".allow") && action("Compare", compare),
        action("Download", () => download(file, files.contents(file) ?? "")),
        action(files.shipped.has(file) ? "Restore" : "Remove", remove),
      ),
    );
  }

  private startDeck() {
    const name = this.room.files.freeName("new");
    this.room.files.edit(name, this.room.files.shipped.get(NEW_DECK) ?? "");
    this.room.go("sheet", name);
  }
}
