// The machine room: its front panel, and the addresses that choose a view and a deck.

import { button, download, element, fill } from "./dom";
import { Files } from "./files";
import { acceptDrops } from "./intake";
import { clearNotice, messageOf, noticeBoard, notify } from "./notice";
import { Room, type View, type ViewName } from "./room";
import { CompareView } from "./views/compare";
import { DecksView } from "./views/decks";
import { PrinterView } from "./views/printer";
import { ProofsView } from "./views/proofs";
import { SheetView } from "./views/sheet";
import { StepView } from "./views/step";

const TITLES: Record<ViewName, string> = {
  decks: "Decks",
  sheet: "Coding sheet",
  printer: "Printer",
  step: "Step",
  compare: "Compare",
  proofs: "Proofs",
};
const VIEW_NAMES = Object.keys(TITLES) as ViewName[];

/** The strip at the top: the views, the chosen deck, and the two keys. It returns its updater. */
function frontPanel(room: Room, header: HTMLElement): () => void {
  const tabs = VIEW_NAMES.map((name) => ({ name, link: element("a", {}, TITLES[name]) }));
  const deck = element("p", { class: "hopper" });
  const submit = button("Submit", () => room.go("run"), {
    class: "key submit",
    title: "Run this deck (Ctrl+Enter)",
  });
  const stop = button("Stop", () => room.running.forEach((stop) => stop()), { class: "key stop" });
  fill(
    header,
    element(
      "p",
      { class: "nameplate" },
      element("b", {}, "IPL-V"),
      element("span", {}, "Machine room"),
    ),
    element(
      "nav",
      { "aria-label": "Views" },
      tabs.map(({ link }) => link),
    ),
    element("div", { class: "keys" }, deck, submit, stop),
  );
  addEventListener(
    "keydown",
    (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      event.stopPropagation();
      room.go("run");
    },
    { capture: true },
  );

  const update = () => {
    for (const { name, link } of tabs) {
      link.href = room.address(name);
      link.ariaCurrent = name === room.view ? "page" : null;
    }
    const isEdited = room.files.shipped.has(room.deck) && room.files.own().includes(room.deck);
    fill(deck, room.deck, isEdited && element("i", {}, " edited"));
    stop.ariaDisabled = String(room.running.size === 0);
    document.title = `${TITLES[room.view]} · The IPL-V machine room`;
  };
  room.runningChanged.listen(update);
  room.files.changed.listen(update);
  return update;
}

/** Reads an address such as `#run=hanoi&date=1963-06-01`, and says whether it asks for a run. */
function readAddress(room: Room): boolean {
  const address = new URLSearchParams(location.hash.slice(1));
  room.settings.date = address.get("date") ?? room.settings.date;
  const view = address.has("run") ? "printer" : VIEW_NAMES.find((name) => address.has(name));
  const name = address.get("run") ?? address.get(view ?? "");
  const deck = [name, `${name}.deck`, `tutorial/${name}.deck`].find(
    (file) => name && file && room.files.contents(file) !== undefined,
  );
  if (name && !deck) {
    notify(`There is no deck ${name} here. Choose one, or drop in its file.`);
    room.view = "decks";
    return false;
  }
  room.deck = deck ?? room.deck;
  room.view = view ?? "decks";
  return address.has("run");
}

function furnish(room: Room) {
  const printer = new PrinterView(room);
  const views: Record<ViewName, View> = {
    decks: new DecksView(room),
    sheet: new SheetView(room),
    printer,
    step: new StepView(room),
    compare: new CompareView(room),
    proofs: new ProofsView(room, printer),
  };
  const header = element("header", { class: "front" });
  const updatePanel = frontPanel(room, header);
  const main = element(
    "main",
    {},
    VIEW_NAMES.map((name) => views[name].element),
  );
  fill(document.body, header, main, noticeBoard);
  acceptDrops(room);

  const follow = () => {
    const isRun = readAddress(room);
    for (const name of VIEW_NAMES) views[name].element.hidden = name !== room.view;
    updatePanel();
    views[room.view].show();
    if (isRun) void printer.submit();
  };
  addEventListener("hashchange", () => {
    clearNotice();
    follow();
    scrollTo(0, 0);
  });
  follow();
}

/** Without the core nothing can run, but the user's files can still be taken away. */
function apologise(files: Files, cause: unknown) {
  const rescue = (name: string) => button(name, () => download(name, files.contents(name) ?? ""));
  fill(
    document.body,
    element(
      "div",
      { class: "empty", role: "alert" },
      element("h1", {}, "The machine did not start"),
      element("p", {}, `The cause was: ${messageOf(cause)}. Try reloading the page.`),
      files.own().length > 0 && element("p", {}, "Your files are safe, and you can download them."),
      element("p", { class: "buttons" }, files.own().map(rescue)),
    ),
  );
}

async function start() {
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    notify(messageOf(event.reason));
  });
  fill(document.body, element("p", { class: "empty" }, "The machine is warming up…"));
  const files = new Files();
  await files.restore();
  await Room.open(files).then(furnish, (cause) => apologise(files, cause));
}

void start();
