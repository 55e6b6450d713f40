import type { CircuitSource } from '../../db/circuits.ts';
import { decodeCircuit } from '../../db/decode.ts';
import type { RunResult } from '../../db/runs.ts';
import type { Fabric } from '../../engine/fabric/fabric.ts';
import { fabricNamed } from '../../engine/fabric/fabrics.ts';
import { readNetlist } from '../../engine/formats/read.ts';
import type { Netlist } from '../../engine/network/netlist.ts';
import { InputError } from '../../engine/support/errors.ts';
import { verifyNetlist } from '../../engine/verify/verify-netlist.ts';
import { resultOf } from '../results.ts';
import { readerArguments } from '../sources.ts';

const PROOFS = { proved: 'proved', different: 'different', undecided: 'unproved' } as const;

export async function importNetlist({
  logic,
  source,
}: {
  logic: Uint8Array;
  source: CircuitSource;
}): Promise<RunResult> {
  const other = await readNetlist(...(await readerArguments(source)));
  const { status, design, difference, warnings } = await verifyNetlist(decodeCircuit(logic), other).catch(
    (error: unknown) => {
      throw error instanceof InputError ? new InputError(error.reason, { file: source.files[0].name }) : error;
    },
  );
  const found = difference?.counterexample;
  const counterexample = found && {
    output: found.output,
    expected: found.expected === 1,
    inputs: Object.entries(found.inputs).map(([name, value]) => ({ name, value: value === 1 })),
  };
  return resultOf(
    { ...design, fabric: fabricFitting(design.netlist) },
    { proof: PROOFS[status], stopped: false, seconds: 0 },
    { counterexample, warnings: [...other.warnings, ...warnings, ...(difference && !found ? [difference.cause] : [])] },
  );
}

/** The generic fabric that holds another tool's cells. */
function fabricFitting({ cells }: Netlist): Fabric {
  const kinds = new Set(cells.map(({ kind }) => kind));
  if (!kinds.has('lut') && kinds.has('and') !== kinds.has('mux')) return fabricNamed(kinds.has('and') ? 'aig' : 'mux');
  return fabricNamed(
    `lut${Math.min(
      8,
      cells.reduce((widest, { fanins }) => Math.max(widest, fanins.length), 2),
    )}`,
  );
}
