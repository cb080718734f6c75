// The slip of paper at the foot of the page, for news that belongs to no one view.

import { button, element, fill, type Child } from "./dom";

export const noticeBoard = element("div", { class: "notice", role: "status" });

export function notify(...message: Child[]) {
  fill(noticeBoard, element("p", {}, message), button("Dismiss", clearNotice));
}

export function clearNotice() {
  fill(noticeBoard);
}

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}
