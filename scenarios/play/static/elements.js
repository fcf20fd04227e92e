// Small helpers for the page. Text only ever enters it as text.

export const $ = selector => document.querySelector(selector);
export const all = selector => [...document.querySelectorAll(selector)];

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Replaces a list's items, and keeps the keyboard's focus on the button of the same value.
export function fill(list, items) {
  const focused = list.contains(document.activeElement) && document.activeElement.value;
  list.replaceChildren(...items);
  [...list.querySelectorAll("button")].find(button => button.value === focused)?.focus();
}

export const capitalised = text => text[0].toUpperCase() + text.slice(1);
