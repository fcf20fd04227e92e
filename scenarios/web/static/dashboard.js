// Keeps the experimenter's page up to date, and copies its links.

const EVERY_MS = 3000;
const PATIENCE_MS = 5000;

/** Changes only what differs, so that scrolling, focus and a selection stay as they are. */
function update(node, fresh) {
  if (node.isEqualNode(fresh)) return;
  if (node.nodeName !== fresh.nodeName) return node.replaceWith(fresh);
  if (!(node instanceof Element)) return void (node.nodeValue = fresh.nodeValue);
  for (const name of node.getAttributeNames()) if (!fresh.hasAttribute(name)) node.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  const [children, wanted] = [[...node.childNodes], [...fresh.childNodes]];
  wanted.forEach((child, at) => (children[at] ? update(children[at], child) : node.append(child)));
  children.slice(wanted.length).forEach((child) => child.remove());
}

async function refresh() {
  let fresh = null;
  try {
    const reply = await fetch(location.href, { signal: AbortSignal.timeout(PATIENCE_MS) });
    fresh = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("live");
  } catch {
    // The warning below says so.
  }
  document.getElementById("offline").hidden = Boolean(fresh);
  if (fresh) update(document.getElementById("live"), fresh);
  setTimeout(refresh, EVERY_MS);
}

/** Over plain HTTP a page has no clipboard of its own, but it may answer the Copy command. */
function copy(button) {
  const address = button.closest("td").querySelector("a").href;
  const supply = (event) => {
    event.clipboardData.setData("text/plain", address);
    event.preventDefault();
  };
  document.addEventListener("copy", supply);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  if (isCopied) button.textContent = "Copied";
  else prompt("The link", address);
}

document.addEventListener("click", ({ target }) => target.matches("[data-copy]") && copy(target));
setTimeout(refresh, EVERY_MS);
