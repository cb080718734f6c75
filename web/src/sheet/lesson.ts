// The step of the tutorial that goes with a deck.

import { element, section, type Child } from "../dom";
import type { Room } from "../room";

export function lessonFor(room: Room, deck: string): Child {
  const index = LESSONS.findIndex(({ file }) => file === deck);
  const [lesson, next] = [LESSONS[index], LESSONS[index + 1]];
  if (!lesson) return null;
  // This markup is our own, made from docs/tutorial.md when the site is built.
  const text = document.createRange().createContextualFragment(lesson.html);
  const link = (href: string, label: string) => element("a", { class: "button", href }, label);
  return section(
    `Step ${index + 1}: ${lesson.title}`,
    element("div", { class: "lesson" }, text),
    element(
      "p",
      { class: "buttons" },
      link(room.address("run", deck), "Run it"),
      link(room.address("step", deck), "Step through it"),
      next && link(room.address("sheet", next.file), `Next: ${next.title}`),
    ),
  );
}
