// Talks to the server, and outlasts a lost connection. Every request is safe to send twice.

const RETRY_MS = 1000;
const LONGEST_WAIT_MS = 60000; // whatever a proxy asks for
const QUIET_MS = 2000; // before a wait is explained
const PATIENCE_MS = 10000; // for the first attempt; a slow line gets longer for each further one
const REFUSALS = [400, 403, 404, 409, 413];

export class Refusal extends Error {
  constructor({ error, word }) {
    super(error);
    this.word = word;
  }
}

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let waiting = 0;

/** Repeats a request until it can be read or is refused, with a banner meanwhile. */
async function persevere(path, sending, read) {
  const banner = document.getElementById("offline");
  const explaining = setTimeout(() => (banner.hidden = false), QUIET_MS);
  let patience = PATIENCE_MS;
  waiting += 1;
  try {
    for (;;) {
      const timer = new AbortController();
      const timeout = setTimeout(() => timer.abort(), patience);
      let reply;
      try {
        reply = await fetch(`../${path}`, { ...sending, signal: timer.signal });
        if (reply.ok) return await read(reply);
        // A proxy may give these statuses too, but not in our form.
        const content = REFUSALS.includes(reply.status) ? await reply.json() : {};
        if ("word" in content) throw new Refusal(content);
      } catch (error) {
        if (error instanceof Refusal) throw error;
      } finally {
        clearTimeout(timeout);
      }
      if (timer.signal.aborted) patience = Math.min(2 * patience, LONGEST_WAIT_MS);
      banner.hidden = false;
      const asked = 1000 * Number(reply?.headers.get("Retry-After")) || RETRY_MS;
      await sleep(Math.min(asked, LONGEST_WAIT_MS));
    }
  } finally {
    clearTimeout(explaining);
    waiting -= 1;
    if (!waiting) banner.hidden = true;
  }
}

export function ask(path, body) {
  const sending = body ? { method: "POST", body: JSON.stringify(body) } : {};
  return persevere(path, sending, (reply) => reply.json());
}

export function recording(path) {
  return persevere(path, {}, (reply) => {
    if (reply.headers.get("Content-Type") !== "application/octet-stream") throw new TypeError("no recording");
    return reply.arrayBuffer();
  });
}

/** An address in this page's own memory, so that showing the picture needs no request. */
export function picture(path) {
  return persevere(path, {}, async (reply) => {
    const content = await reply.blob();
    if (content.type !== "image/png") throw new TypeError("no picture");
    const image = Object.assign(new Image(), { src: URL.createObjectURL(content) });
    await image.decode();
    return image.src;
  });
}
