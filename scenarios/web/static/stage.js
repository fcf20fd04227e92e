// What the steps of a visit share. Each step yields a screen, and is given back what was done on it.

import { action, buttons, prose, text } from "./drawing.js";

const REDIRECT_MS = 2500; // in which to read the last words

/** The texts and times, as the server last gave them. */
export const page = {};

export function adopt(wording) {
  Object.assign(page, wording);
  document.documentElement.lang = page.language;
  document.dir = page.direction;
  document.title = document.getElementById("title").textContent = page.title;
  document.getElementById("offline").textContent = page.words.offline;
  document.getElementById("progress").setAttribute("aria-label", page.words.progress);
}

export const screen = (build, { duration = null, deadline = null } = {}) => ({ build, duration, deadline });
export const blank = (ms) => screen(() => [], { duration: ms });

/** The one way on from a screen, which Enter takes too. */
export function byEnter(control) {
  control.dataset.enter = "";
  return control;
}

export const onward = () => byEnter(action("continue", page.words.proceed));

export function* say(words) {
  yield screen(() => [prose(words), buttons(onward())]);
  yield blank(page.pause_ms);
}

/** The last screen, which may lead back to the recruiting site. */
export function* farewell(parts, { address, redirect } = {}) {
  if (redirect) setTimeout(() => location.replace(address), REDIRECT_MS);
  const link = address && Object.assign(text("a", "continue", page.words.finish), { href: address });
  yield screen(() => [...parts, ...(link ? [buttons(byEnter(link))] : [])]);
}

/** What the browser ("localStorage") or the tab ("sessionStorage") remembers, if it may. */
export function memory(storage, name) {
  const attempt = (step) => {
    try {
      return step();
    } catch {
      return null;
    }
  };
  return {
    read: () => attempt(() => JSON.parse(window[storage].getItem(name))) ?? {},
    write: (value) => attempt(() => window[storage].setItem(name, JSON.stringify(value))),
  };
}
