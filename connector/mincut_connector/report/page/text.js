// Numbers and words. Users' text reaches the page through D3's text() alone, never as markup.

/** Whole units of 10^-decimals, with every digit. */
function amount(units, decimals = 0) {
  const scale = 10n ** BigInt(decimals);
  const whole = (BigInt(units) / scale).toLocaleString("en-US");
  return decimals ? `${whole}.${String(BigInt(units) % scale).padStart(decimals, "0")}` : whole;
}

function counted(count, one, many = `${one}s`) {
  return `${amount(count)} ${count === 1 ? one : many}`;
}

/** A float, to three significant digits or two decimals, whichever says more. */
function rounded(value) {
  const digits = Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 };
  return value.toLocaleString("en-US", digits);
}

// Letters that Unicode does not decompose into a plain one and an accent.
const PLAIN_LETTERS = { æ: "ae", ð: "d", đ: "d", ħ: "h", ı: "i", ł: "l", ø: "o", œ: "oe", ß: "ss", þ: "th" };

/** Text as a search compares it: without case or accents, and with one space for any run of separators. */
function folded(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}\p{Cf}'’]/gu, "")
    .replace(/\P{ASCII}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/[\s\p{Pd}_.,/]+/gu, " ")
    .trim();
}

/** Text that keeps its own writing direction, so that a Hebrew name cannot reorder the words around it. */
function isolated(text) {
  const runsRightToLeft =
    /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
  return runsRightToLeft.test(text) ? `\u2068${text}\u2069` : text;
}

/** Spell out control characters, and overrides of the writing direction that would garble what follows. */
function printable(text) {
  const spelled = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, spelled);
}

function shortened(text, most) {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}
