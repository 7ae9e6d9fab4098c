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

/** Text as a search compares it: without case or accents. */
function folded(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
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
