// Joins the parts of the page, and has the controls of subjects and scenarios.

import { $, all, element } from "./elements.js";
import { follow, state, watch, wish } from "./link.js";
import { useView } from "./cards.js";
import "./answers.js";
import "./story.js";
import "./real.js";

$("#new").onclick = () => wish("new", { pretraining: [$("#pretraining").value].filter(Boolean) });
$("#save").onclick = () => wish("save");
$("#stop").onclick = () => wish("stop");
$("#run").onclick = () => {
  const taker = $("#taker").value;
  wish("run", { scenario: $("#scenario").value, pretraining: taker !== "blank", present_subject: taker === "present" });
};
$("#pause").onclick = () => wish(state.pace.paused ? "resume" : "pause");
$("#speed").onchange = event => wish("speed", { speed: event.target.value });
for (const button of all("[data-pace]")) button.onclick = () => wish(button.dataset.pace);
$("#eye button").onclick = ({ currentTarget: button }) => (button.ariaPressed = button.ariaPressed !== "true");

watch(["menu"], ({ menu }) => {
  $("#scenario").replaceChildren(...menu.map(name => element("option", { value: name, selected: name === "opposition" }, name)));
});
watch(["subject"], ({ subject }) => ($("#subject").textContent = subject));
watch(["notice"], ({ notice }) => {
  $("#notice").textContent = notice?.text ?? "";
  $("#notice").className = notice?.fault ? "fault" : "";
});
watch(["camera"], ({ camera }) => {
  $("#eye").hidden = !camera;
  if (camera) $("#eye img").src = camera;
});
watch(["running"], ({ running }) => {
  $("#running").hidden = !running;
  for (const part of all(".by-hand")) part.hidden = Boolean(running);
  $("#save").textContent = running ? "Stop and save" : "Save";
  $("#title").textContent = running?.title ?? "";
  if (running) $("#scenario").value = running.name;
});
watch(["pace"], ({ pace }) => {
  $("#pause").textContent = pace.paused ? "Play" : "Pause";
  $("#speed").value = pace.speed;
});
watch(["pace", "trial"], ({ pace, trial }) => {
  const told = trial ? [`Trial ${trial.number}`, trial.phase, trial.score && `${trial.score} right`, pace.skipping] : [];
  $("#progress").textContent = told.filter(Boolean).join(" · ");
});

follow();

// Last, since the rest works without it.
try {
  useView((await import("./view.js")).openView($("#view")));
} catch {
  $("#view").role = $("#view").ariaLabel = null;
  $("#view").replaceChildren(element("p", {}, "This browser has no WebGL, so it cannot show the robot in 3D. All else works: lay the cards, and watch the camera's picture."));
}
