// A real table: the controls that take the place of typed cards, and why no trial starts.

import { $, all, capitalised, element } from "./elements.js";
import { watch, wish } from "./link.js";
import "./webcam.js";

$("#again").onclick = () => wish("ask");
$("#on").onclick = () => wish("go on");
$("#reopen").onclick = () => wish("reopen");

// A file's name, with which a message may begin, keeps its case.
const sentence = (text, keepsCase) => `${keepsCase ? text : capitalised(text)}.`;

watch(["real", "running"], ({ real, running }) => {
  document.body.classList.toggle("real", Boolean(real && !running));
  for (const part of all(".typed")) part.hidden = Boolean(real);
  $("#story").hidden = Boolean(real || running);
  $("#watching").hidden = !real || Boolean(running);
  $("#again").hidden = !real;
  if (!real) return;
  $("#webcam").hidden = real.kind !== "browser";
  $("#reopen").hidden = !real.again;
  $("#reopen").textContent = real.again === "play" ? "Play it again" : "Try again";
  $("#doubt").textContent = real.doubt && `No trial: ${real.doubt}.`;
  $("#hindrance").textContent = real.hindrance ? sentence(real.hindrance, real.again) : "";
  $("#notes").replaceChildren(...real.notes.map(note => element("small", {}, `Note: ${note}.`)));
});

watch(["real", "teaching"], ({ real, teaching }) => ($("#on").hidden = real?.kind !== "recording" || !teaching.open));
