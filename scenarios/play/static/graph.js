// The network of relations, drawn by Cytoscape.js: each group of linked cards is a ring.

import cytoscape from "./cytoscape-3.35.1/cytoscape.esm.min.mjs";

const TRAINED = "#0b62a4";
const DERIVED = "#b04a00";
const FRAMES = [TRAINED, "#b3261e", "#1b7340", "#7a3db8", "#8a6400", "#00727a", "#b0207a", "#4a5568"];
const MOST_LABELLED = 12; // lines; beyond that, the colours tell the frames apart
const STYLE = [
  { selector: "node", style: {
    label: "data(name)", shape: "round-rectangle", width: "data(width)", height: 34,
    "background-color": "#fffffc", "border-width": 1.5, "border-color": "#1c2430", color: "#1c2430",
    "text-valign": "center", "font-size": 17, "font-weight": "bold", "font-family": "system-ui, sans-serif",
  } },
  { selector: "edge", style: {
    label: "data(label)", width: 2.5, "curve-style": "bezier", "control-point-step-size": 30,
    "line-color": "data(colour)", color: "data(colour)", "font-size": 11, "text-rotation": "autorotate",
    "text-background-color": "white", "text-background-opacity": 1,
    "target-arrow-shape": "triangle", "target-arrow-color": "data(colour)",
    "source-arrow-shape": "data(tail)", "source-arrow-color": "data(colour)",
  } },
  { selector: "edge[?derived]", style: { "line-style": "dashed", "line-dash-pattern": [7, 5], width: 2 } },
  { selector: "edge.used", style: { "underlay-color": "#ffd54a", "underlay-opacity": 0.5, "underlay-padding": 5, "z-index": 2 } },
];

const widthOf = name => Math.max(52, 11.5 * name.length + 16);

// Rings side by side, in as many rows as suit the shape of the panel.
function positions(groups, aspect) {
  const rings = groups.map(cards => {
    const widest = Math.max(...cards.map(widthOf));
    const radius = cards.length < 2 ? 0 : Math.max(cards.length === 2 ? 70 : 95, (cards.length * (widest + 22)) / (2 * Math.PI));
    const across = groups.length === 1 && cards.length > 3 ? radius * Math.max(1, 0.75 * aspect) : radius;
    return { cards, radius, across, width: 2 * across + widest + 30, height: cards.length < 3 ? 70 : 2 * radius + 60 };
  });
  const room = 1.25 * Math.sqrt(aspect * rings.reduce((area, ring) => area + ring.width * ring.height, 0));
  const placed = new Map();
  let [left, top, bottom] = [0, 0, 0];
  for (const { cards, radius, across, width, height } of rings) {
    if (left && left + width > room) [left, top] = [0, bottom];
    cards.forEach((card, index) => {
      const angle = 2 * Math.PI * (index / cards.length + (cards.length === 2 ? 0.25 : 0));
      placed.set(card, { x: left + width / 2 - across * Math.sin(angle), y: top + height / 2 - radius * Math.cos(angle) });
    });
    [left, bottom] = [left + width, Math.max(bottom, top + height)];
  }
  return placed;
}

// A link and its reverse share a line, if they are of one frame and one kind.
function lines(links) {
  const shared = new Map();
  for (const link of links) {
    const key = JSON.stringify([[link.first, link.second].sort(), link.frame, link.derived]);
    shared.set(key, [...(shared.get(key) ?? []), link]);
  }
  return [...shared.values()].map(line => line.sort((one, other) => one.first.localeCompare(other.first)));
}

export function openGraph(container, onLine) {
  const graph = cytoscape({ container, style: STYLE, minZoom: 0.15, maxZoom: 1.6, autounselectify: true, boxSelectionEnabled: false });
  const frames = []; // in the order in which they came, so that each keeps its colour
  let used = [];
  let drawn = "";
  const fit = () => graph.resize().fit(undefined, 18);
  const mark = () => graph.edges().forEach(edge => void edge.toggleClass("used", edge.data("links").some(link => used.includes(link.id))));
  graph.on("tap", "edge", event => onLine(event.target.data("links")));
  graph.on("mouseover mouseout", "edge", event => (container.style.cursor = event.type === "mouseover" ? "pointer" : ""));
  new ResizeObserver(fit).observe(container);

  return {
    highlight(ids) {
      used = ids;
      mark();
    },

    // A colour for each frame. With no cues about there is none: colours then tell trained from derived.
    colour(links) {
      const present = [...new Set(links.map(link => link.frame))];
      if (!present.some(frame => frames.includes(frame))) frames.length = 0;
      frames.push(...present.filter(frame => !frames.includes(frame)));
      return new Map(present.some(Boolean) ? present.map(frame => [frame, FRAMES[frames.indexOf(frame) % FRAMES.length]]) : []);
    },

    draw(groups, links, colours) {
      const isLabelled = lines(links).length <= MOST_LABELLED;
      const edge = ([link, reverse]) => ({ data: {
        source: `card ${link.first}`, target: `card ${link.second}`, derived: link.derived,
        links: reverse ? [link, reverse] : [link], tail: reverse ? "triangle" : "none",
        label: isLabelled ? link.frame : "", colour: colours.get(link.frame) ?? (link.derived ? DERIVED : TRAINED),
      } });
      const node = ([name, position]) => ({ data: { id: `card ${name}`, name, width: widthOf(name) }, position });
      // While the cards are the same, they stay where the viewer has moved them.
      const moved = drawn !== (drawn = JSON.stringify(groups));
      graph.batch(() => {
        graph.remove(moved ? "*" : "edge");
        if (moved) graph.add([...positions(groups, container.clientWidth / container.clientHeight)].map(node));
        graph.add(lines(links).map(edge));
        mark();
      });
      if (moved) fit();
    },
  };
}
