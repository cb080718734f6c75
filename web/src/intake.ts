// Takes in the files that the user drops or chooses, and goes to the view that suits them.

import { HISTORICAL_FILES } from "./catalogue";
import { baseName, button, element } from "./dom";
import { notify } from "./notice";
import type { Room } from "./room";

/** Each worker holds a copy of every file, so the limit is lower than that of the command. */
const MOST_MEBIBYTES = 32;

export function acceptDrops(room: Room) {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;
  const light = (isOn: boolean) => document.body.classList.toggle("dropping", isOn);
  addEventListener("dragover", (event) => {
    if (light(hasFiles(event))) event.preventDefault();
  });
  addEventListener("dragleave", () => light(false));
  // The editor would paste a file's text into the deck, so the drop must not reach it.
  addEventListener(
    "drop",
    (event) => {
      light(false);
      if (!hasFiles(event)) return;
      event.preventDefault();
      event.stopPropagation();
      void takeIn(room, [...(event.dataTransfer?.files ?? [])]);
    },
    { capture: true },
  );
}

/** A button that does by keyboard or touch what a drop does. */
export function fileChooser(room: Room, label: string): HTMLElement {
  const input = element("input", { type: "file", multiple: true, hidden: true });
  input.onchange = () => {
    void takeIn(room, [...(input.files ?? [])]);
    input.value = "";
  };
  return element(
    "span",
    {},
    button(label, () => input.click()),
    input,
  );
}

/** Keeps one file, or says why not. */
async function keep(room: Room, file: File): Promise<string | undefined> {
  if (file.size > MOST_MEBIBYTES << 20) {
    return `${file.name} is larger than the limit of ${MOST_MEBIBYTES} MiB.`;
  }
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return `${file.name} cannot be read. If it is a folder, drop the files in it.`;
  if (room.files.edits.has(file.name) && !confirm(`Replace your edits of ${file.name}?`)) {
    return `Your edits of ${file.name} are kept.`;
  }
  await room.files.drop(file.name, new Uint8Array(bytes));
}

async function takeIn(room: Room, files: File[]) {
  const [kept, refusals]: [string[], string[]] = [[], []];
  for (const file of files) {
    const refusal = await keep(room, file);
    if (refusal) refusals.push(refusal);
    else kept.push(file.name);
  }
  if (kept.length > 0) await putToUse(room, kept);
  if (refusals.length > 0) notify(refusals.join(" "));
}

/** The decks among `candidates` that include any of the files, and the files that they include. */
async function usersOf(room: Room, files: string[], candidates: string[]) {
  const users = [];
  for (const deck of new Set(candidates)) {
    const outline = await room.clerk.ask("outline", { file: deck }).catch(() => undefined);
    const isUsed = (file: string) =>
      file !== deck && outline?.files.some((it) => room.files.resolve(it) === file);
    if (outline && files.some(isUsed)) users.push({ deck, used: files.filter(isUsed), ...outline });
  }
  return users;
}

async function putToUse(room: Room, names: string[]) {
  const kinds = await Promise.all(names.map((file) => room.clerk.ask("identify", { file })));
  const ofKind = (kind: string) => names.filter((_, index) => kinds[index] === kind);
  const users = await usersOf(room, names, [...ofKind("deck"), room.deck, ...HISTORICAL_FILES]);
  const isLoose = (name: string) => !users.some(({ used }) => used.includes(name));
  const decks = ofKind("deck").filter(isLoose);
  const printout = ofKind("text").find((name) => isLoose(name) && !name.endsWith(".allow"));
  room.printout = printout ?? room.printout;

  const user = users.find(({ deck }) => deck === room.deck) ?? users[0];
  if (decks[0]) {
    room.go("sheet", decks[0]);
    if (decks.length > 1) offerToStack(room, decks);
  } else if (user) {
    room.go("sheet", user.deck);
    if (user.missing.length === 0) notify(`${user.deck} has all of its files. Submit runs it.`);
    else notify(`${user.deck} still needs ${user.missing.map(baseName).join(" and ")}.`);
  } else if (room.view === "compare" || room.view === "proofs") {
    room.go(room.view);
  } else if (printout) {
    room.go("compare");
  } else {
    notify(`Kept ${names.join(", ")}, for an $INCLUDE or $ATTACH card or a comparison.`);
  }
}

/** A long transcription often comes in parts, which run only together. */
function offerToStack(room: Room, decks: string[]) {
  const inOrder = decks.toSorted(new Intl.Collator("en", { numeric: true }).compare);
  const stack = () => {
    const name = room.files.freeName("stack");
    room.files.edit(name, inOrder.map((deck) => `$INCLUDE       ${deck}\n`).join(""));
    room.go("sheet", name);
  };
  notify(
    `Kept ${decks.length} decks. Are they parts of one program? `,
    button("Stack them", stack),
  );
}
