import { type Arc, type Endpoint, type Launch, sorted, type TimingGraph } from '../timing/graph.ts';
import type { PackedDesign } from './packed-design.ts';
import type { SdfDelays } from './sdf.ts';

/** A pin of a packed cell, with its net. */
export interface PackedPin {
  cell: number;
  name: string;
  net: number;
}

/** The way of a net to one of its readers. Its ends are positions among the graph's pins. */
export interface Wire extends Arc {
  to: number;
}

/** The timing graph of a packed design. Its nodes are pins. */
export interface PinGraph extends TimingGraph {
  pins: PackedPin[];
  /** Each is also the one arc that leads to its input pin. */
  wires: Wire[];
}

/** A register without a timed input has no set-up check by which its clock pin could be told. */
const CLOCK_PIN = /CLK(?!I)|CLOCK$/;

/** `clockName` gives the name of the clock on a net. */
export function pinGraph(design: PackedDesign, delays: SdfDelays, clockName: (net: string) => string): PinGraph {
  const pins: PackedPin[] = [];
  const nodes = design.cells.map(({ inputs, outputs }, cell) => {
    const all = Object.entries({ ...inputs, ...outputs });
    return new Map(all.map(([name, net = 0]) => [name, pins.push({ cell, name, net }) - 1]));
  });
  const arcs = pins.map((): Arc[] => []);
  const clocks: Record<number, string | undefined> = {};
  const readers = new Int32Array(pins.length);
  const [wires, launches, endpoints]: [Wire[], Launch[], Endpoint[]] = [[], [], []];
  design.cells.forEach(({ name, inputs }, cell) => {
    const own = nodes[cell];
    for (const [pin, net] of Object.entries(inputs)) {
      const { driver } = design.netOf(net);
      const [from, to = 0] = [driver && nodes[driver.cell].get(driver.pin), own.get(pin)];
      if (from === undefined) continue;
      const wire = { from, to, delay: delays.wires.get(`${name}/${pin}`) ?? 0 };
      wires.push(wire);
      arcs[to].push(wire);
      readers[from]++;
    }
    const { paths = [], setups = [] } = delays.cells.get(name) ?? {};
    const clockOn = (pin: string): string => (clocks[inputs[pin] ?? 0] ??= clockName(design.netOf(inputs[pin]).name));
    for (const { from: pin, to: clock, delay, falling } of setups) {
      const from = own.get(pin);
      if (from !== undefined && own.has(clock))
        endpoints.push({ name, from, delay, edge: { clock: clockOn(clock), falling } });
    }
    for (const path of paths) {
      const [from, to, { delay }] = [own.get(path.from), own.get(path.to), path];
      if (from === undefined || to === undefined) continue;
      const check = setups.find(({ to: clock }) => clock === path.from);
      if (!check && !CLOCK_PIN.test(path.from)) arcs[to].push({ from, delay });
      else launches.push({ signal: to, delay, edge: { clock: clockOn(path.from), falling: check?.falling ?? false } });
    }
  });
  return { pins, wires, arcs, readers, launches, endpoints, ...sorted(arcs) };
}
