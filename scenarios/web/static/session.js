// One visit, from consent to the last page, as a jsPsych timeline that asks for one screen at a time.

import { Refusal } from "./connection.js";
import { prose } from "./drawing.js";
import { join, linkToAskAt } from "./joining.js";
import { ScreenPlugin } from "./screen.js";
import { page, screen } from "./stage.js";
import { take } from "./trials.js";

const [route, token] = location.pathname.split("/").slice(-2);
const loading = document.getElementById("loading");

async function* visit() {
  try {
    yield* take(route === "take" ? token : yield* join(token));
  } catch (error) {
    if (!(error instanceof Refusal)) console.error(error);
    const words = page.words?.[error.word] ?? loading.dataset.failed;
    yield screen(() => [prose(words), loading.querySelector(".buttons")]);
  }
}

async function run() {
  const steps = visit();
  let step = await steps.next();
  const nextScreen = {
    type: ScreenPlugin,
    build: () => step.value.build(),
    duration: () => step.value.duration,
    deadline: () => step.value.deadline,
    on_load: () => loading.remove(),
    on_finish: async (data) => (step = await (data.failure ? steps.throw(data.failure) : steps.next(data))),
  };
  const timeline = [{ timeline: [nextScreen], loop_function: () => !step.done }];
  initJsPsych({ display_element: "stage" }).run(timeline);
}

const link = route === "take" && linkToAskAt(token);
if (link) location.replace(link);
else run();
