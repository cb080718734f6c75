// The files of the room. They live on the page's thread and in the browser's storage, so nothing
// that befalls a worker can lose them.

import * as database from "idb-keyval";

import type { Contents } from "./core/protocol";
import { baseName } from "./dom";
import { Signal } from "./events";
import { notify } from "./notice";

/** Edits are in localStorage, which is written at once and so survives a sudden reload. */
const EDIT_KEY = "iplv.edit.1:";
/** Dropped files are in IndexedDB, which has room for them. */
const DROPPED_STORE = ["iplv.dropped.1", "files"] as const;

/** Three layers of files: an edit hides a dropped file of its name, which hides a shipped one. */
export class Files {
  readonly shipped = new Map(Object.entries(SHIPPED_FILES));
  readonly dropped = new Map<string, Uint8Array<ArrayBuffer>>();
  readonly edits = new Map<string, string>();
  /** The listings of the last submission, which are not kept. */
  readonly spool = new Map<string, Uint8Array<ArrayBuffer>>();
  readonly changed = new Signal();
  /** It grows with each change, so that a result can tell whether it is out of date. */
  version = 0;
  /** The files that the browser has refused to keep. */
  private unsaved = new Set<string>();
  private store?: database.UseStore;

  async restore() {
    addEventListener("storage", ({ key, newValue }) => {
      if (!key?.startsWith(EDIT_KEY)) return;
      if (newValue === null) this.edits.delete(key.slice(EDIT_KEY.length));
      else this.edits.set(key.slice(EDIT_KEY.length), newValue);
      this.announce();
    });
    addEventListener("beforeunload", (event) => {
      if (this.unsaved.size > 0) event.preventDefault();
    });
    try {
      for (const key of Object.keys(localStorage).filter((key) => key.startsWith(EDIT_KEY))) {
        this.edits.set(key.slice(EDIT_KEY.length), localStorage.getItem(key) ?? "");
      }
      this.store = database.createStore(...DROPPED_STORE);
      const entries = await database.entries<string, Uint8Array<ArrayBuffer>>(this.store);
      for (const [name, bytes] of entries) this.dropped.set(name, bytes);
    } catch {
      notify("This browser keeps nothing between visits, so download what you want to keep.");
    }
  }

  contents(name: string): Contents | undefined {
    return this.edits.get(name) ?? this.dropped.get(name) ?? this.shipped.get(name);
  }

  /** The file that a card's name leads to. A dropped file has lost the name of its folder. */
  resolve(name: string): string | undefined {
    return [name, baseName(name)].find((it) => this.contents(it) !== undefined);
  }

  /** The names of the files that the user has dropped, made or changed. */
  own(): string[] {
    return [...new Set([...this.dropped.keys(), ...this.edits.keys()])].sort();
  }

  /** A name like `stem.deck` that no file has yet. */
  freeName(stem: string): string {
    let name = `${stem}.deck`;
    for (let number = 2; this.resolve(name); number++) name = `${stem}-${number}.deck`;
    return name;
  }

  /** What a worker needs: every input, but only those listings that its question names. */
  forCore(named: unknown[]): Map<string, Contents> {
    const listings = [...this.spool].filter(([name]) => named.includes(name));
    return new Map<string, Contents>([
      ...this.shipped,
      ...this.dropped,
      ...this.edits,
      ...listings,
    ]);
  }

  edit(name: string, text: string) {
    if (text === this.edits.get(name)) return;
    if (text === this.shipped.get(name) && !this.dropped.has(name)) return this.discardEdits(name);
    this.edits.set(name, text);
    void this.save(name, () => localStorage.setItem(EDIT_KEY + name, text));
    this.announce();
  }

  discardEdits(name: string) {
    if (!this.edits.delete(name)) return;
    void this.save(name, () => localStorage.removeItem(EDIT_KEY + name));
    this.announce();
  }

  async drop(name: string, bytes: Uint8Array<ArrayBuffer>) {
    this.dropped.set(name, bytes);
    this.discardEdits(name);
    this.announce();
    await this.save(name, () => database.set(name, bytes, this.store));
  }

  async remove(name: string) {
    this.dropped.delete(name);
    this.discardEdits(name);
    this.announce();
    await this.save(name, () => database.del(name, this.store));
  }

  private async save(name: string, write: () => unknown) {
    try {
      await write();
      this.unsaved.delete(name);
    } catch {
      if (this.unsaved.has(name)) return;
      this.unsaved.add(name);
      notify(`The browser has no room to keep ${name}. Download it before you leave this page.`);
    }
  }

  private announce() {
    this.version++;
    this.changed.send();
  }
}
