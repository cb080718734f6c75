// Builds elements. A string always becomes a text node, so users' text cannot become markup.

export type Child = Node | string | number | false | null | undefined | Child[];
type Attributes = Record<
  string,
  string | number | boolean | undefined | ((event: never) => unknown)
>;

function nodes(child: Child): (Node | string)[] {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child === false || child === null || child === undefined) return [];
  return [typeof child === "number" ? String(child) : child];
}

export function fill(parent: Element, ...children: Child[]) {
  parent.replaceChildren(...nodes(children));
}

function complete<Made extends Element>(made: Made, attributes: Attributes, children: Child[]) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name.slice(2), value as EventListener);
    else if (value === true) made.setAttribute(name, "");
    else if (value !== false && value !== undefined) made.setAttribute(name, String(value));
  }
  fill(made, children);
  return made;
}

/** An attribute such as `onclick`, whose value is a function, becomes a listener. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return complete(document.createElement(tag), attributes, children);
}

export function shape(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes,
  ...children: Child[]
) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return complete(made, attributes, children);
}

export function button(label: Child, onclick: () => unknown, attributes: Attributes = {}) {
  return element("button", { type: "button", onclick, ...attributes }, label);
}

export function labelled(text: string, control: HTMLElement) {
  const caption = element("span", {}, text);
  const isBox = control instanceof HTMLInputElement && control.type === "checkbox";
  return element(
    "label",
    { class: isBox ? "box" : "field" },
    isBox ? [control, caption] : [caption, control],
  );
}

export function section(title: Child, ...children: Child[]) {
  return element("section", {}, element("h2", {}, title), children);
}

/** Replaces a list's choices. It keeps the one that was chosen, or else takes `fallback`. */
export function offer(list: HTMLSelectElement, choices: [string, string][], fallback?: string) {
  const wanted = [list.value, fallback].find((it) => choices.some(([value]) => value === it));
  fill(
    list,
    choices.map(([value, text]) => element("option", { value }, text)),
  );
  if (wanted !== undefined) list.value = wanted;
}

/** A picture in an `img` or a background can neither run nor fetch anything. */
export function pictureAddress(svg: string): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

export function download(file: string, contents: BlobPart) {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  element("a", { href, download: baseName(file) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function baseName(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1);
}

export function figure(count: number): string {
  return count.toLocaleString("en");
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}
