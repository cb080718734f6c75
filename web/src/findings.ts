// Shows the core's findings, in the same way in every view.

import { collectionOf } from "./catalogue";
import type { Finding } from "./core/protocol";
import { baseName, button, element, figure, type Child } from "./dom";
import { fileChooser } from "./intake";
import type { Room } from "./room";

const MOST_SHOWN = 100;

/** Whether the button of a fix says all that the help would. */
export function isHelpAFix({ help, fixes }: Finding): boolean {
  return fixes.some(({ title }) => title === help);
}

/** `actions` gives the buttons to put under a finding. */
export function findingList(room: Room, findings: Finding[], actions?: (it: Finding) => Child) {
  const item = (finding: Finding) =>
    element(
      "li",
      { class: finding.severity },
      element("p", { class: "where" }, element("b", {}, finding.severity), placeOf(room, finding)),
      element("p", {}, finding.message),
      finding.notes.length > 0 && element("p", { class: "notes" }, finding.notes.join("\n")),
      !(actions && isHelpAFix(finding)) &&
        finding.help &&
        element("p", { class: "help" }, finding.help),
      finding.cards.length > 0 && element("pre", {}, finding.cards.join("\n")),
      element("p", { class: "buttons" }, actions?.(finding)),
    );
  const more = findings.length - MOST_SHOWN;
  return (
    findings.length > 0 &&
    element(
      "ul",
      { class: "findings" },
      findings.slice(0, MOST_SHOWN).map(item),
      more > 0 && element("li", {}, `There are ${figure(more)} more.`),
    )
  );
}

function placeOf(room: Room, { place, column }: Finding): Child {
  if (!place) return null;
  const file = place.file === room.deck && place.line > 0 ? "" : baseName(place.file);
  const parts = [file, place.line > 0 && `line ${place.line}`, column > 0 && `column ${column}`];
  const text = parts.filter(Boolean).join(", ");
  if (!room.files.resolve(place.file)) return text;
  return button(text, () => room.showCard(place, column), { class: "link" });
}

export function repositoryLink(repository: string) {
  const href = `https://github.com/${repository}`;
  return element("a", { href, target: "_blank", rel: "noreferrer" }, `github.com/${repository}`);
}

/** Says which files a deck still needs, and where they are to be had. */
export function missingFiles(room: Room, deck: string, missing: string[]): Child {
  const collection = collectionOf(deck);
  return (
    missing.length > 0 &&
    element(
      "div",
      { class: "missing" },
      element("p", {}, element("b", {}, "Still missing")),
      element(
        "ul",
        {},
        missing.map((name) => element("li", {}, name)),
      ),
      element(
        "p",
        {},
        collection && ["They are at ", repositoryLink(collection.repository), ". "],
        "Drop them anywhere on this page.",
      ),
      fileChooser(room, "Choose files…"),
    )
  );
}
