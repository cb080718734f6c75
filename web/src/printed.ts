// The printed matter that the Compare and Proofs views can read.

import { baseName } from "./dom";
import type { Room } from "./room";

/** A file's name, and the words by which a list offers it. */
export type Choice = [string, string];

/** The listings of the last submission. */
export function listings(room: Room): Choice[] {
  return [...room.files.spool.keys()].map((name) => [name, `${baseName(name)}, just printed`]);
}

/** The user's files that are text and no decks, and that the chosen deck does not include. */
export async function printouts(room: Room): Promise<Choice[]> {
  const { clerk, deck, files } = room;
  const outline = await clerk.ask("outline", { file: deck }).catch(() => undefined);
  const included = outline?.files.map((name) => files.resolve(name)) ?? [];
  const choices: Choice[] = [];
  for (const file of files.own()) {
    if (file.endsWith(".allow") || included.includes(file)) continue;
    if ((await clerk.ask("identify", { file })) === "text") choices.push([file, file]);
  }
  return choices;
}
