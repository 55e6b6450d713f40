import { constants } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { onesTable } from '../engine/logic/table.ts';
import { Aig, type Literal } from '../engine/network/aig.ts';
import type { Circuit, Specification } from '../engine/network/circuit.ts';
import { CUT_PINS } from '../engine/network/cut-logic.ts';
import { type Cell, MUX_TABLE } from '../engine/network/netlist.ts';
import { logicInputNames, logicOutputNames } from '../engine/network/ports.ts';
import { KIND_CODES, type StoredNetlist, READER_VERSION } from './encode.ts';
import { circuitRecord, type LogicRecord, netlistRecord, type CircuitRecord } from './logic-records.ts';
import { damaged, parseRecord } from './parse.ts';

/** Other tools' netlists can have cells far wider than a LUT. */
const MOST_FANINS = 24;
const MOST_LUT_PINS = 8;

export function unpackText(bytes: Uint8Array): string {
  try {
    return gunzipSync(bytes, { maxOutputLength: constants.MAX_STRING_LENGTH }).toString();
  } catch {
    throw damaged('it cannot be unzipped');
  }
}

/** A certificate only makes a proof quicker, so one that is damaged counts as none. */
export function unpackCertificate(bytes: Uint8Array | undefined): Uint8Array | undefined {
  try {
    return bytes && gunzipSync(bytes, { maxOutputLength: constants.MAX_STRING_LENGTH });
  } catch {
    return undefined;
  }
}

/** Builds stored logic. `literalOf` tells what became of a stored literal. */
function decodeLogic(
  { ands, values, cares }: LogicRecord,
  inputCount: number,
  outputCount: number,
): { logic: Specification; literalOf: (stored: number) => Literal } {
  if (values.length !== outputCount || cares.length !== outputCount) throw damaged('outputs do not match ports');
  const aig = new Aig(inputCount, ands.length >> 1);
  const nodes = Array.from({ length: aig.firstAnd }, (_, node) => 2 * node);
  const literalOf = (stored: number): Literal => {
    if (!(stored < 2 * nodes.length)) throw damaged('a gate reads a later one');
    return nodes[stored >> 1] ^ (stored & 1);
  };
  for (let at = 0; at < ands.length; at += 2) nodes.push(aig.and(literalOf(ands[at]), literalOf(ands[at + 1])));
  return { logic: { aig, values: values.map(literalOf), cares: cares.map(literalOf) }, literalOf };
}

export function decodeCircuit(bytes: Uint8Array): Circuit {
  return circuitOf(parseRecord(circuitRecord, unpackText(bytes)));
}

/** Undefined for logic that an earlier release has read, perhaps wrongly. */
export function decodeCurrentCircuit(bytes: Uint8Array): Circuit | undefined {
  const record = parseRecord(circuitRecord, unpackText(bytes));
  return record.readerVersion === READER_VERSION ? circuitOf(record) : undefined;
}

function circuitOf({ ports, source, cut, ...record }: CircuitRecord): Circuit {
  const [inputs, outputs] = [logicInputNames(ports).length, logicOutputNames(ports).length];
  const { logic, literalOf } = decodeLogic(record, inputs, outputs);
  const circuit: Circuit = { ports, ...logic };
  const reads = Object.values(source?.sinks ?? {}).flat(3);
  if (source?.nets.some(({ fanins }, at) => fanins?.some((fanin) => fanin >= at)))
    throw damaged('a net reads a later one');
  if (source && reads.some((net) => net >= source.nets.length)) throw damaged('a port reads no net');
  if (source)
    circuit.source = { ...source, nets: source.nets.map((net) => ({ ...net, literal: literalOf(net.literal) })) };
  if (cut) {
    const pins = (side: 'operands' | 'results'): number =>
      cut.cells.reduce((sum, kind) => sum + CUT_PINS[kind][side], 0);
    circuit.cut = { ...decodeLogic(cut, inputs + pins('results'), outputs + pins('operands')).logic, cells: cut.cells };
  }
  return circuit;
}

export function decodeNetlist(bytes: Uint8Array): StoredNetlist {
  const record = parseRecord(netlistRecord, unpackText(bytes));
  const { ports, fabric, fabricDescription, kinds, tiers, faninCounts, tables, outputs } = record;
  if ([tiers, faninCounts, tables].some(({ length }) => length !== kinds.length)) throw damaged('columns differ');
  const inputCount = logicInputNames(ports).length;
  let next = 0;
  const cells = kinds.map((code, index): Cell => {
    const fanins = record.fanins.slice(next, (next += faninCounts[index]));
    if (next > record.fanins.length || !/^[0-9a-f]+$/.test(tables[index])) throw damaged(`cell ${index}`);
    const cell: Cell = { kind: KIND_CODES[code], fanins, table: BigInt(`0x${tables[index]}`) };
    if (fanins.some((fanin) => fanin >= inputCount + index) || !isOfItsKind(cell)) throw damaged(`cell ${index}`);
    if (cell.kind === 'dedicated-mux') cell.tier = tiers[index];
    const pins = record.pins?.slice(next - fanins.length, next) ?? [];
    if (pins.some((pin, at) => pin >= MOST_LUT_PINS && pin !== at) || new Set(pins).size < pins.length)
      throw damaged(`cell ${index}`);
    if (pins.some((pin, at) => pin !== at)) cell.pins = pins;
    if (record.adders?.[index]) cell.adder = record.adders[index] - 1;
    return cell;
  });
  const driven = outputs.every((output) => output < inputCount + cells.length);
  if (!driven || outputs.length !== logicOutputNames(ports).length) throw damaged('outputs do not match ports');
  return { ports, fabric, fabricDescription, netlist: { inputCount, cells, outputs } };
}

/** A proof goes by a cell's table and an export by its kind, so the two must agree. */
function isOfItsKind({ kind, fanins: { length }, table }: Cell): boolean {
  if (kind === 'constant') return length === 0 && table <= 1n;
  if (kind === 'inverter') return length === 1 && table === 1n;
  if (kind === 'and') return length === 2 && [1n, 2n, 4n, 8n].includes(table);
  if (kind === 'mux' || kind === 'dedicated-mux') return length === 3 && table === MUX_TABLE;
  if (kind === 'carry' || kind === 'sum') return length <= MOST_LUT_PINS && table <= onesTable(length);
  return kind === 'lut' && length <= MOST_FANINS && table <= onesTable(length);
}
