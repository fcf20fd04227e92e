// What the robot did and believes, in words: its answer, its choices, its laws, and why.

import { $, all, capitalised, element, fill } from "./elements.js";
import { openGraph } from "./graph.js";
import { state, watch } from "./link.js";

const graph = openGraph($("#graph"), explainLinks);
let explained = null; // the value of the button whose reasons are shown

function explain(value, question, reasons) {
  explained = value;
  $("#question").textContent = question;
  const item = step => element("li", { className: step.kind }, step.text, element("small", {}, step.note ?? ""));
  $("#why ol").replaceChildren(...reasons.map(item));
  graph.highlight(reasons.map(step => step.link));
  markExplained();
}

function markExplained() {
  for (const button of all("#lists button")) button.ariaCurrent = button.value === explained;
}

// One line of the graph may stand for a link and its reverse.
function explainLinks([link, reverse]) {
  const told = new Set(link.reasons.map(step => step.text));
  const more = reverse?.reasons.filter(step => !told.has(step.text)) ?? [];
  explain(link.id, `Why it believes that ${link.words}${reverse ? ", and the reverse" : ""}`, [...link.reasons, ...more]);
}

function explainChoice(choice) {
  const question = choice.basis ? `Why it chose to ${choice.meant}` : deed(choice);
  const plain = { demonstration: "Its arms were led through this.", watch: "These cards were only to be looked at." };
  const silence = choice.cards.length ? "It knows of nothing that pays here, and it made no guess." : "Its camera was unsure, so it was asked nothing.";
  const text = plain[choice.kind] ?? silence;
  explain(String(choice.number), question, choice.reasons.length ? choice.reasons : [{ kind: "", text }]);
}

// What the arms did, which need not be what was meant.
function deed({ kind, cards, made, meant }) {
  if (!cards.length) return "It could not read the cards";
  if (made) return kind === "demonstration" ? `Shown: ${made}` : capitalised(made);
  if (meant) return `The arms failed to ${meant}`;
  return kind === "watch" ? "It only watched" : "No response";
}

function outcome({ correct, consequence }) {
  const judged = { true: "right", false: "wrong" }[correct];
  return [judged, { reward: "rewarded", punishment: "punished" }[consequence]].filter(Boolean).join(", ");
}

const tag = choice => (choice.basis ? element("span", { className: `tag ${choice.basis}` }, choice.basis) : "");
const listed = (value, onclick, ...content) => element("li", {}, element("button", { value, onclick }, ...content));

watch(["choices"], ({ choices }) => {
  const item = choice => listed(choice.number, () => explainChoice(choice), `${deed(choice)} `, tag(choice), " ", element("small", {}, outcome(choice)));
  fill($("#choices"), choices.map(item).reverse());
  if (choices.length) explainChoice(choices.at(-1));
  else explain(null, "Why?", [{ kind: "", text: "Click a link or a choice to see how it came about." }]);
});

watch(["choices", "trial", "result", "running", "asked", "done", "real"], ({ choices, trial, result, running, asked, done, real }) => {
  const latest = choices.at(-1);
  const busy = !running && asked > done;
  const small = text => element("small", {}, text);
  if (busy) $("#answer").replaceChildren("The robot is at work…");
  else if (result) $("#answer").replaceChildren(result.text, small(result.scores.slice(0, 6).join(" · ")));
  else if (running && trial && trial.number !== latest?.number) $("#answer").replaceChildren(`It reads ${trial.cards.join(", ")}…`);
  else if (running && !latest) $("#answer").replaceChildren("The scenario begins…");
  else if (!latest) $("#answer").replaceChildren(real ? "Lay cards under the camera, and take your hands away." : "Type or drag cards onto the table.");
  else {
    const details = [`Trial ${latest.number}`, latest.cards.length && `it read ${latest.cards.join(", ")}`, outcome(latest)];
    $("#answer").replaceChildren(element("strong", {}, deed(latest)), " ", tag(latest), small(details.filter(Boolean).join(" · ")));
  }
});

watch(["laws"], ({ laws }) => {
  const cases = law => element("small", {}, ` (${law.cases} ${law.cases === 1 ? "case" : "cases"})`);
  $("#laws").replaceChildren(...laws.map(law => element("li", {}, `${capitalised(law.words)}.`, cases(law))));
});

let onlyFrame = null; // the one that the viewer has picked out, if any

function frameKey([frame, colour]) {
  const pick = () => ((onlyFrame = frame === onlyFrame ? null : frame), drawNetwork());
  const looks = { style: `color: ${colour}`, title: "Show only these links", ariaPressed: frame === onlyFrame };
  return element("button", { value: frame, onclick: pick, ...looks }, frame || "no cue");
}

function drawNetwork() {
  const { groups, earlier, links, left_out } = state.network;
  const shown = $("#earlier input").checked ? [...groups, ...earlier] : groups;
  const cards = new Set(shown.flat());
  const among = links.filter(link => cards.has(link.first));
  if (!among.some(link => link.frame === onlyFrame)) onlyFrame = null;
  const picked = among.filter(link => onlyFrame === null || link.frame === onlyFrame);
  const colours = graph.colour(among);
  graph.draw(shown, picked, colours);
  $("#earlier").hidden = !earlier.length;
  $("#bare").hidden = shown.length > 0;
  $("#legend").className = colours.size ? "plain" : "";
  fill($("#frames"), [...[...colours].map(frameKey), left_out ? `${left_out} older cards are left out.` : ""]);
  const kind = link => tag({ basis: link.derived ? "derived" : "trained" });
  fill($("#links"), picked.map(link => listed(link.id, () => explainLinks([link]), `${link.words} `, kind(link))));
  markExplained();
}

watch(["network"], drawNetwork);
$("#earlier input").onchange = drawNetwork;
