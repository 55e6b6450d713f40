import type { SourceNet } from '../network/origins.ts';

/** A cone takes in at most so many nets, the nearest first, which keeps the whole linear. */
const MOST_NETS = 2000;

const [OUTSIDE, LEAF, INNER] = [0, 1, 2];

/** A net between a cell's fan-ins and its output, with a bit for each fan-in that leads to it. */
export interface Between {
  net: number;
  pins: number;
}

/** A part of the source's logic that feeds some nets. Nets are positions in the source map. One object serves cone after cone. */
export class SourceCone {
  private readonly nets: readonly SourceNet[];
  private readonly states: Uint8Array;
  private readonly pins: Int32Array;
  private members: number[] = [];
  /** The members whose fan-ins are members too, in topological order. */
  private inner: Int32Array = new Int32Array();

  constructor(nets: readonly SourceNet[]) {
    this.nets = nets;
    this.states = new Uint8Array(nets.length);
    this.pins = new Int32Array(nets.length);
  }

  has(net: number): boolean {
    return this.states[net] !== OUTSIDE;
  }

  /** Becomes the cone of some nets, back to those at which it `stops`. */
  reset(roots: readonly number[], stops: (net: number) => boolean): void {
    for (const net of this.members) this.states[net] = OUTSIDE;
    this.members = [...new Set(roots)];
    for (const net of roots) this.states[net] = LEAF;
    this.extend((net) => !stops(net), stops);
  }

  /** Goes on behind the leaves that it `passes`, up to the next at which it `stops`. */
  extend(passes: (net: number) => boolean, stops: (net: number) => boolean): void {
    const { nets, states, members } = this;
    const known = members.length;
    for (let at = 0; at < members.length && members.length < MOST_NETS; at++) {
      const net = members[at];
      const { fanins } = nets[net];
      if (!fanins || states[net] === INNER || (at < known ? !passes(net) : stops(net))) continue;
      states[net] = INNER;
      for (const fanin of fanins) if (states[fanin] === OUTSIDE) states[members[members.push(fanin) - 1]] = LEAF;
    }
    this.inner = Int32Array.from(members.filter((net) => states[net] === INNER)).sort();
  }

  /**
   * The nets on the paths from a cell's fan-ins to its output, from the output back. Each fan-in is given as the nets
   * that it stands for. Without an `output`, that is the first net to which the most fan-ins lead.
   */
  between(fanins: readonly (readonly number[])[], output?: number): Between[] {
    const { nets, states, pins, inner } = this;
    fanins.forEach((own, pin) => own.forEach((net) => (pins[net] |= 1 << pin)));
    let [meeting, most] = [-1, 0];
    for (const net of inner) {
      let reached = pins[net];
      for (const fanin of nets[net].fanins ?? []) reached |= pins[fanin];
      pins[net] = reached;
      if (reached !== most && (reached & most) === most) [meeting, most] = [net, reached];
    }
    const found: Between[] = [];
    const take = (net: number): void => {
      if (states[net] === INNER && pins[net] !== 0) found.push({ net, pins: pins[net] });
      pins[net] = 0;
    };
    if ((output ?? meeting) >= 0) take(output ?? meeting);
    for (const { net } of found) nets[net].fanins?.forEach(take);
    for (const net of inner) pins[net] = 0;
    for (const own of fanins) for (const net of own) pins[net] = 0;
    return found;
  }
}
