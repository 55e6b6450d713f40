import type { NamedNetlist } from '../../formats/format.ts';
import { Aig, copyCones, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { appendNetlist } from '../../network/convert.ts';
import type { Cell, Signal } from '../../network/netlist.ts';
import { netSignals } from '../../network/nets.ts';
import { controlsOf, type LatchControl, logicInputNames, type Ports } from '../../network/ports.ts';
import { range } from '../../support/arrays.ts';
import type { MappedLogic } from '../designs.ts';
import type { FixedCell, PinSource } from '../fixed-cells.ts';
import type { Lowered } from '../lower.ts';
import type { LoweredMapping } from '../sum-luts.ts';
import { isLogic, type Placed } from './editor.ts';

/** A mapped design as retiming edits it. Undefined once it has dedicated multiplexers. */
export function editable({ lowered, assembled }: MappedLogic): NamedNetlist | undefined {
  const { ports, netlist, fixed } = assembled;
  const cells: Placed[] = [...netlist.cells];
  if (cells.some(({ kind }) => kind === 'dedicated-mux')) return undefined;
  lowered.fixedCells.forEach(({ input, isBoundary }, at) => {
    const index = fixed[at] - netlist.inputCount;
    cells[index] = { ...cells[index], input, isBoundary };
  });
  return { ports, netlist: { ...netlist, cells } };
}

/** A key for each output of the ports' logic, which stays the same when latches come and go. */
function sinkKeys({ outputs, latches, controls }: Ports): string[] {
  return [
    ...outputs.map((_, at) => `output ${at}`),
    ...latches.map(({ name }) => `latch ${name}`),
    ...controls.map((name) => `net ${name}`),
  ];
}

/** The cares of a lowered design's sinks in another graph, but for those that read an input which has no value there. */
function caresOf(
  { ports, sinks, specification, inputs }: Lowered,
  aig: Aig,
  literals: Map<number, Literal>,
): Map<string, Literal> {
  const { aig: source, cares } = specification;
  const isLost = Uint8Array.from(range(source.nodeCount), (node) =>
    Number(node > 0 && !literals.has(inputs[node - 1])),
  );
  for (let node = source.firstAnd; node < source.nodeCount; node++)
    isLost[node] = isLost[source.fanin0[node] >> 1] | isLost[source.fanin1[node] >> 1];
  const kept = cares.map((care) => (isLost[care >> 1] ? TRUE : care));
  const copies = copyCones(
    source,
    kept,
    aig,
    inputs.map((input) => literals.get(input) ?? FALSE),
  );
  const keys = sinkKeys(ports);
  return new Map(sinks.flatMap((sink, at) => ('output' in sink ? [[keys[at], copies[sink.output]]] : [])));
}

/**
 * Splits a retimed design into its logic and the cells around that again. The logic is its own specification, with the
 * don't cares that are left of those it had `before`.
 */
export function relowered({ ports, netlist }: NamedNetlist, before: Lowered): LoweredMapping {
  const { inputCount } = netlist;
  const cells: (Placed | undefined)[] = [...Array<undefined>(inputCount), ...netlist.cells];
  const known = new Map(logicInputNames(before.ports).map((name, at) => [name, before.portInputs[at]]));
  const used = [before.portInputs, before.inputs, before.fixedCells.map(({ input }) => input)].flat();
  let fresh = used.reduce((most, input) => Math.max(most, input), 0) + 1;
  const names = logicInputNames(ports);
  /** For each signal outside the logic, its position among the machine's inputs. */
  const numbers = cells.map((cell, signal) =>
    isLogic(cell) || cell?.kind === 'constant' ? -1 : ((cell ? cell.input : known.get(names[signal])) ?? fresh++),
  );

  const nets = netSignals(ports, netlist);
  const pins = ports.latches.flatMap(({ enable, reset }) =>
    [enable, reset].flatMap((pin) => nets.get(pin?.net ?? '') ?? []),
  );
  const lutInputs = new Set(cells.filter(isLogic).flatMap(({ fanins }) => fanins));
  const isRead = new Set([...lutInputs, ...pins]);
  const wasRead = new Set(before.inputs);
  const leaves = range(cells.length).filter(
    (signal) => numbers[signal] >= 0 && (isRead.has(signal) || wasRead.has(numbers[signal])),
  );
  // A LUT may read a constant, which then belongs to the logic.
  const inner = range(cells.length).filter(
    (signal) => isLogic(cells[signal]) || (numbers[signal] < 0 && lutInputs.has(signal)),
  );
  const places = new Map([...leaves, ...inner].map((signal, at) => [signal, at]));
  const placeOf = (signal: Signal): Signal => places.get(signal) as Signal;
  const luts = inner.map((signal): Cell => {
    const { kind, fanins, table } = cells[signal] as Cell;
    return { kind, fanins: fanins.map(placeOf), table };
  });
  const aig = new Aig(leaves.length, before.specification.aig.andCount);
  const literals = appendNetlist(aig, { inputCount: leaves.length, cells: luts, outputs: [] });
  const cares = caresOf(before, aig, new Map(leaves.map((signal, at) => [numbers[signal], aig.input(at)])));

  const isOn = ({ net, activeHigh }: LatchControl): Literal => {
    const signal = nets.get(net) as Signal;
    return (places.has(signal) ? literals[placeOf(signal)] : Number(cells[signal]?.table)) ^ Number(!activeHigh);
  };
  const earlier = new Map(before.ports.latches.map((latch) => [latch.name, latch]));
  const earlierCares = new Map(cares);
  for (const latch of ports.latches) {
    const { name, enable, reset } = latch;
    const old = earlier.get(name);
    // Data that does the work of a pin matters wherever that pin did. A reset that has lost its enable matters everywhere.
    if (old && controlsOf(old).length > controlsOf(latch).length) {
      const keys = [`latch ${name}`, ...controlsOf(old).map((net) => `net ${net}`)];
      cares.set(`latch ${name}`, aig.orAll(keys.map((key) => earlierCares.get(key) ?? TRUE)));
      if (reset) cares.delete(`net ${reset.net}`);
    }
    // A control that a new flip-flop shares has to be right for that too.
    if (!known.has(name)) for (const net of controlsOf(latch)) cares.delete(`net ${net}`);
    const loads = aig.and(enable ? isOn(enable) : TRUE, reset && !reset.asynchronous ? isOn(reset) ^ 1 : TRUE);
    if ((cares.get(`latch ${name}`) ?? TRUE) === TRUE) cares.set(`latch ${name}`, loads);
  }

  const roots: { signal: Signal; care: Literal; isRegistered: boolean }[] = [];
  const shared = new Map<Signal, number>();
  const sourceOf = (signal: Signal, care = TRUE, isRegistered = false): PinSource => {
    if (!isLogic(cells[signal]))
      return { literal: numbers[signal] < 0 ? Number(cells[signal]?.table) : 2 * (numbers[signal] + 1) };
    const output = (isRegistered ? undefined : shared.get(signal)) ?? roots.push({ signal, care, isRegistered }) - 1;
    if (!isRegistered) shared.set(signal, output);
    roots[output].care = aig.or(roots[output].care, care);
    return { output };
  };
  // A LUT takes the polarity of its first output, and a flip-flop's own copy of it can have either.
  const fixedCells = cells.flatMap((cell, signal): FixedCell[] => {
    if (!cell || numbers[signal] < 0) return [];
    const { kind, fanins, table, adder, inLatch, isBoundary } = cell;
    return [
      {
        kind: inLatch ? 'wire' : kind,
        operands: fanins.map((fanin) => sourceOf(fanin)),
        table,
        input: numbers[signal],
        adder,
        isBoundary,
      },
    ];
  });
  const sinks = sinkKeys(ports).map((key, at) =>
    sourceOf(netlist.outputs[at], cares.get(key), key.startsWith('latch')),
  );
  const outputs = roots.map(({ signal }) => placeOf(signal));
  return {
    lowered: {
      ...before,
      ports,
      sinks,
      fixedCells,
      portInputs: numbers.slice(0, inputCount),
      specification: { aig, values: outputs.map((output) => literals[output]), cares: roots.map(({ care }) => care) },
      inputs: leaves.map((signal) => numbers[signal]),
      registered: roots.map(({ isRegistered }) => Number(isRegistered)),
    },
    logic: { inputCount: leaves.length, cells: luts, outputs },
  };
}
