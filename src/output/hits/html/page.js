// Opens a row's alignment, from the row's edits and its reference in #data. Text goes into the page as text nodes only.

/**
 * @typedef {{bases: string, head: number, protein: string}} Reference
 * @typedef {{old: string, now: string, position: number, inQuery: number}} Column A gap is "-", and has no position (0).
 */

/** @type {Record<string, Reference>} */
const references = JSON.parse(document.getElementById("data")?.textContent ?? "");

const BLOCK_WIDTH = 120;
/** The bases that a reference's ambiguous letter allows. A protein's codons are made of these. */
const ALLOWED = new Map("RAG YCT KGT MAC SCG WAT BCGT DAGT HACT VACG NACGT".split(" ").map((text) => [text[0], text]));

/** @type {(tag: string, children: (Node | string)[]) => HTMLElement} */
function element(tag, children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * The columns in runs, with the number of nucleotides left out between each two.
 * @param {DOMStringMap} row
 * @param {string} bases
 * @returns {(Column[] | number)[]}
 */
function runsOf({ edits = "", start, queryStart, strand }, bases) {
  /** @type {Column[]} */
  let columns = [];
  /** @type {(Column[] | number)[]} */
  const runs = [columns];
  const step = strand === "-" ? -1 : 1;
  let [position, inQuery] = [Number(start), Number(queryStart)];
  /** @type {(old: string, now: string) => void} */
  const add = (old, now) => {
    columns.push({ old, now, position: old === "-" ? 0 : position++, inQuery: now === "-" ? 0 : inQuery });
    if (now !== "-") inQuery += step;
  };
  for (const [, sign, value] of edits.matchAll(/([-=*+~])(\w*)/g)) {
    if (sign === "*") add(bases[position - 1], value);
    else if (sign === "+") for (const letter of value) add("-", letter);
    else if (sign === "~") {
      runs.push(Number(value), (columns = []));
      inQuery += step * Number(value);
    } else {
      for (let left = Number(value); left > 0; left--) add(bases[position - 1], sign === "=" ? bases[position - 1] : "-");
    }
  }
  return runs;
}

/**
 * One block: the reference's residues and bases, then the query's bases and its residues in the reference's frame.
 * @param {Column[]} columns
 * @param {Reference} reference
 * @param {Map<number, string>} others The query's residues that differ, by codon.
 * @param {Set<number>} harmed The codons that have a lesion.
 */
function block(columns, { head, protein }, others, harmed) {
  const codons = columns.map(({ position }) => (position > head && (position - head) % 3 === 2 ? (position - head + 1) / 3 : 0));
  /** @type {(label: string, cells: (Node | string)[], numbers?: number[]) => (Node | string)[]} */
  const line = (label, cells, numbers = []) => {
    const known = numbers.filter(Boolean);
    return [`${label.padEnd(10)}${`${known[0] ?? ""}`.padStart(8)} `, ...cells, ` ${known.at(-1) ?? ""}\n`];
  };
  /** @type {(codon: number) => Node | string} */
  const residue = (codon) => {
    const letter = others.get(codon) ?? protein[codon - 1] ?? " ";
    if (harmed.has(codon)) return element("mark", [letter]);
    return others.has(codon) && letter !== " " ? element("b", [letter]) : letter;
  };
  return element("pre", [
    ...line("codon", codons.map((codon) => protein[codon - 1] ?? " "), codons),
    ...line("reference", columns.map(({ old }) => old), columns.map(({ position }) => position)),
    ...line("query", columns.map(({ old, now }) => ((ALLOWED.get(old) ?? old).includes(now) ? now : element("b", [now]))), columns.map(({ inQuery }) => inQuery)),
    ...line("", codons.map(residue)),
  ]);
}

/** @param {HTMLElement} row */
function alignment(row) {
  const reference = references[row.dataset.reference ?? ""];
  const residues = [...(row.dataset.residues ?? "").matchAll(/(\d+)(\D)/g)];
  const others = new Map(residues.map(([, codon, letter]) => [Number(codon), letter]));
  const lesions = [...row.querySelectorAll(".lesions span")];
  const harmed = new Set(lesions.map((lesion) => Number(lesion.getAttribute("data-codon"))));
  const cell = element("td", lesions.map((lesion) => element("p", [`${lesion.textContent}: ${lesion.getAttribute("title")}`])));
  cell.setAttribute("colspan", `${row.children.length}`);
  for (const run of runsOf(row.dataset, reference.bases)) {
    if (typeof run === "number") {
      cell.append(element("pre", [`${run} more inserted nt`]));
      continue;
    }
    for (let start = 0; start < run.length; start += BLOCK_WIDTH) {
      cell.append(block(run.slice(start, start + BLOCK_WIDTH), reference, others, harmed));
    }
  }
  return Object.assign(element("tr", [cell]), { className: "alignment" });
}

/** @param {HTMLElement} row */
function toggle(row) {
  const isOpen = row.nextElementSibling?.className === "alignment";
  if (isOpen) row.nextElementSibling?.remove();
  else row.after(alignment(row));
  row.querySelector("button")?.setAttribute("aria-expanded", `${!isOpen}`);
}

/** @type {NodeListOf<HTMLElement>} */
const rows = document.querySelectorAll("tr[data-edits]");
for (const row of rows) row.addEventListener("click", () => toggle(row));

// A link such as #hit-3 opens that hit.
const linked = rows[Number(location.hash.match(/^#hit-(\d+)$/)?.[1]) - 1];
linked?.click();
linked?.scrollIntoView({ block: "center" });
