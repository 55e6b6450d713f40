import {
  bitsOf,
  type JsonBit,
  type JsonCell,
  type JsonModule,
  type JsonValues,
  type JsonWire,
  nameOfKey,
  TWO_STATE_MARK,
} from './yosys-json.ts';
import { type Change, type ChangeKind, rounded, type Saving } from '../network/changes.ts';
import { type Family, isKept, isSafe } from '../network/ports.ts';

/** A bit of a pin that a net is on. A port or a kept wire has no owner. */
export interface Reader<Owner = JsonCell> {
  owner?: Owner;
  pin: string;
  position: number;
}

/** A reader with its net, and its place among that net's readers. */
type Listed<Owner> = Reader<Owner> & { net: JsonBit; place: number };

interface WireBit {
  key: string;
  bits: JsonBit[];
  attributes?: JsonValues;
  position: number;
}

export const isOutput = ({ port_directions }: JsonCell, pin: string): boolean => port_directions?.[pin] === 'output';

/** Whether a cell's outputs follow its inputs without a clock, as far as we know. */
export const isLogic = ({ type }: JsonCell): boolean =>
  /^\$(?!paramod)/.test(type) && !/ff|latch|^\$_?sr|mem/i.test(type);

function netsOn(cell: JsonCell, outputs: boolean): number[] {
  const nets: number[] = [];
  for (const pin in cell.connections) {
    if (isOutput(cell, pin) === outputs)
      for (const bit of cell.connections[pin]) if (typeof bit === 'number') nets.push(bit);
  }
  return nets;
}

/** Gives the item's place in the net's list. A constant has no list. */
function append<Item>(lists: Map<JsonBit, Item[]>, net: JsonBit, item: Item): number {
  const list = lists.get(net);
  if (!list && typeof net === 'number') lists.set(net, [item]);
  return list ? list.push(item) - 1 : 0;
}

export const inputsOf = (cell: JsonCell): number[] => netsOn(cell, false);
export const outputsOf = (cell: JsonCell): number[] => netsOn(cell, true);

/**
 * A flat module of word-level cells, as Yosys's JSON has them, with each net's driver and readers. Passes change it by
 * patches. A net keeps its number and its names, until a patch merges it into another net or a constant.
 */
export class Design<Other = never> {
  readonly cells: Record<string, JsonCell>;
  readonly family: Family;
  readonly module: JsonModule;
  private readonly names = new Map<JsonCell, string>();
  private readonly drivers = new Map<JsonBit, JsonCell>();
  private readonly readers = new Map<JsonBit, Listed<JsonCell | Other>[]>();
  /** The same readers, by their owners. */
  private readonly pins = new Map<JsonCell | Other | undefined, Listed<JsonCell | Other>[]>();
  /** The nets that have a second driver, such as an input port. */
  private readonly contested = new Set<JsonBit>();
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
    for (const { attributes, position } of this.wiresOn(net)) {
      const { init } = attributes ?? {};
      const digit = typeof init === 'string' ? init.at(-1 - position) : bitsOf(init)[position];
      if (digit === '0' || digit === '1') return digit === '1';
    }
    return undefined;
  }

  /** Whether a net takes 0 where its driver gives x. */
  isTwoState(net: JsonBit): boolean {
    return this.wiresOn(net).some(({ attributes }) => attributes !== undefined && TWO_STATE_MARK in attributes);
  }

  /** Whether a cell has to stay as it is, because the source says so or because it is one of a net's several drivers. */
  isFixed(cell: JsonCell): boolean {
    return (
      isKept(cell.attributes) || (this.contested.size > 0 && outputsOf(cell).some((net) => this.contested.has(net)))
    );
  }

  has(cell: JsonCell): boolean {
    return this.cells[this.nameOf(cell)] === cell;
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

  /** Gives some nets a name, and the attributes of a wire. */
  addWire(key: string, wire: JsonWire): void {
    const netnames = (this.module.netnames ??= {});
    if (Object.hasOwn(netnames, key)) this.wires = undefined;
    const { bits, attributes } = (netnames[key] = wire);
    bits.forEach((bit, position) => this.wires && append(this.wires, bit, { key, bits, attributes, position }));
  }

  nameOf(cell: JsonCell): string {
    return this.names.get(cell) ?? '';
  }

  driverOf(net: JsonBit): JsonCell | undefined {
    return this.drivers.get(net);
  }

  /** In no order. The list changes with the next patch. */
  readersOf(net: JsonBit): readonly Reader<JsonCell | Other>[] {
    return this.readers.get(net) ?? [];
  }

  /**
   * Carries out a patch. Whatever a removed cell gave to the rest of the design, an added one has to give, or be merged.
   * Added cells that nothing reads go again, with the logic that served only them.
   */
  apply({ removed, added, merged }: Patch): void {
    for (const cell of removed) this.remove(cell);
    for (const [name, cell] of added) this.enter(name, (this.cells[name] = cell));
    for (const [net, bit] of merged) this.merge(net, bit);
    const isLost = (net: number): boolean => !this.drivers.has(net) && this.readersOf(net).length > 0;
    const loser = removed.find((cell) => outputsOf(cell).some(isLost));
    if (loser) throw new Error(`a patch removes ${this.nameOf(loser)}, which is still read`);
    this.sweep(added.values());
  }

  /** Removes those of some cells that are logic which nothing reads, with the logic that served only them. */
  sweep(cells: Iterable<JsonCell>): void {
    for (const unread = [...cells]; unread.length > 0;) {
      const cell = unread.pop() as JsonCell;
      const isRead = outputsOf(cell).some((net) => this.readersOf(net).length > 0);
      if (isRead || !isLogic(cell) || !this.has(cell) || isKept(cell.attributes)) continue;
      this.remove(cell);
      for (const driver of new Set(inputsOf(cell).map((net) => this.driverOf(net)))) if (driver) unread.push(driver);
    }
  }

  /** Finds each net's driver and readers anew. */
  protected index(): void {
    this.drivers.clear();
    this.readers.clear();
    this.pins.clear();
    this.wires = undefined;
    for (const { bits } of Object.values(this.module.ports)) this.read(bits, '');
    for (const { bits, attributes } of Object.values(this.module.netnames ?? {}))
      if (isKept(attributes)) this.read(bits, '');
    for (const [name, cell] of Object.entries(this.cells)) this.enter(name, cell);
    for (const { bits, direction } of Object.values(this.module.ports))
      for (const net of direction === 'input' ? bits : []) if (this.drivers.has(net)) this.contested.add(net);
  }

  protected read(bits: readonly JsonBit[], pin: string, owner?: JsonCell | Other): void {
    const own = this.pins.get(owner) ?? [];
    if (owner) this.pins.set(owner, own);
    bits.forEach((net, position) => {
      if (typeof net !== 'number') return;
      const reader = { owner, pin, position, net, place: 0 };
      reader.place = append(this.readers, net, reader);
      own.push(reader);
    });
  }

  protected *buses(): Iterable<JsonBit[]> {
    const { ports, netnames = {} } = this.module;
    for (const { bits } of [...Object.values(ports), ...Object.values(netnames)]) yield bits;
    for (const { connections } of Object.values(this.cells)) yield* Object.values(connections);
  }

  private wiresOn(net: JsonBit): WireBit[] {
    if (!this.wires) {
      const { ports, netnames = {} } = this.module;
      const wires = (this.wires = new Map<JsonBit, WireBit[]>());
      for (const [key, { bits, attributes }] of [...Object.entries(ports), ...Object.entries(netnames)])
        bits.forEach((bit, position) => append(wires, bit, { key, bits, attributes, position }));
    }
    return this.wires.get(net) ?? [];
  }

  private merge(net: JsonBit, bit: JsonBit): void {
    for (const wire of this.wiresOn(net)) {
      wire.bits[wire.position] = bit;
      append(this.wires as Map<JsonBit, WireBit[]>, bit, wire);
    }
    for (const reader of this.readers.get(net) ?? []) {
      if (reader.owner) (reader.owner as JsonCell).connections[reader.pin][reader.position] = bit;
      reader.net = bit;
      reader.place = append(this.readers, bit, reader);
    }
    this.wires?.delete(net);
    this.readers.delete(net);
  }

  private remove(cell: JsonCell): void {
    // The last of a net's readers takes the place of the one that goes, since a select or a clock may have very many.
    for (const { net, place } of this.pins.get(cell) ?? []) {
      const others = this.readers.get(net);
      const last = others?.pop();
      if (others && last && place < others.length) others[(last.place = place)] = last;
    }
    this.pins.delete(cell);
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
      if (this.drivers.has(net)) {
        this.read([net], '');
        this.contested.add(net);
      }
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
  /** Outputs of removed cells, each with the bit that its readers and its names go to. That bit may not be merged itself. */
  readonly merged = new Map<JsonBit, JsonBit>();
  /** The cells that stay, but whose function the checker has to know. */
  readonly context = new Set<JsonCell>();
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
    this.added.set(this.nameAfter(origin), whole);
    for (const net of Y) this.drivers.set(net, whole);
    return Y;
  }

  /** Adds a cell whose outputs are connected. The first that is added for a removed `origin` takes over its name. */
  put(origin: JsonCell, cell: JsonCell): void {
    const name = this.design.nameOf(origin);
    const isFree = this.removed.lastIndexOf(origin) >= 0 && !this.added.has(name);
    this.added.set(isFree ? name : this.nameAfter(origin), cell);
    for (const net of outputsOf(cell)) this.drivers.set(net, cell);
  }

  /** Removes a cell, and gives its readers some other bits. */
  replace(cell: JsonCell, bits: JsonBit[]): void {
    this.removed.push(cell);
    this.add(cell, { type: '$pos', connections: { A: bits } }, cell.connections.Y);
  }

  private nameAfter(origin: JsonCell): string {
    return `${this.design.nameOf(origin).replace(/\$part\d+$/, '')}$part${this.design.newNets(1)[0]}`;
  }
}
