// The line to the server: its board comes in, part by part, and wishes go out.

export const state = {};
const watchers = [];
export const GONE = "The robot does not answer. Start `aarr play` again, and this page will go on.";

// Calls back whenever one of these parts changes, once all of them have come.
export function watch(parts, callback) {
  const call = news => parts.some(part => part in news) && parts.every(part => part in state) && callback(state);
  watchers.push(call);
  call(state);
}

export function announce(news) {
  Object.assign(state, news);
  for (const watcher of watchers) watcher(news);
}

export async function follow() {
  for (;;) {
    const news = await fetch(`state/${state.version ?? 0}`).then(reply => reply.json()).catch(() => null);
    if (news) announce(news);
    else {
      if (state.version !== 0) announce({ version: 0, notice: { text: GONE, fault: true } });
      await new Promise(resolve => setTimeout(resolve, 1000));
    }
  }
}

let sent = Promise.resolve();

// One after the other, so that they arrive in the order in which they were made.
export function wish(what, details = {}) {
  const request = { method: "POST", body: JSON.stringify({ do: what, ...details }) };
  sent = sent
    .then(() => fetch("wish", request))
    .then(reply => (reply.ok ? null : reply.text()), () => GONE)
    .then(text => text && announce({ notice: { text, fault: true } }));
}
