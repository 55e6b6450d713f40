import { lowestBit } from '../logic/bits.ts';
import { range } from '../support/arrays.ts';

export interface CliqueOptions {
  /** The weight of an edge. A clique grows along its lightest edges first. */
  distance?: (a: number, b: number) => number;
  /**
   * Vertex `v ^ 1` is the complement of vertex v, so complementing both ends keeps an edge. Only one of each pair is
   * then covered.
   */
  paired?: boolean;
  /**
   * Which vertices start cliques first: those with the most edges, as Shiple has it, or with the fewest, which are
   * the hardest to place.
   */
  first?: 'most' | 'fewest';
}

/**
 * Covers the vertices 0 to `count` − 1 with few cliques (Shiple 3.3.2). `compatible` is asked once about each pair,
 * smaller vertex first. Pairwise compatible functions have a common cover (Lemma 14), so each clique can be merged.
 */
export function cliqueCover(
  count: number,
  compatible: (a: number, b: number) => boolean,
  { distance = () => 0, paired = false, first = 'most' }: CliqueOptions = {},
): number[][] {
  const words = (count + 31) >> 5;
  const edges = new Int32Array(count * words);
  const degrees = new Int32Array(count);
  const connect = (a: number, b: number): void => {
    edges[a * words + (b >> 5)] |= 1 << b;
    edges[b * words + (a >> 5)] |= 1 << a;
    degrees[a]++;
    degrees[b]++;
  };
  const twin = paired ? 1 : 0;
  for (let a = 0; a < count; a += 1 + twin) {
    for (let b = a + 1 + twin; b < count; b++) {
      if (!compatible(a, b)) continue;
      connect(a, b);
      if (paired) connect(a ^ 1, b ^ 1);
    }
  }

  const sign = first === 'most' ? -1 : 1;
  const covered = new Uint8Array(count);
  const nearness = new Float64Array(count);
  const cliques: number[][] = [];
  for (const seed of range(count).sort((a, b) => sign * (degrees[a] - degrees[b]))) {
    if (covered[seed]) continue;
    const candidates = neighbours(edges, words, seed);
    for (const vertex of candidates) nearness[vertex] = Infinity;
    const clique: number[] = [];
    for (let member = seed, left = candidates.length; member >= 0;) {
      clique.push(member);
      covered[member] = covered[member ^ twin] = 1;
      let next = -1;
      let kept = 0;
      for (let at = 0; at < left; at++) {
        const vertex = candidates[at];
        if (covered[vertex] || ((edges[member * words + (vertex >> 5)] >>> vertex) & 1) === 0) continue;
        candidates[kept++] = vertex;
        nearness[vertex] = Math.min(nearness[vertex], distance(member, vertex));
        if (next < 0 || (nearness[vertex] - nearness[next] || sign * (degrees[vertex] - degrees[next])) < 0)
          next = vertex;
      }
      left = kept;
      member = next;
    }
    cliques.push(clique);
  }
  return cliques;
}

function neighbours(edges: Int32Array, words: number, vertex: number): number[] {
  const found: number[] = [];
  for (let word = 0; word < words; word++) {
    for (let bits = edges[vertex * words + word]; bits !== 0; bits &= bits - 1) found.push(32 * word + lowestBit(bits));
  }
  return found;
}
