import { type Cell, inOrder, MUX_TABLE, type Netlist, type Signal, sweepDangling } from '../network/netlist.ts';
import type { WindowPatch } from '../network/patch.ts';

/** The checker's own copy of a netlist, whose windows it replaces one after another. */
export class PatchedNetlist {
  private readonly inputCount: number;
  private readonly cells: Cell[];
  private readonly outputs: Signal[];
  /** For each cell that has been replaced, the signal that its readers now read. */
  private readonly successors = new Map<Signal, Signal>();

  constructor({ inputCount, cells, outputs }: Netlist) {
    this.inputCount = inputCount;
    this.cells = [...cells];
    this.outputs = outputs;
  }

  /** A window as a netlist of its own. Undefined unless its cells are in use, in order, and read only it and its inputs. */
  cutOut({ inputs, cells, outputs }: WindowPatch): Netlist | undefined {
    const { inputCount, successors } = this;
    const signals = [...inputs, ...cells];
    const isCurrent = (signal: Signal): boolean =>
      signal >= 0 && signal < inputCount + this.cells.length && !successors.has(signal);
    const places = new Map(signals.map((signal, place) => [signal, place]));
    if (places.size < signals.length || !signals.every(isCurrent) || cells.some((cell) => cell < inputCount))
      return undefined;
    const placeOf = (signal: Signal): number => places.get(signal) ?? Infinity;
    const inner = cells.map((signal): Cell => {
      const { fanins, table } = this.cells[signal - inputCount];
      return { kind: 'lut', fanins: fanins.map((fanin) => placeOf(this.current(fanin))), table };
    });
    const roots = outputs.map(placeOf);
    const isClosed = inner.every(({ fanins }, at) => fanins.every((fanin) => fanin < inputs.length + at));
    const areCells = roots.every((root) => root >= inputs.length && root < Infinity);
    return isClosed && areCells ? { inputCount: inputs.length, cells: inner, outputs: roots } : undefined;
  }

  /** The window must be one that `cutOut` has just taken. */
  replace({ inputs, outputs }: WindowPatch, replacement: Netlist): void {
    this.append(replacement, inputs).forEach((signal, at) => this.successors.set(outputs[at], signal));
  }

  /** The netlist in which each output of a window with don't cares gives a new input wherever it does not matter. */
  loosened({ inputs, outputs, cares }: WindowPatch, window: Netlist): Netlist | undefined {
    const [values, matters] = [window, cares as Netlist].map((netlist) => this.append(netlist, inputs));
    outputs.forEach((output, at) => {
      const choice: Cell = { kind: 'lut', fanins: [~at, values[at], matters[at]], table: MUX_TABLE };
      this.successors.set(output, this.inputCount + this.cells.push(choice) - 1);
    });
    return this.finish(outputs.length);
  }

  /** Undefined where the replacements have closed a loop. A negative fan-in is one of the new inputs. */
  finish(newInputs = 0): Netlist | undefined {
    const { inputCount } = this;
    const moved = (given: Signal): Signal => {
      const signal = this.current(given);
      return signal < 0 ? inputCount + ~signal : signal < inputCount ? signal : signal + newInputs;
    };
    const cells = this.cells.map(({ kind, fanins, table }) => ({ kind, fanins: fanins.map(moved), table }));
    const sorted = inOrder({ inputCount: inputCount + newInputs, cells, outputs: this.outputs.map(moved) });
    return sorted && sweepDangling(sorted.netlist);
  }

  private append({ cells, outputs }: Netlist, inputs: readonly Signal[]): Signal[] {
    const signals = [...inputs];
    for (const { kind, fanins, table } of cells) {
      signals.push(this.inputCount + this.cells.push({ kind, fanins: fanins.map((at) => signals[at]), table }) - 1);
    }
    return outputs.map((output) => signals[output]);
  }

  private current(signal: Signal): Signal {
    for (let next; (next = this.successors.get(signal)) !== undefined;) signal = next;
    return signal;
  }
}
