// The map's zoom, pan and hover, by mouse, touch and keyboard.
/* global Painter, SvgPen */
/* exported MapView */

class MapView {
  /** `actions` has `pick(body)`, where the body may be undefined, and `open(body)`. */
  constructor(canvas, tip, colours, actions) {
    Object.assign(this, {canvas, tip, actions, colours, colouring: null, pointers: new Map()});
    const listen = (type, handler) => canvas.addEventListener(type, handler.bind(this), {passive: false});
    listen("pointerdown", this.press);
    listen("pointermove", this.move);
    listen("pointerup", this.release);
    listen("pointercancel", event => this.pointers.delete(event.pointerId));
    listen("pointerleave", () => { tip.hidden = true; });
    listen("keydown", this.key);
    listen("dblclick", event => {
      const body = this.bodyAt(event);
      if (body) actions.open(body);
    });
    listen("wheel", event => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), event.offsetX, event.offsetY);
    });
    // A phone also resizes the window as it scrolls, but only in height.
    window.addEventListener("resize", () => canvas.clientWidth === this.width ? this.redraw() : this.fit());
  }

  aspect() { return this.canvas.clientWidth / this.canvas.clientHeight || 1; }

  show(scene) {
    Object.assign(this, {scene, lit: null, chosen: null});
    this.fit();
  }

  highlight(lit, chosen) {
    Object.assign(this, {lit, chosen});
    const {canvas, view} = this;
    const outside = (place, size) => place < 20 || place > size - 20;
    if (chosen && (outside(chosen.x * view.scale + view.x, canvas.clientWidth) ||
        outside(chosen.y * view.scale + view.y, canvas.clientHeight))) {
      view.x = canvas.clientWidth / 2 - chosen.x * view.scale;
      view.y = canvas.clientHeight / 2 - chosen.y * view.scale;
    }
    this.redraw();
  }

  fit() {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const [[left, right], [top, bottom]] = ["x", "y"].map(key => [
      Math.min(-1, ...this.scene.bodies.map(body => body[key] - body.r)),
      Math.max(1, ...this.scene.bodies.map(body => body[key] + body.r))]);
    const scale = Math.min((width - 40) / (right - left), (height - 44) / (bottom - top), 30);
    this.view = {scale, x: (width - scale * (left + right)) / 2, y: (height - scale * (top + bottom)) / 2};
    Object.assign(this, {width, fittedScale: scale});
    this.redraw();
  }

  /** Centres the chosen body, and comes as near as still shows most of those that stand out with it. */
  zoomToChosen() {
    const {canvas, chosen} = this;
    if (!chosen) return;
    const distances = [...this.lit].filter(Boolean).map(body => Math.hypot(body.x - chosen.x, body.y - chosen.y));
    const reach = distances.sort((a, b) => a - b)[Math.floor(0.7 * distances.length)];
    const nearest = Math.min(canvas.clientWidth, canvas.clientHeight) / (2.4 * reach);
    const scale = Math.max(Math.min(nearest, 30), 1.5 * this.fittedScale);
    this.view = {scale, x: canvas.clientWidth / 2 - chosen.x * scale, y: canvas.clientHeight / 2 - chosen.y * scale};
    this.redraw();
  }

  zoom(factor, left = this.canvas.clientWidth / 2, top = this.canvas.clientHeight / 2) {
    const {view} = this;
    const scale = Math.min(Math.max(view.scale * factor, this.fittedScale / 2), this.fittedScale * 60);
    const change = scale / view.scale;
    this.view = {scale, x: left - (left - view.x) * change, y: top - (top - view.y) * change};
    this.redraw();
  }

  pan(right, down) {
    this.view.x += right;
    this.view.y += down;
    this.redraw();
  }

  redraw() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.paintCanvas(this.canvas, window.devicePixelRatio || 1));
  }

  paint(pen) {
    new Painter(pen, this.canvas.clientWidth, this.canvas.clientHeight, this.colours, this.colouring)
      .draw(this.scene, this.view, this.lit, this.chosen);
    return pen;
  }

  paintCanvas(canvas, ratio) {
    const pen = Object.assign(canvas, {width: this.canvas.clientWidth * ratio,
      height: this.canvas.clientHeight * ratio}).getContext("2d");
    pen.scale(ratio, ratio);
    return this.paint(pen).canvas;
  }

  /** Downloads what the map shows, as "png" or "svg". */
  save(format) {
    const download = blob => Object.assign(document.createElement("a"),
      {href: URL.createObjectURL(blob), download: `map.${format}`}).click();
    if (format === "png") this.paintCanvas(document.createElement("canvas"), 3).toBlob(download);
    else download(new Blob([this.paint(new SvgPen(this.canvas.clientWidth, this.canvas.clientHeight)).text()]));
  }

  bodyAt({offsetX, offsetY}) {
    const distance = body => Math.hypot(body.left - offsetX, body.top - offsetY) - body.radius;
    return this.scene.bodies.filter(body => distance(body) < 6).sort((a, b) => distance(a) - distance(b))[0];
  }

  press(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.travelled = this.pointers.size > 0 ? Infinity : 0;
    this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  }

  move(event) {
    const [now, before] = [[event.offsetX, event.offsetY], this.pointers.get(event.pointerId)];
    const body = before ? undefined : this.bodyAt(event);
    this.tip.hidden = !body;
    this.canvas.style.cursor = body ? "pointer" : "grab";
    if (body) {
      this.tip.textContent = body.tip;
      this.tip.style.left = `${Math.max(0, Math.min(now[0] + 12, this.width - this.tip.offsetWidth))}px`;
      this.tip.style.top = `${now[1] + 16}px`;
    }
    if (!before) return;
    const other = [...this.pointers.values()].find(place => place !== before);
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    this.pointers.set(event.pointerId, now);
    this.travelled += apart(now, before);
    if (other) this.zoom(apart(now, other) / (apart(before, other) || 1), ...other);
    else this.pan(now[0] - before[0], now[1] - before[1]);
  }

  release(event) {
    if (this.pointers.delete(event.pointerId) && this.travelled < 5) this.actions.pick(this.bodyAt(event));
  }

  key(event) {
    const {bodies} = this.scene;
    const step = by => this.actions.pick(bodies[(bodies.indexOf(this.chosen) + by + bodies.length) % bodies.length]);
    const action = new Map([
      ["ArrowLeft", () => this.pan(60, 0)], ["ArrowRight", () => this.pan(-60, 0)],
      ["ArrowUp", () => this.pan(0, 60)], ["ArrowDown", () => this.pan(0, -60)],
      ["+", () => this.zoom(1.4)], ["=", () => this.zoom(1.4)], ["-", () => this.zoom(1 / 1.4)],
      ["0", () => this.fit()], ["n", () => step(1)], ["p", () => step(-1)], ["Escape", () => this.actions.pick()],
      ["Enter", () => this.chosen && this.actions.open(this.chosen)],
    ]).get(event.key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
