// From the first trial to the last page. The server holds the procedure, and this shows each turn.

import { ask, picture } from "./connection.js";
import { buttons, card, element, prose, table, text } from "./drawing.js";
import { tab } from "./joining.js";
import { adopt, blank, farewell, goOn, memory, page, say, screen } from "./stage.js";

const progress = document.getElementById("progress");
const pictures = new Map();

async function preload(cards, session) {
  const missing = cards.filter((shown) => "picture" in shown && !pictures.has(shown.picture));
  const load = async ({ picture: number }) => pictures.set(number, await picture(`picture/${session}/${number}`));
  await Promise.all(missing.map(load));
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

function* present(trial) {
  const question = (words) => (words ? [text("p", "question", words)] : []);
  const first = trial.first ?? [];
  if (first.length) {
    const sample = table({ ...trial, options: [] }, pictures, (place) => first.includes(place));
    yield screen(() => [...question(page.words.look), sample.laid, goOn()]);
    yield blank(trial.delay_ms);
  }
  const { laid, responses } = table(trial, pictures, (place) => !first.includes(place));
  const isWatched = !trial.asks && !("shown" in trial);
  const below = isWatched ? [goOn()] : responses.length ? [buttons(...responses)] : [];
  return yield screen(() => [...question(trial.question), laid, ...below]);
}

async function* tell({ rewarded, card: earned }, session) {
  const parts = [];
  if (earned) {
    await preload([earned], session);
    parts.push(element("div", "row", card(earned, pictures)));
  }
  if (rewarded !== null) {
    const words = rewarded ? `✓ ${page.words.right}` : `✗ ${page.words.wrong}`;
    const verdict = text("p", rewarded ? "verdict rewarded" : "verdict", words);
    verdict.setAttribute("role", "alert");
    parts.push(verdict);
  }
  yield screen(() => parts, page.feedback_ms);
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
  progress.hidden = false;
  while (!state.end) {
    const { trial, turn } = state;
    progress.value = trial.progress;
    for (const words of trial.texts) yield* say(words);
    await preload(trial.cards, session);
    const wasHidden = watch(session, turn);
    const { choice, rt } = yield* present(trial);
    const latency_ms = trial.asks ? rt : null;
    const answer = { turn, choice, latency_ms, hidden: wasHidden(), page_version: page.version };
    state = await ask(`turn/${session}`, answer);
    if (state.feedback) yield* tell(state.feedback, session);
    yield* state.accepted ? [blank(page.pause_ms)] : say(page.words.stale);
    if (state.page) adopt(state.page);
  }
  progress.value = 1;
  document.body.dataset.state = "finished";
  yield* farewell([prose(state.end.text), ...scores(state.end)], state.end);
}
