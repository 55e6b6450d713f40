import { isKept, type Values } from '../../../network/ports.ts';
import type { Place } from '../../../support/errors.ts';
import { ATTRIBUTES, decodeAttribute } from '../attributes.ts';
import {
  bitIndex,
  bitsOf,
  type JsonModule,
  type JsonPort,
  type JsonValues,
  type JsonWire,
  nameOfKey,
  TWO_STATE_MARK,
} from '../../../word/yosys-json.ts';
import { FLOATING, type GateGraph, type Net, ONE } from '../../../word/gates/gates.ts';
import { authorsAttributes } from './hard-cells.ts';
import { REGISTER_MARK } from './lowering.ts';

/** Finds the place that a `src` attribute names. */
export type Locate = (source: string) => Place;

/** What the wires that carry a net say about it. */
export interface NetFacts {
  net: Net;
  /** The name of the wire, and of this bit of it. */
  wire: string;
  name: string;
  position: number;
  place: Place;
  /** Whether it is a state of an export of ours, and whether that is stored inverted. */
  exported: boolean;
  inverted: boolean;
  initial?: boolean;
  /** The instance that the wire is in, as a path such as `cpu.alu`. It is empty in the top module. */
  scope: string;
  attributes?: Values;
}

/** Yosys's names and ours, among them those for the variables of a function's call. */
const INNER_NAME = /^\$|\$func\$|caremap[-_]/;

interface Alias {
  key: string;
  wire: JsonWire;
  position: number;
  rank: number;
}

export function isBus({ bits, offset, attributes }: JsonWire): boolean {
  return bits.length !== 1 || Boolean(offset) || attributes?.single_bit_vector !== undefined;
}

function bitName(stem: string, wire: JsonWire, position: number): string {
  return isBus(wire) ? `${stem}[${bitIndex(wire, position)}]` : stem;
}

export function placeOf(attributes: JsonValues | undefined, locate: Locate): Place {
  return locate(String(attributes?.src ?? ''));
}

/** Each port with the attributes of its wire. */
export function portsOf({ ports, netnames = {} }: JsonModule): [string, JsonPort][] {
  return Object.entries(ports).map(([key, port]) => [
    nameOfKey(key),
    { ...port, attributes: netnames[key]?.attributes },
  ]);
}

/** Flattening notes the instances above a wire or a cell, and then its own name, in an attribute. */
function scopeOf({ hdlname = '' }: JsonValues): string {
  return String(hdlname).split(' ').slice(0, -1).join('.');
}

/** Yosys's `autoname` calls a wire after a cell and a pin that it is on, with a number if that name is taken. */
function isNamedAfterPin(key: string, cells: JsonModule['cells'] = {}): boolean {
  const [, cell = '', pin] = /^(.+?)_([A-Z][A-Z\d]*)(?:_\d+)?$/.exec(key) ?? [];
  return Object.hasOwn(cells, cell) && Object.hasOwn(cells[cell].connections, pin);
}

/** The names of a module's nets. A net has many, of which the one that its author would use is the best. */
export class Wires {
  /** The nets that take 0 in place of x. */
  readonly twoState = new Set<Net>();
  /** The vectors that are declared as `[0:7]` is. */
  readonly ascending: string[] = [];
  private readonly best = new Map<Net, Alias>();
  /** Every name that the source gave each net, and each of the two constants. */
  readonly all = new Map<Net, string[]>();
  private readonly initials = new Map<Net, boolean>();
  private readonly kept = new Map<Net, JsonValues>();
  private readonly locate: Locate;

  constructor({ netnames = {}, ports, cells }: JsonModule, graph: GateGraph, locate: Locate) {
    this.locate = locate;
    for (const [key, wire] of Object.entries({ ...ports, ...netnames })) {
      const { attributes = {} } = wire;
      const isInner = scopeOf(attributes) !== '';
      const keeps = isKept(attributes);
      const merits = [
        !key.startsWith('$'),
        ATTRIBUTES.state in attributes,
        REGISTER_MARK in attributes,
        Object.hasOwn(ports, key),
        Object.hasOwn(ports, key) && ports[key].direction === 'output',
        !isNamedAfterPin(key, cells),
        !isInner,
      ];
      const rank = merits.reduce((sum, merit) => 2 * sum + Number(merit), 0);
      const initial = bitsOf(attributes.init);
      const stem = INNER_NAME.test(key) ? undefined : nameOfKey(key);
      if (stem !== undefined && wire.upto && wire.bits.length > 1) this.ascending.push(stem);
      wire.bits.forEach((bit, position) => {
        const net = graph.net(bit);
        if (stem !== undefined && (net <= ONE || net > FLOATING)) {
          if (!this.all.has(net)) this.all.set(net, []);
          this.all.get(net)?.push(bitName(stem, wire, position));
        }
        if (net <= FLOATING) return;
        if (initial[position] === '0' || initial[position] === '1') this.initials.set(net, initial[position] === '1');
        if (TWO_STATE_MARK in attributes) this.twoState.add(net);
        if (keeps) this.kept.set(net, attributes);
        if (rank > (this.best.get(net)?.rank ?? -1)) this.best.set(net, { key, wire, position, rank });
      });
    }
  }

  /** Whether the source gave the net a name. */
  isNamed(net: Net): boolean {
    return this.best.get(net)?.key.startsWith('$') === false;
  }

  /** Every name that the source gave the net. */
  names(net: Net): readonly string[] {
    return this.all.get(net) ?? [];
  }

  facts(net: Net): NetFacts {
    const { key = `net${net}`, wire = { bits: ['x'] }, position = 0 } = this.best.get(net) ?? {};
    const { attributes = {} } = wire;
    const scope = scopeOf(attributes);
    const state = scope === '' ? decodeAttribute(attributes[ATTRIBUTES.state]) : undefined;
    const stem = state ?? nameOfKey(key);
    return {
      net,
      wire: stem,
      name: bitName(stem, wire, position),
      position,
      place: placeOf(attributes, this.locate),
      exported: state !== undefined,
      inverted: state !== undefined && ATTRIBUTES.inverted in attributes,
      initial: this.initials.get(net),
      scope,
      attributes: authorsAttributes({ ...attributes, ...this.kept.get(net) }),
    };
  }
}
