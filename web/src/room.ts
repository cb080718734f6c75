// What the views share: the files, the chosen deck, the settings of a job, and the Stop key.

import { Client } from "./core/client";
import type { Field, JobSettings, Place, Questions } from "./core/protocol";
import { Signal } from "./events";
import type { Files } from "./files";

export type ViewName = "decks" | "sheet" | "printer" | "step" | "compare" | "proofs";

export interface View {
  element: HTMLElement;
  /** It is called each time that the view comes to the front. */
  show(): unknown;
}

export class Room {
  readonly fields: Field[];
  /** The green-bar form, as SVG. */
  readonly paper: string;
  readonly usualCycles: number;

  /** The file that Submit runs. */
  deck = "principia.deck";
  view: ViewName = "decks";
  /** The card that the coding sheet is to open at, when it is next shown. */
  wantedCard?: Place & { column: number };
  /** The printout that was dropped or chosen last. */
  printout?: string;
  /** A date of `""` stands for the present. */
  settings: JobSettings = { date: "", cycles: null, isAudited: false };
  /** Whatever is running, each as the function that stops it. */
  readonly running = new Set<() => void>();
  readonly runningChanged = new Signal();
  /** A submission has ended, and its listings are in the spool. */
  readonly spooled = new Signal();

  /** `clerk` answers the quick questions. It never runs a job, so it is always free. */
  constructor(
    readonly files: Files,
    readonly clerk: Client,
    stationery: Questions["stationery"][1],
  ) {
    ({ fields: this.fields, paper: this.paper, cycles: this.usualCycles } = stationery);
  }

  static async open(files: Files): Promise<Room> {
    const clerk = new Client(files);
    return new Room(files, clerk, await clerk.ask("stationery", {}));
  }

  /** The address of a view of a deck, such as `#sheet=hanoi`. `run` submits it too. */
  address(view: ViewName | "run", deck = this.deck): string {
    const short = deck.replace(/\.deck$/, "");
    const name = this.files.contents(short) === undefined ? short : deck;
    return `#${view}=${encodeURIComponent(name).replaceAll("%2F", "/")}`;
  }

  go(view: ViewName | "run", deck = this.deck) {
    const address = this.address(view, deck);
    if (location.hash !== address) history.pushState(null, "", address);
    dispatchEvent(new HashChangeEvent("hashchange"));
  }

  showCard(place: Place, column = 1) {
    this.wantedCard = { ...place, column };
    this.go("sheet");
  }

  jobSettings(): JobSettings {
    const localTime = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
    return { ...this.settings, date: this.settings.date || localTime.toISOString().slice(0, 19) };
  }

  /** Does a task under the Stop key. The task asks `isStopping` between its slices. */
  async stoppably(client: Client, task: (isStopping: () => boolean) => Promise<void>) {
    let isStopping = false;
    const stop = () => {
      isStopping = true;
      client.endIfStuck();
    };
    this.running.add(stop);
    this.runningChanged.send();
    try {
      await task(() => isStopping);
    } finally {
      this.running.delete(stop);
      this.runningChanged.send();
    }
  }
}
