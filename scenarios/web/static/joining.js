// Who is at this browser, and whether they agree.

import { Refusal, ask } from "./connection.js";
import { action, buttons, element, prose, text } from "./drawing.js";
import { localVoice } from "./sound.js";
import { adopt, blank, farewell, memory, page, screen } from "./stage.js";

/** The latest session that was begun in this browser, by a link with this code or with none. */
const latest = (token, code = "") => memory("localStorage", `aarr ${token} ${code}`);
/** Where a session without a code was begun in this browser. */
const origin = (session) => memory("localStorage", `aarr origin ${session}`);
/** Whether this tab has been in a session. */
export const tab = (session) => memory("sessionStorage", `aarr tab ${session}`);

/** A session's address may come up in the history of a shared computer. Then the link asks who. */
export function linkToAskAt(session) {
  const { link, token } = origin(session).read();
  const isLatest = link && latest(token).read().session === session;
  return isLatest && !tab(session).read().entered ? link : null;
}

async function lookAt(session) {
  try {
    return session && (await ask(`turn/${session}?peek`));
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

function consentPage(welcome, mayResume) {
  const { words } = page;
  const resuming = element("div", "notice", prose(words.unfinished), buttons(action("resume", words.resume)));
  const consent = () => [
    text("h2", "prose", page.title),
    prose(welcome.consent),
    buttons(action("continue", words.agree), action("decline", words.decline)),
  ];
  return [...(mayResume ? [resuming] : []), ...(welcome.obstacle ? [prose(words[welcome.obstacle])] : consent())];
}

/** The participant's session. It does not return if they decline, or cannot join. */
export async function* join(token) {
  const welcome = await ask(`welcome/${token}${location.search}`);
  adopt(welcome.page);
  const remembered = latest(token, welcome.code);
  const earlier = remembered.read();
  const state = await lookAt(earlier.session);
  // A code says who it is. Without one, this may be the next person at a shared computer.
  if (state && welcome.code) return earlier.session;
  // A kept key finds a session whose reply was lost, and for which the code is in use.
  if (welcome.obstacle === "taken" && earlier.key) welcome.obstacle = null;
  for (const language of welcome.voices) {
    if (!(await localVoice(language))) welcome.obstacle = "no_sound";
  }
  const done = yield screen(() => consentPage(welcome, state && !state.end));
  if (done.action === "decline") yield* farewell([prose(page.words.declined)], welcome.declining);
  if (done.action === "resume") return earlier.session;

  const key = (welcome.code && earlier.key) || crypto.getRandomValues(new Uint32Array(4)).join("-");
  remembered.write({ key });
  const joining = { key, automated: navigator.webdriver === true, page_version: page.version };
  const { session } = await ask(`join/${token}${location.search}`, joining);
  remembered.write({ key, session });
  if (!welcome.code) origin(session).write({ link: location.href, token });
  yield blank(page.pause_ms);
  return session;
}
