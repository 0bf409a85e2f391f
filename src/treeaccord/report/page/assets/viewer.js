// Draws the supertree, a clade at a time if it is large. Names only ever go in as text nodes.
"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const ALL_ROWS = 150, FOLDED_ROWS = 70, ROW = 17, LISTED = 100;

// Nodes are in preorder, so a clade is the range from its node to `end`.
const count = data.parent.length;
const children = data.parent.map(() => []);
const size = data.taxon.map((taxon) => (taxon >= 0 ? 1 : 0));
const end = data.parent.map((_, node) => node + 1);
for (let node = 1; node < count; node++) children[data.parent[node]].push(node);
for (let node = count - 1; node > 0; node--) {
  size[data.parent[node]] += size[node];
  end[data.parent[node]] = Math.max(end[data.parent[node]], end[node]);
}
const view = { top: 0, zoom: 1, branch: -1, leaf: -1 };
const number = (value) => value.toLocaleString("en");
const holds = (node, other) => node <= other && other < end[node];

function firstName(node) {
  while (data.taxon[node] < 0) node++;
  return data.names[data.taxon[node]];
}

function add(parent, tag, attributes = {}, text = null) {
  const inSvg = tag === "svg" || parent instanceof SVGElement;
  const element = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== null) element.textContent = text;
  return parent.appendChild(element);
}

function onChoose(element, action) {
  element.addEventListener("click", action);
  element.addEventListener("keydown", (event) => event.key === "Enter" && action());
}

// The children to show of each opened node. The largest clades open first, after the found taxon's.
function unfold() {
  const rows = size[view.top] <= ALL_ROWS ? ALL_ROWS : FOLDED_ROWS;
  const urgency = (node) => size[node] + (holds(node, view.leaf) ? count : 0);
  const opened = new Map(), queue = [view.top];
  let used = 1;
  while (queue.length) {
    const node = queue.sort((a, b) => urgency(a) - urgency(b)).pop();
    let below = [...children[node]].sort((a, b) => urgency(b) - urgency(a));
    const room = Math.max(rows - used, holds(node, view.leaf) ? 8 : 0);
    if (below.length > room + 1) {
      if (room < 8) continue;
      below = below.slice(0, room >> 1);
    }
    opened.set(node, below.sort((a, b) => a - b));
    used += below.length - (below.length === children[node].length);
    queue.push(...below.filter((child) => children[child].length));
  }
  return opened;
}

function layOut(opened) {
  const items = [];
  let rows = 0;
  (function place(node) {
    const item = { node, height: 0, below: [] };
    items.push(item);
    if (opened.has(node) && children[node].length) {
      item.below = opened.get(node).map(place);
      const rest = size[node] - opened.get(node).reduce((sum, child) => sum + size[child], 0);
      if (rest) item.below.push(Object.assign(place(-1), { rest }));
      item.y = (item.below[0].y + item.below.at(-1).y) / 2;
      item.height = 1 + Math.max(...item.below.map((child) => child.height));
    } else {
      item.y = 14 + ROW * rows++;
    }
    return item;
  })(view.top);
  return { items, rows };
}

function drawBranch(svg, item, from) {
  const pen = item.node < 0 ? null : data.pens[data.pen[data.branch[item.node]]];
  const [colour, width, dashes, label] = pen || ["#666", 1, "", ""];
  const d = `M${from} ${item.y}H${item.x}`;
  if (pen) {
    const chosen = item.node === view.branch ? " chosen" : "";
    const target = add(svg, "path", { d, class: "target" + chosen, tabindex: 0, role: "button", "aria-label": `Branch ${label}` });
    onChoose(target, () => chooseBranch(item.node));
  }
  add(svg, "path", { d, stroke: colour, "stroke-width": width, "stroke-dasharray": dashes || "none", "pointer-events": "none" });
  if (label && 4.6 * label.length + 3 <= item.x - from) {
    add(svg, "text", { x: item.x - 2, y: item.y - 4, "font-size": 8, "text-anchor": "end", "pointer-events": "none" }, label);
  }
}

function drawTip(svg, { node, x, y, rest }) {
  if (node >= 0 && data.taxon[node] >= 0) {
    const found = node === view.leaf ? " found" : "";
    const name = add(svg, "text", { x: x + 5, y: y + 4, class: "taxon" + found }, firstName(node));
    onChoose(name, () => chooseLeaf(node));
    return;
  }
  const wedge = add(svg, "g", rest ? {} : { class: "openable", tabindex: 0, role: "button" });
  const words = rest ? `${number(rest)} more; search to see them` : `${firstName(node)} and ${number(size[node] - 1)} more`;
  add(wedge, "path", { d: `M${x} ${y}l14 -6v12z`, fill: "#bbb" });
  add(wedge, "text", { x: x + 18, y: y + 4, fill: "#555" }, words);
  if (!rest) onChoose(wedge, () => show(node));
}

function draw() {
  const { items, rows } = layOut(unfold());
  const canvas = byId("canvas"), { scrollTop, scrollLeft } = canvas;
  canvas.replaceChildren();
  const svg = add(canvas, "svg", { "font-size": 12 });
  items.filter((item) => !item.below.length).forEach((item) => drawTip(svg, { ...item, x: 0 }));
  const labels = svg.getBBox().width + 16;
  svg.replaceChildren();

  const ideal = 14 + 9 * String(data.inputs.length).length, levels = items[0].height + 1;
  const step = Math.max(7, Math.min(ideal, (canvas.clientWidth - labels - 24) / levels));
  for (const item of items) item.x = 4 + (levels - item.height) * step;
  if (view.top) drawBranch(svg, items[0], 4);
  for (const item of items) {
    if (!item.below.length) drawTip(svg, item);
    else add(svg, "path", { d: `M${item.x} ${item.below[0].y}V${item.below.at(-1).y}`, stroke: "#666" });
    for (const child of item.below) drawBranch(svg, child, item.x);
  }
  const width = 4 + levels * step + labels, height = ROW * rows + 12;
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.setAttribute("width", width * view.zoom);
  svg.setAttribute("height", height * view.zoom);
  canvas.scrollTo(scrollLeft, scrollTop);
  byId("up").disabled = byId("whole").disabled = !view.top;
  byId("where").textContent = view.top ? `A clade of ${number(size[view.top])} of the ${number(size[0])} taxa` : "";
}

function show(top) {
  view.top = top;
  draw();
  byId("canvas").scrollTo(0, 0);
}

function list(title, items, fill = (entry, item) => (entry.textContent = item.title)) {
  add(byId("details"), "h3", {}, `${title}: ${number(items.length)}`);
  const entries = add(byId("details"), "ul");
  const extend = (from) => {
    items.slice(from, from + LISTED).forEach((item) => fill(add(entries, "li"), item));
    if (from + LISTED >= items.length) return;
    const more = add(add(entries, "li"), "button", {}, `show more of the ${number(items.length - from - LISTED)} others`);
    more.onclick = () => (more.parentNode.remove(), extend(from + LISTED));
  };
  extend(0);
}

function chooseBranch(node) {
  view.branch = node;
  const branch = data.branch[node];
  // A vote is for the branches from a node of the unrooted tree up to one of its ancestors.
  const covers = ([low, high]) => high < branch && branch <= low && low < data.ends[branch];
  const pro = data.inputs.filter((input) => input.support.some(covers));
  const contra = data.inputs.filter((input) => input.contradict.some(covers));
  byId("details").replaceChildren();
  add(byId("details"), "p", {}, `The branch to ${firstName(node)} and ${number(size[node] - 1)} more.`);
  add(byId("details"), "button", {}, "Show this clade alone").onclick = () => show(node);
  list("Support it", pro);
  list("Contradict it", contra);
  add(byId("details"), "h3", {}, `Say nothing: ${number(data.inputs.length - pro.length - contra.length)}`);
  draw();
}

function chooseLeaf(leaf, others = []) {
  view.leaf = leaf;
  if (!holds(view.top, leaf) || size[view.top] > ALL_ROWS) {
    view.top = Math.max(0, data.parent[leaf]);
    while (view.top && size[data.parent[view.top]] <= ALL_ROWS) view.top = data.parent[view.top];
  }
  byId("details").replaceChildren();
  add(byId("details"), "p", {}, firstName(leaf));
  if (others.length) {
    list("Other matches", others, (entry, other) => (add(entry, "button", {}, firstName(other)).onclick = () => chooseLeaf(other)));
  }
  list("In input trees", data.inputs.filter((input) => input.taxa.includes(data.taxon[leaf])));
  draw();
  const canvas = byId("canvas"), found = canvas.querySelector(".found").getBoundingClientRect();
  canvas.scrollTop += found.top - canvas.getBoundingClientRect().top - canvas.clientHeight / 2;
}

const plain = (name) => name.normalize("NFC").toLowerCase().replaceAll("_", " ").trim();
const keys = data.names.map(plain);

function search() {
  const query = plain(byId("search").value);
  const key = (node) => keys[data.taxon[node]];
  const leaves = [...data.taxon.keys()].filter((node) => query && data.taxon[node] >= 0 && key(node).includes(query));
  const [best, ...others] = leaves.sort((a, b) => key(a).length - key(b).length);
  if (best !== undefined) return chooseLeaf(best, others);
  view.leaf = -1;
  byId("details").replaceChildren();
  if (query) add(byId("details"), "p", {}, "No taxon of this tree has that in its name.");
  draw();
}

byId("search").addEventListener("input", search);
byId("zoom-in").onclick = () => ((view.zoom = Math.min(4, view.zoom * 1.25)), draw());
byId("zoom-out").onclick = () => ((view.zoom = Math.max(0.25, view.zoom / 1.25)), draw());
byId("whole").onclick = () => ((view.leaf = -1), show(0));
byId("up").onclick = () => {
  let top = view.top;
  while (top && size[top] < 2 * size[view.top]) top = data.parent[top];
  view.leaf = -1;
  show(top);
};
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((own) => (own.open = true)));
draw();
