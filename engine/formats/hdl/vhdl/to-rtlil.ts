import { InputError, type Place } from '../../../support/errors.ts';
import type { GhdlGate, Module, GhdlNet } from './dump.ts';
import { LOGIC, WIRING } from './gates.ts';
import {
  type Bits,
  filled,
  isConstant,
  literal,
  ModuleWriter,
  rtlilString,
  type RtlilValues,
} from './module-writer.ts';
import { type Entity, numberingOf } from './units.ts';

/** Gates whose output is their first input. Those with an `i` before their kind also have an initial value. */
const SIGNAL = /^\$(i?signal|i?output|port|enable|nop)$/;
const INOUT = /^\$i?inout$/;
const FLIP_FLOP = /^\$(i?)(a?)dff$/;
/** These get no cell of their own: their readers stand for them. */
const READ_THROUGH = /^\$(posedge|negedge|mem_rd|mem_rd_sync|mem_wr_sync)$/;
const CLOCK_ADVICE = 'no flip-flop can be clocked like this; test one edge, in an if of its own';

/** What the translation has to be told from outside. */
export interface Surroundings {
  modules: ReadonlyMap<string, Module>;
  /** Turns a gate's `source` into the value of a `src` attribute, or into a place. */
  sourceOf(source: string): string;
  placeOf(source: string | undefined): Place;
  /** Whether a later statement runs at the same clock edge as an earlier one. */
  isAtSameEdge(earlier: string | undefined, later: string | undefined): boolean;
  /** Whether a component is declared with such an `inout` port. */
  isInout(component: string, port: string): boolean;
}

/** One of GHDL's modules as RTLIL. The ports of a top `entity` are numbered as it declares them. */
export function toRtlil(module: Module, surroundings: Surroundings, entity?: Entity): string {
  return new Translation(module, surroundings).run(entity);
}

const inoutsOf = ({ self, inouts }: Module): string[] => [
  ...inouts,
  ...(self?.inputs.flatMap(({ pin, net }) =>
    net && INOUT.test(net.gate.type) && net !== net.gate.outputs[0] ? [pin] : [],
  ) ?? []),
];

/** A generic's value as an entry of a cell's parameters. One that begins with `'` is given as bits. */
function parameterOf(name: string, value: string, type = ''): [string, string] {
  const digits = /^'[01XZ]*$/.test(value) ? value.slice(1) : undefined;
  if (type === 'string') {
    const bytes = digits?.match(/.{8}/g)?.map((byte) => parseInt(byte, 2));
    return [name, rtlilString(bytes ? String.fromCharCode(...bytes) : value.replace(/^'|^"|"$/g, ''))];
  }
  if (type === 'real') {
    const number = digits && new Float64Array(BigUint64Array.of(BigInt(`0b${digits}`)).buffer)[0];
    return [`real ${name}`, rtlilString(String(number ?? value))];
  }
  const bits = digits ?? /^"(.*)"$/.exec(value)?.[1] ?? BigInt.asUintN(32, BigInt(value)).toString(2).padStart(32, '0');
  return [`${/^(integer|signed)$/.test(type) ? 'signed ' : ''}${name}`, `${bits.length}'${bits.toLowerCase()}`];
}

class Translation {
  private readonly module: Module;
  private readonly surroundings: Surroundings;
  private readonly writer = new ModuleWriter();
  private readonly known = new Map<GhdlNet, Bits>();

  constructor(module: Module, surroundings: Surroundings) {
    this.module = module;
    this.surroundings = surroundings;
  }

  run(entity: Entity | undefined): string {
    const { writer, known } = this;
    const { self, gates, name } = this.module as Required<Module>;
    const attributes = (writer.attributes = this.attributesOf(self));
    let count = 0;
    const port = (pin: string, width: number, direction: string): Bits =>
      writer.wire(width, pin, `${direction} ${(count += Math.sign(width))}`, entity && numberingOf(entity, pin, width));
    for (const net of self.outputs) known.set(net, port(net.pin, net.width, 'input'));
    const inouts = inoutsOf(this.module);
    const outputs = self.inputs.map(({ pin, net }) => {
      const bits = port(pin, net?.width ?? 0, inouts.includes(pin) ? 'inout' : 'output');
      if (!net || !INOUT.test(net.gate.type) || net === net.gate.outputs[0]) return { bits, net };
      for (const own of net.gate.outputs) known.set(own, bits);
      return { bits, net: undefined };
    });

    // A register or an inout pin takes the name of what it drives, so those come first and the named signals last.
    const phaseOf = ({ type, name }: GhdlGate): number =>
      type === '$resolver'
        ? 1
        : SIGNAL.test(type) && !(name && type.endsWith('signal'))
          ? 2
          : SIGNAL.test(type) || INOUT.test(type)
            ? 3
            : 0;
    for (const gate of gates.toSorted((a, b) => phaseOf(a) - phaseOf(b))) {
      if (!WIRING[gate.type] && !READ_THROUGH.test(gate.type)) this.translate(gate);
    }
    for (const { bits, net } of outputs) if (net) writer.drive(bits, this.bitsOf(net));
    return writer.text(name, attributes);
  }

  private attributesOf({ source, attributes }: GhdlGate): RtlilValues {
    const values = attributes.map(([name, value]) => [
      name,
      /^[01]+$/.test(value) ? `${value.length}'${value}` : rtlilString(value),
    ]);
    return { ...Object.fromEntries(values), ...(source && { src: rtlilString(this.surroundings.sourceOf(source)) }) };
  }

  private refuse(cause: string, gate: GhdlGate): never {
    throw new InputError(cause, this.surroundings.placeOf(gate.source ?? this.module.self?.source));
  }

  private bitsOf(net: GhdlNet): Bits {
    const { writer, known } = this;
    const { gate, width } = net;
    let bits = known.get(net);
    if (bits) return bits;
    if (gate.type.endsWith('edge') && READ_THROUGH.test(gate.type)) this.refuse(CLOCK_ADVICE, gate);
    bits = WIRING[gate.type]?.(this.inputsOf(gate), width, numbersOf(gate), writer);
    if (!bits) {
      const outer = writer.attributes;
      writer.attributes = this.attributesOf(gate);
      bits = writer.wire(width, SIGNAL.test(gate.type) && gate.type.endsWith('signal') ? gate.name : '');
      writer.attributes = outer;
    }
    known.set(net, bits);
    return bits;
  }

  /** An input without a driver is as wide as the output. */
  private inputOf({ inputs, outputs }: GhdlGate, index: number): Bits {
    const { net } = inputs[index];
    return net ? this.bitsOf(net) : filled(outputs[0].width, 'x');
  }

  private inputsOf(gate: GhdlGate): Bits[] {
    return gate.inputs.map((_, index) => this.inputOf(gate, index));
  }

  /** The value of a net that only constants drive. A signal counts with its initial value, if it has one. */
  private constantOf(net: GhdlNet | undefined, takesInitial = false): Bits | undefined {
    if (!net) return undefined;
    const { type, inputs } = net.gate;
    if (SIGNAL.test(type))
      return this.constantOf((inputs[0].net && !takesInitial ? inputs[0] : inputs[inputs.length - 1]).net);
    const bits = WIRING[type] && this.bitsOf(net);
    return bits && isConstant(bits) ? bits : undefined;
  }

  private clockOf(gate: GhdlGate, index: number): { CLK: Bits; CLK_POLARITY: number } {
    const edge = gate.inputs[index].net?.gate;
    if (edge?.type !== '$posedge' && edge?.type !== '$negedge') this.refuse(CLOCK_ADVICE, gate);
    return { CLK: this.inputOf(edge, 0), CLK_POLARITY: Number(edge.type === '$posedge') };
  }

  private translate(gate: GhdlGate): void {
    const { writer } = this;
    const { type, inputs, outputs, name } = gate;
    writer.attributes = this.attributesOf(gate);
    if (type[0] !== '$') return this.instance(gate);
    if (type.startsWith('$memory')) return this.memory(gate);
    if (outputs[0]?.width === 0) return;
    const meaning = LOGIC[type];
    if (meaning) {
      const bits = meaning(this.inputsOf(gate), outputs[0].width, numbersOf(gate), writer);
      if (this.known.has(outputs[0])) writer.drive(this.bitsOf(outputs[0]), bits);
      else this.known.set(outputs[0], bits);
    } else if (SIGNAL.test(type)) {
      const value = this.inputOf(gate, inputs[0].net ? 0 : inputs.length - 1);
      if (name && type.endsWith('signal')) writer.drive(this.bitsOf(outputs[0]), value);
      else writer.passOn(this.bitsOf(outputs[0]), value);
    } else if (INOUT.test(type)) {
      if (inputs[0].net) writer.drive(this.bitsOf(outputs[0]), this.inputOf(gate, 0), 'inout');
    } else if (type === '$resolver') {
      for (const value of this.inputsOf(gate)) writer.passOn(this.bitsOf(outputs[0]), value, 'inout');
    } else if (FLIP_FLOP.test(type) || type === '$dlatch') this.register(gate);
    else if (/^\$mi?dff$/.test(type)) this.refuse('no flip-flop takes two clocks, or both edges of one', gate);
    else this.refuse(`GHDL makes a gate of the kind '${type.slice(1)}' here, which Caremap cannot build`, gate);
  }

  private register(gate: GhdlGate): void {
    const { writer } = this;
    const Q = this.bitsOf(gate.outputs[0]);
    const WIDTH = Q.length;
    for (const bit of Q) writer.unnamed.set(bit, 'register');
    if (gate.type === '$dlatch') {
      const [D, EN] = this.inputsOf(gate);
      return writer.cell('$dlatch', { WIDTH, EN_POLARITY: 1 }, { D, EN, Q });
    }
    const [, hasInitial, hasReset] = FLIP_FLOP.exec(gate.type) ?? [];
    const initial = hasInitial ? this.constantOf(gate.inputs.at(-1)?.net, true) : undefined;
    initial?.forEach((value, at) => writer.initial.set(Q[at], value === 'z' ? 'x' : value));
    const { CLK, CLK_POLARITY } = this.clockOf(gate, 0);
    const [parameters, pins] = [
      { WIDTH, CLK_POLARITY },
      { CLK, D: this.inputOf(gate, 1), Q },
    ];
    if (!hasReset) return writer.cell('$dff', parameters, pins);
    const [reset, value] = [this.inputOf(gate, 2), this.constantOf(gate.inputs[3].net)];
    if (value)
      writer.cell('$adff', { ...parameters, ARST_POLARITY: 1, ARST_VALUE: literal(value) }, { ...pins, ARST: reset });
    else
      writer.cell('$aldff', { ...parameters, ALOAD_POLARITY: 1 }, { ...pins, ALOAD: reset, AD: this.inputOf(gate, 3) });
  }

  private instance(gate: GhdlGate): void {
    const { writer, surroundings } = this;
    const module = surroundings.modules.get(gate.type) as Module;
    const inouts = inoutsOf(module);
    const pins: Record<string, Bits> = {};
    for (const { pin, net } of gate.inputs) if (net?.width) pins[pin] = this.bitsOf(net);
    for (const net of gate.outputs.filter(({ width }) => width > 0)) {
      pins[net.pin] = this.bitsOf(net);
      if (inouts.includes(net.pin) || (!module.self && surroundings.isInout(gate.type, net.pin)))
        for (const bit of pins[net.pin]) writer.unnamed.set(bit, 'inout');
    }
    const parameters = gate.parameters.map(([name, value]) => parameterOf(name, value, module.generics.get(name)));
    writer.cell(`\\${gate.type}`, Object.fromEntries(parameters), pins, gate.name);
  }

  /** Its ports form a ring, in the order in which they act. A variable's read sees the writes before it at the same edge. */
  private memory(gate: GhdlGate): void {
    const { writer } = this;
    const ports: GhdlGate[] = [];
    for (let port = gate.inputs[0].net?.gate; port && port !== gate; port = port.inputs[0].net?.gate)
      ports.unshift(port);
    const writes = ports.filter(({ type }) => type === '$mem_wr_sync');
    const widths = new Set(ports.map((port) => (writes.includes(port) ? port.inputs[4].net : port.outputs[1])?.width));
    const [WIDTH] = widths;
    if (widths.size !== 1 || !WIDTH) this.refuse('this memory is read or written in words of different widths', gate);
    const WORDS = gate.outputs[0].width / WIDTH;
    const MEMID = rtlilString(writer.memory(gate.name || (writes.length > 0 ? 'ram' : 'rom'), WIDTH, WORDS));
    const contents = this.constantOf(gate.inputs[1]?.net, true);
    if (gate.inputs[1] && !contents) this.refuse("this memory's initial contents are not constant", gate);
    if (contents?.some((bit) => bit !== 'x')) {
      const pins = { ADDR: filled(32, '0'), DATA: contents, EN: filled(WIDTH, '1') };
      writer.cell('$meminit_v2', { MEMID, ABITS: 32, WIDTH, WORDS, PRIORITY: 0 }, pins);
    }
    for (const [index, port] of ports.entries()) {
      writer.attributes = this.attributesOf({ ...port, source: port.source ?? gate.source });
      const ADDR = this.inputOf(port, 1);
      const common = { MEMID, ABITS: ADDR.length, WIDTH };
      const seen = writes.filter((write) => ports.indexOf(write) < index && this.actTogether(write, port));
      if (!writes.includes(port)) {
        this.read(port, common, seen);
        continue;
      }
      const { CLK, CLK_POLARITY } = this.clockOf(port, 2);
      const order = {
        PORTID: writes.indexOf(port),
        PRIORITY_MASK: literal(writes.map((write) => String(Number(seen.includes(write))))),
      };
      const pins = { ADDR, CLK, DATA: this.inputOf(port, 4), EN: filled(WIDTH, this.inputOf(port, 3)[0]) };
      writer.cell('$memwr_v2', { ...common, CLK_ENABLE: 1, CLK_POLARITY, ...order }, pins);
    }
  }

  /** Whether a write and a later port act at the same edge of one clock. */
  private actTogether(write: GhdlGate, port: GhdlGate): boolean {
    if (port.type === '$mem_rd') return this.surroundings.isAtSameEdge(write.source, port.source);
    return JSON.stringify(this.clockOf(write, 2)) === JSON.stringify(this.clockOf(port, 2));
  }

  /** The port's register stays apart, as in Verilog. Yosys then finds out whether a read can meet a write at all. */
  private read(port: GhdlGate, parameters: RtlilValues, seen: readonly GhdlGate[]): void {
    const { writer } = this;
    const [ADDR, Q] = [this.inputOf(port, 1), this.bitsOf(port.outputs[1])];
    const DATA = writer.wire(Q.length);
    const unclocked = { CLK_ENABLE: 0, CLK_POLARITY: 0, TRANSPARENT: 0 };
    writer.cell('$memrd', { ...parameters, ...unclocked }, { ADDR, DATA, CLK: ['x'], EN: ['x'] });
    const D = seen.reduce((word, write) => {
      const [address, enable, data] = [1, 3, 4].map((input) => this.inputOf(write, input));
      const isHit = writer.operator('$and', 1, false, enable, writer.operator('$eq', 1, false, address, ADDR));
      return writer.mux(isHit, word, data);
    }, DATA);
    if (port.type === '$mem_rd') return writer.drive(Q, D);
    const { CLK, CLK_POLARITY } = this.clockOf(port, 2);
    writer.cell('$dff', { WIDTH: Q.length, CLK_POLARITY }, { CLK, D: writer.mux(this.inputOf(port, 3), Q, D), Q });
    for (const bit of Q) writer.unnamed.set(bit, 'register');
  }
}

const numbersOf = ({ parameters }: GhdlGate): number[] => parameters.map(([, value]) => Number(value));
