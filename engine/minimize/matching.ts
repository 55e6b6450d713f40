import { type Bdd, type Edge, ONE } from '../bdd/bdd.ts';
import { SIGNATURE } from '../bdd/operations.ts';
import { range } from '../support/arrays.ts';
import { Random } from '../support/random.ts';
import { cliqueCover, type CliqueOptions } from './clique-cover.ts';
import { complementOf, type Sets } from './sets.ts';

/** Functions that one function stands for. A member is twice a position in the list, plus one if it is complemented. */
export interface MatchGroup {
  members: number[];
  common: Sets;
}

const SIGNATURE_WORDS = 2;
/** A cached result is never negative. */
const SIGNATURE_MASK = 0x3fffffff;
const WORK_PER_PAIR = 1;
const WORK_PER_TEST = 4;
const WORK_PER_VERTEX = 20;

/** Solves Shiple's function matching minimisation (3.3.2): few functions that i-cover a whole list. */
export class FunctionMatcher {
  private readonly bdd: Bdd;
  /** Fixed random assignments. Most pairs that cannot match already clash on one of them. */
  private readonly samples: Int32Array;

  constructor(bdd: Bdd) {
    this.bdd = bdd;
    const random = new Random(0);
    this.samples = Int32Array.from({ length: SIGNATURE_WORDS * bdd.variableCount }, () => random.word());
  }

  /** The two-sided criterion: a common cover exists. */
  compatible(a: Sets, b: Sets): boolean {
    return this.bdd.disjoint(a.on, b.off) && this.bdd.disjoint(a.off, b.on);
  }

  /** The one-sided criterion: every cover of `host` covers `guest`. */
  absorbs(host: Sets, guest: Sets): boolean {
    return this.bdd.implies(guest.on, host.on) && this.bdd.implies(guest.off, host.off);
  }

  meet(a: Sets, b: Sets): Sets {
    return { on: this.bdd.or(a.on, b.on), off: this.bdd.or(a.off, b.off) };
  }

  /** By osm: the sinks of the directed matching graph, which are the fewest possible (Proposition 10). */
  sinks(functions: readonly Sets[], complement: boolean): MatchGroup[] {
    const vertices = complement ? withComplements(functions) : functions;
    const signatures = this.signaturesOf(vertices);
    const absorbs = (host: number, guest: number): boolean =>
      isWithin(signatures, guest, host) && this.absorbs(vertices[host], vertices[guest]);
    const step = complement ? 2 : 1;
    const hostAmong = (hosts: readonly number[], guest: number): number | undefined =>
      hosts.find((host) => absorbs(host, guest) || (complement && absorbs(host, guest ^ 1)));
    const guests = range(functions.length).map((index) => step * index);
    let sinks: number[] = [];
    for (const guest of guests) {
      this.bdd.budget.charge(WORK_PER_TEST * sinks.length);
      if (hostAmong(sinks, guest) !== undefined) continue;
      sinks = sinks.filter((sink) => hostAmong([guest], sink) === undefined);
      sinks.push(guest);
    }
    const matches = new Map(sinks.map((sink): [number, MatchGroup] => [sink, { members: [], common: vertices[sink] }]));
    for (const guest of guests) {
      const host = matches.has(guest) ? guest : (hostAmong(sinks, guest) ?? guest);
      matches.get(host)?.members.push((2 * guest) / step + Number(!absorbs(host, guest)));
    }
    return [...matches.values()];
  }

  /** By tsm: a clique cover of the undirected matching graph (Theorem 15). Distances are between list positions. */
  cliques(functions: readonly Sets[], { paired = false, distance, first }: CliqueOptions): MatchGroup[] {
    const vertices = paired ? withComplements(functions) : functions;
    const shift = Number(paired);
    const signatures = this.signaturesOf(vertices);
    this.bdd.budget.charge(
      (WORK_PER_PAIR * vertices.length * functions.length) / 2 + WORK_PER_VERTEX * vertices.length,
    );
    const compatible = (a: number, b: number): boolean => {
      if (clash(signatures, a, b)) return false;
      this.bdd.budget.charge(WORK_PER_TEST);
      return this.compatible(vertices[a], vertices[b]);
    };
    const weight = distance && ((a: number, b: number): number => distance(a >> shift, b >> shift));
    const cliques = cliqueCover(vertices.length, compatible, { paired, first, distance: weight });
    return cliques.map((clique) => ({
      members: clique.map((vertex) => (paired ? vertex : 2 * vertex)),
      common: clique.map((vertex) => vertices[vertex]).reduce((common, member) => this.meet(common, member)),
    }));
  }

  /** For each function, the on-set's and the off-set's values on the samples, word by word. */
  private signaturesOf(functions: readonly Sets[]): Int32Array {
    const signatures = new Int32Array(2 * SIGNATURE_WORDS * functions.length);
    let at = 0;
    for (const { on, off } of functions) {
      for (let word = 0; word < SIGNATURE_WORDS; word++) {
        signatures[at++] = this.signature(on, word);
        signatures[at++] = this.signature(off, word);
      }
    }
    return signatures;
  }

  private signature(f: Edge, word: number): number {
    const { bdd } = this;
    const flip = f & 1 ? SIGNATURE_MASK : 0;
    if (f <= ONE) return flip;
    const plain = f & ~1;
    const known = bdd.cached(SIGNATURE, plain, word, 0);
    if (known >= 0) return known ^ flip;
    const select = this.samples[SIGNATURE_WORDS * bdd.level(f) + word];
    const bits = (select & this.signature(bdd.high(plain), word)) | (~select & this.signature(bdd.low(plain), word));
    return bdd.remember(SIGNATURE, plain, word, 0, bits) ^ flip;
  }
}

function withComplements(functions: readonly Sets[]): Sets[] {
  return functions.flatMap((sets) => [sets, complementOf(sets)]);
}

function clash(signatures: Int32Array, a: number, b: number): boolean {
  const size = 2 * SIGNATURE_WORDS;
  for (let at = 0; at < size; at++) if (signatures[size * a + at] & signatures[size * b + (at ^ 1)]) return true;
  return false;
}

function isWithin(signatures: Int32Array, guest: number, host: number): boolean {
  const size = 2 * SIGNATURE_WORDS;
  for (let at = 0; at < size; at++) if (signatures[size * guest + at] & ~signatures[size * host + at]) return false;
  return true;
}
