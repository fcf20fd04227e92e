// From the first trial to the last page. The server holds the procedure, and this shows each turn.

import { ask, picture } from "./connection.js";
import { action, buttons, card, element, field, prose, row, table, text, withKey } from "./drawing.js";
import { tab } from "./joining.js";
import { checkSpeaker, load, prepare } from "./sound.js";
import { adopt, blank, byEnter, farewell, memory, onward, page, say, screen } from "./stage.js";

const REPLAY_KEY = "0";
const MOST_UNANSWERED = 20; // trials in a row, after which the page waits for whoever has gone
const NO_TEXT = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu; // can be pasted, but no workbook holds it

const progress = document.getElementById("progress");
const tokens = document.getElementById("tokens");
const pictures = new Map();

async function preload(cards, session) {
  const missing = cards.filter((shown) => "picture" in shown && !pictures.has(shown.picture));
  const draw = async ({ picture: number }) => pictures.set(number, await picture(`picture/${session}/${number}`));
  const recorded = cards.filter((shown) => "recording" in shown);
  await Promise.all([...missing.map(draw), ...recorded.map((shown) => load(shown.recording, session))]);
}

/** Notes whether the page goes out of view during a turn. A reload counts, and does not undo it. */
function watch(session, turn) {
  const remembered = memory("localStorage", `aarr hidden ${session}`);
  let hidden = remembered.read().turn === turn;
  const check = () => {
    hidden ||= document.hidden;
    if (hidden) remembered.write({ turn });
  };
  check();
  document.addEventListener("visibilitychange", check);
  return () => {
    document.removeEventListener("visibilitychange", check);
    return hidden;
  };
}

const question = (words) => (words ? [text("p", "question", words)] : []);
const withAny = (items) => (items.length ? [buttons(...items)] : []);

/** It keeps its room, so that nothing moves when it comes. */
function away(made) {
  made.classList.add("away");
  return made;
}

/** It has no key where the keys are for typing. */
function replaying(laid, trial) {
  if (!laid.querySelector(".sound:not(.away)")) return [];
  const button = action("replay", page.words.replay);
  button.classList.add("response");
  return [trial.longest ? button : withKey(button, REPLAY_KEY)];
}

function typing(trial) {
  return trial.longest ? [field(page.words.typed, trial.longest), onward()] : [];
}

/** The cards that come before the comparisons. People go on at their own pace. */
function* preview(trial) {
  const unasked = { ...trial, asks: false, shown: null };
  const { laid } = table(unasked, pictures, (place) => trial.first.includes(place), trial.observe);
  const sample = laid.querySelector("[data-action]");
  if (sample) byEnter(sample);
  const asking = element("div", "asking", ...question(page.words[sample ? "observe" : "look"]));
  asking.append(away(text("p", "", trial.question)));
  yield screen(() => [asking, laid, ...withAny([...replaying(laid, trial), ...(sample ? [] : [onward()])])]);
  if ("delay_ms" in trial) yield blank(trial.delay_ms);
}

function* present(trial) {
  const first = trial.first ?? [];
  const gone = "delay_ms" in trial ? first : [];
  if (first.length) yield* preview(trial);
  const { laid, responses } = table(trial, pictures, (place) => !gone.includes(place));
  for (const each of laid.querySelectorAll(".sound")) each.classList.toggle("heard", first.includes(each.sound.place));
  const asking = element("div", "asking", ...question(trial.question));
  if (trial.observe) asking.append(away(text("p", "", page.words.observe)));
  const isWatched = !trial.asks && !("shown" in trial);
  const below = [...(isWatched ? [onward()] : [...typing(trial), ...responses]), ...replaying(laid, trial)];
  return yield screen(() => [asking, laid, ...withAny(below)], { deadline: trial.deadline_ms });
}

async function* tell({ rewarded, word, card: earned }, session) {
  const parts = [];
  if (earned) {
    await preload([earned], session);
    parts.push(row([card(earned, pictures)]));
  }
  if (word) {
    const verdict = text("p", rewarded ? "verdict rewarded" : "verdict", `${rewarded ? "✓" : "✗"} ${page.words[word]}`);
    verdict.setAttribute("role", "alert");
    parts.push(verdict);
  }
  yield screen(() => parts, { duration: page.feedback_ms });
}

function showTokens(total) {
  tokens.hidden = total === null;
  tokens.textContent = tokens.hidden ? "" : `${page.words.tokens}: ${total}`;
}

function scores(end) {
  const given = [
    [page.words.your_score, end.score],
    [page.words.robots_score, end.robots_score],
  ].filter(([, score]) => score?.[1]);
  const rows = given.map(([who, [right, all]]) =>
    element("tr", "", text("th", "", who), element("td", "", `${right} / ${all}`)),
  );
  return rows.length ? [element("table", "scores", ...rows)] : [];
}

/** So that the place of someone who closes the page can be given again at once. */
function reportLeaving(session) {
  addEventListener("pagehide", () => navigator.sendBeacon(`../leave/${session}`));
  // A page that the Back button restores may have the next person before it.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
}

export async function* take(session) {
  tab(session).write({ entered: true });
  history.replaceState(null, "", `../take/${session}`);
  reportLeaving(session);
  let state = await ask(`turn/${session}`);
  adopt(state.page);
  if ((page.speaks || page.recorded) && !state.end) {
    await prepare(page);
    yield* say(page.words.listen); // which gets the click that sound needs, after a reload too
    if (page.recorded) await checkSpeaker();
  }
  progress.hidden = false;
  showTokens(state.tokens);
  let unanswered = 0;
  while (!state.end) {
    const { trial, turn } = state;
    progress.value = trial.progress;
    for (const words of trial.texts) yield* say(words);
    await preload(trial.cards, session);
    const wasHidden = watch(session, turn);
    const { choice, typed, late, rt } = yield* present(trial);
    const given = { choice, typed: typed?.replace(NO_TEXT, " "), late, latency_ms: trial.asks ? rt : null };
    state = await ask(`turn/${session}`, { turn, ...given, hidden: wasHidden(), page_version: page.version });
    showTokens(state.tokens);
    if (state.feedback) yield* tell(state.feedback, session);
    yield* state.accepted ? [blank(page.pause_ms)] : say(page.words.stale);
    if (state.page) adopt(state.page);
    unanswered = late ? unanswered + 1 : 0;
    if (unanswered && unanswered % MOST_UNANSWERED === 0 && !state.end) yield* say(page.words.absent);
  }
  progress.value = 1;
  document.body.dataset.state = "finished";
  yield* farewell([prose(state.end.text), ...scores(state.end)], state.end);
}
