// Makes elements.
// Invariant: a string only ever becomes a text node, with its control characters spelt out.

import { printable } from "../../../common/terminal.js";

export type Content = Node | string | false | undefined | readonly Content[];
type Attributes = Readonly<Record<string, string | number>>;

function put(parent: Element, content: Content): void {
  if (typeof content === "string") parent.append(content.replace(/[^\t]+/g, printable));
  else if (content instanceof Node) parent.append(content);
  else if (content) for (const each of content) put(parent, each);
}

/** A string in place of the attributes is the class. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (typeof attributes === "string") made.className = attributes;
  else for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  put(made, content);
  return made;
}

export function fill(parent: Element, ...content: Content[]): void {
  parent.replaceChildren();
  put(parent, content);
}

/** A message, with what it has in backticks as code. */
export function prose(message: string): Content {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element("code", {}, part) : part));
}

const NUMBERS = new Intl.NumberFormat("en");

export function figure(count: number): string {
  return NUMBERS.format(count);
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Makes the items of a long list a batch at a time, as the reader asks for them. */
export function batchedList<T>(
  list: HTMLElement,
  items: readonly T[],
  batch: number,
  render: (item: T, index: number) => HTMLElement,
): [list: HTMLElement, more: HTMLElement] {
  const more = element("button", "more");
  const extend = (): HTMLElement | undefined => {
    const from = list.children.length;
    const added = items.slice(from, from + batch).map((item, index) => render(item, from + index));
    list.append(...added);
    more.hidden = list.children.length === items.length;
    fill(more, `Show more (${figure(items.length - list.children.length)} left)`);
    return added[0];
  };
  more.onclick = () => extend()?.querySelector("a")?.focus();
  extend();
  return [list, more];
}
