import { bitsOf, type JsonBit, type JsonCell, type JsonModule, type JsonValues, nameOfKey } from './yosys-json.ts';
import { type Change, type ChangeKind, rounded, type Saving } from '../network/changes.ts';
import { type Family, isKept, isSafe } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';

/** A bit of a pin that a net is on. A port or a kept wire has no owner. */
export interface Reader<Owner = JsonCell> {
  owner?: Owner;
  pin: string;
  position: number;
}

interface WireBit {
  key: string;
  attributes?: JsonValues;
  position: number;
}

export const isOutput = ({ port_directions }: JsonCell, pin: string): boolean => port_directions?.[pin] === 'output';

/** Whether a cell's outputs follow its inputs without a clock, as far as we know. */
export const isLogic = ({ type }: JsonCell): boolean =>
  /^\$(?!paramod)/.test(type) && !/ff|latch|^\$_?sr|mem/i.test(type);

function netsOn(cell: JsonCell, outputs: boolean): number[] {
  const bits = Object.entries(cell.connections).flatMap(([pin, bits]) => (isOutput(cell, pin) === outputs ? bits : []));
  return bits.filter((bit) => typeof bit === 'number');
}

export const inputsOf = (cell: JsonCell): number[] => netsOn(cell, false);
export const outputsOf = (cell: JsonCell): number[] => netsOn(cell, true);

/**
 * A flat module of word-level cells, as Yosys's JSON has them, with each net's driver and readers. Passes change it by
 * patches. A net keeps its number and its names throughout.
 */
export class Design<Other = never> {
  readonly cells: Record<string, JsonCell>;
  readonly family: Family;
  protected readonly module: JsonModule;
  private readonly names = new Map<JsonCell, string>();
  private readonly drivers = new Map<JsonBit, JsonCell>();
  private readonly readers = new Map<JsonBit, Reader<JsonCell | Other>[]>();
  private wires: Map<JsonBit, WireBit[]> | undefined;
  private lastNet = 1;

  constructor(module: JsonModule, family: Family) {
    this.module = module;
    this.family = family;
    this.cells = module.cells ??= {};
    for (const bits of this.buses())
      for (const bit of bits) if (typeof bit === 'number' && bit > this.lastNet) this.lastNet = bit;
    this.index();
  }

  newNets(count: number): number[] {
    return Array.from({ length: count }, () => ++this.lastNet);
  }

  /** No net has a higher number. */
  get netCount(): number {
    return this.lastNet;
  }

  /** Undefined where the source gives none. */
  initialValueOf(net: JsonBit): boolean | undefined {
    const { attributes, position = 0 } =
      this.wiresOn(net).find(({ attributes, position }) => /[01]/.test(bitsOf(attributes?.init)[position] ?? '')) ?? {};
    return attributes && bitsOf(attributes.init)[position] === '1';
  }

  /** Whether the source asks that a register keep its flip-flops, and their behaviour in states that it never reaches. */
  mustStay(net: JsonBit): boolean {
    return this.wiresOn(net).some(({ attributes }) => isKept(attributes) || isSafe(attributes));
  }

  /** The shortest of the names that the source gives to the wires of a net. */
  wireNameOf(net: JsonBit): string | undefined {
    const keys = this.wiresOn(net).flatMap(({ key }) => (key.includes('$') ? [] : [nameOfKey(key)]));
    return keys.sort((a, b) => a.length - b.length)[0];
  }

  nameOf(cell: JsonCell): string {
    return this.names.get(cell) ?? '';
  }

  driverOf(net: JsonBit): JsonCell | undefined {
    return this.drivers.get(net);
  }

  readersOf(net: JsonBit): readonly Reader<JsonCell | Other>[] {
    return this.readers.get(net) ?? [];
  }

  /**
   * Carries out a patch. Whatever a removed cell gave to the rest of the design, an added one has to give.
   * Added cells that nothing reads go again, with the logic that served only them.
   */
  apply({ removed, added }: Patch): void {
    for (const cell of removed) this.remove(cell);
    for (const [name, cell] of added) this.enter(name, (this.cells[name] = cell));
    const isLost = (net: number): boolean => !this.drivers.has(net) && this.readersOf(net).length > 0;
    const loser = removed.find((cell) => outputsOf(cell).some(isLost));
    if (loser) throw new Error(`a patch removes ${this.nameOf(loser)}, which is still read`);
    for (const unread = [...added.values()]; unread.length > 0;) {
      const cell = unread.pop() as JsonCell;
      const isRead = outputsOf(cell).some((net) => this.readersOf(net).length > 0);
      if (isRead || !isLogic(cell) || this.cells[this.nameOf(cell)] !== cell) continue;
      this.remove(cell);
      for (const driver of new Set(inputsOf(cell).map((net) => this.driverOf(net)))) if (driver) unread.push(driver);
    }
  }

  /** Finds each net's driver and readers anew. */
  protected index(): void {
    this.drivers.clear();
    this.readers.clear();
    for (const { bits } of Object.values(this.module.ports)) this.read(bits, '');
    for (const { bits, attributes } of Object.values(this.module.netnames ?? {}))
      if (isKept(attributes)) this.read(bits, '');
    for (const [name, cell] of Object.entries(this.cells)) this.enter(name, cell);
  }

  protected read(bits: readonly JsonBit[], pin: string, owner?: JsonCell | Other): void {
    bits.forEach((bit, position) => {
      if (typeof bit !== 'number') return;
      if (!this.readers.has(bit)) this.readers.set(bit, []);
      this.readers.get(bit)?.push({ owner, pin, position });
    });
  }

  protected *buses(): Iterable<JsonBit[]> {
    const { ports, netnames = {} } = this.module;
    for (const { bits } of [...Object.values(ports), ...Object.values(netnames)]) yield bits;
    for (const { connections } of Object.values(this.cells)) yield* Object.values(connections);
  }

  private wiresOn(net: JsonBit): WireBit[] {
    this.wires ??= groupBy(
      Object.entries(this.module.netnames ?? {}).flatMap(([key, { bits, attributes }]) =>
        bits.map((bit, position) => ({ bit, key, attributes, position })),
      ),
      ({ bit }) => bit,
    );
    return this.wires.get(net) ?? [];
  }

  private remove(cell: JsonCell): void {
    for (const net of new Set(inputsOf(cell)))
      this.readers.set(
        net,
        this.readersOf(net).filter(({ owner }) => owner !== cell),
      );
    for (const net of outputsOf(cell)) this.drivers.delete(net);
    Reflect.deleteProperty(this.cells, this.nameOf(cell));
  }

  private enter(name: string, cell: JsonCell): void {
    this.names.set(cell, name);
    for (const [pin, bits] of Object.entries(cell.connections)) {
      if (!isOutput(cell, pin)) this.read(bits, pin, cell);
    }
    for (const net of outputsOf(cell)) {
      // A second driver counts as a reader, so that no pass takes either away and hides the fault.
      if (this.drivers.has(net)) this.read([net], '');
      this.drivers.set(net, cell);
    }
  }
}

/** A change, with the `src` attribute of the cell that it was made to. */
export type CellChange = Change & { source: string };

/** Replaces some cells by others, which drive the same nets. */
export class Patch {
  readonly removed: JsonCell[] = [];
  readonly added = new Map<string, JsonCell>();
  /** What the user is told of it. */
  readonly changes: CellChange[] = [];
  private readonly drivers = new Map<JsonBit, JsonCell>();
  private readonly design: Design;

  constructor(design: Design) {
    this.design = design;
  }

  report(origin: JsonCell, kind: ChangeKind, sentence: string, saved: Saving): void {
    this.changes.push({ kind, sentence, saved: rounded(saved), source: String(origin.attributes?.src ?? '') });
  }

  /** The added cell that drives a net. */
  driverOf(net: JsonBit): JsonCell | undefined {
    return this.drivers.get(net);
  }

  /** Adds a cell with the name and the source lines of its `origin`. Its output Y is some nets, or so many new ones. */
  add(origin: JsonCell, cell: Omit<JsonCell, 'attributes'>, output: JsonBit[] | number): JsonBit[] {
    const Y = typeof output === 'number' ? this.design.newNets(output) : output;
    const attributes: JsonValues | undefined = origin.attributes;
    const whole = { ...cell, attributes, port_directions: { Y: 'output' }, connections: { ...cell.connections, Y } };
    this.added.set(`${this.design.nameOf(origin).replace(/\$part\d+$/, '')}$part${this.design.newNets(1)[0]}`, whole);
    for (const net of Y) this.drivers.set(net, whole);
    return Y;
  }

  /** Removes a cell, and gives its readers some other bits. */
  replace(cell: JsonCell, bits: JsonBit[]): void {
    this.removed.push(cell);
    this.add(cell, { type: '$pos', connections: { A: bits } }, cell.connections.Y);
  }
}
