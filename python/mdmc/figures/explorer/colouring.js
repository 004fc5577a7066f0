// Colours the nodes by an attribute: numbers on a scale, and anything else as categories.
/* exported Colouring */

const MISSING = "#ffffff";
const RARE = "#b5b5b5";
const SCALE = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];  // viridis

function onScale(share) {
  const place = share * (SCALE.length - 1);
  const at = Math.min(Math.floor(place), SCALE.length - 2);
  return `rgb(${SCALE[at].map((low, part) => Math.round(low + (SCALE[at + 1][part] - low) * (place - at)))})`;
}

class Colouring {
  constructor(name, values, colours) {
    Object.assign(this, {values, legend: [[name]]});
    const known = values.filter(value => value !== "");
    if (known.length > 0 && known.every(value => Number.isFinite(Number(value)))) this.useScale(known.map(Number));
    else this.useCategories(known, colours);
    if (known.length < values.length) this.legend.push(["missing", MISSING]);
  }

  colour(node) { return this.values[node] === "" ? MISSING : this.colourOf(this.values[node]); }

  useScale(numbers) {
    const [low, high] = [Math.min, Math.max].map(pick => numbers.reduce((a, b) => pick(a, b)));
    this.colourOf = value => onScale((value - low) / (high - low || 1));
    for (const share of high > low ? [1, 0.75, 0.5, 0.25, 0] : [0]) {
      this.legend.push([String(Number((low + share * (high - low)).toPrecision(4))), onScale(share)]);
    }
  }

  useCategories(known, colours) {
    const counts = new Map();
    for (const value of known) counts.set(value, (counts.get(value) || 0) + 1);
    const common = new Map([...counts].sort((a, b) => b[1] - a[1]).slice(0, colours.length)
      .map(([value], rank) => [value, colours[rank]]));
    this.colourOf = value => common.get(value) || RARE;
    this.legend.push(...common, ...counts.size > common.size ? [["others", RARE]] : []);
  }
}
