// The pin of an enable or a reset is slower to reach than a LUT. So a late control can be folded into a flip-flop's data.
import { cellFor } from '../../fabric/latch-cells.ts';
import { Aig, type Literal } from '../../network/aig.ts';
import { appendNetlist } from '../../network/convert.ts';
import type { Signal } from '../../network/netlist.ts';
import { netSignals } from '../../network/nets.ts';
import type { Latch, LatchControl } from '../../network/ports.ts';
import { CircuitSolver } from '../../sat/circuit-solver.ts';
import { groupBy } from '../../support/arrays.ts';
import { Budget } from '../../support/budget.ts';
import type { Endpoint } from '../../timing/graph.ts';
import { type LatchControls, foldedLut } from '../flip-flops.ts';
import type { Goal } from '../goal.ts';
import { lutOver, type PathNetwork } from './path-network.ts';
import type { PathTimes } from './path-times.ts';
import type { Move, Rebuilder } from './rebuild.ts';

const MOST_CONFLICTS = 200;

export class ControlFolder {
  /** Those of the control pins that may be folded. */
  readonly endpoints: number[];
  private readonly network: PathNetwork;
  private readonly times: PathTimes;
  private readonly rebuilder: Rebuilder;
  private readonly goal: Goal;
  private readonly nets: Map<string, Signal>;
  /** For each flip-flop, the endpoints of its pins. */
  private readonly pins: Map<number | undefined, number[]>;
  private gates: { aig: Aig; literals: Literal[]; never: Map<Literal, boolean> } | undefined;

  constructor(
    network: PathNetwork,
    times: PathTimes,
    rebuilder: Rebuilder,
    goal: Goal,
    pinned: (latch: Latch) => boolean,
  ) {
    const { ports, netlist } = network.design;
    const { endpoints } = network.graph;
    [this.network, this.times, this.rebuilder, this.goal] = [network, times, rebuilder, goal];
    this.nets = netSignals(ports, netlist);
    this.pins = groupBy(endpoints.keys(), (at) => endpoints[at].latch);
    this.endpoints = endpoints.flatMap(({ latch, role }, at) => {
      const own = ports.latches[latch ?? -1] as Latch | undefined;
      return own && role !== 'data' && !(role === 'reset' && own.reset?.asynchronous) && !pinned(own) ? at : [];
    });
  }

  movesAt(endpoint: number): Move[] {
    const { network, times, goal } = this;
    const { latch: index = 0, role } = times.endpoints[endpoint] as Endpoint;
    const latch = network.latches[index];
    const folded = this.foldedWith(latch, role);
    const after = { ...latch };
    if (folded.enable) delete after.enable;
    if (folded.reset) delete after.reset;
    const ends = (this.pins.get(index) ?? []).flatMap((at) => {
      const end = times.endpoints[at];
      return end && (end.role === 'data' || (end.role && folded[end.role])) ? { at, end } : [];
    });
    if (!cellFor(after, goal.fabric) || ends.every(({ end }) => end.role !== 'data')) return [];
    const lateness = (): number => Math.max(...ends.map(({ end }) => times.arrivalOf(end.from) + end.delay));
    const data = network.dataOf(index);
    const { fanins, table } = foldedLut(folded, data, network.design.ports.inputs.length + index, this.nets);
    const operands = fanins.map((signal, pin) => (pin === 0 ? network.sharable(signal) : { signal }));
    const whole = network.addBeforeLatch(lutOver(operands, table));
    const { setup } = goal.delays;
    return this.rebuilder.versionsOf(whole, lateness() - setup).map((lut) => {
      const signal = network.addBeforeLatch(lut);
      const set = (isFolded: boolean): void => {
        network.feed(index, isFolded ? signal : data);
        network.latches[index] = isFolded ? after : latch;
        for (const { at, end } of ends) {
          const fed = end.role === 'data' ? { ...end, from: signal, delay: setup } : undefined;
          if (!fed) network.read(end.from, isFolded ? -1 : 1);
          times.endpoints[at] = isFolded ? fed : end;
        }
      };
      const make = (): ReturnType<Move['make']> => {
        if (network.latches[index] !== latch) return undefined;
        set(true);
        return { gain: lateness() - setup - times.arrivalAfter(lut), undo: () => set(false) };
      };
      return { make, closesLoop: () => false };
    });
  }

  /** The controls that go with one. A reset that overrides the enable takes that along, and one that waits for it may have to follow it. */
  private foldedWith({ enable, reset }: Latch, role: Endpoint['role']): LatchControls {
    const waits = enable && reset?.needsEnable && !reset.asynchronous;
    if (role === 'reset') return waits ? { reset } : { enable, reset };
    return waits && !this.implies(reset, enable) ? { enable, reset } : { enable };
  }

  private implies(...controls: [LatchControl, LatchControl]): boolean {
    const { netlist } = this.network.design;
    if (!this.gates) {
      const aig = new Aig(netlist.inputCount);
      this.gates = { aig, literals: appendNetlist(aig, netlist), never: new Map() };
    }
    const { aig, literals, never } = this.gates;
    const [a, b] = controls.map(({ net, activeHigh }) => literals[this.nets.get(net) as Signal] ^ Number(!activeHigh));
    const breach = aig.and(a, b ^ 1);
    if (!never.has(breach))
      never.set(breach, new CircuitSolver(aig).solve(breach, MOST_CONFLICTS, new Budget()) === 'unsatisfiable');
    return never.get(breach) === true;
  }
}
