// Teaching by hand: typing and dragging cards, asking, showing and judging.

import { $, all, element, fill } from "./elements.js";
import { state, watch, wish } from "./link.js";

const ROW = ["left", "inner", "middle", "outer", "right"];
const CARD = [0.13, 0.08]; // metres
const slots = $("#cards").elements;
const openSlots = () => all("#cards input:not([hidden])");
let dropped = {}; // by place, the spot on the table where its card was let go
let view = null; // the 3D one, if the browser can show it

function send(what, details) {
  const cards = Object.fromEntries(openSlots().map(slot => [slot.name, slot.value]));
  wish(what, { cards, at: dropped, ...details });
}

function setRow(ofFour) {
  $("#four").checked = slots.middle.hidden = ofFour;
  slots.inner.hidden = slots.outer.hidden = !ofFour;
}

export function askWith(cards) {
  setRow(false);
  dropped = {};
  for (const slot of all("#cards input")) slot.value = cards[slot.name] ?? "";
  send("ask");
}

function put(label, place, spot) {
  slots[place].value = label;
  if (spot) dropped[place] = spot;
  else delete dropped[place];
}

// Where a card would land: on a slot of the form, or on the table's nearest place.
function target(event) {
  const under = document.elementFromPoint(event.clientX, event.clientY);
  if (under?.matches("#cards input")) return { place: under.name };
  const spot = under?.closest("#view") && view?.spotUnder(event);
  if (!spot) return null;
  const distance = place => Math.hypot(...state.places[place].map((at, axis) => at - spot[axis]));
  const [place] = openSlots().map(slot => slot.name).sort((one, other) => distance(one) - distance(other));
  return distance(place) < CARD[0] ? { place, spot } : null;
}

// A card that is dragged from the table and let go elsewhere is taken off.
function drag(start, label, origin) {
  const held = element("div", { className: "card held" }, label);
  const listening = new AbortController();
  const on = (kind, listener) => addEventListener(kind, listener, { signal: listening.signal });
  const end = () => (listening.abort(), held.remove(), view?.mark([]));
  on("pointermove", event => {
    if (!held.isConnected && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < 5) return;
    if (!held.isConnected) view?.mark(openSlots().map(slot => state.places[slot.name]), CARD);
    Object.assign(held.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    document.body.append(held);
  });
  on("pointercancel", end);
  on("pointerup", event => {
    const moved = held.isConnected;
    end();
    const landing = moved && target(event);
    if (moved && origin) put("", origin);
    if (landing) put(label, landing.place, landing.spot);
    if (landing || (moved && origin)) send("lay");
  });
}

export function useView(opened) {
  view = opened;
  const pickUp = event => {
    const spot = !state.running && !state.real && event.button === 0 && view.spotUnder(event);
    const covers = place => (dropped[place] ?? state.places[place]).every((at, axis) => Math.abs(at - spot[axis]) < CARD[axis] / 2);
    const place = spot && Object.keys(state.laid?.cards ?? {}).find(covers);
    if (!place) return;
    event.stopPropagation(); // or the view would turn
    drag(event, state.laid.cards[place], place);
  };
  $("#view").addEventListener("pointerdown", pickUp, { capture: true });
}

function deckCard(label) {
  const layNext = () => {
    const free = ["sample", "left", "right", ...ROW, "rel"].find(place => !slots[place].hidden && !slots[place].value);
    if (free) put(label, free);
    send("lay");
  };
  return element("button", { className: "card", value: label, onclick: layNext, onpointerdown: event => drag(event, label) }, label);
}

$("#cards").onchange = ({ target: slot }) => (delete dropped[slot.name], send("lay"));
$("#cards").onsubmit = event => (event.preventDefault(), send("ask"));
$("#four").onchange = event => (setRow(event.target.checked), send("lay"));
$("#clear").onclick = () => ($("#cards").reset(), send("lay"));
$("#guessing").onchange = event => wish(event.target.checked ? "guessing on" : "guessing off");
for (const button of all("[data-show]")) button.onclick = () => send("show", { response: button.dataset.show });
for (const button of all("#right, #wrong")) button.onclick = () => button.ariaDisabled !== "true" && wish(button.id);

watch(["deck"], ({ deck }) => fill($("#deck"), deck.map(deckCard)));
watch(["teaching"], ({ teaching }) => ($("#guessing").checked = teaching.guessing));
watch(["teaching", "asked", "done"], ({ teaching, asked, done }) => {
  for (const button of all("#right, #wrong")) button.ariaDisabled = !teaching.waiting || asked > done;
});

// The form follows what changes on the table, so a word that is still being typed stays.
let followed = { cards: {} };
watch(["laid", "asked", "done"], ({ laid, asked, done }) => {
  if (asked > done || laid === followed) return;
  dropped = { ...laid.at };
  if (laid.cards.inner || laid.cards.outer || laid.cards.middle) setRow(!laid.cards.middle);
  for (const slot of all("#cards input")) {
    if (laid.cards[slot.name] !== followed.cards[slot.name]) slot.value = laid.cards[slot.name] ?? "";
  }
  followed = laid;
  const show = place => element("button", { value: place, ariaLabel: `Show it ${laid.cards[place]}`, onclick: () => send("show", { response: place }) }, laid.cards[place]);
  fill($("#shown"), ROW.filter(place => laid.cards[place]).map(show));
});
