// Filters the table, and draws each genome and the grid from its rows. Text goes into the page as text nodes only.

/** @typedef {{row: HTMLTableRowElement, gene: string, genome: string, status: string, words: string}} Locus */

const STATUSES = ["intact", "disrupted", "partial", "missing"];
/** How many rows, and cells of the grid, are added at once. */
const [ROWS_AT_ONCE, CELLS_AT_ONCE] = [200, 10000];
/** A genome's drawing has a line for so many genes, up to a limit for all genomes. */
const [GENES_IN_LINE, MOST_LINES, LINE_HEIGHT] = [600, 12, 30];

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, within: string) => HTMLElementTagNameMap[K]} */
const find = (tag, within) => /** @type {any} */ (document.querySelector(within.replace("&", tag)));

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => Element} */
function make(tag, attributes, ...children) {
  const isDrawn = ["svg", "line", "rect", "title"].includes(tag);
  const made = isDrawn ? document.createElementNS(drawing, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  for (const child of children) made.append(child);
  return made;
}

const drawing = find("template", "&#drawing").content.children[0].namespaceURI;
const [search, statusChoice, genomeChoice] = [find("input", "&"), find("select", "&[name=status]"), find("select", "&[name=genome]")];
const body = find("tbody", "#loci &");
const genes = (find("template", "&#genes").content.textContent ?? "").split("\n");
const genomes = [...find("table", "&#genomes").rows].slice(1).map((row) => ({ name: row.cells[0].title, digits: row.dataset.statuses ?? "", row }));

/** @type {Locus[]} */
const loci = [...body.rows].filter((row) => row.className !== "alignment").map((row) => {
  const words = [0, 4, 11].map((column) => row.cells[column]?.textContent ?? "").join(" ").toLowerCase();
  return { row, gene: row.dataset.gene ?? "", genome: row.cells[1].title, status: row.className, words };
});

/** @type {(status: string, genome: string) => boolean} */
const isChosen = (status, genome) => ["", genome].includes(genomeChoice.value) && (!statusChoice.value || statusChoice.value.includes(status));

/**
 * Shows the first of some items in a section, and more on request.
 * @type {<T>(section: string, items: T[], count: number, noun: string, show: (items: T[]) => void) => void}
 */
function paged(section, items, count, noun, show) {
  show(items.slice(0, count));
  find("output", `${section} &`).value = `${Math.min(count, items.length)} of ${items.length} ${noun}`;
  const button = find("button", `${section} > p > &`);
  button.hidden = count >= items.length;
  button.onclick = () => paged(section, items, 2 * count, noun, show);
  find("section", `&${section}`).hidden = false;
}

/** @param {Locus[]} chosen */
function showLoci(chosen) {
  paged("#loci", chosen, ROWS_AT_ONCE, "rows", (shown) => {
    for (const button of body.querySelectorAll("[aria-expanded=true]")) button.setAttribute("aria-expanded", "false");
    body.replaceChildren();
    for (const { row } of shown) {
      // A long place wraps between the sequence's name and the positions.
      const [, sequence, positions] = /^(.*:)(.*)$/.exec(row.cells[4]?.textContent ?? "") ?? [];
      if (sequence) row.cells[4].replaceChildren(sequence, make("wbr", {}), positions);
      body.append(row);
    }
  });
}

/** Lists a gene's rows, and opens one. @type {(gene: string, genome: string, locus?: Locus) => void} */
function open(gene, genome, locus) {
  const own = loci.filter((other) => other.gene === gene && other.genome === genome);
  showLoci(own);
  const button = find("button", "#loci > p > &");
  [button.hidden, button.onclick] = [false, () => showLoci(chosenLoci())];
  (locus ?? own.find(({ row }) => row.cells[3].textContent === "1"))?.row.click();
  find("section", "&#loci").scrollIntoView();
}

function chosenLoci() {
  const text = search.value.trim().toLowerCase();
  return loci.filter(({ status, genome, words }) => isChosen(status, genome) && words.includes(text));
}

/** @type {(gene: number, genome: {digits: string}) => string} */
const statusOf = (gene, { digits }) => STATUSES[Number(digits[gene])] ?? "";
const differs = genes.map((_, gene) => genomes.some((genome) => statusOf(gene, genome) !== statusOf(gene, genomes[0])));

/** @param {string} name */
const gridHeading = (name) => make("th", { title: name }, make("div", {}, name));

/** @param {number} gene */
function gridRow(gene) {
  const cells = genomes.map((genome) => {
    const status = statusOf(gene, genome);
    const cell = make("td", { title: `${genes[gene]} in ${genome.name}: ${status}` }, make("i", { class: `key ${status}` }));
    cell.addEventListener("click", () => open(genes[gene], genome.name));
    return cell;
  });
  return make("tr", {}, gridHeading(genes[gene]), ...cells);
}

/** @param {Set<string>} listed The genes of the chosen rows. */
function showGrid(listed) {
  const text = search.value.trim().toLowerCase();
  /** @type {(gene: number) => boolean} */
  const hasStatus = (gene) => genomes.some((genome) => statusOf(gene, genome) && isChosen(statusOf(gene, genome), genome.name));
  const chosen = [...genes.keys()].filter((gene) => hasStatus(gene) && (genes[gene].toLowerCase().includes(text) || listed.has(genes[gene])));
  chosen.sort((x, y) => Number(differs[y]) - Number(differs[x]));
  const names = make("tr", {}, make("th", {}), ...genomes.map(({ name }) => gridHeading(name)));
  paged("#grid", chosen, Math.min(ROWS_AT_ONCE, Math.ceil(CELLS_AT_ONCE / genomes.length)), "genes", (shown) => {
    find("table", "#grid &").replaceChildren(make("thead", {}, names), make("tbody", {}, ...shown.map(gridRow)));
  });
}

/** The sequences that have a locus, end to end. @param {Locus[]} own */
function drawGenome(own) {
  const lines = Math.max(1, Math.floor(Math.min(own.length / GENES_IN_LINE, MOST_LINES / genomes.length)));
  /** @type {Map<number, number>} */
  const starts = new Map();
  let total = 0;
  const placed = own.map((locus) => {
    const fields = (locus.row.dataset.place ?? "").split(" ");
    const [rank, length, first, last] = fields.map(Number);
    if (!starts.has(rank)) {
      starts.set(rank, total);
      total += length;
    }
    return { locus, start: (starts.get(rank) ?? 0) + first - 1, length: Math.min(last, length) + 1 - first, isForward: fields[4] === "+" };
  });
  /** @type {(position: number) => {x: number, y: number}} */
  const point = (position) => ({ x: 100 * (((lines * position) / total) % 1), y: LINE_HEIGHT * (Math.floor((lines * position) / total) + 0.5) });
  const picture = make("svg", { height: lines * LINE_HEIGHT });
  // Broken genes are taller, and are drawn last.
  for (const { locus, start, length, isForward } of placed.sort((x, y) => Number(x.locus.status !== "intact") - Number(y.locus.status !== "intact"))) {
    const [{ x, y }, height] = [point(start), { intact: 6, partial: 9 }[locus.status] ?? 12];
    const width = `${Math.min(100 - x, (100 * lines * length) / total)}%`;
    const copy = Number(locus.row.cells[3].textContent);
    const title = make("title", {}, `${locus.gene}${copy > 1 ? `, copy ${copy}` : ""}: ${locus.status}, ${locus.row.cells[4].textContent}`);
    const mark = make("rect", { class: locus.status, x: `${x}%`, y: isForward ? y - height - 1 : y + 1, width, height }, title);
    mark.classList.toggle("copy", copy > 1);
    mark.addEventListener("click", () => open(locus.gene, locus.genome, locus));
    picture.append(mark);
  }
  for (let y = LINE_HEIGHT / 2; y < lines * LINE_HEIGHT; y += LINE_HEIGHT) picture.append(make("line", { x2: "100%", y1: y, y2: y }));
  for (const { x, y } of [...starts.values()].map(point)) picture.append(make("line", { x1: `${x}%`, x2: `${x}%`, y1: y - 4, y2: y + 4 }));
  return picture;
}

function filter() {
  const chosen = chosenLoci();
  showLoci(chosen);
  if (genomes.length > 1) showGrid(new Set(chosen.map(({ gene }) => gene)));
}

/** @type {Map<string, Locus[]>} */
const byGenome = new Map(genomes.map(({ name }) => [name, []]));
for (const locus of loci) if (locus.row.dataset.place) byGenome.get(locus.genome)?.push(locus);
for (const { name, row } of genomes) {
  genomeChoice.append(new Option(name, name));
  row.lastElementChild?.prepend(drawGenome(byGenome.get(name) ?? []));
}
find("p", "&#copies").hidden = !document.querySelector(".map .copy");
find("form", "&").addEventListener("input", filter);
find("form", "&").addEventListener("submit", (event) => event.preventDefault());

// A link such as #gene=lacZ&status=disrupted filters the table, and opens a single row.
const linked = new URLSearchParams(location.hash.slice(1));
[search.value, statusChoice.value] = [linked.get("gene") ?? "", linked.get("status") ?? ""];
filter();
if (linked.size > 0 && body.rows.length === 1) body.rows[0].click();
