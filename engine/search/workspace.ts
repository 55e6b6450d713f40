import { KERNELS_BASE64 } from './kernels.generated.ts';

/** The search's bit-vector loops. Arguments are byte addresses and lengths; `assembly/` documents each. */
interface Kernels {
  evaluate(out: number, count: number, pins: number, table: number, size: number): void;
  differs(a: number, b: number, size: number): number;
  complement(out: number, source: number, size: number): void;
  exclusiveOr(out: number, a: number, b: number, size: number): void;
  countDifferences(a: number, b: number, care: number, size: number): number;
  adopt(value: number, column: number, source: number, mask: number, size: number): number;
  tallyOutput(tally: number, value: number, flipped: number, target: number, care: number, size: number): void;
  settleDemand(demand: number, tally: number, value: number, size: number): number;
  partRows(
    tables: number,
    count: number,
    pins: number,
    demand: number,
    scratch: number,
    start: number,
    size: number,
    mostCost: number,
  ): number;
  andOperands(out: number, a: number, b: number, size: number): void;
  simulateGates(gates: number, count: number, size: number): void;
  addDifferences(rows: number, a: number, b: number, care: number, size: number): void;
  constantOn(found: number, operands: number, count: number, rows: number, value: number, size: number): number;
  findDivisors(
    best: number,
    columns: number,
    blockBytes: number,
    blocks: number,
    levels: number,
    hidden: number,
    limit: number,
    byPairs: number,
    mostScore: number,
  ): number;
}

const PAGE_BYTES = 1 << 16;
/** The kernels' own scratch lies below this address. */
const FIRST_FREE = 2 * PAGE_BYTES;
const ALIGNMENT = 64;

/** The part of the runtime's WebAssembly that is used here. TypeScript declares it only along with the DOM. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number };
};

let compiled: object | undefined;

/** The kernels and the memory that they share with the search. One search at a time uses it. */
export class Workspace {
  readonly kernels: Kernels;
  /** Views of the whole memory, replaced by `allocate`. */
  words = new Int32Array(0);
  bytes = new Uint8Array(0);
  private readonly memory = new WebAssembly.Memory({ initial: FIRST_FREE / PAGE_BYTES });
  private top = FIRST_FREE;
  private viewers: (() => void)[] = [];

  constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64'));
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports;
  }

  /** The address of so many zeroed bytes. */
  allocate(length: number): number {
    const address = this.top;
    const used = this.bytes.length;
    this.top += Math.ceil(length / ALIGNMENT) * ALIGNMENT;
    this.bytes.fill(0, address, Math.min(this.top, used));
    if (this.top > used) {
      this.memory.grow(Math.ceil((this.top - this.memory.buffer.byteLength) / PAGE_BYTES));
      this.words = new Int32Array(this.memory.buffer);
      this.bytes = new Uint8Array(this.memory.buffer);
      for (const renewView of this.viewers) renewView();
    }
    return address;
  }

  /** Moves an array here, and gives its address. `use` gets a view of it, now and whenever the memory has grown. */
  adopt(array: Int32Array, use: (view: Int32Array) => void): number {
    const first = this.allocate(array.byteLength) >> 2;
    const end = first + array.length;
    const renewView = (): void => use(this.words.subarray(first, end));
    this.words.set(array, first);
    this.viewers.push(renewView);
    renewView();
    return 4 * first;
  }

  /** Frees everything. */
  clear(): void {
    this.viewers = [];
    this.top = FIRST_FREE;
  }
}

let shared: Workspace | undefined;

/** One search at a time runs on a thread, so they all use the same memory. */
export function clearedWorkspace(): Workspace {
  (shared ??= new Workspace()).clear();
  return shared;
}
