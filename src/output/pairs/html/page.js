// Draws the report from the JSON in #data. Text goes into the page as text nodes only, never as markup.

/**
 * @typedef {{start_a: number, end_a: number, start_b: number, end_b: number, length: number, shift: number,
 *   restored: boolean, translation_a: string, translation_b: string, stops_a: number[], stops_b: number[]}} Shift
 * @typedef {{score: number, normalized_score: number, columns: number, identity_nt: number, gap_init: number,
 *   frames: number[], strands: string[], flanks: number[][], readings: string[],
 *   cigar: string, classes: [string, number][][], events: Shift[], indels: string[],
 *   rows_differ: boolean, stops: string[], stop_positions: number[][], method: ?string,
 *   dnds: ?{dn: ?number, ds: ?number, omega: ?number}, rates: ?string,
 *   span: ?{start_a: number, end_a: number, start_b: number, end_b: number}}} Pair
 * @typedef {{records: string[][], members: number[][], order: ?number[], notice: ?string,
 *   histogram: {by_ds: Record<string, number>, weighted: number, isoforms: number, unrelated: number, saturated: number, undefined: number,
 *   redundant: number}}} Page
 * @typedef {{id: string, row: string[], kinds: string[],
 *   aminoAcids: string[], positions: number[], stops: number[]}} Track
 */

/** @type {{page: Page, code: Record<string, string>, pairs: Pair[]}} */
const { page, code, pairs } = JSON.parse(document.getElementById("data")?.textContent ?? "");

const BLOCK_WIDTH = 90;
/** The histogram of dS has so many bars, and the first of these widths at which they hold 99% of the pairs. */
const BARS = 50;
const BAR_THOUSANDTHS = [1, 2, 5, 10, 20, 40, 60, 100];
const ROWS_DIFFER = "Indels are given as the nucleotides show them. The codon rows below have the gap nearby, and --refine moves it.";
/** @type {Record<string, string>} */
const MEANINGS = {
  IM: "in frame (IM)",
  FSext: "shifted frame (FSext)",
  FSinit: "broken codon (FSinit)",
  InDel: "inserted or deleted (InDel)",
  Split: "split by a whole-codon gap",
  Partial: "partial codon",
  Overhang: "overhang",
};

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
function element(tag, attributes = {}, children = []) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) made.append(child);
  return made;
}

/** @type {(headings: string[], rows: (Node | string)[][]) => HTMLElement} */
const table = (headings, rows) =>
  element("table", { class: "rows" }, [
    element("tr", {}, headings.map((heading) => element("th", {}, [heading]))),
    ...rows.map((cells) => element("tr", {}, cells.map((cell) => element("td", {}, [cell])))),
  ]);

/** @type {(index: number) => string} */
const pairName = (index) => page.members[index].map((record) => page.records[record][0]).join(" and ");

/**
 * The runs of equal values, as [value, start, end].
 * @param {string[]} values
 * @returns {[string, number, number][]}
 */
function runs(values) {
  /** @type {[string, number, number][]} */
  const found = [];
  values.forEach((value, index) => {
    const last = found.at(-1);
    if (last?.[0] === value) last[2] = index + 1;
    else found.push([value, index, index + 1]);
  });
  return found;
}

/**
 * One sequence of a pair, column by column.
 * @param {number} index
 * @param {number} side
 * @returns {Track}
 */
function track(index, side) {
  const pair = pairs[index];
  const [id, given] = page.records[page.members[index][side]];
  const reversed = pair.strands[side] === "-";
  const complement = (/** @type {string} */ base) => "TGCAYRMKVBHDSWN"["ACGTRYKMBVDHSWN".indexOf(base)];
  const [before, after] = pair.flanks[side];
  const bases = (reversed ? [...given].reverse().map(complement).join("") : given).slice(before, given.length - after);
  const kinds = pair.classes[side].flatMap(([kind, length]) => Array(length).fill(kind));
  /** @type {Track} */
  const made = {
    id, row: [], kinds: [], aminoAcids: [], positions: [], stops: pair.stop_positions[side],
  };
  let passed = 0;
  for (const [, length, operation] of pair.cigar.matchAll(/(\d+)(.)/g)) {
    const isGap = operation === "ID"[side];
    for (let count = Number(length); count > 0; count--) {
      const isMiddle = !isGap && passed >= pair.frames[side] && (passed - pair.frames[side]) % 3 === 0;
      const codon = isMiddle ? bases.slice(passed - 1, passed + 2) : "";
      made.aminoAcids.push(codon.length === 3 ? (code[codon] ?? "X") : " ");
      made.row.push(isGap ? "-" : bases[passed]);
      made.kinds.push(isGap ? "" : kinds[passed]);
      made.positions.push(isGap ? 0 : reversed ? after + bases.length - passed : before + passed + 1);
      if (!isGap) passed++;
    }
  }
  return made;
}

/**
 * Both sequences as bars along the alignment, over the length of each stretch.
 * @param {Track[]} tracks
 * @returns {HTMLElement}
 */
function overview(tracks) {
  const columns = tracks[0].row.length;
  /** @type {(start: number, end: number) => string} */
  const place = (start, end) => `left:${(100 * start) / columns}%;width:${(100 * (end - start)) / columns}%`;
  const bars = tracks.flatMap(({ id, kinds, positions, stops }) => {
    const stretches = runs(kinds).filter(([kind]) => kind).map(([kind, start, end]) =>
      element("i", {
        class: kind,
        style: place(start, end),
        title: `${positions[start]}-${positions[end - 1]}: ${MEANINGS[kind]}`,
      }));
    const starts = new Set(stops);
    const marks = positions.flatMap((position, column) =>
      starts.has(position) ? [element("i", { class: "stop", style: place(column, column + 3), title: `stop at ${position}` })] : []);
    return [element("b", { title: id }, [id]), element("div", { class: "track" }, [...stretches, ...marks])];
  });
  const gaps = tracks[0].row.map((_, column) => tracks.map(({ row }) => row[column] === "-").join());
  const lengths = runs(gaps).filter(([, start, end]) => end - start > columns / 25).map(([, start, end]) =>
    element("span", { style: place(start, end) }, [`${end - start}`]));
  const ruler = [element("span", { class: "quiet" }, ["nt"]), element("div", { class: "ruler" }, lengths)];
  return element("div", { class: "overview", role: "img", "aria-label": "Overview of both CDS" }, [...bars, ...ruler]);
}

/** @type {(tracks: Track[]) => HTMLElement} */
function legend(tracks) {
  const present = Object.entries(MEANINGS).filter(([kind]) => tracks.some(({ kinds }) => kinds.includes(kind)));
  const stop = tracks.some(({ stops }) => stops.length) ? [["stop", "premature stop"]] : [];
  const keys = [...present, ...stop, ["gap", "missing"]];
  return element("div", { class: "legend" }, keys.map(([kind, meaning]) =>
    element("span", {}, [element("i", { class: kind }), meaning])));
}

/** @type {(pair: Pair) => HTMLElement} */
function eventTable({ events, indels, stop_positions: premature }) {
  if (events.length === 0) return element("p", {}, ["None."]);
  const both = (/** @type {string[]} */ texts) =>
    element("div", {}, texts.map((text, side) => element("div", {}, [element("code", {}, [`${"AB"[side]}\u00a0${text}`])])));
  const rows = events.map((event, index) => [
    both([`${event.start_a}\u2011${event.end_a}`, `${event.start_b}\u2011${event.end_b}`]),
    `${event.length}\u00a0nt`,
    event.shift > 0 ? "+1" : "\u22121",
    element("div", { class: "indel" }, [indels[index]]),
    event.restored ? "yes" : "no",
    both([event.translation_a, event.translation_b]),
    // A region's stops include a gene's own last codon, which is not premature.
    both([event.stops_a, event.stops_b].map((stops, side) => `${stops.filter((stop) => premature[side].includes(stop)).length}`)),
  ]);
  return table(["Region", "Length", "Shift", "Indel", "Restored", "Translations", "Premature stops"], rows);
}

/** @type {(tracks: Track[]) => HTMLElement[]} */
function blocks(tracks) {
  const labelWidth = Math.min(20, Math.max(...tracks.map(({ id }) => id.length)));
  const margin = " ".repeat(labelWidth + 8);
  const made = [];
  for (let start = 0; start < tracks[0].row.length; start += BLOCK_WIDTH) {
    /** @type {<T>(values: T[]) => T[]} */
    const cut = (values) => values.slice(start, start + BLOCK_WIDTH);
    const [upper, lower] = tracks.map(({ id, row, kinds, positions }) => {
      const [letters, held] = [cut(row), cut(positions).filter(Boolean)];
      const coloured = runs(cut(kinds)).map(([kind, from, to]) =>
        element("span", { class: kind }, [letters.slice(from, to).join("")]));
      const label = `${id.slice(0, labelWidth).padEnd(labelWidth)} ${`${held[0] ?? ""}`.padStart(6)} `;
      return [label, ...coloured, ` ${held.at(-1) ?? ""}\n`];
    });
    const [a, b] = tracks.map(({ row }) => cut(row));
    const marks = a.map((base, at) => (base === "-" || b[at] === "-" ? " " : base === b[at] && "ACGT".includes(base) ? "|" : "."));
    const line = (/** @type {string[]} */ letters) => `${margin}${letters.join("")}\n`;
    const [proteinA, proteinB] = tracks.map(({ aminoAcids }) => line(cut(aminoAcids)));
    made.push(element("pre", {}, [proteinA, ...upper, line(marks), ...lower, proteinB]));
  }
  return made;
}

/** @type {(index: number) => HTMLElement[]} */
function pairView(index) {
  const pair = pairs[index];
  const tracks = [track(index, 0), track(index, 1)];
  const facts = [
    ...pair.readings.map((reading, side) => `${"AB"[side]} ${reading}`),
    `score ${pair.score} (${pair.normalized_score.toFixed(3)} per column)`,
    `${((100 * pair.identity_nt) / (pair.columns || 1)).toFixed(1)}% of ${pair.columns} columns identical`,
    ...(pair.span ? [`aligned: A ${pair.span.start_a}\u2011${pair.span.end_a}, B ${pair.span.start_b}\u2011${pair.span.end_b}`] : []),
    ...(pair.method ? [pair.method] : []),
  ];
  return [
    element("h1", {}, [pairName(index)]),
    element("p", { class: "quiet" }, [facts.join(" \u00b7 ")]),
    ...(pair.rates ? [element("p", {}, [pair.rates])] : []),
    element("h2", {}, ["Overview"]),
    overview(tracks),
    legend(tracks),
    element("h2", {}, ["Frameshifts"]),
    eventTable(pair),
    ...(pair.rows_differ ? [element("p", { class: "quiet" }, [ROWS_DIFFER])] : []),
    element("h2", {}, ["Premature stops"]),
    ...(pair.stops.length ? pair.stops : ["None"]).map((sentence) => element("p", {}, [`${sentence}.`])),
    element("h2", {}, ["Alignment"]),
    element("div", {}, blocks(tracks)),
  ];
}

/** @type {(order: number[]) => HTMLElement[]} */
function familyView(order) {
  const indexOf = new Map(page.members.map(([a, b], index) => [a * order.length + b, index]));
  const scores = pairs.map((pair) => pair.normalized_score).sort((x, y) => x - y);
  const [lowest, highest] = [scores[0], scores[scores.length - 1]];
  // One hue from light to dark reads the same to every eye.
  const shade = (/** @type {number} */ share) => `hsl(204 75% ${96 - 70 * share}%)`;
  /** @type {(record: number, kind: string) => HTMLElement} */
  const label = (record, kind) => element("span", { class: kind, title: page.records[record][0] }, [page.records[record][0]]);
  /** @type {(a: number, b: number) => HTMLElement} */
  const cell = (a, b) => {
    const index = indexOf.get(Math.min(a, b) * order.length + Math.max(a, b)) ?? 0;
    const { normalized_score: score, events } = pairs[index];
    const style = `background-color:${shade((score - lowest) / (highest - lowest || 1))}`;
    if (a === b) return element("i", { style });
    const title = `${pairName(index)}: ${score.toFixed(3)} per column, frameshifts: ${events.length}`;
    return element("a", { href: `#pair-${index}`, class: events.length ? "shifted" : "", style, title });
  };
  const size = Math.max(10, Math.min(36, Math.floor(900 / order.length)));
  const grid = element("div", { class: "heat", style: `--cell:${size}px;grid-template-columns:auto repeat(${order.length},${size}px)` }, [
    element("span"),
    ...order.map((record) => label(record, "top")),
    ...order.flatMap((a) => [label(a, ""), ...order.map((b) => cell(a, b))]),
  ]);
  const shifted = pairs.filter((pair) => pair.events.length).length;
  const scale = element("i", { class: "scale", style: `background:linear-gradient(90deg,${shade(0)},${shade(0.5)},${shade(1)})` });
  return [
    element("h1", {}, [`A family of ${order.length} CDS`]),
    element("p", { class: "quiet" }, [
      `${shifted} of ${pairs.length - order.length} pairs have a frameshift. Rows follow the UPGMA tree. Click a cell to open its pair.`,
    ]),
    element("div", { class: "legend" }, [
      element("span", {}, [`score per column: ${lowest.toFixed(2)}`, scale, highest.toFixed(2)]),
      element("span", {}, [element("i", { class: "shifted" }), "frameshift"]),
    ]),
    grid,
  ];
}

/** @type {() => HTMLElement[]} */
function histogram() {
  const { by_ds: byDs, weighted, unrelated, saturated, undefined: uncounted, isoforms, redundant } = page.histogram;
  const values = Object.entries(byDs).map(([ds, count]) => [Number(ds), count]);
  /** @type {(from: number, to: number) => number} */
  const between = (from, to) => values.reduce((sum, [ds, count]) => sum + (from <= ds && ds < to ? count : 0), 0);
  const all = between(0, Infinity);
  const width = BAR_THOUSANDTHS.find((width) => between(0, BARS * width) >= 0.99 * all) ?? Math.max(...BAR_THOUSANDTHS);
  const rounded = (/** @type {number} */ weight) => Math.round(10 * weight) / 10;
  const counts = Array.from({ length: BARS }, (_, bar) => rounded(between(bar * width, (bar + 1) * width)));
  const [highest, edge] = [Math.max(1, ...counts), (/** @type {number} */ bar) => `${(bar * width) / 1000}`];
  const bars = counts.map((count, bar) =>
    element("i", { style: `height:${(100 * count) / highest}%`, title: `dS ${edge(bar)} to ${edge(bar + 1)}: ${count}` }));
  const some = (/** @type {number} */ count, /** @type {string} */ noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const notDrawn = [
    `${some(rounded(between(BARS * width, Infinity)), "event")} with a dS of ${edge(BARS)} or more`,
    `${some(unrelated, "pair")} aligned no better than chance`,
    `${saturated} saturated`,
    ...(uncounted ? [`${uncounted} with no synonymous site to count`] : []),
    ...(isoforms ? [`${isoforms} between isoforms of one gene`] : []),
  ];
  const weighting = `There ${Math.round(all) === 1 ? "is" : "are"} ${some(Math.round(all), "event")} (duplications or speciations) ` +
    `among ${some(weighted, "pair")} with a dS. A family of n genes ` +
    "counts as n − 1 events: its genes are clustered by average linkage on dS, and each merge of two clusters is one event. " +
    "The pairs between those two clusters share a weight of 1, and each pair is drawn at its own dS.";
  return [
    element("h2", {}, [`dS of ${weighted} of ${some(weighted + unrelated + saturated + uncounted + isoforms, "pair")}`]),
    element("div", { class: "histogram" }, [
      element("span", { class: "y-title" }, ["Events (weighted pairs)"]),
      element("div", { class: "counts" }, [element("span", {}, [`${highest}`]), element("span", {}, ["0"])]),
      element("div", { class: "bars" }, bars),
      element("div", { class: "edges" }, [0, 1, 2, 3, 4, 5].map((fifth) => element("span", {}, [edge((BARS * fifth) / 5)]))),
      element("span", { class: "x-title" }, ["dS (synonymous substitutions per synonymous site)"]),
    ]),
    element("p", { class: "quiet" }, [weighting]),
    element("p", { class: "quiet" }, [`Not drawn: ${notDrawn.join("; ")}.`]),
    ...(redundant ? [element("p", { class: "quiet" }, [`Self pairs and repeated pairs, which are not counted: ${redundant}.`])] : []),
  ];
}

/** @type {() => HTMLElement[]} */
function listView() {
  const hasRates = pairs.some((pair) => pair.dnds);
  const rows = pairs.map((pair, index) => [
    element("a", { href: `#pair-${index}` }, [pairName(index)]),
    `${pair.score}`,
    pair.normalized_score.toFixed(3),
    `${pair.gap_init}`,
    `${pair.events.length}`,
    `${pair.stop_positions.flat().length}`,
    ...(pair.dnds ? [pair.dnds.dn, pair.dnds.ds, pair.dnds.omega].map((value) => value?.toFixed(4) ?? ".") : []),
  ]);
  const headings = ["Pair", "Score", "Per column", "Gaps", "Frameshifts", "Stops", ...(hasRates ? ["dN", "dS", "Omega"] : [])];
  return [element("h1", {}, [`${pairs.length} pairs`]), ...(hasRates ? histogram() : []), table(headings, rows)];
}

/** @type {() => void} */
function draw() {
  const chosen = Number(/^#pair-(\d+)$/.exec(location.hash)?.[1] ?? NaN);
  const notice = page.notice ? [element("p", { class: "notice" }, [page.notice])] : [];
  const back = element("p", {}, [element("a", { href: "#" }, ["\u2190 All pairs"])]);
  const parts =
    pairs.length === 1 ? pairView(0)
    : chosen < pairs.length ? [back, ...pairView(chosen)]
    : page.order ? familyView(page.order)
    : listView();
  document.getElementById("report")?.replaceChildren(...notice, ...parts);
  document.title = `fsepsa: ${document.querySelector("h1")?.textContent}`;
  if (chosen < pairs.length) scrollTo(0, 0);
}

addEventListener("hashchange", draw);
draw();
