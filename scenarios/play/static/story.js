// The lesson in two minutes. It only lays cards: a step is done when the subject believes so.

import { askWith } from "./cards.js";
import { $, element } from "./elements.js";
import { watch } from "./link.js";

const STEPS = [
  { name: "1. Teach A–B", cards: { sample: "A1", left: "B1", right: "B2" }, right: "B1" },
  { name: "2. Teach A–C", cards: { sample: "A1", left: "C2", right: "C1" }, right: "C1" },
  { name: "3. Test B–C", cards: { sample: "B1", left: "C1", right: "C2" }, right: "C1", isTest: true },
];
const buttons = STEPS.map(step => element("button", { onclick: () => askWith(step.cards) }, step.name));
$("#story ol").append(...buttons.map(button => element("li", {}, button)));

const isAbout = (step, choice) => String(choice?.cards) === String(Object.values(step.cards));
const isRight = (step, choice) => choice.made === `match ${step.cards.sample} with ${step.right}`;

function isDone(step, { network, choices }) {
  if (step.isTest) return choices.some(choice => isAbout(step, choice) && isRight(step, choice) && choice.basis === "derived");
  return network.links.some(link => link.first === step.cards.sample && link.second === step.right && !link.derived && !link.frame);
}

function hint(step, { choices, teaching, laws }) {
  if (!step) return "Nobody taught it B1 with C1. Click a dashed link to see how it follows, or lay cards of your own.";
  const latest = choices.at(-1);
  if (!isAbout(step, latest)) {
    if (step.isTest) return "Now the test. Press step 3: will it pick C1 or C2 for B1?";
    return `Press step ${step.name[0]} to lay ${step.cards.sample} above two cards. Reward the robot when it picks ${step.right}.`;
  }
  if (step.isTest) return laws.length ? "It did not derive that. Try a new subject, pretrained in matching." : "With no laws, it cannot derive the answer. Compare a new subject that is pretrained.";
  if (teaching.waiting && latest.made) return isRight(step, latest) ? `It picked ${step.right}, so press Right.` : `It should pick ${step.right}, so press Wrong.`;
  return `Press step ${step.name[0]} again for another try, or press ${step.right} beside “Show it”.`;
}

watch(["network", "choices", "teaching", "laws"], state => {
  const due = STEPS.find(step => !isDone(step, state));
  STEPS.forEach((step, index) => (buttons[index].className = step === due ? "primary" : isDone(step, state) ? "done" : ""));
  $("#hint").textContent = hint(due, state);
});
