// The part of a canvas's pen that the painter uses, drawing SVG. Labels enter it only as text nodes.
/* exported SvgPen */

const SVG = "http://www.w3.org/2000/svg";

class SvgPen {
  constructor(width, height) {
    Object.assign(this, {root: document.createElementNS(SVG, "svg"), globalAlpha: 1, dashes: [], path: "",
      ruler: document.createElement("canvas").getContext("2d")});
    this.root.setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  text() { return new XMLSerializer().serializeToString(this.root); }

  add(tag, attributes, stroked) {
    const made = this.root.appendChild(document.createElementNS(SVG, tag));
    const look = stroked ? {fill: "none", stroke: this.strokeStyle, "stroke-width": this.lineWidth,
      "stroke-dasharray": this.dashes.join(" ") || "none"} : {fill: this.fillStyle};
    for (const [name, value] of Object.entries(Object.assign(look, {opacity: this.globalAlpha}, attributes))) {
      made.setAttribute(name, value);
    }
    return made;
  }

  addText(text, x, y, stroked) {
    // XML cannot hold control characters.
    this.add("text", {x, y, style: `font: ${this.font}`, "dominant-baseline": "central", "stroke-linejoin": "round",
      "text-anchor": this.textAlign === "center" ? "middle" : "start"}, stroked)
      .append(Array.from(text, letter => letter < " " ? " " : letter).join(""));
  }

  step(command, x, y) { this.path += `${command}${x.toFixed(1)} ${y.toFixed(1)}`; }
  beginPath() { this.path = ""; }
  moveTo(x, y) { this.step("M", x, y); }
  lineTo(x, y) { this.step("L", x, y); }

  // In two halves, since one SVG arc cannot be a whole circle.
  arc(x, y, radius, from, to) {
    const half = `A${radius.toFixed(1)} ${radius.toFixed(1)} 0 0 1 `;
    [from, (from + to) / 2, to].forEach((angle, at) =>
      this.step(at > 0 ? half : this.path ? "L" : "M", x + radius * Math.cos(angle), y + radius * Math.sin(angle)));
  }

  setLineDash(dashes) { this.dashes = dashes; }
  fill() { this.add("path", {d: this.path}, false); }
  stroke() { this.add("path", {d: this.path}, true); }
  fillRect(x, y, width, height) { this.add("rect", {x, y, width, height}, false); }
  strokeRect(x, y, width, height) { this.add("rect", {x, y, width, height}, true); }
  fillText(text, x, y) { this.addText(text, x, y, false); }
  strokeText(text, x, y) { this.addText(text, x, y, true); }
  measureText(text) { return Object.assign(this.ruler, {font: this.font}).measureText(text); }
}
