// Builds what is on the screen. Text only ever enters as text.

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
  face.dir = document.dir;
  face.style.setProperty("--letters", Math.max(width(words), 1));
  if (shown.colour) face.style.background = `rgb(${shown.colour.join(" ")})`;
  made.append(face);
  return made;
}

/** The rows of cards, and the buttons for other responses. Each option gets its index and key. */
export function table(trial, pictures, visible) {
  const offered = trial.options.map((option, index) => ({ ...option, index }));
  const places = [...trial.cards, ...trial.vacant].sort((a, b) => a.row - b.row || a.column - b.column);
  const onCards = places.map(({ place }) => offered.find((option) => option.place === place));
  const rows = new Map();
  places.forEach((shown, at) => {
    const isVacant = trial.vacant.includes(shown);
    const option = visible(shown.place) && onCards[at];
    const made = isVacant ? element("div", "card") : card(shown, pictures, option ? "button" : "div");
    if (option && offer(made, option, trial)) made.dataset.place = shown.place;
    made.classList.toggle("away", isVacant || !visible(shown.place));
    if (!rows.has(shown.row)) rows.set(shown.row, element("div", "row"));
    rows.get(shown.row).append(made);
  });
  const laid = element("div", "table", ...rows.values());
  const across = Math.max(2, ...[...rows.values()].map((row) => row.children.length));
  laid.style.setProperty("--across", across);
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
  if (option.index < trial.keys.length) {
    const key = element("kbd", "");
    key.dataset.key = trial.keys[option.index]; // drawn by the style, to be no part of the label
    key.setAttribute("aria-hidden", "true");
    button.setAttribute("aria-keyshortcuts", key.dataset.key);
    button.append(key);
  }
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
