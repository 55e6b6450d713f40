// The passes work on a circuit's logic, while its proof is about the obligations on its outputs and latches.
import type { Assembled } from '../design/assemble.ts';
import type { NamedNetlist } from '../formats/format.ts';
import type { Circuit, Specification } from '../network/circuit.ts';
import { aigToNetlist } from '../network/convert.ts';
import type { Cell, Netlist, Signal } from '../network/netlist.ts';
import type { LogicPatch } from '../network/patch.ts';
import { encodePatches } from '../network/patch-bytes.ts';
import { range } from '../support/arrays.ts';
import type { Obligations } from '../verify/obligations.ts';
import { verifyNetlist } from '../verify/verify-netlist.ts';
import type { Evidence } from './run-prover.ts';

/** A part of a run in which only the logic changed, and all around it stayed. */
export interface Stretch extends Evidence {
  end: Netlist;
  specification: Specification;
  /** Puts a mapping of the logic, which may have further outputs, between the other cells. */
  around: (logic: Netlist) => Pick<Assembled, 'ports' | 'netlist' | 'isLogic' | 'logicOutputs'> | undefined;
}

/** The patches of some evidence, with its start as the first. */
function joined({ start, links }: Evidence): Uint8Array {
  return Buffer.concat([encodePatches([], start), ...links.map(({ patches }) => patches)]);
}

/** The certificate of a run on logic alone. */
export async function logicCertificate(circuit: Circuit, evidence: Evidence, end: Netlist): Promise<Uint8Array> {
  const { ports } = circuit;
  if (ports.latches.length === 0 && !ports.hardCells) return joined(evidence);
  const around: Stretch['around'] = (logic) => ({
    ports,
    netlist: { ...logic, outputs: logic.outputs.slice(0, end.outputs.length) },
    isLogic: new Uint8Array(logic.inputCount + logic.cells.length).fill(1),
    logicOutputs: logic.outputs,
  });
  const { labels = [] } = (await obligationsFor(circuit, { ports, netlist: end })) ?? {};
  return certificateOf(circuit, [{ ...evidence, end, specification: circuit, around }], labels);
}

/** The certificate for a netlist with the obligations `labels`. The logic of each stretch is one window of it. */
export async function certificateOf(
  circuit: Circuit,
  stretches: readonly Stretch[],
  labels: readonly string[],
): Promise<Uint8Array> {
  const patches: LogicPatch[] = [];
  for (const stretch of stretches) {
    const { start, end, specification } = stretch;
    const before = await located(circuit, stretch, start, labels);
    const after = start === end ? undefined : await located(circuit, stretch, end, labels);
    if (before) patches.push({ netlist: before.netlist });
    if (!before || !after) continue;
    const cares = aigToNetlist({ aig: specification.aig, outputs: specification.cares });
    patches.push({ netlist: after.netlist, windows: [{ ...before.window, cares, patches: joined(stretch) }] });
  }
  return encodePatches(patches);
}

/** What the proof of a netlist has to show. Undefined where its latches already differ. */
async function obligationsFor(circuit: Circuit, design: NamedNetlist): Promise<Obligations | undefined> {
  let found: Obligations | undefined;
  await verifyNetlist(circuit, design, undefined, (obligations) => {
    found = obligations;
    return Promise.resolve({ status: 'undecided' });
  });
  return found;
}

/** The netlist of the obligations of a design with this logic, and where the logic is in it. */
async function located(
  circuit: Circuit,
  { around }: Stretch,
  logic: Netlist,
  labels: readonly string[],
): Promise<{ netlist: Netlist; window: Record<'inputs' | 'cells' | 'outputs', Signal[]> } | undefined> {
  const design = around(withWires(logic));
  if (!design) return undefined;
  const { ports, netlist, isLogic, logicOutputs } = design;
  // A cell that a control reads is kept, and so every cell keeps its place.
  const signals = range(netlist.cells.length).map((cell) => netlist.inputCount + cell);
  const obligations = await obligationsFor(circuit, {
    ports: { ...ports, controls: [...ports.controls, ...signals.map((signal) => ` ${signal}`)] },
    netlist: { ...netlist, outputs: [...netlist.outputs, ...signals] },
  });
  if (!obligations) return undefined;
  const own = obligations.netlist;
  const outputs = new Map(obligations.labels.map((label, output) => [label, own.outputs[output]]));
  const moved = (signal: Signal): Signal => signal - netlist.inputCount + own.inputCount;
  const inputs = new Set(logicOutputs.slice(logic.outputs.length));
  return {
    netlist: { ...own, outputs: labels.map((label) => outputs.get(label) ?? 0) },
    window: {
      inputs: [...inputs].map(moved),
      cells: signals.filter((signal) => isLogic[signal] && !inputs.has(signal)).map(moved),
      outputs: logicOutputs.slice(0, logic.outputs.length).map(moved),
    },
  };
}

/** The logic with a wire of its own at each input and output. Those at the inputs are further outputs. */
function withWires({ inputCount, cells, outputs }: Netlist): Netlist {
  const wire = (fanin: Signal): Cell => ({ kind: 'lut', fanins: [fanin], table: 0b10n });
  const inner = cells.map((cell) => ({ ...cell, fanins: cell.fanins.map((fanin) => fanin + inputCount) }));
  const first = 2 * inputCount + cells.length;
  return {
    inputCount,
    cells: [...range(inputCount).map(wire), ...inner, ...outputs.map((output) => wire(output + inputCount))],
    outputs: [...outputs.map((_, output) => first + output), ...range(inputCount).map((input) => inputCount + input)],
  };
}
