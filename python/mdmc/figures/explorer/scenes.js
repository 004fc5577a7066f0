// What the map shows: `bodies`, the most important first, `links` between them, and a `note` on what is left out.
/* global placeDiscs, placeNodes */
/* exported MOST_NODES, communityScene, nodeScene, paint, counted */

const MOST_NODES = 2000;
const MOST_LINKS = 40000;
const MOST_DISCS = 300;

function counted(count, one, many = one + "s") { return `${count.toLocaleString("en")} ${count === 1 ? one : many}`; }

function communityScene(network, level, communities, aspect) {
  const bodies = communities.slice(0, MOST_DISCS).map(community => ({
    community, r: Math.sqrt(level.size(community)), held: [community], percentages: [], number: level.number(community),
    label: level.names[community] || network.labels[level.centre(community)] || "", fragile: level.fragile(community),
    tip: `${level.title(community)}: ${counted(level.size(community), "member")}`,
  }));
  const shown = new Map(bodies.map(body => [body.community, body]));
  const links = bodies.flatMap(a => level.ties(a.community).filter(([other]) => shown.has(other)).slice(0, 3)
    .map(([other, weight]) => ({a, b: shown.get(other), weight})));
  const middle = bodies[bodies.length >> 1];
  placeDiscs(bodies, links, aspect, middle ? 0.6 * middle.r : 0);
  const cut = communities.length > bodies.length ? `The ${bodies.length} largest of ` : "";
  return {bodies, links, shown, level, kind: "communities", weighted: true, marks: [],
    note: `${cut}${counted(communities.length, "community", "communities")}, with area by size, each named after ` +
      "its most central member and joined to its three strongest ties. Double-click one to open it."};
}

/** The first of `nodes`, placed by their communities at the level `grouping`. */
function nodeScene(network, grouping, nodes, total, aspect) {
  const bodies = nodes.slice(0, MOST_NODES).map(node => ({
    node, label: network.labels[node], degree: network.degree(node),
    groups: grouping.held(node).length > 0 ? Array.from(grouping.held(node)) : [-1],
  })).sort((a, b) => b.degree - a.degree);
  const shown = new Map(bodies.map(body => [body.node, body]));
  let links = [];
  for (const a of bodies) {
    a.r = 0.7 + 1.3 * Math.sqrt(a.degree / (bodies[0].degree || 1));
    const weights = network.weights(a.node);
    network.neighbours(a.node).forEach((other, at) => {
      if (other < a.node && shown.has(other)) links.push({a, b: shown.get(other), weight: weights[at] || 1});
    });
  }
  const stride = Math.ceil(links.length / MOST_LINKS);
  links = links.filter((link, at) => at % stride === 0);
  placeNodes(bodies, links, aspect);
  const cut = total > bodies.length ? `The ${bodies.length.toLocaleString("en")} best-linked of ` : "";
  return {bodies, links, shown, kind: "nodes", weighted: network.data.links.weights.length > 0, marks: [],
    note: `${cut}${counted(total, "node")}${stride > 1 ? `, with one link in ${stride}` : ""}. A node in several ` +
      "communities is a pie; a paler one with a dashed edge is under 90% certain; a white one is unassigned."};
}

/** Colours the nodes by a level. Colours repeat, so each community's number is marked at its middle. */
function paint(scene, level) {
  const members = new Map();
  scene.level = level;
  for (const body of scene.bodies) {
    body.held = Array.from(level.held(body.node));
    body.percentages = Array.from(level.percentages(body.node));
    const named = body.held.map((community, at) =>
      `${level.number(community)}${body.percentages.length > 0 ? ` (${body.percentages[at]}%)` : ""}`);
    body.tip = `${body.label}: ${named.length > 0 ? "in " + named.join(", ") : "unassigned"}`;
    if (body.held.length !== 1) continue;
    if (!members.has(body.held[0])) members.set(body.held[0], []);
    members.get(body.held[0]).push(body);
  }
  const median = (own, key) => own.map(body => body[key]).sort((a, b) => a - b)[own.length >> 1];
  scene.marks = [...members].sort((a, b) => b[1].length - a[1].length)
    .map(([community, own]) => ({community, x: median(own, "x"), y: median(own, "y"), count: own.length}));
}
