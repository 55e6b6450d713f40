import { gzipSync } from 'node:zlib';
import type { Circuit, Specification } from '../engine/network/circuit.ts';
import type { Netlist } from '../engine/network/netlist.ts';
import type { Ports } from '../engine/network/ports.ts';
import type { CircuitRecord, LogicRecord, NetlistRecord } from './logic-records.ts';

// `caremap map --save-run` uses this file, so it loads neither SQLite nor zod.

/** A position here is stored, so kinds are only ever appended. */
export const KIND_CODES = ['constant', 'lut', 'and', 'inverter', 'mux', 'dedicated-mux', 'carry', 'sum'] as const;

/** A built-in fabric's name, or another's name with its JSON description. */
export type FabricReference = Pick<NetlistRecord, 'fabric' | 'fabricDescription'>;

/** All that it takes to draw or export a run. */
export interface StoredNetlist extends FabricReference {
  ports: Ports;
  netlist: Netlist;
}

export function pack(record: object): Uint8Array {
  return gzipSync(JSON.stringify(record));
}

/** A certificate may be many megabytes, of which harder packing saves little. */
export function packCertificate(certificate: Uint8Array | undefined): Uint8Array | undefined {
  return certificate && gzipSync(certificate, { level: 1 });
}

function logicRecordOf({ aig, values, cares }: Specification): LogicRecord {
  const ands: number[] = [];
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) ands.push(aig.fanin0[node], aig.fanin1[node]);
  return { ands, values, cares };
}

/** Goes up with each release that reads some Verilog otherwise than the one before. */
export const READER_VERSION = 1;

export function encodeCircuit(circuit: Circuit): Uint8Array {
  const { ports, source, cut } = circuit;
  const record = { ports, ...logicRecordOf(circuit), source, cut: cut && { ...logicRecordOf(cut), cells: cut.cells } };
  return pack({ ...record, readerVersion: READER_VERSION } satisfies CircuitRecord);
}

export function encodeNetlist({ ports, netlist, fabric, fabricDescription }: StoredNetlist): Uint8Array {
  const { cells, outputs } = netlist;
  return pack({
    ports,
    fabric,
    fabricDescription,
    kinds: cells.map(({ kind }) => KIND_CODES.indexOf(kind)),
    tiers: cells.map(({ tier }) => tier ?? 0),
    faninCounts: cells.map(({ fanins }) => fanins.length),
    tables: cells.map(({ table }) => table.toString(16)),
    fanins: cells.flatMap(({ fanins }) => fanins),
    pins: cells.some(({ pins }) => pins)
      ? cells.flatMap(({ fanins, pins }) => pins ?? fanins.map((_, at) => at))
      : undefined,
    adders: cells.some(({ adder }) => adder !== undefined) ? cells.map(({ adder = -1 }) => adder + 1) : undefined,
    outputs,
  } satisfies NetlistRecord);
}
