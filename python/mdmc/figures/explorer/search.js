// Finds nodes by their labels, whatever the letter case and the accents.
/* exported Search */

const MOST_MATCHES = 8;

function folded(text) {
  return (/[^ -~]/.test(text) ? text.toUpperCase().normalize("NFKD").replace(/[\u0300-\u036f]/g, "") : text)
    .toLowerCase();
}

class Search {
  constructor(network) { this.network = network; }

  /** The best first: the label itself, in another case, labels that begin with it, and labels that hold it. */
  matches(typed) {
    const {network} = this;
    const query = folded(typed.trim());
    if (query === "") return [];
    if (!this.labels) this.labels = network.labels.map(label => folded(label.trim()));
    const found = [];
    this.labels.forEach((label, node) => {
      const at = label.indexOf(query);
      if (at < 0) return;
      const rank = network.labels[node] === typed ? 0 : label === query ? 1 : at === 0 ? 2 : 3;
      const worst = found[MOST_MATCHES - 1];
      if (worst && rank > worst.rank) return;
      found.push({node, rank, degree: network.degree(node)});
      found.sort((a, b) => a.rank - b.rank || b.degree - a.degree).splice(MOST_MATCHES);
    });
    return found.map(match => match.node);
  }

  /** -1 if the page has no such node. */
  exactly(label) { return this.network.labels.indexOf(label); }
}
