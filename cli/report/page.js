"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const FIELDS = ("mark cap x y width square angle section borehole load added allowed use band governing " +
  "loads uses checks errors column workings").split(" ");
const piles = data.piles.map((row) => Object.fromEntries(FIELDS.map((name, place) => [name, row[place]])));
const plan = byId("plan");
const whole = plan.getAttribute("viewBox").split(" ").map(Number);
const FAILS = 3, UNCHECKED = 4, PAGE = 200, MOST_LABELS = 500;
let view = [...whole], chosen = null, shownCase = -1, shownRows = PAGE, sorted = null;

// The user's text only ever goes in as textContent. `data.html` was escaped when it was made.
function add(parent, tag, text, attributes = {}) {
  const element = document.createElementNS(parent.namespaceURI, tag);
  if (text !== null) element.textContent = text;
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return parent.appendChild(element);
}

function force(value) {
  if (value === null) return "–";
  const text = value.toFixed(data.decimals);
  return data.comma ? text.replace(".", ",") : text;
}

const load = (now) => force(now.load) + (now.added ? `+${force(now.added)}` : "");

// A pile that breaks a rule or is unchecked stays so in every case.
function state(pile) {
  if (shownCase < 0) return pile;
  const use = pile.uses[shownCase] < 0 ? null : pile.uses[shownCase];
  let band = use > 100 ? FAILS : use > 85 ? 2 : use > 50 ? 1 : 0;
  if (band !== FAILS && (pile.errors.length || pile.band === UNCHECKED)) band = pile.band;
  // The allowed load differs from case to case, and is known here only for the one that governs.
  const { added, allowed } = pile.loads[shownCase] === pile.load ? pile : { added: 0, allowed: null };
  return { load: pile.loads[shownCase], added, allowed, use, band, governing: data.cases[shownCase] };
}

function drawPiles() {
  // On a large plan a pile would be less than a pixel.
  const least = Math.max(whole[2], whole[3]) / 600;
  for (const pile of piles) {
    const size = Math.max(pile.width, Math.min(least, 2 * pile.width));
    pile.shape = pile.square
      ? add(byId("piles"), "rect", null, { x: pile.x - size / 2, y: pile.y - size / 2, width: size, height: size })
      : add(byId("piles"), "circle", null, { cx: pile.x, cy: pile.y, r: size / 2 });
    if (pile.angle) pile.shape.setAttribute("transform", `rotate(${-pile.angle} ${pile.x} ${pile.y})`);
    pile.shape.pile = pile;
  }
}

function colourPiles() {
  for (const pile of piles) pile.shape.setAttribute("fill", data.colours[state(pile).band]);
}

function showView() {
  plan.setAttribute("viewBox", view.join(" "));
  const labels = byId("labels"), pixel = 1 / plan.getScreenCTM().a;
  const reach = [plan.clientWidth * pixel / 2, plan.clientHeight * pixel / 2];
  const visible = (x, y) => Math.abs(x - view[0] - view[2] / 2) < reach[0] && Math.abs(y - view[1] - view[3] / 2) < reach[1];
  // Browsers round very small font sizes, so the text is scaled instead.
  const label = (text, x, y, size) => add(labels, "text", text, { transform: `translate(${x} ${y}) scale(${pixel})`, "font-size": size });
  labels.replaceChildren();
  const caps = data.caps.filter(([, x, y]) => visible(x, y));
  if (caps.length < 150) for (const [mark, x, y] of caps) label(mark, x, y - 4 * pixel, 12).setAttribute("font-weight", "bold");
  const near = piles.filter((pile) => pile.width > 6 * pixel && visible(pile.x, pile.y));
  if (near.length > MOST_LABELS) return;
  for (const pile of near) {
    const x = pile.x + 0.6 * pile.width, roomy = pile.width > 18 * pixel;
    label(pile.mark, x, pile.y + (roomy ? -1 : 3) * pixel, roomy ? 11 : 8);
    if (roomy) label(load(state(pile)), x, pile.y + 11 * pixel, 11);
  }
}

function choose(pile) {
  chosen?.shape.classList.remove("chosen");
  chosen = pile;
  pile.shape.classList.add("chosen");
  const detail = byId("detail"), rows = (numbers) => numbers.map((number) => data.html[number]).join("");
  detail.replaceChildren();
  add(detail, "h2", [pile.mark, pile.cap, pile.section, pile.borehole, data.statuses[pile.band]].filter(Boolean).join(" · "));
  for (const number of pile.errors) add(detail, "p", data.findings[number], { class: "error" });
  detail.append(byId("checks").content.cloneNode(true));
  detail.querySelector("tbody").innerHTML = rows(pile.checks);
  if (pile.column !== null) detail.insertAdjacentHTML("beforeend", data.html[pile.column]);
  for (const number of pile.workings) add(detail, "table", null, { class: "working" }).innerHTML = rows(data.workings[number]);
  detail.scrollTop = 0;
}

function cells(pile) {
  const now = state(pile);
  return [pile.mark, pile.cap, pile.section, pile.borehole, now.governing, now.load, now.allowed, now.use, data.statuses[now.band]];
}

function fillTable() {
  const wanted = byId("filter").value.toLowerCase(), natural = new Intl.Collator(undefined, { numeric: true });
  let rows = piles.map((pile) => [pile, cells(pile)]);
  if (wanted) rows = rows.filter(([, own]) => own.some((cell) => typeof cell === "string" && cell.toLowerCase().includes(wanted)));
  if (sorted) {
    const order = (a, b) => (typeof a === "string" ? natural.compare(a, b) : (a ?? -1e18) - (b ?? -1e18));
    rows.sort(([, a], [, b]) => sorted.sign * order(a[sorted.column], b[sorted.column]));
  }
  const body = byId("table").tBodies[0];
  body.replaceChildren();
  for (const [pile, own] of rows.slice(0, shownRows)) {
    const row = add(body, "tr", null, { class: ["", "", "", "fail", "unchecked"][state(pile).band] });
    const texts = [...own.slice(0, 5), load(state(pile)), force(own[6]), own[7] === null ? "–" : `${own[7]}%`, own[8]];
    texts.forEach((text, place) => add(row, "td", text, place >= 5 && place <= 7 ? { class: "n" } : {}));
    row.onclick = () => { choose(pile); byId("view").scrollIntoView(); };
  }
  byId("more").hidden = rows.length <= shownRows;
}

byId("table").querySelectorAll("th").forEach((heading, column, all) => {
  heading.onclick = () => {
    sorted = { column, sign: sorted?.column === column ? -sorted.sign : column >= 5 ? -1 : 1 };
    all.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sorted.sign > 0 ? "ascending" : "descending");
    fillTable();
  };
});
byId("filter").oninput = fillTable;
byId("more").onclick = () => { shownRows += 5 * PAGE; fillTable(); };
byId("fit").onclick = window.onbeforeprint = () => { view = [...whole]; showView(); };
byId("case").onchange = (event) => { shownCase = Number(event.target.value); colourPiles(); showView(); fillTable(); };

const onPlan = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(plan.getScreenCTM().inverse());
plan.addEventListener("wheel", (event) => {
  event.preventDefault();
  const point = onPlan(event), zoom = event.deltaY > 0 ? 1.25 : 0.8;
  view = [point.x + (view[0] - point.x) * zoom, point.y + (view[1] - point.y) * zoom, view[2] * zoom, view[3] * zoom];
  showView();
}, { passive: false });
plan.onpointerdown = (down) => {
  const grip = onPlan(down), pile = down.target.pile;
  let moved = false;
  plan.setPointerCapture(down.pointerId);
  plan.onpointermove = (event) => {
    moved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 3;
    if (!moved) return;
    const point = onPlan(event);
    view[0] += grip.x - point.x;
    view[1] += grip.y - point.y;
    showView();
  };
  plan.onpointerup = () => { plan.onpointermove = null; if (pile && !moved) choose(pile); };
};

drawPiles();
colourPiles();
showView();
fillTable();
