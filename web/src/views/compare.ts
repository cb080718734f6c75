// Holds a listing against a printout. The report is the page that `iplv compare --html` writes.

import { Client } from "../core/client";
import { button, counted, download, element, fill, labelled, offer, type Child } from "../dom";
import { serially } from "../events";
import { findingList } from "../findings";
import { fileChooser } from "../intake";
import { messageOf } from "../notice";
import { listings, printouts, type Choice } from "../printed";
import type { Room, View } from "../room";

export class CompareView implements View {
  readonly element = element("div", { class: "view compare" });
  private reader: Client;
  private listing = element("select", { onchange: () => this.compare() });
  private printout: HTMLSelectElement = element("select", {
    onchange: () => ((this.room.printout = this.printout.value), this.compare()),
  });
  private allow = element("select", { onchange: () => this.compare() });
  private verdict = element("p", { class: "buttons verdict", role: "status" });
  private desk = element("div", { class: "desk" });
  private deck = "";
  private reportAddress = "";

  constructor(private room: Room) {
    this.reader = new Client(room.files);
    const choices = [
      labelled("Listing", this.listing),
      labelled("Printout", this.printout),
      labelled("Allowed differences", this.allow),
    ];
    fill(this.element, element("div", { class: "bar" }, choices, this.verdict), this.desk);
    room.spooled.listen(() => room.view === "compare" && this.show());
  }

  show = serially(async () => {
    const { deck, files, printout } = this.room;
    const [spooled, dropped] = [listings(this.room), await printouts(this.room)];
    this.printout.value = "";
    offer(this.printout, dropped, printout);
    const others = dropped.filter(([name]) => name !== this.printout.value);
    if (!files.spool.has(this.listing.value)) this.listing.value = "";
    offer(this.listing, [...spooled, ...others]);

    const allowFiles = [...files.forCore([]).keys()].filter((name) => name.endsWith(".allow"));
    if (deck !== this.deck) this.allow.value = "";
    this.deck = deck;
    const choices = allowFiles.map((name): Choice => [name, name]);
    offer(this.allow, [["none", "None"], ...choices], deck.replace(/\.[^.]*$/, ".allow"));
    await this.compare();
  });

  private compare = serially(async () => {
    const [listing, printout] = [this.listing.value, this.printout.value];
    [this.listing.disabled, this.printout.disabled] = [!listing, !printout];
    fill(this.verdict);
    if (!listing || !printout)
      return this.showVacancy("Hold a listing against a printout", this.whatIsWanting());
    const allow = this.allow.value === "none" ? null : this.allow.value;
    try {
      await this.room.stoppably(this.reader, async () => {
        const { html, differences, findings } = await this.reader.ask("compare", {
          listing,
          printout,
          allow,
        });
        URL.revokeObjectURL(this.reportAddress);
        this.reportAddress = URL.createObjectURL(new Blob([html], { type: "text/html" }));
        // The report has no script, and the sandbox would not run one.
        const report = element("iframe", {
          title: "The comparison",
          sandbox: "allow-same-origin",
          src: this.reportAddress,
        });
        fill(this.desk, findingList(this.room, findings), report);
        fill(
          this.verdict,
          element(
            "b",
            { class: `lamp ${differences > 0 ? "failed" : "completed"}` },
            differences > 0 ? counted(differences, "difference") : "No differences",
          ),
          button("Download", () => download("comparison.html", html)),
        );
      });
    } catch (cause) {
      this.showVacancy(
        "They cannot be compared",
        element("p", { role: "alert" }, messageOf(cause)),
      );
    }
  });

  private whatIsWanting(): Child {
    const run = element(
      "a",
      { class: "button", href: this.room.address("run") },
      `Submit ${this.room.deck}`,
    );
    return [
      element(
        "p",
        {},
        "Margins, page breaks and blank lines are no differences, but the spacing within a line is.",
      ),
      !this.listing.value &&
        element("p", {}, "There is no listing yet, so submit a deck and then come back."),
      !this.printout.value &&
        element("p", {}, "Drop a transcribed printout, or another listing, anywhere on this page."),
      element(
        "p",
        { class: "buttons" },
        !this.listing.value && run,
        fileChooser(this.room, "Choose a printout…"),
      ),
    ];
  }

  private showVacancy(title: string, account: Child) {
    fill(this.desk, element("div", { class: "empty" }, element("h1", {}, title), account));
  }
}
