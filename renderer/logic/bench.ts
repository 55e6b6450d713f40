// Drives a source and its netlist with the same inputs. Time goes in ticks, of which a cycle has two. The inputs change
// as a cycle begins, just after the fastest clock has fallen, and that clock rises in the cycle's middle.
import type { Counterexample, ModelInput, SimulationModel } from '../api/types.ts';
import { type NamedBus, namedBuses, parseValue, valueText } from './buses.ts';
import { Simulator, X } from './simulator.ts';

export const TICKS = 2;

/** What an input may have in place of a hexadecimal number. */
export const [RANDOM, UNKNOWN] = ['random', 'x'];

/** A clock with a period of so many cycles, or else the value that an input has from each of some cycles on. */
export type Drive = { period: number } | { changes: [cycle: number, value: string][] };

/** It is plain JSON. */
export interface Bench {
  cycles: number;
  /** By an input's label. The others have their `usualDrive`. */
  drives: Record<string, Drive>;
  /** Whether the source's flip-flops without an initial value start as the netlist's do. */
  startsAsNetlist?: boolean;
  /** The registers' values in the first cycle, in place of those at power-up. */
  start?: [name: string, value: number][];
}

export interface InputBus extends NamedBus {
  /** That of its lowest bit. */
  input: ModelInput;
}

/** For each bit's name, its value at each tick. A bit that the design does not have is left out. */
export type Traces = Map<string, Uint8Array>;

/** The inputs of any of some models. */
export function inputBuses(models: readonly SimulationModel[]): InputBus[] {
  const inputs = new Map<string, ModelInput>();
  for (const input of models.flatMap((model) => model.inputs))
    if (!inputs.get(input.name)?.isClock) inputs.set(input.name, input);
  const [clocks, others] = [true, false].map((wanted) =>
    [...inputs.values()].filter(({ isClock }) => isClock === wanted).map(({ name }) => name),
  );
  const buses = [...clocks.map((name) => ({ label: name, names: [name] })), ...namedBuses(others, models[0].ascending)];
  return buses.map((bus) => ({ ...bus, input: inputs.get(bus.names[0]) as ModelInput }));
}

/** A clock runs, a reset is active in the first cycle, a PLL has locked, and other ports are random. */
export function usualDrive({ names, input: { name, isClock, resetsAt, cell } }: InputBus): Drive {
  if (isClock) return { period: 1 };
  if (cell) return { changes: [[0, /\.LOCK(ED)?$/.test(name) ? '1' : UNKNOWN]] };
  const [named, before, after] = /(?:^|_)[as]?(n_?)?(?:rst|reset)(_?[nbl](?![a-hj-z]))?/i.exec(name) ?? [];
  const active = resetsAt ?? (named === undefined ? undefined : Number(!before && !after));
  if (active === undefined || names.length > 1) return { changes: [[0, RANDOM]] };
  return {
    changes: [
      [0, `${active}`],
      [1, `${1 - active}`],
    ],
  };
}

export function driveOf({ drives }: Bench, bus: InputBus): Drive {
  return Object.hasOwn(drives, bus.label) ? drives[bus.label] : usualDrive(bus);
}

/** The drive with a value from a cycle on, until its next change. */
export function withChange(drive: Drive, cycle: number, value: string): Drive {
  const others = 'changes' in drive ? drive.changes.filter(([at]) => at !== cycle) : [];
  return { changes: [...others, [cycle, value] as [number, string]].sort(([a], [b]) => a - b) };
}

/** A bit of chance that depends only on its name and its cycle, so that no edit changes what the other inputs do. */
function chanceOf(name: string): (cycle: number) => number {
  const mixed = (hash: number, value: number): number => {
    const once = Math.imul(hash ^ value, 0x9e3779b1);
    return Math.imul(once ^ (once >>> 15), 0x85ebca6b);
  };
  const seed = [...name].reduce((hash, letter) => mixed(hash, letter.charCodeAt(0)), 1);
  return (cycle) => mixed(mixed(seed, cycle) >>> 7, seed) >>> 31;
}

export function stimulusOf(bench: Bench, buses: readonly InputBus[]): Traces {
  const traces: Traces = new Map();
  for (const bus of buses) {
    const drive = driveOf(bench, bus);
    const changes =
      'changes' in drive
        ? drive.changes.map(([cycle, value]) => ({ cycle, value, bits: parseValue(value, bus.names.length) }))
        : [];
    bus.names.forEach((name, bit) => {
      const trace = new Uint8Array(TICKS * bench.cycles);
      if ('period' in drive) trace.forEach((_, tick) => (trace[tick] = Math.floor(tick / drive.period) % 2));
      changes.forEach(({ cycle: first, value, bits }, at) => {
        const [chance, end] = [chanceOf(name), Math.min(bench.cycles, changes[at + 1]?.cycle ?? Infinity)];
        for (let cycle = first; cycle < end; cycle++)
          trace.fill(value === RANDOM ? chance(cycle) : (bits?.[bit] ?? X), TICKS * cycle, TICKS * (cycle + 1));
      });
      traces.set(name, trace);
    });
  }
  return traces;
}

/** The registers' bits that have no value at power-up. */
export function unknownAtStart({ registers, flipFlops }: SimulationModel): string[] {
  return registers.flatMap(({ names, flipFlops: own }) =>
    own.some((one) => flipFlops[one].initial === undefined) ? names : [],
  );
}

/** One design on a bench. It goes only as far as it is asked to. */
export class Replay {
  readonly simulator: Simulator;
  /** Of the bits that are recorded, up to where it has got. */
  readonly traces: Traces;
  #ticks = 0;
  /** The clocks, and then the other inputs. */
  readonly #inputs: { literal: number; trace: Uint8Array }[][];

  /** The `netlist` is what a source may take its values at power-up from. */
  constructor(
    model: SimulationModel,
    netlist: SimulationModel,
    bench: Bench,
    buses: readonly InputBus[],
    stimulus: Traces,
    recorded: readonly string[] = [],
  ) {
    const clocks = new Set(buses.flatMap((bus) => ('period' in driveOf(bench, bus) ? bus.names : [])));
    const inputs = model.inputs.map(({ name, literal }) => ({
      name,
      literal,
      trace: stimulus.get(name) as Uint8Array,
    }));
    this.#inputs = [true, false].map((isClock) => inputs.filter(({ name }) => clocks.has(name) === isClock));
    this.simulator = new Simulator(model);
    for (const { literal, trace } of inputs) this.simulator.set(literal, trace[0]);
    if (bench.startsAsNetlist) {
      const chip = new Simulator(netlist, 0);
      this.simulator.assign(new Map(unknownAtStart(model).map((name) => [name, chip.stateOf(name) ?? 0])));
    }
    this.simulator.assign(new Map(bench.start));
    this.simulator.settle(false);
    const known = recorded.filter((name) => this.simulator.valueOf(name) !== undefined);
    this.traces = new Map(known.map((name) => [name, new Uint8Array(TICKS * bench.cycles).fill(X)]));
  }

  /** Goes on to the end of a tick. */
  runTo(last: number): Simulator {
    const { simulator } = this;
    for (; this.#ticks <= last; this.#ticks++) {
      const tick = this.#ticks;
      for (const inputs of this.#inputs) {
        const changing = inputs.filter(({ literal, trace }) => trace[tick] !== simulator.get(literal));
        for (const { literal, trace } of changing) simulator.set(literal, trace[tick]);
        if (changing.length > 0) simulator.settle();
      }
      for (const [name, trace] of this.traces) trace[tick] = simulator.valueOf(name) ?? X;
    }
    return simulator;
  }
}

/** Whether two designs give a bit different values. An unknown value differs from none. */
export const differ = (a: number | undefined = X, b: number | undefined = X): boolean => a !== b && a !== X && b !== X;

/** The first tick at which the source knows one of some bits and the netlist's value for it is `wrong`. */
export function firstDifference(
  source: Traces,
  netlist: Traces,
  names: readonly string[],
  isWrong: (wanted: number, given: number) => boolean = differ,
): { name: string; tick: number } | undefined {
  const found = names.flatMap((name) => {
    const [wanted, given] = [source.get(name), netlist.get(name)];
    const tick = given ? (wanted?.findIndex((value, at) => isWrong(value, given[at])) ?? -1) : -1;
    return tick < 0 ? [] : [{ name, tick }];
  });
  return found.sort((a, b) => a.tick - b.tick)[0];
}

/** A bench that starts in a counterexample's state, and holds its inputs. */
export function counterexampleBench(
  models: readonly SimulationModel[],
  { inputs }: Counterexample,
  cycles: number,
): Bench {
  const given = new Map(inputs.map(({ name, value }) => [name, Number(value)]));
  const buses = inputBuses(models);
  const drives = buses
    .filter(({ input }) => !input.isClock)
    .map(({ label, names }): [string, Drive] => [
      label,
      { changes: [[0, valueText(names.map((name) => given.get(name) ?? 0))]] },
    ]);
  for (const name of buses.flatMap(({ names }) => names)) given.delete(name);
  return { cycles, drives: Object.fromEntries(drives), start: [...given], startsAsNetlist: true };
}
