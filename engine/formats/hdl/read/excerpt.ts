// Some of a design's cells as a module of their own, on which Yosys can work without seeing the rest.
import { complementOf } from '../../../word/clean/fold-logic.ts';
import { type Design, inputsOf, isLogic, outputsOf, Patch } from '../../../word/design.ts';
import { isSet, type JsonBit, type JsonCell, type JsonModule, type JsonValues } from '../../../word/yosys-json.ts';
import type { Warn } from '../../format.ts';
import { printedDesign, runScript, type YosysFiles } from '../yosys/run-script.ts';
import { PRINT } from './lowering.ts';

/** The names of the module, and of the wires that hold its nets. */
export const EXCERPT = 'caremap_excerpt';
const [INPUTS, OUTPUTS, DRIVEN] = ['caremap_inputs', 'caremap_outputs', 'caremap_driven'];

/** The passes take widths from the pins, but Yosys needs them as parameters. */
function parametersOf(cell: JsonCell): JsonValues | undefined {
  const { type, parameters, connections } = cell;
  const { A, B, Q, S, Y } = connections;
  if (!/^\$[a-z]/.test(type) || !(Q || isLogic(cell)) || /^\$(alu|lut|tribuf|bwmux|demux)$/.test(type))
    return parameters;
  if (Q) return { ...parameters, WIDTH: Q.length };
  if (S || type === '$buf') return { WIDTH: Y.length, ...(S && type !== '$mux' && { S_WIDTH: S.length }) };
  return {
    A_SIGNED: 0,
    ...(B && { B_SIGNED: 0 }),
    ...parameters,
    A_WIDTH: A.length,
    ...(B && { B_WIDTH: B.length }),
    Y_WIDTH: Y.length,
  };
}

/** A cell that is clocked by an inverter takes the other edge of the inverter's input. */
function onPlainClock(cell: JsonCell, design: Design): JsonCell {
  const { connections, parameters = {} } = cell;
  const inverse = 'CLK_POLARITY' in parameters ? complementOf(connections.CLK[0], design) : undefined;
  if (!inverse) return cell;
  const CLK_POLARITY = Number(!isSet(parameters.CLK_POLARITY));
  return { ...cell, parameters: { ...parameters, CLK_POLARITY }, connections: { ...connections, CLK: [inverse.net] } };
}

export class Excerpt {
  private readonly design: Design;
  private readonly cells: ReadonlySet<JsonCell>;
  private readonly shown: Set<string>;
  private readonly inputs: number[];
  private readonly driven: number[];
  readonly text: string;

  /** The cells that are only `shown` to Yosys stay in the design as they are. */
  constructor(design: Design, cells: ReadonlySet<JsonCell>, shown: readonly JsonCell[] = []) {
    const all = [...Object.values(design.cells).filter((cell) => cells.has(cell)), ...shown].map((cell) => {
      const spelled = onPlainClock({ ...cell, parameters: parametersOf(cell) }, design);
      return [design.nameOf(cell), cells.has(cell) ? spelled : { ...spelled, attributes: { keep: 1 } }] as const;
    });
    const driven = new Set([...cells].flatMap(outputsOf));
    this.design = design;
    this.cells = cells;
    this.shown = new Set(shown.map((cell) => design.nameOf(cell)));
    this.driven = [...driven];
    this.inputs = [...new Set(all.flatMap(([, cell]) => inputsOf(cell)))].filter((net) => !driven.has(net));
    const outputs = this.driven.filter((net) => design.readersOf(net).some(({ owner }) => !owner || !cells.has(owner)));
    const init = this.driven.map((net) => {
      const value = design.driverOf(net)?.connections.Q && design.initialValueOf(net);
      return value === undefined ? 'x' : Number(value);
    });
    const module: JsonModule = {
      attributes: { top: 1 },
      ports: { [INPUTS]: { direction: 'input', bits: this.inputs }, [OUTPUTS]: { direction: 'output', bits: outputs } },
      cells: Object.fromEntries(all),
      memories: design.module.memories,
      netnames: { [DRIVEN]: { bits: this.driven, attributes: { init: init.reverse().join('') } } },
    };
    this.text = JSON.stringify({ modules: { [EXCERPT]: module } });
  }

  /** What a script makes of the cells. */
  async after(script: readonly string[], workspace: YosysFiles, warn: Warn): Promise<JsonModule> {
    const reply = await runScript([`read_json ${workspace.add('', this.text)}`, ...script, ...PRINT], workspace, warn);
    return printedDesign(reply).modules[EXCERPT];
  }

  /** Puts the cells of such a result in the place of these. The nets that are still there keep their numbers. */
  replaceBy({ cells = {}, netnames = {} }: JsonModule): void {
    const { design } = this;
    const patch = new Patch(design);
    const nets = new Map<JsonBit, JsonBit>(netnames[INPUTS]?.bits.map((bit, at) => [bit, this.inputs[at]]));
    const given = new Set<JsonBit>(Object.values(cells).flatMap(outputsOf));
    netnames[DRIVEN]?.bits.forEach((bit, at) => {
      // Yosys leaves the words that a memory lacks without a driver.
      const other = typeof bit === 'number' ? (nets.get(bit) ?? (given.has(bit) ? undefined : 'x')) : bit;
      if (other === undefined) nets.set(bit, this.driven[at]);
      else patch.merged.set(this.driven[at], other);
    });
    const ours = (bit: JsonBit): JsonBit => {
      if (typeof bit === 'number' && !nets.has(bit)) nets.set(bit, design.newNets(1)[0]);
      return nets.get(bit) ?? bit;
    };
    for (const cell of this.cells) patch.removed.push(cell);
    for (const [name, cell] of Object.entries(cells)) {
      const pins = Object.entries(cell.connections).map(([pin, bits]) => [pin, bits.map(ours)]);
      const isTaken = Object.hasOwn(design.cells, name) && !this.cells.has(design.cells[name]);
      if (!this.shown.has(name))
        patch.added.set(isTaken ? `${name}$${design.netCount}` : name, {
          ...cell,
          connections: Object.fromEntries(pins),
        });
    }
    for (const [name, wire] of Object.entries(netnames)) {
      const isTaken = [INPUTS, OUTPUTS, DRIVEN].includes(name) || Object.hasOwn(design.module.netnames ?? {}, name);
      if (!isTaken || wire.attributes?.init !== undefined)
        design.addWire(isTaken ? `$excerpt$${design.newNets(1)[0]}` : name, { ...wire, bits: wire.bits.map(ours) });
    }
    design.apply(patch);
  }
}
