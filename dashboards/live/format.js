// Numbers as text, and elements whose content is only ever set as text.

const byId = (id) => document.getElementById(id);

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function setText(id, text) {
  // Untouched text keeps its selection, and is not read out again.
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function setItems(id, texts) {
  const items = [...byId(id).children];
  if (items.length !== texts.length || items.some((item, i) => item.textContent !== texts[i])) {
    byId(id).replaceChildren(...texts.map((text) => element("li", text)));
  }
}

/** Lets a long name, such as a class's, wrap between its parts and nowhere else. */
const breakable = (name) => name.split(/(?<=\p{L}{2}[.$_])|(?<=\p{Ll}{4})(?=\p{Lu})/u).flatMap((part, i) => (i ? [element("wbr"), part] : [part]));

function setOptions(id, labels, chosen) {
  byId(id).replaceChildren(...labels.map((label, index) => new Option(label, index)));
  byId(id).selectedIndex = chosen;
}

const chosen = (id) => Math.max(byId(id).selectedIndex, 0);
const grouped = (number) => Math.round(number).toLocaleString("en-US");
const counted = (number, noun, plural = `${noun}s`) => `${grouped(number)} ${number === 1 ? noun : plural}`;
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 }).format;
const plain = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 2 }).format;

function rounded(number, digits = 3) {
  const size = Math.abs(number);
  const text = size !== 0 && (size < 1e-3 || size >= 1e6) ? number.toExponential(digits - 1) : String(Number(number.toPrecision(digits)));
  return text.replace(/\.?0+e/, "e").replaceAll("-", "−");
}

/** Three digits with their trailing zeros, so that a column lines up. */
const tabular = (number) => (number >= 1e-3 && number < 1e3 ? number.toPrecision(3) : rounded(number));

function duration(seconds) {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${(seconds / 3600).toFixed(1)} h` : `${grouped(seconds / 86400)} days`;
}

const unitOf = (parameter) => (parameter.startsWith("t") ? "samples" : "counts a sample");
