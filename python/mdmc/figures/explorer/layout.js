// Places discs by springs, repulsion and a pull towards anchors. The same input gives the same picture.
/* exported placeDiscs, placeNodes */

const PULL = 0.06;
const GOLDEN_ANGLE = 2.39996;

/** Each body pushes as its area does, so that a group fills a disc of about `room` times its area. */
function repel(group, room, heat) {
  for (let i = 1; i < group.length; i++) {
    const a = group[i];
    for (let j = 0; j < i; j++) {
      const b = group[j];
      const dx = a.x - b.x, dy = a.y - b.y;
      const force = heat * PULL * room / (dx * dx + dy * dy + a.r * b.r);
      a.vx += dx * force * b.r * b.r;
      a.vy += dy * force * b.r * b.r;
      b.vx -= dx * force * a.r * a.r;
      b.vy -= dy * force * a.r * a.r;
    }
  }
}

function separate(bodies, scale, gap) {
  const sorted = [...bodies].sort((a, b) => a.x - a.r * scale - (b.x - b.r * scale));
  sorted.forEach((a, i) => {
    for (let j = i + 1; j < sorted.length && sorted[j].x - a.x < (a.r + sorted[j].r) * scale + gap; j++) {
      const b = sorted[j];
      const dx = b.x - a.x || 1e-3, dy = b.y - a.y, least = (a.r + b.r) * scale + gap;
      if (dx * dx + dy * dy >= least * least) continue;
      const push = least / Math.sqrt(dx * dx + dy * dy) - 1, share = b.r * b.r / (a.r * a.r + b.r * b.r);
      a.x -= dx * push * share;
      a.y -= dy * push * share;
      b.x += dx * push * (1 - share);
      b.y += dy * push * (1 - share);
    }
  });
}

/** A spring has ends `a` and `b`, a `weight`, and perhaps the `reach` beyond which it pulls no harder. */
function settle(bodies, groups, springs, {room, gap, stiffness, stretch = 1}) {
  const steps = bodies.length > 500 ? 90 : 300;
  for (const body of bodies) Object.assign(body, {vx: 0, vy: 0, load: 0});
  for (const {a, b, weight} of springs) {
    a.load += weight;
    b.load += weight;
  }
  for (let step = 0; step < steps; step++) {
    const heat = Math.pow(0.02, step / steps);
    for (const {a, b, weight, reach = Infinity} of springs) {
      const dx = b.x - a.x, dy = b.y - a.y, distance = Math.sqrt(dx * dx + dy * dy) + 1e-9;
      const force = heat * stiffness * weight * Math.min(distance - a.r - b.r - 2 * gap, reach) / distance;
      a.vx += dx * force / a.load;
      a.vy += dy * force / a.load;
      b.vx -= dx * force / b.load;
      b.vy -= dy * force / b.load;
    }
    for (const group of groups) repel(group, room, heat);
    for (const body of bodies) {
      body.x += body.vx = 0.7 * (body.vx + (body.anchorX - body.x) * heat * PULL / stretch);
      body.y += body.vy = 0.7 * (body.vy + (body.anchorY - body.y) * heat * PULL * stretch);
    }
    // Bodies pass through each other at first, so that they can find their neighbours.
    if (step > steps / 3) separate(bodies, Math.min(1, 3 * step / steps - 1), gap);
  }
  for (let round = 0; round < 30; round++) separate(bodies, 1, gap);
}

function startInSpiral(group) {
  let area = 0;
  group.forEach((body, turn) => {
    const radius = 1.5 * Math.sqrt(area += body.r * body.r);
    body.x = body.anchorX + radius * Math.cos(turn * GOLDEN_ANGLE);
    body.y = body.anchorY + radius * Math.sin(turn * GOLDEN_ANGLE);
  });
}

/** Gives each body, which has a radius `r`, its `x` and `y`. `aspect` is the picture's width over its height. */
function placeDiscs(bodies, springs, aspect, gap) {
  for (const body of bodies) Object.assign(body, {anchorX: 0, anchorY: 0});
  startInSpiral(bodies);
  settle(bodies, [bodies], springs, {room: 3, gap, stiffness: 0.12, stretch: Math.sqrt(aspect)});
}

/** The same for nodes, which gather by their `groups`. One with several lies between them. */
function placeNodes(bodies, links, aspect) {
  const room = Math.min(22, 6 + 1200 / bodies.length);
  const discs = new Map();
  for (const body of bodies) {
    if (!discs.has(body.groups[0])) discs.set(body.groups[0], {members: [], area: 0, ties: new Map()});
    body.disc = discs.get(body.groups[0]);
    body.disc.members.push(body);
    body.disc.r = 0.7 * Math.sqrt(room * (body.disc.area += body.r * body.r));
  }
  for (const {a, b, weight} of links) {
    if (a.disc !== b.disc) a.disc.ties.set(b.disc, (a.disc.ties.get(b.disc) || 0) + weight);
  }
  const all = [...discs.values()].sort((a, b) => b.r - a.r);
  placeDiscs(all, all.flatMap(a => [...a.ties].map(([b, weight]) => ({a, b, weight}))), aspect, 4);
  for (const body of bodies) {
    const own = [body.disc, ...body.groups.map(group => discs.get(group)).filter(Boolean)];
    body.anchorX = own.reduce((sum, disc) => sum + disc.x, 0) / own.length;
    body.anchorY = own.reduce((sum, disc) => sum + disc.y, 0) / own.length;
  }
  const groups = all.map(disc => disc.members);
  groups.forEach(startInSpiral);
  const springs = links.map(link => link.a.disc === link.b.disc ? link : {...link, reach: 3});
  settle(bodies, groups, springs, {room, gap: 0.7, stiffness: 0.12});
}
