"use strict";
// Users' text reaches the page only through textContent. Side 0 is original, side 1 is simple.
const pairs = JSON.parse(document.getElementById("data").textContent);
const SIDES = ["Original", "Simple"];
const SURE = 0.8;
const ROWS_A_PAGE = 150;
const HINT = "Dots are links. Click the map to go to that place.";
const byId = (id) => document.getElementById(id);
const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
let pair, page, cells, linksOf, cards, curves, selection;

function make(tag, className, text = "") {
  const node = document.createElement(tag);
  node.className = className;
  node.textContent = text;
  return node;
}

function userText(tag, text) {
  const node = make(tag, "text", text);
  node.dir = "auto";
  node.lang = pair.lang;
  return node;
}

// The share of simple sentences that have links, all of them sure.
function coverage({ links, sentences }) {
  const sure = new Set(links.map((link) => link[1]));
  for (const link of links) if (link[2] < SURE) sure.delete(link[1]);
  return sure.size / Math.max(sentences[1].length, 1);
}

function listPairs() {
  const order = [...pairs.keys()];
  if (byId("order").value === "coverage") order.sort((a, b) => coverage(pairs[a]) - coverage(pairs[b]));
  byId("pairs").replaceChildren();
  for (const k of order) {
    const label = `\u2068${pairs[k].id}\u2069 · ${Math.floor(100 * coverage(pairs[k]))}% sure`;
    byId("pairs").add(new Option(label, k));
  }
  showPair();
}

function showPair() {
  const menu = byId("pairs");
  pair = pairs[menu.value];
  byId("previous-pair").disabled = menu.selectedIndex === 0;
  byId("next-pair").disabled = menu.selectedIndex === pairs.length - 1;
  cells = Uint8Array.from(atob(pair.heat.cells), (letter) => letter.charCodeAt(0));
  linksOf = pair.sentences.map((side) => side.map(() => []));
  for (const link of pair.links) for (const side of [0, 1]) linksOf[side][link[side]].push(link);
  for (const side of [0, 1]) {
    const total = linksOf[side].length;
    const linked = linksOf[side].filter((links) => links.length).length.toLocaleString("en");
    byId(`head-${side}`).textContent = `${SIDES[side]}: ${linked} of ${count(total, "sentence")} linked`;
    byId(`axis-${side}`).textContent = total ? `${SIDES[side]} 0 → ${total - 1}` : "";
  }
  const digits = String(Math.max(...pair.sentences.map((side) => side.length))).length;
  byId("rows").style.setProperty("--number", `${digits + 2}ch`);
  selection = null;
  drawHeat();
  showPage(0);
}

// Only one page of rows is in the document at a time, so that a book opens at once.
function showPage(number) {
  page = number;
  const pages = Math.ceil((pair.cuts.length - 1) / ROWS_A_PAGE);
  const cuts = pair.cuts.slice(page * ROWS_A_PAGE, (page + 1) * ROWS_A_PAGE + 1);
  const opens = pair.starts.map((starts) => new Set(starts));
  cards = [new Map(), new Map()];
  byId("rows").replaceChildren(...cuts.slice(1).map((end, k) => {
    const row = make("div", "row");
    for (const side of [0, 1]) {
      const column = row.appendChild(make("div", ""));
      for (let i = cuts[k][side]; i < end[side]; i++) column.append(card(side, i, opens[side].has(i)));
    }
    return row;
  }));
  byId("pager").hidden = pages < 2;
  byId("page").textContent = `Page ${page + 1} of ${pages}`;
  byId("previous-page").disabled = page === 0;
  byId("next-page").disabled = page >= pages - 1;
  window.scrollTo(0, 0);
  drawLinks();
}

function card(side, index, opens) {
  const links = linksOf[side][index];
  const node = make("div", `sentence${links.length ? "" : " alone"}${opens ? " opens" : ""}`);
  node.append(make("span", "number", index), userText("span", pair.sentences[side][index]));
  if (side === 1 && links.length) {
    const lowest = Math.min(...links.map((link) => link[2]));
    const label = node.appendChild(make("span", `confidence${lowest < SURE ? " unsure" : ""}`, lowest.toFixed(2)));
    label.title = "The confidence of this sentence's weakest link";
  }
  node.tabIndex = 0;
  node.onclick = () => select(side, index);
  node.onkeydown = (event) => event.key === "Enter" && select(side, index);
  cards[side].set(index, node);
  return node;
}

// A link to another page is a stub that points up or down.
function drawLinks() {
  const sheet = byId("sheet").getBoundingClientRect();
  const gutter = parseFloat(getComputedStyle(document.body).getPropertyValue("--gutter"));
  const middle = sheet.width / 2;
  const edges = [middle - gutter / 2, middle + gutter / 2];
  const heightOf = (node) => node && node.getBoundingClientRect().top - sheet.top + 17;
  curves = new Map();
  for (const link of pair.links) {
    const ys = [0, 1].map((side) => heightOf(cards[side].get(link[side])));
    const here = ys[0] ? 0 : 1;
    if (!ys[here]) continue;
    const lean = link[1 - here] < pair.cuts[page * ROWS_A_PAGE][1 - here] ? -16 : 16;
    const curve = document.createElementNS(byId("links").namespaceURI, "path");
    curve.setAttribute("d", ys[1 - here]
      ? `M${edges[0]} ${ys[0]}C${middle} ${ys[0]} ${middle} ${ys[1]} ${edges[1]} ${ys[1]}`
      : `M${edges[here]} ${ys[here]}Q${middle} ${ys[here]} ${middle} ${ys[here] + lean}`);
    curve.classList.toggle("unsure", link[2] < SURE);
    curves.set(link, curve);
  }
  byId("links").replaceChildren(...curves.values());
  showSelection();
}

function drawHeat() {
  const { rows, columns, peak } = pair.heat;
  const canvas = byId("heat");
  const size = (canvas.width = canvas.height = 600);
  const pen = canvas.getContext("2d");
  // Long runs of sentences all look somewhat alike, so the scale starts at the lower quartile.
  const floor = (cells.slice().sort()[cells.length >> 2] ?? 0) % 255;
  byId("floor").textContent = ((floor / 255) * peak).toFixed(2);
  byId("peak").textContent = peak.toFixed(2);
  byId("readout").textContent = cells.length ? HINT : "A document is empty.";
  if (!cells.length) return;
  const image = new ImageData(columns, rows);
  cells.forEach((value, k) => image.data.set([29, 37, 48, (255 * (value - floor)) / (255 - floor)], 4 * k));
  const small = Object.assign(make("canvas", ""), { width: columns, height: rows });
  small.getContext("2d").putImageData(image, 0, 0);
  pen.fillStyle = pen.strokeStyle = "#fff";
  pen.fillRect(0, 0, size, size);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(small, 0, 0, size, size);
  const [height, width] = pair.sentences.map((side) => size / side.length);
  const radius = Math.min(Math.max(0.28 * Math.min(height, width), 1.5), 10);
  for (const [i, j, confidence] of pair.links) {
    pen.fillStyle = confidence < SURE ? "#ff8a1f" : "#3d9bff";
    pen.beginPath();
    pen.arc((j + 0.5) * width, (i + 0.5) * height, radius, 0, 2 * Math.PI);
    pen.fill();
    if (radius > 3) pen.stroke();
  }
}

function pointedAt(event) {
  const box = byId("heat").getBoundingClientRect();
  const shares = [(event.clientY - box.top) / box.height, (event.clientX - box.left) / box.width];
  const scaled = (sizes) => sizes.map((n, k) => Math.min(Math.max(Math.floor(shares[k] * n), 0), n - 1));
  const [row, column] = scaled([pair.heat.rows, pair.heat.columns]);
  const value = (cells[row * pair.heat.columns + column] / 255) * pair.heat.peak;
  return [...scaled(pair.sentences.map((side) => side.length)), value];
}

function select(side, index) {
  selection = [side, index];
  showSelection();
}

function goTo(side, index) {
  const row = pair.cuts.findIndex((cut) => cut[side] > index) - 1;
  if (!cards[side].has(index)) showPage(Math.floor(row / ROWS_A_PAGE));
  select(side, index);
  cards[side].get(index).scrollIntoView({ block: "center" });
}

function showSelection() {
  for (const node of document.querySelectorAll(".chosen")) node.classList.remove("chosen");
  const detail = byId("detail");
  byId("cursor").hidden = true;
  if (!selection) return detail.replaceChildren(make("p", "", "Click a sentence to see its links."));
  const [side, index] = selection;
  const links = linksOf[side][index];
  cards[side].get(index)?.classList.add("chosen");
  detail.replaceChildren(make("p", "", `${SIDES[side]} ${index} has ${count(links.length, "link")}.`));
  for (const link of links) {
    const other = link[1 - side];
    const button = make("button", "", `${SIDES[1 - side]} ${other} · confidence ${link[2].toFixed(2)}`);
    button.onclick = () => goTo(1 - side, other);
    detail.append(button, userText("p", pair.sentences[1 - side][other]));
    cards[1 - side].get(other)?.classList.add("chosen");
    curves.get(link)?.classList.add("chosen");
  }
  if (!links.length) return;
  const [top, left] = [0, 1].map((k) => `${(100 * (links[0][k] + 0.5)) / pair.sentences[k].length}%`);
  Object.assign(byId("cursor").style, { top, left });
  byId("cursor").hidden = false;
}

function stepPair(step) {
  byId("pairs").selectedIndex += step;
  showPair();
}

function start() {
  const links = pairs.reduce((sum, { links }) => sum + links.length, 0);
  const methods = [...new Set(pairs.map(({ method }) => `method ${method}`))];
  byId("totals").textContent = [count(pairs.length, "document pair"), count(links, "link"), ...methods].join(" · ");
  byId("chooser").hidden = document.querySelector("main").hidden = !pairs.length;
  if (!pairs.length) return;
  for (const id of ["order", "previous-pair", "next-pair"]) byId(id).hidden = pairs.length === 1;
  byId("pairs").onchange = showPair;
  byId("order").onchange = listPairs;
  byId("previous-pair").onclick = () => stepPair(-1);
  byId("next-pair").onclick = () => stepPair(1);
  byId("previous-page").onclick = () => showPage(page - 1);
  byId("next-page").onclick = () => showPage(page + 1);
  byId("heat").onclick = (event) => cells.length && goTo(1, pointedAt(event)[1]);
  byId("heat").onmouseleave = () => cells.length && (byId("readout").textContent = HINT);
  byId("heat").onmousemove = (event) => {
    if (!cells.length) return;
    const [i, j, value] = pointedAt(event);
    const isPooled = cells.length < pair.sentences[0].length * pair.sentences[1].length;
    byId("readout").textContent = `Original ${i}, simple ${j}: similarity ${value.toFixed(2)}${isPooled ? " in this region" : ""}`;
  };
  listPairs();
  new ResizeObserver(drawLinks).observe(byId("rows"));
}

start();
