import { isKept } from '../../../../network/ports.ts';
import { type DspBit, type DspControls, type Dsp, type DspStage } from '../../../../targets/dsp.ts';
import { resized } from '../../../../network/words.ts';
import { bitsOf, isSet, type JsonBit, type JsonCell } from '../../../../word/yosys-json.ts';
import { type PendingBlock, known, type ModuleEditor, OPERAND_STAGES } from './module-editor.ts';

/** A flip-flop that a DSP block could stand in for: it takes the rising edge, and neither starts at 1 nor is reset to 1. */
interface FlipFlop {
  cell: JsonCell;
  /** Its clock, enable and reset, as one text. */
  controls: string;
  startsAtZero: boolean;
}

const SYNCHRONOUS = /^\$(s?dffe?|sdffce)$/;

/** Moves flip-flops into the registers of the DSP blocks that they feed or follow. */
export class RegisterAbsorber {
  /** By the net that each drives. */
  private readonly flipFlops = new Map<JsonBit, FlipFlop>();
  private readonly editor: ModuleEditor;
  private readonly dsp: Dsp;

  constructor(editor: ModuleEditor, dsp: Dsp) {
    this.editor = editor;
    this.dsp = dsp;
    for (const cell of Object.values(editor.cells)) {
      const { type, connections, parameters = {}, attributes } = cell;
      if (!SYNCHRONOUS.test(type) || !isSet(parameters.CLK_POLARITY) || isKept(attributes)) continue;
      const polarities = [parameters.EN_POLARITY, parameters.SRST_POLARITY].map(isSet);
      const controls = [type, connections.CLK, connections.EN, connections.SRST, polarities].join();
      const resetValues = bitsOf(parameters.SRST_VALUE);
      connections.Q.forEach((net, at) => {
        const initial = editor.initialValueOf(net);
        if (initial !== true && resetValues[at] !== '1' && !editor.mustStay(net))
          this.flipFlops.set(net, { cell, controls, startsAtZero: initial === false });
      });
    }
  }

  /** Takes the flip-flops that alone read a block's output. */
  absorbOutputs(stage: 'product' | 'result'): void {
    const { editor } = this;
    const absorbed = new Set<JsonBit>();
    for (const block of editor.blocks) {
      const states = block.result.bits.map((net) =>
        editor
          .readersOf(net)
          .map(
            ({ owner, pin, position }) =>
              (pin === 'D' && owner && 'type' in owner && owner.connections.Q?.[position]) || '0',
          ),
      );
      const { addend } = block;
      const accumulates = !!addend && resized(addend, states.length).every((net, at) => states[at].includes(net));
      if (!this.take(block, stage, states.flat(), accumulates ? { accumulates, addend: undefined } : {})) continue;
      block.output = editor.newNets(block.output.length);
      block.result = { ...block.result, bits: block.output.slice(0, states.length) };
      states.forEach((nets, at) => editor.replace(nets, new Array<DspBit>(nets.length).fill(block.output[at])));
      for (const net of states.flat()) absorbed.add(net);
    }
    this.remove(absorbed);
  }

  /** Takes the flip-flops that only one operand reads. Two copies of one that samples another clock could disagree. */
  absorbInputs(): void {
    const { editor } = this;
    const absorbed = new Set<JsonBit>();
    for (const block of editor.blocks) {
      for (const stage of OPERAND_STAGES) {
        const operand = block[stage];
        const states = operand?.bits.filter((bit) => bit !== '0') ?? [];
        const isOnlyReader = states.every((net) =>
          editor.readersOf(net).every(({ owner, pin }) => owner === block && pin === stage),
        );
        if (!operand || !isOnlyReader || !this.take(block, stage, states)) continue;
        const dataOf = (net: DspBit): DspBit => {
          const { D, Q } = this.flipFlops.get(net)?.cell.connections ?? {};
          return D && Q ? known(D[Q.indexOf(net)]) : net;
        };
        block[stage] = { ...operand, bits: operand.bits.map(dataOf) };
        for (const net of states) absorbed.add(net);
      }
    }
    this.remove(absorbed);
  }

  /** Gives a block one register for some flip-flops, if they are alike and the block can do as they do. */
  private take(
    block: PendingBlock,
    stage: DspStage,
    states: readonly JsonBit[],
    changes: Partial<PendingBlock> = {},
  ): boolean {
    const flipFlops = states.map((net) => this.flipFlops.get(net));
    const [first] = flipFlops;
    if (!first || flipFlops.some((other) => other?.controls !== first.controls)) return false;
    const clock = known(first.cell.connections.CLK[0]);
    if (clock !== (block.clock ?? clock)) return false;
    const registers = { ...block.registers, [stage]: this.controlsOf(first.cell) };
    const startsAtZero = flipFlops.some((one) => one?.startsAtZero);
    if (!this.dsp.takesRegister?.({ ...block, ...changes, registers }, stage, startsAtZero)) return false;
    Object.assign(block, changes, { clock, registers });
    return true;
  }

  private controlsOf({ type, connections, parameters = {} }: JsonCell): DspControls {
    const active = (pin: string): DspBit | undefined => {
      const net = connections[pin] && known(connections[pin][0]);
      return net && (isSet(parameters[`${pin}_POLARITY`]) ? net : this.editor.not(net));
    };
    const [enable = '1', reset = '0'] = [active('EN'), active('SRST')];
    return { enable, reset: type === '$sdffce' ? this.editor.and(reset, enable) : reset };
  }

  private remove(states: ReadonlySet<JsonBit>): void {
    for (const cell of new Set([...states].flatMap((net) => this.flipFlops.get(net)?.cell ?? []))) {
      const { connections, parameters = {} } = cell;
      const stays = connections.Q.map((net) => !states.has(net));
      const rest = <Item>(items: readonly Item[]): Item[] => items.filter((_, at) => stays[at]);
      [connections.D, connections.Q] = [rest(connections.D), rest(connections.Q)];
      parameters.SRST_VALUE &&= rest(bitsOf(parameters.SRST_VALUE)).reverse().join('');
    }
    for (const net of states) this.flipFlops.delete(net);
    this.editor.settle();
  }
}
