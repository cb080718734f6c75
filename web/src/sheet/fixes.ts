// Turns the core's findings and fixes into the editor's marks and changes.

import type { Diagnostic } from "@codemirror/lint";
import type { ChangeSpec, Text } from "@codemirror/state";

import type { Edit, Finding, Fix } from "../core/protocol";
import { isHelpAFix } from "../findings";

export function changeFor(doc: Text, { line, how, cards }: Edit): ChangeSpec {
  const { from, to } = doc.line(line);
  const insert = cards.join("\n");
  if (how === "before") return { from, insert: `${insert}\n` };
  if (how === "after") return { from: to, insert: `\n${insert}` };
  return { from, to: cards.length > 0 ? to : Math.min(to + 1, doc.length), insert };
}

/** The mark for a finding on one line of the sheet, with a button for each of `fixes`. */
export function markFor(
  doc: Text,
  row: number,
  finding: Finding,
  fixes: Fix[],
  apply: (fix: Fix) => void,
): Diagnostic {
  const line = doc.line(Math.min(Math.max(row, 1), doc.lines));
  const at = (column: number) => Math.min(line.from + column - 1, line.to);
  const { column, width, severity, message, help } = finding;
  return {
    from: column > 0 ? at(column) : line.to - line.text.trimStart().length,
    to: column > 0 ? at(column + Math.max(width, 1)) : line.to,
    severity: severity === "note" ? "info" : severity,
    message: help && !isHelpAFix({ ...finding, fixes }) ? `${message}\n${help}` : message,
    actions: fixes.map((fix) => ({ name: fix.title, apply: () => apply(fix) })),
  };
}
