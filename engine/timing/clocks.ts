import type { HardCell, Ports } from '../network/ports.ts';
import { InputError } from '../support/errors.ts';
import type { ClockRelation } from '../targets/clock-cell.ts';
import { clockPinsOf, targetNamed } from '../targets/targets.ts';
import { UNNAMED_CLOCK } from './graph.ts';

/** Frequencies in MHz, by any name of a clock's net. The one under '' is for the clocks that nothing else tells of. */
export type Frequencies = Record<string, number>;

/** A net that a PLL, a divider, a buffer or an oscillator drives. */
interface Derivation extends ClockRelation {
  /** A multiplexer has several, and an oscillator none. */
  sources: string[];
  factor: number;
}

/** Frequencies that are this close are taken for the same, since periods are written with few digits. */
const TOLERANCE = 1.001;

const netsOn = ({ pins }: HardCell, wanted: (pin: string) => boolean): string[] =>
  pins.flatMap(({ name, bits }) => (wanted(name) ? bits.filter((bit) => typeof bit === 'string') : []));

/** A design's clocks, with the nets that they are derived from. */
export class ClockTree {
  /** The nets that clock a flip-flop or a hard cell. */
  readonly clocks: Set<string>;
  /** Those, and the nets on the way to them or to a PLL. */
  readonly nets: Set<string>;
  private readonly derivations = new Map<string, Derivation>();
  private readonly ports: Ports;

  constructor(ports: Ports, fabric: string) {
    const { latches, hardCells = [] } = (this.ports = ports);
    this.clocks = new Set(latches.map(({ clock = UNNAMED_CLOCK }) => clock));
    for (const cell of hardCells) {
      const pins = clockPinsOf(cell, fabric);
      for (const net of netsOn(cell, (pin) => pins.includes(pin))) this.clocks.add(net);
      const relation = targetNamed(fabric)
        ?.clockCells.find(({ types }) => types.test(cell.type))
        ?.relation(cell);
      if (!relation) continue;
      const sources = netsOn(cell, (pin) => relation.input?.test(pin) === true);
      for (const [output, factor] of Object.entries(relation.outputs))
        for (const net of netsOn(cell, (pin) => pin === output))
          if (factor > 0 && factor < Infinity) this.derivations.set(net, { ...relation, sources, factor });
    }
    const fromPlls = [...this.derivations].flatMap(([net, { lockRange }]) => (lockRange ? [net] : []));
    this.nets = new Set([...this.clocks, ...fromPlls]);
    for (const net of this.nets) for (const source of this.derivations.get(net)?.sources ?? []) this.nets.add(source);
  }

  /** Undefined unless the name is one of a clock's net, or of a net that a clock is derived from. */
  netNamed(name: string): string | undefined {
    const { clockNames = [], removed = [] } = this.ports;
    const net = this.nets.has(name) ? name : (clockNames.find(({ names }) => names.includes(name))?.net ?? name);
    // A flip-flop that divides a clock may have been merged with its twin.
    const kept = removed.find((latch) => latch.name === net)?.other ?? net;
    return this.nets.has(kept) ? kept : undefined;
  }

  /** Refuses a name that no clock has. */
  check(asked: Frequencies): void {
    const stranger = Object.keys(asked).find((name) => name !== '' && this.netNamed(name) === undefined);
    if (stranger === undefined) return;
    const nameOf = (net: string): string => this.ports.clockNames?.find((one) => one.net === net)?.names[0] ?? net;
    const known = [...this.nets].map((net) => `'${nameOf(net)}'`).join(', ');
    throw new InputError(`there is no clock '${stranger}'; the design has ${known || 'none'}`);
  }

  /**
   * The frequency of each net for which one is asked or can be derived. Of two names for one net, the later counts.
   * The frequency without a name is that of the clocks that enter the design. A PLL that states its input's frequency
   * keeps that, and where a PLL could give the frequency but not take it, it is meant for the outputs.
   */
  frequencies(asked: Frequencies = {}): Map<string, number> {
    const known = new Map<string, number>();
    for (const [name, megahertz] of Object.entries(asked)) {
      const net = this.netNamed(name);
      if (net !== undefined) known.set(net, megahertz);
    }
    for (const { sources, statedInput } of this.derivations.values()) {
      const roots = statedInput === undefined ? [] : this.rootsOf(sources.slice(0, 1));
      for (const [root, factor] of roots) if (!known.has(root)) known.set(root, (statedInput ?? 0) / factor);
    }

    const usual: number | undefined = asked[''];
    const isMeantForOutputs = ({ sources, lockRange, outputs }: Derivation): boolean => {
      if (usual === undefined || !lockRange) return false;
      const locks = (input: number): boolean => input * TOLERANCE >= lockRange[0] && input <= lockRange[1] * TOLERANCE;
      const takesUsual = this.rootsOf(sources).some(([root, factor]) => !known.has(root) && !locks(usual * factor));
      return takesUsual && this.factorsInUse(outputs).some((factor) => locks(usual / factor));
    };
    const frequencyOf = (net: string, path: string[]): number | undefined => {
      const derivation = this.derivations.get(net);
      if (known.has(net) || !derivation || path.includes(net)) return known.get(net) ?? usual;
      if (!derivation.input) return derivation.factor;
      const inputs = derivation.sources.flatMap((source) => frequencyOf(source, [...path, net]) ?? []);
      return inputs.length === 0 || isMeantForOutputs(derivation) ? usual : Math.max(...inputs) * derivation.factor;
    };
    return new Map(
      [...this.nets].flatMap((net) => {
        const megahertz = frequencyOf(net, []);
        return megahertz === undefined ? [] : [[net, Number(megahertz.toPrecision(9))]];
      }),
    );
  }

  /** Those of a cell's factors whose outputs are connected. */
  private factorsInUse(outputs: ClockRelation['outputs']): number[] {
    return [...this.derivations.values()].flatMap((one) => (one.outputs === outputs ? [one.factor] : []));
  }

  /** The nets that enter the design and lead to some others, each with the factor on the way. */
  private rootsOf(nets: readonly string[], path: string[] = []): [string, number][] {
    return nets.flatMap((net): [string, number][] => {
      const derivation = this.derivations.get(net);
      if (!derivation || path.includes(net)) return [[net, 1]];
      return this.rootsOf(derivation.sources, [...path, net]).map(([root, factor]) => [
        root,
        factor * derivation.factor,
      ]);
    });
  }
}
