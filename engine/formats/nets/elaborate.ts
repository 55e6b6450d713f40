import { onesTable, type Table, variableTable } from '../../logic/table.ts';
import { Aig, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import type { Circuit } from '../../network/circuit.ts';
import { aigToNetlist, expandTable } from '../../network/convert.ts';
import type { Cell, Signal } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import type { NamedNetlist } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import type { GateLogic, Mention, NetGraph } from './net-graph.ts';

/** A wider gate is no LUT of any fabric, and becomes AND gates. */
const WIDEST_CELL = 12;

const [CODE_0, CODE_DASH] = [48, 45];

/** Cubes become balanced trees in the order of their inputs. */
function buildGate(aig: Aig, logic: GateLogic, operands: readonly Literal[]): Literal {
  if (logic.kind === 'table') return expandTable(aig, logic.table, operands);
  if (logic.kind === 'parity')
    return operands.reduce((sum, operand) => aig.xor(sum, operand), logic.inverted ? TRUE : FALSE);
  const literals: Literal[] = [];
  const misses: Literal[] = [];
  for (let index = 0; index < logic.cubes.length; index++) {
    const cube = logic.cubes[index];
    let count = 0;
    for (let pin = 0; pin < cube.length; pin++) {
      const code = cube.charCodeAt(pin);
      if (code !== CODE_DASH) literals[count++] = operands[pin] ^ (code === CODE_0 ? 1 : 0);
    }
    misses.push(aig.andAll(literals, 0, count) ^ 1);
    checkLimit(aig.andCount, LIMITS.gates, 'AND gates');
  }
  return aig.andAll(misses) ^ (logic.value ? 1 : 0);
}

/** Builds the logic of some nets on the graph's inputs and latches. */
export function buildNets(graph: NetGraph, roots: readonly Mention[], aig: Aig): Literal[] {
  const literals = new Int32Array(graph.names.length);
  graph.sources().forEach((net, index) => (literals[net] = aig.input(index)));
  for (const { output, fanins, logic } of graph.sorted(roots)) {
    literals[output] = buildGate(
      aig,
      logic,
      fanins.map((net) => literals[net]),
    );
  }
  return roots.map(({ net }) => literals[net]);
}

export function graphToCircuit(graph: NetGraph, name: string): Circuit {
  const aig = new Aig(graph.inputs.length + graph.latches.length, 2 * graph.names.length);
  const values = buildNets(graph, graph.sinks(), aig);
  return { aig, values, cares: values.map(() => TRUE), ports: graph.ports(name) };
}

function tableOf(logic: GateLogic, count: number): Table {
  if (logic.kind === 'table') return logic.table;
  const ones = onesTable(count);
  if (logic.kind === 'parity')
    return range(count).reduce((sum, pin) => sum ^ variableTable(pin, count), logic.inverted ? ones : 0n);
  let cover = 0n;
  for (const cube of logic.cubes) {
    let product = ones;
    for (let pin = 0; pin < count; pin++) {
      if (cube[pin] !== '-') product &= cube[pin] === '1' ? variableTable(pin, count) : ~variableTable(pin, count);
    }
    cover |= product;
  }
  return logic.value ? cover : cover ^ ones;
}

/** Each gate becomes a LUT, but for wires and constants. */
export function graphToNetlist(graph: NetGraph, name: string): NamedNetlist {
  const sources = graph.sources();
  const inputCount = sources.length;
  const signals = new Int32Array(graph.names.length);
  sources.forEach((net, index) => (signals[net] = index));
  const cells: Cell[] = [];
  const add = (fanins: Signal[], table: Table): Signal => {
    if (fanins.length === 1 && table === 0b10n) return fanins[0];
    const constant = table === 0n || table === onesTable(fanins.length);
    return (
      inputCount -
      1 +
      cells.push(constant ? { kind: 'constant', fanins: [], table: table & 1n } : { kind: 'lut', fanins, table })
    );
  };
  const addWide = (pins: Signal[], logic: GateLogic): Signal => {
    const aig = new Aig(pins.length);
    const inner = aigToNetlist({
      aig,
      outputs: [
        buildGate(
          aig,
          logic,
          pins.map((_, pin) => aig.input(pin)),
        ),
      ],
    });
    for (const { fanins, table } of inner.cells)
      pins.push(
        add(
          fanins.map((fanin) => pins[fanin]),
          table,
        ),
      );
    return pins[inner.outputs[0]];
  };
  const sinks = graph.sinks();
  for (const { output, fanins, logic } of graph.sorted(sinks)) {
    const pins = fanins.map((net) => signals[net]);
    signals[output] = pins.length > WIDEST_CELL ? addWide(pins, logic) : add(pins, tableOf(logic, pins.length));
    if (logic.kind === 'cover' && logic.inLatch) cells[signals[output] - inputCount].inLatch = true;
  }
  return { ports: graph.ports(name), netlist: { inputCount, cells, outputs: sinks.map(({ net }) => signals[net]) } };
}
