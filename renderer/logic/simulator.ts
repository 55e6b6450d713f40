import type { ModelMemory, SimulationModel, StoredBits } from '../api/types.ts';

/** A bit is 0, 1, unknown, or not driven. Only a port is ever `Z`, and the logic reads that as `X`. */
export const [X, Z] = [2, 3];

/** Latches and derived clocks that still change after so many rounds oscillate. */
const MOST_ROUNDS = 200;

/** By a value and whether its literal is complemented; and by two such results. */
const POLAR = Uint8Array.of(0, 1, 1, 0, X, X);
const AND = Uint8Array.of(0, 0, 0, 0, 1, X, 0, X, X);

const merged = (a: number, b: number): number => (a === b ? a : X);

/** 1 if a clock has risen, and `X` if it may have. */
function risen(before: number, now: number): number {
  return before === now || before === 1 || now === 0 ? 0 : before === 0 && now === 1 ? 1 : X;
}

/**
 * Simulates a design without delays. As in Verilog, all flip-flops whose clocks rise together take the data from before
 * any of them changed, and those on a clock that they make come after them.
 */
export class Simulator {
  readonly model: SimulationModel;
  /** Whether some latches never came to rest, and were made unknown. */
  hasOscillated = false;
  readonly #nodes: Uint8Array;
  readonly #ands: Int32Array;
  /** The positions in `#ands` that read each node, as a linked list that ends at -1. */
  readonly #firstReader: Int32Array;
  readonly #nextReader: Int32Array;
  /** A bit for each gate that has to be worked out again. */
  readonly #pending: Int32Array;
  readonly #contents: Uint8Array[];
  /** The last value of each flip-flop's clock, and then of each write port's. */
  readonly #clocks: Uint8Array;
  readonly #inputs: Map<string, number>;
  readonly #signals: Map<string, [value: number, released?: number]>;
  readonly #registers = new Map<string, StoredBits>();

  /** At power-up, with all inputs and whatever has no initial value at `unknown`. Nothing has settled yet. */
  constructor(model: SimulationModel, unknown: number = X) {
    const { variables, ands, flipFlops, memories, inputs, signals, registers } = model;
    this.model = model;
    this.#nodes = new Uint8Array(1 + variables + ands.length / 2).fill(unknown, 1);
    this.#ands = Int32Array.from(ands);
    this.#firstReader = new Int32Array(this.#nodes.length).fill(-1);
    this.#nextReader = this.#ands.map((literal, pin) => {
      const next = this.#firstReader[literal >> 1];
      this.#firstReader[literal >> 1] = pin;
      return next;
    });
    this.#pending = new Int32Array(Math.ceil(ands.length / 64)).fill(-1);
    for (const { state, initial = unknown } of flipFlops) this.#nodes[state >> 1] = initial;
    this.#contents = memories.map(({ initial }) =>
      Uint8Array.from(initial, (bit) => (bit === 'x' ? unknown : Number(bit))),
    );
    this.#clocks = new Uint8Array(flipFlops.length + memories.flatMap(({ writes }) => writes).length);
    this.#inputs = new Map(inputs.map(({ name, literal }) => [name, literal]));
    this.#signals = new Map([
      ...inputs.map(({ name, literal }): [string, [number]] => [name, [literal]]),
      ...signals.map(([name, ...literals]): [string, [number, number?]] => [name, literals]),
    ]);
    for (const register of registers) for (const name of register.names) this.#registers.set(name, register);
  }

  get(literal: number): number {
    return POLAR[2 * this.#nodes[literal >> 1] + (literal & 1)];
  }

  /** The literal must be that of an input or of a flip-flop's state. */
  set(literal: number, value: number): void {
    this.#change(literal >> 1, POLAR[2 * value + (literal & 1)]);
  }

  /** Undefined for a name that the design does not have. */
  valueOf(name: string): number | undefined {
    const [literal, released] = this.#signals.get(name) ?? [];
    if (literal === undefined) return this.stateOf(name);
    return released !== undefined && this.get(released) === 1 ? Z : this.get(literal);
  }

  /** A bit of a register, as its flip-flops hold it. Undefined for any other name. */
  stateOf(name: string): number | undefined {
    return this.#decoded(name, ({ state }) => this.get(state));
  }

  /** What a bit of a register will be after its clock's next edge. */
  nextOf(name: string): number | undefined {
    return this.#decoded(name, ({ data, reset }) =>
      reset && this.get(reset.active) === 1 ? reset.value : this.get(data),
    );
  }

  /** Sets inputs and registers by the source's names. Gives those that the flip-flops cannot hold such a value for. */
  assign(values: ReadonlyMap<string, number>): string[] {
    const registers = new Set([...values.keys()].flatMap((name) => this.#registers.get(name) ?? []));
    const codes = [...registers].map(({ names, flipFlops, codes }) => {
      const wanted = names.map((name) => values.get(name) ?? this.stateOf(name)).join('');
      return { names, flipFlops, stored: codes.find(([source]) => source === wanted)?.[1] };
    });
    for (const [name, value] of values) {
      const input = this.#inputs.get(name);
      if (input !== undefined) this.set(input, value);
    }
    for (const { flipFlops, stored } of codes)
      if (stored) flipFlops.forEach((one, at) => this.set(this.model.flipFlops[one].state, Number(stored[at])));
    return codes.flatMap(({ names, stored }) => (stored === undefined ? names : []));
  }

  /** Lets the last changes run through. Without `edges`, no clock counts as having risen on the way. */
  settle(edges = true): void {
    for (let round = 0; round < 2 * MOST_ROUNDS; round++) {
      this.#evaluate();
      const isLate = round >= MOST_ROUNDS;
      const changes = this.#clocked(edges);
      if (changes === undefined) return;
      this.hasOscillated ||= isLate;
      for (const [state, value] of changes) this.set(state, isLate ? X : value);
    }
  }

  #decoded(name: string, valueOf: (flipFlop: SimulationModel['flipFlops'][number]) => number): number | undefined {
    const register = this.#registers.get(name);
    if (!register) return undefined;
    const stored = register.flipFlops.map((one) => valueOf(this.model.flipFlops[one])).join('');
    const source = register.codes.find((code) => code[1] === stored)?.[0];
    return source === undefined ? X : Number(source[register.names.indexOf(name)]);
  }

  #change(node: number, value: number): void {
    if (this.#nodes[node] === value) return;
    this.#nodes[node] = value;
    for (let pin = this.#firstReader[node]; pin >= 0; pin = this.#nextReader[pin])
      this.#pending[pin >> 6] |= 1 << (pin >> 1);
  }

  /** The gates whose inputs have changed, and the memories' read ports. */
  #evaluate(): void {
    const [ands, pending, firstGate] = [this.#ands, this.#pending, 1 + this.model.variables];
    for (let round = 0, isStale = true; isStale && round < MOST_ROUNDS; round++) {
      // A gate's readers come after it, so one sweep reaches them all.
      for (let word = 0; word < pending.length; word++) {
        while (pending[word] !== 0) {
          const gate = 32 * word + 31 - Math.clz32(pending[word] & -pending[word]);
          pending[word] &= pending[word] - 1;
          if (2 * gate >= ands.length) continue;
          this.#change(firstGate + gate, AND[3 * this.get(ands[2 * gate]) + this.get(ands[2 * gate + 1])]);
        }
      }
      isStale = false;
      this.model.memories.forEach(({ reads }, memory) => {
        for (const { address, data } of reads) {
          const first = this.#numberOn(address) * data.length;
          data.forEach((literal, at) => {
            const value = this.#contents[memory][first + at] ?? X;
            isStale ||= value !== this.get(literal);
            this.set(literal, value);
          });
        }
      });
    }
  }

  /** NaN where a bit is unknown. */
  #numberOn(bus: readonly number[]): number {
    return bus.reduceRight((high, literal) => 2 * high + (this.get(literal) === X ? NaN : this.get(literal)), 0);
  }

  /** Writes to the memories, and gives the flip-flops' new states. Undefined if nothing changes. */
  #clocked(edges: boolean): [state: number, value: number][] | undefined {
    let position = 0;
    const edgeOn = (clock: number): number => {
      const [before, now] = [this.#clocks[position], this.get(clock)];
      this.#clocks[position++] = now;
      return edges ? risen(before, now) : 0;
    };
    const changes: [number, number][] = [];
    for (const { state, data, clock, isTransparent, reset } of this.model.flipFlops) {
      const [held, edge] = [this.get(state), edgeOn(clock)];
      const loads = isTransparent ? this.get(clock) : edge;
      let value = loads === 0 ? held : loads === 1 ? this.get(data) : merged(held, this.get(data));
      const resets = reset ? this.get(reset.active) : 0;
      if (reset && resets !== 0) value = resets === 1 ? reset.value : merged(value, reset.value);
      if (value !== held) changes.push([state, value]);
    }
    let hasWritten = false;
    this.model.memories.forEach(({ writes }, memory) => {
      for (const port of writes)
        hasWritten = this.#write(this.#contents[memory], port, edgeOn(port.clock)) || hasWritten;
    });
    return changes.length > 0 || hasWritten ? changes : undefined;
  }

  #write(contents: Uint8Array, { address, data, enables }: ModelMemory['writes'][number], edge: number): boolean {
    if (edge === 0 || enables.every((enable) => this.get(enable) === 0)) return false;
    const first = this.#numberOn(address) * data.length;
    if (Number.isNaN(first)) contents.fill(X);
    else
      data.forEach((literal, at) => {
        const writes = AND[3 * edge + this.get(enables[at])];
        if (writes !== 0)
          contents[first + at] = writes === 1 ? this.get(literal) : merged(contents[first + at], this.get(literal));
      });
    return true;
  }
}
