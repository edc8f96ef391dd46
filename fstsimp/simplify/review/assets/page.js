"use strict";
// A spot is a table. Each row is one way to write it: an answer to each of its decisions, and the
// edits that then apply. The page's whole state is the row that each spot is on.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const hardWords = new Set(data.hard);
const WORD = /([\p{L}\p{N}]+(?:['’][\p{L}\p{N}]+)*)/u;
const MARKUP = /(<\/?[a-z][^<>]*>|(?<=\])\([^()\s]+\))/i;
const LONGEST_BLOCK = 60; // sentences; a browser lays a whole paragraph out again at each change
const LONGEST_ASIDE = 400; // characters of markup or code that are shown unfolded

const sentences = data.parts.filter((part) => part.spots);
const spots = sentences.flatMap((sentence) => sentence.spots);
const decisions = [];
const undoable = [];
const decisionOf = new WeakMap();
const before = { sentences: 0, words: 0, syllables: 0, long: 0, hard: 0 };
const now = { ...before };
let current = null;
let highlighted = [];
let unsaved = false;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  children.forEach((child) => element.append(child));
  return element;
}

// The model

function prepare(sentence) {
  sentence.letters = Array.from(sentence.text); // offsets count code points
  for (const spot of sentence.spots) {
    spot.sentence = sentence;
    spot.decisions.forEach((decision, place) => {
      Object.assign(decision, { spot, place, number: decisions.length, seen: false });
      decisions.push(decision);
    });
    const edits = spot.edits.map(([start, end, text, ...causes]) => (
      { start, end, text, causes: causes.map((place) => spot.decisions[place]) }
    ));
    spot.rows = spot.rows.map(([picks, made, words, syllables, stops]) => (
      { picks, edits: made.map((number) => edits[number]), words, syllables, stops }
    ));
    spot.row = spot.rows[0];
  }
}

const pickOf = (decision) => decision.spot.row.picks[decision.place];
const slice = (sentence, start, end) => sentence.letters.slice(start, end).join("");
const editsOf = (sentence) => sentence.spots.flatMap((spot) => spot.row.edits);
const least = (items, cost) => items.reduce((a, b) => (cost(b) < cost(a) ? b : a));
const rowsWith = (decision, pick) => decision.spot.rows.filter((row) => row.picks[decision.place] === pick);
const plainestRow = (spot) => least(spot.rows, (row) => row.picks.filter(Boolean).length);

function textOf(sentence, escape = (text) => text) {
  let text = "", done = 0;
  for (const edit of editsOf(sentence)) {
    text += slice(sentence, done, edit.start) + escape(edit.text);
    done = edit.end;
  }
  return text + slice(sentence, done);
}

function result() {
  const doubled = (text) => text.replaceAll('"', '""');
  const texts = [];
  let cell = null;
  for (const part of data.parts) {
    if (typeof part === "string") texts.push(part);
    else if (part.spots) {
      texts.push(textOf(part, cell?.quoted ? doubled : undefined));
      if (cell) cell.added += editsOf(part).map((edit) => edit.text).join("");
    } else if (part.cell) cell = { ...part, start: texts.length, added: "" };
    else {
      if (!cell.quoted && (cell.added.includes(cell.cell) || cell.added.includes('"'))) {
        texts.push(`"${doubled(texts.splice(cell.start).join(""))}"`);
      }
      cell = null;
    }
  }
  return texts.join("");
}

function measure(sentence, rows, text) {
  let words = sentence.words, syllables = sentence.syllables;
  const stops = [0];
  for (const row of rows) {
    stops.push(...row.stops.map((stop) => stop + words - sentence.words));
    words += row.words - sentence.words;
    syllables += row.syllables - sentence.syllables;
  }
  const lengths = stops.map((stop, at) => (stops[at + 1] ?? words) - stop).filter((size) => size > 0);
  return {
    words, syllables, sentences: lengths.length, longest: Math.max(0, ...lengths),
    long: lengths.filter((size) => size > data.long).length,
    hard: text.split(WORD).filter((word) => hardWords.has(word)).length,
  };
}

function add(total, counts, sign = 1) {
  for (const name in total) total[name] += sign * (counts?.[name] ?? 0);
}

// Drawing

const unwrapped = (text) => text.replace(/[\r\n][ \t]*(?:> )+/g, " ");

function withHardWords(text) {
  const nodes = [""];
  for (const piece of text.split(WORD)) {
    if (hardWords.has(piece)) nodes.push(make("mark", { className: "hard", title: "Hard word" }, piece), "");
    else nodes[nodes.length - 1] += piece;
  }
  return nodes.filter(Boolean);
}

// Tags and addresses recede, and a quotation's marks go with the line breaks that they follow.
function drawWords(text) {
  return unwrapped(text).split(MARKUP).flatMap((piece, at) => (
    at % 2 ? make("span", { className: "other" }, piece) : withHardWords(piece)
  ));
}

// Whether a wider edit has taken an unused offer's words, so that it is only an alternative to that.
function isCovered(decision) {
  const { spot: { row, rows }, place, mark: [start, end] } = decision;
  const keepsTheRest = (other) => row.picks.every((pick, at) => !pick || other.picks[at] === pick);
  return row.edits.some((edit) => edit.start <= start && end <= edit.end)
    && !rows.some((other) => other.picks[place] && keepsTheRest(other));
}

// The edits in force, and where there is room, the words that an unused offer would change.
function marksOf(sentence) {
  const marks = editsOf(sentence);
  const unused = sentence.spots.flatMap((spot) => spot.decisions).filter((decision) => !pickOf(decision));
  unused.forEach((decision) => { decision.covered = isCovered(decision); });
  const size = ({ mark: [start, end] }) => end - start;
  for (const decision of unused.sort((a, b) => size(a) - size(b))) {
    const [start, end] = decision.mark;
    if (marks.every((mark) => mark.end <= start || end <= mark.start)) {
      marks.push({ start, end, causes: [decision] });
    }
  }
  return marks.sort((a, b) => a.start - b.start || a.end - b.end);
}

function spoken(old, mark) {
  const [decision] = mark.causes;
  const quoted = (text) => `“${text.trim()}”`;
  if (mark.text === undefined) return `${old.trim()}, kept. Suggestion: ${decision.options[1][0]}`;
  const change = !mark.text.trim() ? `${quoted(old)} removed`
    : old.trim() ? `${quoted(old)} changed to ${quoted(mark.text)}` : `${quoted(mark.text)} added`;
  return `${change}. ${decision.options[pickOf(decision)][1]}`;
}

function drawMark(sentence, mark) {
  const old = unwrapped(slice(sentence, mark.start, mark.end));
  const node = make("span", { className: "edit", tabIndex: -1 });
  if (mark.text === undefined) {
    node.classList.add("unused");
    node.append(...drawWords(old));
  } else {
    if (old) node.append(make("del", {}, old));
    if (mark.text) node.append(make("ins", {}, ...drawWords(mark.text)));
  }
  const seen = mark.causes.every((decision) => decision.seen);
  node.classList.toggle("seen", seen);
  node.setAttribute("role", "button");
  node.setAttribute("aria-label", spoken(old, mark) + (seen ? " (reviewed)" : ""));
  decisionOf.set(node, mark.causes[0]);
  mark.causes.forEach((decision) => decision.nodes.push(node));
  return node;
}

function drawSentence(sentence) {
  sentence.spots.forEach((spot) => spot.decisions.forEach((d) => Object.assign(d, { nodes: [], covered: false })));
  const nodes = [];
  let done = 0;
  for (const mark of marksOf(sentence)) {
    nodes.push(...drawWords(slice(sentence, done, mark.start)), drawMark(sentence, mark));
    done = mark.end;
  }
  nodes.push(...drawWords(slice(sentence, done)));
  add(now, sentence.counts, -1);
  sentence.counts = measure(sentence, sentence.spots.map((spot) => spot.row), textOf(sentence));
  add(now, sentence.counts);
  const { long, longest } = sentence.counts;
  if (long) nodes.push(make("span", { className: "count", title: "Long sentence" }, `${longest} words`));
  sentence.node.className = long ? "long" : "";
  sentence.node.replaceChildren();
  nodes.forEach((node) => sentence.node.append(node));
}

// What is no prose, such as a heading or code, stands apart; a list's mark stays on its line.
function drawGap(sheet, gap, last, next) {
  const lines = gap.split(/\r\n?|\n/);
  const other = (text) => make("span", { className: "other" }, text);
  if (next && lines.length > 1) next.append(other(lines.pop()));
  if (last) last.append(other(lines.shift()));
  const rest = lines.join("\n").replace(/^\s*\n/, "").trimEnd();
  if (!rest) return;
  const block = make("p", { className: "other" }, rest);
  const summary = make("summary", {}, `Left as it is: ${rest.trim().slice(0, 60)} …`);
  sheet.append(rest.length > LONGEST_ASIDE ? make("details", { className: "other" }, summary, block) : block);
}

function drawText() {
  const sheet = document.createDocumentFragment();
  let block = null, gap = "", size = 0;
  for (const part of data.parts) {
    if (typeof part === "string") gap += part;
    if (!part.spots) continue;
    if (part.opens || ++size > LONGEST_BLOCK) {
      const next = make("p");
      drawGap(sheet, gap, block, next);
      sheet.append(block = next);
      size = 0;
    } else block.append(gap.trim() ? make("span", { className: "other" }, unwrapped(gap)) : gap);
    gap = "";
    block.append(part.node = make("span"));
    add(before, measure(part, [], part.text));
    drawSentence(part);
  }
  drawGap(sheet, gap, block, null);
  byId("text").append(sheet);
}

function drawFigures() {
  const length = (counts) => counts.words / counts.sentences;
  const grade = (counts) => Math.max(0, 0.39 * length(counts) + 11.8 * counts.syllables / counts.words - 15.59);
  [before, now].forEach((counts, column) => {
    const show = (id, value) => { byId(id).cells[column + 1].textContent = counts.words ? value : "–"; };
    show("grade", grade(counts).toFixed(1));
    show("length", length(counts).toFixed(1));
    show("long", counts.long);
    show("hard", counts.hard);
  });
  const open = decisions.filter((decision) => !decision.covered);
  const count = (test) => open.filter(test).length;
  byId("progress").textContent = `${count(pickOf)} of ${open.length} edits applied, ${count((d) => d.seen)} reviewed.`;
  byId("undo").setAttribute("aria-disabled", !undoable.length); // "disabled" would drop the focus
}

function drawOption(decision, [wording, why = "As it was written.", rule], pick) {
  const input = make("input", { type: "radio", name: `decision-${decision.number}` });
  input.disabled = !rowsWith(decision, pick).length;
  input.onclick = () => choose(decision, pick);
  const label = make("label", {}, input, make("span", { className: "wording" }, wording));
  label.append(make("span", { className: "why" }, input.disabled ? "Your options rule this out." : why));
  if (rule) label.append(make("span", { className: "rule" }, `Rule: ${rule}`));
  return label;
}

function drawNeighbour(decision) {
  const [[old], [suggested, why]] = [decision.options[0], decision.options[pickOf(decision) || 1]];
  const label = old.length + suggested.length < 60 ? `${old} → ${suggested}` : why;
  const state = pickOf(decision) ? "Also here" : decision.covered ? "Instead" : "Or";
  const button = make("button", {}, make("span", { className: "rule" }, `${state}: `), label);
  button.onclick = () => {
    if (decision.covered) choose(decision, 1);
    else select(decision);
    focusChoices();
  };
  return button;
}

// One decision, and the way to others that are about the same words.
function drawPanel(decision, isNew) {
  if (isNew) {
    const legend = make("legend", { className: "unseen" }, `Wording for ${decision.options[0][0]}`);
    byId("choices").replaceChildren(legend, ...decision.options.map((option, pick) => drawOption(decision, option, pick)));
  }
  byId("choices").elements[pickOf(decision)].checked = true;
  const overlaps = (other) => other.mark[0] < decision.mark[1] && decision.mark[0] < other.mark[1];
  const isNear = (other) => overlaps(other) || other.nodes.some((node) => decision.nodes.includes(node));
  const neighbours = decision.spot.decisions.filter((other) => other !== decision && isNear(other));
  byId("neighbours").replaceChildren(...neighbours.map(drawNeighbour));
  const open = decisions.filter((other) => !other.covered);
  byId("position").textContent = `Edit ${open.indexOf(decision) + 1} of ${open.length}`;
  byId("state").textContent = pickOf(decision) ? (decision.seen ? "accepted" : "proposed")
    : decision.seen ? "rejected" : "optional";
}

// What the editor does

// An offer with no room for a mark of its own is shown at a mark nearby.
function nodesOf(decision) {
  if (decision.nodes.length) return decision.nodes;
  const marked = decision.spot.sentence.spots.flatMap((spot) => spot.decisions).filter((other) => other.nodes.length);
  return least(marked, (other) => Math.abs(other.mark[0] - decision.mark[0])).nodes;
}

function select(decision) {
  drawPanel(decision, decision !== current);
  current = decision;
  highlighted.forEach((node) => { node.classList.remove("current"); node.tabIndex = -1; });
  highlighted = nodesOf(decision);
  highlighted.forEach((node) => node.classList.add("current"));
  highlighted[0].tabIndex = 0; // so the text is one stop for the Tab key, however long it is
}

const focusChoices = () => byId("choices").elements[pickOf(current)].focus();

function reveal(focus) {
  highlighted[0].scrollIntoView({ block: "nearest" });
  if (focus) highlighted[0].focus();
  else byId("spoken").textContent = `${byId("position").textContent}. ${highlighted[0].getAttribute("aria-label")}`;
}

function move(step, focus) {
  let at = current.number + step;
  while (decisions[at]?.covered) at += step;
  if (decisions[at]) select(decisions[at]);
  else say(step > 0 ? "That is the last edit." : "That is the first edit.");
  reveal(focus);
}

const say = (message) => { byId("status").textContent = message; };
const stateOf = (spot) => ({ spot, row: spot.row, seen: spot.decisions.map((decision) => decision.seen) });

function restore(states, selected) {
  for (const { spot, row, seen } of states) {
    spot.row = row;
    spot.decisions.forEach((decision, place) => { decision.seen = seen[place]; });
  }
  new Set(states.map(({ spot }) => spot.sentence)).forEach(drawSentence);
  unsaved = true;
  select(least(selected.spot.decisions, (d) => (d.covered ? Infinity : Math.abs(d.number - selected.number))));
  drawFigures();
}

function change(states, selected = current) {
  undoable.push({ states: states.map(({ spot }) => stateOf(spot)), selected: current });
  restore(states, selected);
}

// Take the row with this answer that changes the fewest others, least of all those already reviewed.
function choose(decision, pick) {
  const { spot } = decision;
  const rows = rowsWith(decision, pick);
  if (!rows.length) return say("Your options rule that out.");
  const others = (row) => spot.decisions.filter((d) => d !== decision && row.picks[d.place] !== pickOf(d));
  const cost = (row) => others(row).reduce((sum, d) => sum + (d.seen ? 100 : 1) + (row.picks[d.place] ? 0.5 : 0), 0);
  const row = least(pick === pickOf(decision) ? [spot.row] : rows, cost);
  const forced = others(row);
  change([{ spot, row, seen: spot.decisions.map((d) => d === decision || (d.seen && !forced.includes(d))) }], decision);
  const told = forced.map((d) => `“${d.options[0][0]}”`).join(", ");
  say(forced.length ? `The edits depend on each other, so this also changed: ${told}` : "");
  return true;
}

function settle(accept, focus) {
  if (choose(current, accept ? pickOf(current) || 1 : 0)) move(1, focus);
}

function settleAll(rowOf, message) {
  change(spots.map((spot) => ({ spot, row: rowOf(spot), seen: spot.decisions.map(() => true) })));
  say(message);
}

function undo(focus) {
  const last = undoable.pop();
  if (last) restore(last.states, last.selected);
  say(last ? "Undone." : "There is nothing to undo.");
  if (current) reveal(focus);
}

function finder(selector, none) {
  let at = -1;
  return () => {
    const nodes = byId("text").querySelectorAll(selector);
    if (!nodes.length) return say(none);
    const node = nodes[at = (at + 1) % nodes.length];
    node.tabIndex = -1;
    node.scrollIntoView({ block: "center" });
    node.focus({ focusVisible: true });
  };
}

function encoded(text) {
  if (data.encoding !== "cp1252") return (data.encoding === "utf-8-sig" ? "\ufeff" : "") + text;
  const page = new TextDecoder("windows-1252").decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Uint8Array.from(Array.from(text), (letter) => page.indexOf(page.includes(letter) ? letter : "?"));
}

function save() {
  const href = URL.createObjectURL(new Blob([encoded(result())], { type: "application/octet-stream" }));
  const download = data.name.replace(/(\.[^.]*)?$/, ".simple$1");
  make("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
  unsaved = false;
  say(`Saved as ${download}, among your downloads.`);
}

async function copy() {
  try {
    await navigator.clipboard.writeText(result());
    unsaved = false;
    say("Copied the result.");
  } catch {
    say("The browser would not copy. Use Save instead.");
  }
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || !current) return;
  const inText = byId("text").contains(event.target);
  const onEdit = { arrowright: () => move(1, true), arrowleft: () => move(-1, true), enter: focusChoices, " ": focusChoices };
  const action = {
    a: () => settle(true, true), r: () => settle(false, true), u: () => undo(true),
    j: () => move(1, true), k: () => move(-1, true), escape: () => reveal(true),
    ...(inText && decisionOf.has(event.target) ? onEdit : {}),
  }[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
}

function onClick(event) {
  const node = event.target.closest(".edit");
  if (!node) return;
  if (!highlighted.includes(node)) select(decisionOf.get(node));
  say("");
  // A screen reader presses a button with a click that has no pointer.
  if (!event.detail) focusChoices();
}

function start() {
  document.title = `Review of ${data.name}`;
  byId("name").textContent = data.name;
  sentences.forEach(prepare);
  drawText();
  drawFigures();
  const onEdits = {
    previous: () => move(-1), next: () => move(1), accept: () => settle(true), reject: () => settle(false),
    undo: () => undo(),
    "accept-all": () => settleAll((spot) => spot.rows[0], "Every edit that was proposed is applied."),
    "reject-all": () => settleAll(plainestRow, "The edits are rejected."),
  };
  for (const id in onEdits) Object.assign(byId(id), { onclick: onEdits[id], disabled: !decisions.length });
  byId("copy").onclick = copy;
  byId("save").onclick = save;
  byId("next-long").onclick = finder(".long", "No long sentence is left.");
  byId("next-hard").onclick = finder(".hard", "No hard word is left.");
  byId("show-old").onchange = (event) => byId("text").classList.toggle("result", !event.target.checked);
  byId("text").onclick = onClick;
  byId("text").onkeydown = byId("panel").onkeydown = onKey;
  addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });
  if (decisions.length) select(decisions.find((decision) => !decision.covered));
}

start();
