// Draws a family's alignment. Only the cells in view are drawn, so thousands of rows scroll smoothly.

/** @typedef {{column: number, isStop: boolean, text: string}} Mark */
/** @typedef {{id: string, bases: string, protein: string, events: Mark[], masked: number[], offset: number}} Row */

/** @type {{name: string, rows: Row[]}} */
const { name, rows } = JSON.parse(document.getElementById("data")?.textContent ?? "");
const width = rows[0].protein.length;
const ROW_HEIGHT = 17;
const [INK, RED, COMMON, OTHER, MASKED] = ["#1b1f24", "#c4161c", "#a9d6f2", "#f0b860", "#6e7781"];
const masks = rows.map((row) => new Set(row.masked));
const CHEMISTRY = { AVLIM: "#c9e3f7", FWY: "#cfc8f0", KRH: "#f9cfc4", DE: "#f2cde8", STNQ: "#c8ecd2", GP: "#f8edb0", C: "#fcd9a8" };
const GROUP_NAMES = ["aliphatic", "aromatic", "basic", "acidic", "polar", "glycine, proline", "cysteine"];
const COLORS = new Map(Object.entries(CHEMISTRY).flatMap(([group, color]) => [...group].map((letter) => [letter, color])));
COLORS.set("!", INK).set("*", RED);

/** @param {string} tag @param {object} properties @param {(Node | string)[]} children @returns {HTMLElement} */
function element(tag, properties = {}, children = []) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A sharp, empty canvas of this size. @param {HTMLCanvasElement} canvas @param {number} x @param {number} y */
function cleared(canvas, x, y) {
  Object.assign(canvas, { width: x * devicePixelRatio, height: y * devicePixelRatio });
  Object.assign(canvas.style, { width: `${x}px`, height: `${y}px` });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(pen, { font: '12px ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace', textBaseline: "middle" });
}

/** @param {number} column */
function commonest(column) {
  const counts = new Map();
  for (const { protein } of rows) if (protein[column] !== "-") counts.set(protein[column], (counts.get(protein[column]) ?? 0) + 1);
  return [...counts].reduce((best, other) => (other[1] > best[1] ? other : best), ["-", 0])[0];
}

const overview = Object.assign(document.createElement("canvas"), { id: "overview" });
const backdrop = document.createElement("canvas");
const cells = document.createElement("canvas");
const sheet = element("div", {}, [cells]);
const view = element("div", { id: "view", tabIndex: 0 }, [sheet]);
const place = element("p", { id: "place", className: "quiet" });
const asProtein = Object.assign(document.createElement("input"), { type: "checkbox" });
const consensus = Array.from({ length: width }, (_, column) => commonest(column));
const margin = 12 + 7.3 * Math.min(28, rows.reduce((longest, row) => Math.max(longest, row.id.length), 6));
const overviewHeight = Math.min(300, 14 * rows.length);
const cellWidth = () => (asProtein.checked ? 12 : 27);

function drawBackdrop() {
  const across = view.offsetWidth - 2;
  const [pen, x, y] = [cleared(backdrop, across, overviewHeight), across / width, overviewHeight / rows.length];
  const [columnStep, rowStep] = [x, y].map((size) => Math.max(1, Math.floor(1 / size)));
  for (let row = 0; row < rows.length; row += rowStep) {
    for (let column = 0; column < width; column += columnStep) {
      const letter = rows[row].protein[column];
      pen.fillStyle = masks[row].has(column) ? MASKED : letter === consensus[column] ? COMMON : OTHER;
      if (letter !== "-") pen.fillRect(column * x, row * y, x * columnStep + 0.4, y > 5 ? y - 2 : y * rowStep);
    }
  }
  const size = Math.max(4, y - 2);
  rows.forEach(({ events }, row) => {
    for (const { column, isStop } of events) {
      pen.fillStyle = isStop ? RED : INK;
      pen.beginPath();
      if (isStop) pen.arc((column + 0.5) * x, row * y + size / 2, Math.min(5, size / 2), 0, 7);
      else pen.rect((column + 0.5) * x - 1.5, row * y, 3, size);
      pen.fill();
    }
  });
}

function draw() {
  const cell = cellWidth();
  Object.assign(sheet.style, { width: `${margin + width * cell}px`, height: `${(rows.length + 1) * ROW_HEIGHT}px` });
  const [across, down] = [Math.min(view.clientWidth, sheet.offsetWidth), view.clientHeight];
  const [left, top] = [Math.round(view.scrollLeft / cell), Math.round(view.scrollTop / ROW_HEIGHT)];
  const right = Math.min(width, left + Math.ceil((across - margin) / cell));
  const [pen, shown] = [cleared(cells, across, down), rows.slice(top, top + Math.ceil(down / ROW_HEIGHT))];
  shown.forEach(({ id, bases, protein }, index) => {
    const y = (index + 1) * ROW_HEIGHT;
    pen.fillStyle = INK;
    pen.fillText(id.length > 28 ? `${id.slice(0, 27)}…` : id, 4, y + 9);
    for (let column = left; column < right; column++) {
      const [x, letter, isMasked] = [margin + (column - left) * cell, protein[column], masks[top + index].has(column)];
      const text = asProtein.checked ? letter : bases.slice(3 * column, 3 * column + 3);
      pen.fillStyle = isMasked ? MASKED : COLORS.get(letter) ?? "#fff";
      pen.fillRect(x, y, cell, ROW_HEIGHT - 1);
      pen.fillStyle = isMasked || "!*".includes(letter) ? "#fff" : letter === "-" ? "#8c959f" : INK;
      pen.fillText(isMasked ? text.toLowerCase() : text, x + 2.5, y + 9);
    }
  });
  pen.fillStyle = "#57606a";
  for (let column = Math.ceil(left / 10) * 10; column < right; column += 10) {
    pen.fillText(String(asProtein.checked ? column + 1 : 3 * column + 1), margin + (column - left) * cell, 9);
  }

  const [whole, x, y] = [view.offsetWidth - 2, (view.offsetWidth - 2) / width, overviewHeight / rows.length];
  const frame = cleared(overview, whole, overviewHeight);
  frame.drawImage(backdrop, 0, 0, whole, overviewHeight);
  frame.strokeRect(left * x + 0.5, top * y + 0.5, (right - left) * x - 1, shown.length * y - 1);
}

/** @param {number} row @param {number} column */
function goTo(row, column) {
  view.scrollTo(column * cellWidth() - (view.clientWidth - margin) / 2, row * ROW_HEIGHT - view.clientHeight / 2);
  view.scrollIntoView({ block: "nearest" });
}

/** @param {MouseEvent} pointer */
function tellPlace(pointer) {
  const column = Math.round(view.scrollLeft / cellWidth()) + Math.floor((pointer.offsetX - margin) / cellWidth());
  const row = rows[Math.round(view.scrollTop / ROW_HEIGHT) + Math.floor(pointer.offsetY / ROW_HEIGHT) - 1];
  if (!row || pointer.offsetX < margin || column >= width) return place.replaceChildren(row?.id ?? "");
  const passed = row.offset + row.bases.slice(0, 3 * column).replace(/[-!]/g, "").length;
  const codon = `${row.bases.slice(3 * column, 3 * column + 3)} (${row.protein[column]})`;
  place.replaceChildren(`${row.id}, column ${3 * column + 1}: ${codon} after ${passed} nt`);
}

function eventTable() {
  const lines = rows.flatMap(({ id, events }, row) => {
    const links = events.map(({ column, text }) => element("button", { onclick: () => goTo(row, column) }, [text]));
    return links.length ? [element("tr", {}, [element("td", {}, [id]), element("td", {}, links)])] : [];
  });
  return lines.length ? element("table", { className: "rows" }, lines) : element("p", {}, ["None."]);
}

/** @param {string} className @param {string} color @param {string} text */
function key(className, color, text) {
  const patch = element("i", { className });
  patch.style.background = color;
  return element("span", {}, [patch, text]);
}

const events = rows.flatMap((row) => row.events);
const stops = events.filter((event) => event.isStop).length;
const masked = masks.reduce((sum, mask) => sum + mask.size, 0);
document.getElementById("report")?.append(
  element("h1", {}, [name]),
  element("p", { className: "quiet" }, [
    `Sequences: ${rows.length} · Columns: ${3 * width} · Frameshifts: ${events.length - stops} · Premature stops: ${stops}`,
    masked ? ` · Masked codons: ${masked}` : "",
  ]),
  element("div", { className: "legend" }, [
    element("b", {}, ["Overview"]),
    key("", COMMON, "the column's commonest amino acid"),
    key("", OTHER, "another amino acid"),
    masked ? key("", MASKED, "masked") : "",
    key("shift", INK, "frameshift"),
    key("stop", RED, "premature stop"),
    element("span", { className: "quiet" }, ["Click to go there."]),
  ]),
  overview,
  element("p", {}, [element("label", {}, [asProtein, " Show amino acids"])]),
  element("div", { className: "legend" }, [
    element("b", {}, ["Codons"]),
    ...Object.entries(CHEMISTRY).map(([group, color], index) => key("", color, `${GROUP_NAMES[index]} (${group})`)),
    key("", INK, "frameshift (!)"),
    key("", RED, "stop (*)"),
    masked ? key("", MASKED, "masked") : "",
  ]),
  view,
  place,
  element("h2", {}, ["Frameshifts and premature stops"]),
  eventTable(),
);
overview.onclick = (/** @type {MouseEvent} */ { offsetX, offsetY }) =>
  goTo((offsetY / overviewHeight) * rows.length, (offsetX / overview.clientWidth) * width);
overview.onmousemove = (/** @type {MouseEvent} */ { offsetY }) =>
  (overview.title = rows[Math.floor((offsetY / overviewHeight) * rows.length)]?.id ?? "");
asProtein.onchange = () => {
  const column = view.scrollLeft / (asProtein.checked ? 27 : 12);
  draw();
  view.scrollLeft = column * cellWidth();
};
cells.onmousemove = tellPlace;
view.onscroll = draw;
window.onresize = () => {
  drawBackdrop();
  draw();
};
drawBackdrop();
draw();
// Ragged ends leave the first columns nearly empty, so the view opens where most rows have a codon.
const firstFilled = consensus.findIndex((_, column) => 2 * rows.filter(({ protein }) => protein[column] !== "-").length > rows.length);
view.scrollLeft = Math.max(0, firstFilled) * cellWidth();
draw();
