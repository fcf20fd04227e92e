// Builds what is on the screen. Text only ever enters as text.

import { isSound } from "./sound.js";

const FEW_LETTERS = 8; // which stay 14 pixels high on one of four cards across a phone
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10d00}-\u{10d3f}\u{1e900}-\u{1e95f}]/u;

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** A text in the page's own script runs the page's way, whatever word it begins with. */
export function text(tag, className, words) {
  const dir = document.dir === "rtl" && RIGHT_TO_LEFT.test(words) ? "rtl" : "auto";
  return Object.assign(element(tag, className, words), { dir });
}

export const prose = (words) => text("p", "prose", words);
export const buttons = (...items) => element("div", "buttons", ...items);

export function action(name, label) {
  const button = text("button", name, label);
  button.dataset.action = name;
  return button;
}

/** A translated stimulus would be another stimulus. */
function untranslated(made) {
  made.setAttribute("translate", "no");
  made.classList.add("notranslate");
  return made;
}

export function card(shown, pictures, tag = "div") {
  const made = untranslated(element(tag, "card"));
  made.setAttribute("aria-label", shown.label);
  if (tag === "div") made.setAttribute("role", "img");
  if ("picture" in shown) {
    const image = new Image();
    Object.assign(image, { src: pictures.get(shown.picture), alt: "", draggable: false });
    image.decoding = "sync";
    made.append(image);
    return made;
  }
  const words = shown.words ?? [];
  const face = element("span", "face", ...words.map((word) => text("span", "", word)));
  const letters = Math.max(width(words), 1);
  face.dir = document.dir;
  face.style.setProperty("--letters", letters);
  if (shown.colour) face.style.background = `rgb(${shown.colour.join(" ")})`;
  if (letters > FEW_LETTERS) made.classList.add("long");
  if (isSound(shown)) {
    made.sound = shown;
    made.classList.add("sound");
  }
  made.append(face);
  return made;
}

/** Where one card has much to say, all of its row grow alike. */
export function row(cards) {
  const made = element("div", "row", ...cards);
  made.classList.toggle("wordy", made.querySelector(".long") !== null);
  made.classList.toggle("many", cards.length > 2);
  return made;
}

/** The rows of cards, and the buttons for other responses. Each option gets its index and key. */
export function table(trial, pictures, visible, observed = null) {
  const offered = trial.options.map((option, index) => ({ ...option, index }));
  const places = [...trial.cards, ...trial.vacant].sort((a, b) => a.row - b.row || a.column - b.column);
  const onCards = places.map(({ place }) => offered.find((option) => option.place === place));
  const rows = new Map(places.map((shown) => [shown.row, []]));
  places.forEach((shown, at) => {
    const isVacant = trial.vacant.includes(shown);
    const option = visible(shown.place) && onCards[at];
    const isObserved = shown.place === observed;
    const made = isVacant ? element("div", "card") : card(shown, pictures, option || isObserved ? "button" : "div");
    if (isObserved) made.dataset.action = "continue";
    if (isObserved || (option && offer(made, option, trial))) made.dataset.place = shown.place;
    made.classList.toggle("keyed", Boolean(onCards[at]));
    made.classList.toggle("away", isVacant || !visible(shown.place));
    rows.get(shown.row).push(made);
  });
  const laid = element("div", trial.ring ? "table ring" : "table", ...[...rows.values()].map(row));
  laid.style.setProperty("--across", Math.max(2, ...[...rows.values()].map((cards) => cards.length)));
  laid.style.setProperty("--rows", rows.size);
  const others = offered.filter((option) => !onCards.includes(option));
  const responses = others.map((option) => {
    const button = text("button", "response", option.label);
    if (option.name.startsWith("press ")) untranslated(button);
    if (offer(button, option, trial)) button.dataset.response = option.name;
    return button;
  });
  return { laid, responses };
}

/** A browser that completed or corrected the answer would be answering. */
export function field(label, longest) {
  const input = Object.assign(element("input", "typed"), { type: "text", maxLength: longest, dir: "auto" });
  const aids = { autocomplete: "off", autocorrect: "off", autocapitalize: "none", spellcheck: "false" };
  const attributes = { ...aids, writingsuggestions: "false", enterkeyhint: "done", "aria-label": label };
  for (const [name, value] of Object.entries(attributes)) input.setAttribute(name, value);
  return input;
}

export function withKey(button, name) {
  const key = element("kbd", "");
  key.dataset.key = name; // drawn by the style, to be no part of the label
  key.setAttribute("aria-hidden", "true");
  button.setAttribute("aria-keyshortcuts", name);
  button.append(key);
  return button;
}

/** Says whether the button can be used. In a demonstration only the marked one can, and goes on. */
function offer(button, option, trial) {
  const isShown = option.index === trial.shown;
  button.disabled = !(trial.asks || isShown);
  if (button.disabled) return false;
  button.dataset.choice = option.index;
  if (isShown) {
    button.classList.add("shown");
    button.setAttribute("aria-current", "true");
    button.dataset.action = "continue";
  }
  if (option.index < trial.keys.length) withKey(button, trial.keys[option.index]);
  return true;
}

const ruler = document.createElement("canvas").getContext("2d");

/** In letters of 0.6 em, so that wide scripts fit as well. A long label may take two lines. */
function width(labels) {
  ruler.font = "700 100px system-ui, sans-serif";
  const letters = (words) => ruler.measureText(words).width / 60;
  const line = (label) =>
    Math.max(Math.min(letters(label), 8), 0.6 * letters(label), ...label.split(" ").map(letters));
  return labels.reduce((sum, label) => sum + line(label), labels.length - 1);
}
