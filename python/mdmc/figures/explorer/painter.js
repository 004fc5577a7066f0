// Draws a scene with a canvas's pen, or one like it. `view` scales and shifts its places to the screen's.
/* exported Painter */

const INK = "#1c1c1c";
const CROWD = 300;  // among more bodies than this, only the first few are labelled

function shortened(text) {
  const letters = Array.from(text);
  return letters.length > 28 ? letters.slice(0, 27).join("") + "…" : text;
}

class Painter {
  /** `colouring` colours the nodes by an attribute, or is null. */
  constructor(pen, width, height, colours, colouring) {
    Object.assign(this, {pen, width, height, colours, colouring});
  }

  colour(community) { return this.colours[(this.level.number(community) - 1) % this.colours.length]; }

  /** `lit` is the set of bodies to stand out, or null; `chosen` is the one that is ringed. */
  draw(scene, view, lit, chosen) {
    const {pen, width, height} = this;
    this.level = scene.level;
    if (scene.kind !== "nodes") this.colouring = null;
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, width, height);
    for (const body of [...scene.bodies, ...scene.marks]) {
      body.left = body.x * view.scale + view.x;
      body.top = body.y * view.scale + view.y;
      body.radius = scene.kind === "nodes" ? Math.min(Math.max(body.r * view.scale, 1.5), 11 * body.r) :
        body.r * view.scale;
    }
    const seen = scene.bodies.filter(body => Math.abs(body.left - width / 2) < width / 2 + body.radius &&
      Math.abs(body.top - height / 2) < height / 2 + body.radius);
    this.drawLinks(scene, lit, chosen);
    for (const body of seen) this.drawBody(body, !lit || lit.has(body), body === chosen);
    this.taken = [];
    pen.globalAlpha = 1;
    if (this.colouring) this.drawLegend(this.colouring.legend);
    Object.assign(pen, {textAlign: "center", textBaseline: "middle", lineJoin: "round"});
    const named = seen.filter(body => !lit || lit.has(body));
    if (named.includes(chosen)) this.drawLabel(chosen, true);
    if (!lit || !chosen) scene.marks.slice(0, 80).forEach(mark => this.drawMark(mark, view));
    for (const body of named.slice(0, named.length > CROWD ? CROWD / 10 : CROWD)) {
      if (body !== chosen && (body.radius >= 5 || (lit && chosen))) this.drawLabel(body, false);
    }
  }

  // Links that look alike share a path, which is many times faster.
  drawLinks(scene, lit, chosen) {
    const heaviest = scene.links.reduce((most, link) => Math.max(most, link.weight), 0);
    const faintness = Math.min(0.55, 90 / Math.pow(scene.links.length, 0.75));
    const paths = new Map();
    for (const {a, b, weight} of scene.links) {
      const shared = this.colouring ? undefined : a.held.find(community => b.held.includes(community));
      const own = chosen && (a === chosen || b === chosen);
      const dimmed = lit && (chosen ? !own : !lit.has(a) || !lit.has(b));
      const width = scene.weighted ? 0.5 + Math.round(7 * Math.sqrt(weight / heaviest)) / 2 : 1;
      const alpha = own ? 0.7 : faintness * (dimmed ? 0.2 : shared === undefined ? 0.8 : 1);
      const look = `${own ? INK : shared === undefined ? "#808891" : this.colour(shared)} ${width} ${alpha}`;
      if (!paths.has(look)) paths.set(look, []);
      paths.get(look).push([a, b]);
    }
    const {pen} = this;
    for (const [look, ends] of paths) {
      const [strokeStyle, lineWidth, globalAlpha] = look.split(" ");
      pen.beginPath();
      for (const [a, b] of ends) {
        pen.moveTo(a.left, a.top);
        pen.lineTo(b.left, b.top);
      }
      Object.assign(pen, {strokeStyle, lineWidth, globalAlpha}).stroke();
    }
  }

  drawBody(body, lit, chosen) {
    const {pen} = this;
    const slice = (from, to, fillStyle, globalAlpha) => {
      pen.beginPath();
      if (to - from < 1) pen.moveTo(body.left, body.top);
      pen.arc(body.left, body.top, body.radius, 2 * Math.PI * (from - 0.25), 2 * Math.PI * (to - 0.25));
      Object.assign(pen, {fillStyle, globalAlpha}).fill();
    };
    slice(0, 1, "#fff", 1);
    if (this.colouring) slice(0, 1, this.colouring.colour(body.node), lit ? 1 : 0.15);
    else body.held.forEach((community, at) => {
      const certainty = body.percentages.length > 0 ? 0.2 + 0.008 * body.percentages[at] : 1;
      slice(at / body.held.length, (at + 1) / body.held.length, this.colour(community), lit ? certainty : 0.15);
    });
    const doubted = body.fragile || body.percentages.some(percentage => percentage < 90);
    const edged = chosen || doubted || this.colouring || body.held.length !== 1;
    pen.beginPath();
    pen.arc(body.left, body.top, body.radius + (chosen ? 2 : 0), 0, 2 * Math.PI);
    pen.setLineDash(doubted && !chosen ? [2, 2] : []);
    Object.assign(pen, {strokeStyle: edged ? INK : "#fff", globalAlpha: lit ? 1 : 0.15,
      lineWidth: chosen ? 2.5 : Math.min(1, body.radius / 5)}).stroke();
    pen.setLineDash([]);
  }

  /** Takes the room for a box, if no earlier one has it. */
  claim(left, top, width, height) {
    const free = left > width / 2 && left + width / 2 < this.width && this.taken.every(box =>
      2 * Math.abs(box.left - left) > box.width + width || 2 * Math.abs(box.top - top) > box.height + height);
    if (free) this.taken.push({left, top, width, height});
    return free;
  }

  write(text, left, top, font) {
    const {pen} = this;
    pen.font = `${font} system-ui, sans-serif`;
    if (!this.claim(left, top, pen.measureText(text).width + 6, 15)) return false;
    Object.assign(pen, {strokeStyle: "rgba(255, 255, 255, 0.9)", lineWidth: 3, fillStyle: INK});
    pen.strokeText(text, left, top);
    pen.fillText(text, left, top);
    return true;
  }

  /** `entries` are pairs of a text and a colour; the first is the title, and has none. */
  drawLegend(entries) {
    const {pen} = this;
    Object.assign(pen, {font: "12px system-ui, sans-serif", textAlign: "left", textBaseline: "middle"});
    const width = 36 + Math.max(...entries.map(([text]) => pen.measureText(shortened(text)).width));
    const height = 12 + 16 * entries.length;
    this.taken.push({left: width / 2, top: height / 2, width, height});
    Object.assign(pen, {fillStyle: "#f6f8f9"}).fillRect(0, 0, width, height);
    entries.forEach(([text, fillStyle], row) => {
      if (fillStyle) Object.assign(pen, {fillStyle}).fillRect(8, 7 + 16 * row, 14, 14);
      Object.assign(pen, {fillStyle: INK}).fillText(shortened(text), fillStyle ? 28 : 8, 14 + 16 * row);
    });
  }

  drawLabel(body, chosen) {
    const label = shortened(body.label);
    if (!body.number) {
      const places = [body.top - body.radius - 8, body.top + body.radius + 9];
      places.some(top => this.write(label, body.left, top, chosen ? "bold 14px" : "12px"));
    } else if (body.radius > 20) {
      this.write(String(body.number), body.left, body.top - 8, "bold 13px");
      this.write(label, body.left, body.top + 8, "11px");
    } else if (body.radius > 9 || chosen) {
      this.write(String(body.number), body.left, body.top, "bold 11px");
    }
  }

  drawMark(mark, view) {
    const {pen} = this;
    const text = String(this.level.number(mark.community));
    const width = 10 + 8 * text.length;
    if (Math.sqrt(mark.count) * view.scale < 7 || !this.claim(mark.left, mark.top, width, 20)) return;
    const box = [mark.left - width / 2, mark.top - 9, width, 18];
    Object.assign(pen, {fillStyle: "#fff", strokeStyle: this.colour(mark.community), lineWidth: 2}).fillRect(...box);
    pen.setLineDash(this.level.fragile(mark.community) ? [3, 3] : []);
    pen.strokeRect(...box);
    pen.setLineDash([]);
    Object.assign(pen, {fillStyle: INK, font: "bold 13px system-ui, sans-serif"});
    pen.fillText(text, mark.left, mark.top + 1);
  }
}
