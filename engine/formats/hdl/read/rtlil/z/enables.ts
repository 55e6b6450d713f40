import { InputError } from '../../../../../support/errors.ts';
import { quoted } from '../../../../../support/text.ts';
import type { Review } from '../review.ts';
import { cellOf, constantBits, sourceName, Statement } from '../rtlil.ts';
import {
  type RtlilBit,
  HIGH,
  joined,
  LOW,
  operandsOf,
  pinsOf,
  positionOf,
  RELEASED,
  setPin,
  typeOf,
  UNKNOWN,
  wireOf,
} from '../signals.ts';
import { fillsInZeros, isAssignment, isStorage, type Nets } from './nets.ts';
import { combine, type TristateDriver } from './resolve.ts';

/** Whether a pin of a type of cell is an output. */
export type IsOutput = (type: string, pin: string) => boolean;

/** Rewrites one module, so that each bit that can be z has a value and an enable, which is 1 while it is driven. */
export class EnableRewriter {
  private readonly nets: Nets;
  private readonly review: Review;
  /** For each wire with a floating bit, the wire of its enables. It is a port if that wire is. */
  private readonly enableWires = new Map<string, string>();
  /** For each shared port that the module can drive, the outputs that tell with what and when. */
  private readonly driverPorts = new Map<string, TristateDriver>();
  /** The bits of those that have a driver. */
  private readonly driving = new Set<RtlilBit>();
  private readonly drivers = new Map<RtlilBit, (TristateDriver & { source: string })[]>();

  constructor(nets: Nets, review: Review) {
    this.nets = nets;
    this.review = review;
  }

  /** `children` has the modules that this one uses, which are done already. */
  rewrite(children: ReadonlyMap<string, EnableRewriter>, isOutput: IsOutput): void {
    const { nets } = this;
    const isNet = (bit: RtlilBit): boolean => !nets.heldBits(wireOf(bit)).has(bit);
    for (const bit of nets.resolved) if (isNet(bit)) this.drivers.set(bit, []);
    for (const bit of nets.floating) this.enableOf(bit);
    const instances = nets.module.body.filter((cell) => cell.keyword === 'cell' && children.has(typeOf(cell)));
    const touched = nets.mentionsOf(['z', ...[...nets.resolved, ...nets.floating].map(wireOf)]);
    for (const statement of new Set([...touched, ...instances])) {
      const child = statement.keyword === 'cell' ? children.get(typeOf(statement)) : undefined;
      if (child) this.rewriteInstance(statement, child);
      else if (isAssignment(statement)) this.rewriteAssignment(statement);
      else this.rewriteCell(statement, isOutput);
      for (const line of statement.keyword === 'cell' ? statement.body.filter(isAssignment) : [statement])
        line.text = line.text.replace(/(?<= \d+'s?)[01xz]+/g, (bits) => bits.replaceAll('z', 'x'));
    }
    for (const bit of this.drivers.keys()) this.resolve(bit);
    if (nets.isTop) this.driveOutputs();
    nets.finish();
  }

  private floats(bit: RtlilBit): boolean {
    return bit === RELEASED || this.nets.floating.has(bit);
  }

  private enableOf(bit: RtlilBit): RtlilBit {
    const { nets } = this;
    if (!nets.floating.has(bit)) return bit === RELEASED ? LOW : HIGH;
    const wire = wireOf(bit);
    let name = this.enableWires.get(wire);
    if (name === undefined) {
      const port = nets.isTop ? undefined : nets.isShared(wire) ? 'input' : nets.directionOf(wire);
      const declared = nets.wires.get(wire);
      const isNamed = wire[0] === '\\' && (port !== undefined || nets.heldBits(wire).size > 0);
      const enables = nets.wire(nets.widthOf(wire), `${isNamed ? '' : '$'}${wire}_driven`, port);
      const initial = constantBits(declared?.attribute('init') ?? '')?.replaceAll('0', '1');
      if (initial) enables.attributes.push(`\\init ${initial.length}'${initial}`);
      if (declared?.source) enables.attributes.push(`\\src "${declared.source}"`);
      this.enableWires.set(wire, (name = enables.name));
    }
    return `${name} [${positionOf(bit)}]`;
  }

  private enablesOf(bits: readonly RtlilBit[]): RtlilBit[] {
    return bits.map((bit) => this.enableOf(bit));
  }

  /** Where a driver is to put the enables of some bits. Nothing reads those of bits that never float. */
  private enableTargets(bits: readonly RtlilBit[]): RtlilBit[] {
    return this.nets.newBits(bits.length).map((spare, at) => (this.floats(bits[at]) ? this.enableOf(bits[at]) : spare));
  }

  /** Gives an output pin bits of its own, wherever its net has to be resolved. */
  private detach(cell: Statement, pin: string, canFloat: (position: number) => boolean): void {
    const { nets } = this;
    const bits = nets.pin(cell, pin);
    if (!bits.some((bit) => this.drivers.has(bit))) return;
    const own = nets.newBits(bits.length).map((value, at) => {
      if (!this.drivers.has(bits[at])) return bits[at];
      if (canFloat(at)) nets.floating.add(value);
      this.drivers.get(bits[at])?.push({ value, enable: this.enableOf(value), source: cell.source });
      return value;
    });
    setPin(cell, pin, joined(own));
  }

  private rewriteAssignment(statement: Statement): void {
    const [targets, sources] = operandsOf(statement).map((signal) => this.nets.bits(signal));
    const pairs = targets.flatMap((target, at): RtlilBit[][] => {
      const [value, enable] = [sources[at], this.enableOf(sources[at])];
      const drivers = this.drivers.get(target);
      if (!drivers) return [[target, value]];
      if (value !== RELEASED) drivers.push({ value, enable, source: '' });
      return [];
    });
    for (const [target, value] of [...pairs])
      if (this.nets.floating.has(target)) pairs.push([this.enableOf(target), this.enableOf(value)]);
    statement.text = [statement.keyword, ...[0, 1].map((side) => joined(pairs.map((pair) => pair[side])))].join(' ');
  }

  private rewriteCell(cell: Statement, isOutput: IsOutput): void {
    const { nets } = this;
    const type = typeOf(cell);
    if (type === '$eqx' || type === '$nex') this.compareEnablesToo(cell);
    const copy = nets.copyOf(cell);
    const canFloat = (at: number): boolean => copy?.sourcesOf(at).some((bit) => this.floats(bit)) ?? false;
    for (const pin of pinsOf(cell)) if (isOutput(type, pin)) this.detach(cell, pin, canFloat);
    const result = isStorage(cell) ? 'Q' : 'Y';
    const targets = nets.pin(cell, result);
    if (!copy || !targets.some((bit) => this.floats(bit))) return;
    if (type === '$mux' && this.rewriteTristate(cell, targets)) return;

    // A second cell of the same kind passes on the enables. One that fills in zeros has to work on their complements.
    const polarised = (bits: RtlilBit[]): RtlilBit[] =>
      fillsInZeros(cell) ? nets.operate('$not', bits.length, [bits]) : bits;
    const twin = new Statement(`${cell.text}$driven`, cell.attributes);
    twin.body = cell.body.map(({ text }) => new Statement(text));
    for (const pin of nets.dataPins(cell)) setPin(twin, pin, joined(polarised(this.enablesOf(nets.pin(cell, pin)))));
    const enables = this.enableTargets(targets);
    const passed = fillsInZeros(cell) ? nets.newBits(targets.length) : enables;
    setPin(twin, result, joined(passed));
    if (passed !== enables) nets.connect(enables, polarised(passed));
    nets.add(twin);
  }

  /** `enable ? data : 'z` needs no logic, and a netlist that has it must not gain any. */
  private rewriteTristate(mux: Statement, targets: readonly RtlilBit[]): boolean {
    const { nets } = this;
    const [a, b, select] = ['A', 'B', 'S'].map((pin) => nets.pin(mux, pin));
    const [off, data] = b.every((bit) => bit === RELEASED) ? [b, a] : [a, b];
    if (!off.every((bit) => bit === RELEASED) || data.some((bit) => this.floats(bit))) return false;
    const enable = off === a ? select[0] : nets.test('$not', select);
    nets.connect(
      this.enableTargets(targets),
      targets.map(() => enable),
    );
    Object.assign(mux, { text: `connect ${joined(targets)} ${joined(data)}`, attributes: [], body: [] });
    return true;
  }

  /** For `===` and `!==`, which tell z from the other values. */
  private compareEnablesToo(cell: Statement): void {
    const { nets } = this;
    const operands = ['A', 'B'].map((pin) => nets.pin(cell, pin));
    const width = Math.max(...operands.map(({ length }) => length));
    const isSigned = cell.valueOf('A_SIGNED') !== '0';
    const [a, b] = operands.map((given) => {
      const bits = [...given, ...Array<RtlilBit>(width - given.length).fill(isSigned ? given[given.length - 1] : LOW)];
      const enables = this.enablesOf(bits);
      return [...nets.operate('$and', width, [bits.map((bit) => (bit === RELEASED ? LOW : bit)), enables]), ...enables];
    });
    const targets = nets.pin(cell, 'Y');
    const result = joined(nets.operate(typeOf(cell), targets.length, [a, b]));
    const widths = { A_SIGNED: 0, A_WIDTH: targets.length, Y_WIDTH: targets.length };
    const { text, body } = cellOf('$pos', cell.name, widths, { A: result, Y: joined(targets) });
    Object.assign(cell, { text, body });
  }

  private rewriteInstance(cell: Statement, child: EnableRewriter): void {
    const { nets } = this;
    for (const pin of pinsOf(cell)) {
      const port = `\\${pin}`;
      const inner = child.nets.bits(port);
      const outer = nets.pin(cell, pin);
      const isShared = child.nets.isShared(port);
      const drivesOut = child.nets.directionOf(port) === 'output' && !isShared;
      if (child.nets.directionOf(port) === 'output') {
        const isPlain = (at: number): boolean => !isShared || !child.nets.resolved.has(inner[at]);
        setPin(cell, pin, joined(outer.filter((_, at) => isPlain(at))));
        this.detach(cell, pin, (at) => drivesOut && child.floats(inner[at]));
        const detached = nets.pin(cell, pin).reverse();
        setPin(cell, pin, joined(outer.map((bit, at) => (isPlain(at) ? (detached.pop() ?? bit) : bit))));
      }
      const enablePort = child.enableWires.get(port);
      if (enablePort !== undefined) {
        const given = inner.map((_, at) => outer[at] ?? UNKNOWN);
        setPin(
          cell,
          enablePort.slice(1),
          joined(drivesOut ? this.enableTargets(nets.pin(cell, pin)) : this.enablesOf(given)),
        );
      }
      const driverPorts = child.driverPorts.get(port);
      if (!driverPorts) continue;
      const [values, enables] = [driverPorts.value, driverPorts.enable].map((name) => {
        const bits = nets.newBits(inner.length);
        setPin(cell, name.slice(1), joined(bits));
        return bits;
      });
      inner.forEach((bit, at) => {
        const enable = child.nets.released.has(bit) ? enables[at] : HIGH;
        if (child.driving.has(bit))
          this.drivers.get(outer[at])?.push({ value: values[at], enable, source: cell.source });
      });
    }
  }

  /** Drives a net with what its drivers give together. */
  private resolve(bit: RtlilBit): void {
    const { nets } = this;
    const wire = wireOf(bit);
    const drivers = this.drivers.get(bit) ?? [];
    const steady = drivers.filter(({ enable }) => enable === HIGH);
    if (steady.length > 1 && !nets.wired.has(bit)) {
      const source = [...steady, nets.wires.get(wire), nets.module].find((one) => one?.source)?.source ?? '';
      throw new InputError(`${quoted(sourceName(wire))} has more than one driver`, this.review.placeOf(source));
    }
    const driver = combine(drivers, bit, nets);
    if (nets.isShared(wire)) {
      if (drivers.length > 0) this.handOut(bit, driver);
    } else if (nets.directionOf(wire) === 'inout') {
      if (drivers.length > 0) this.addTristate(bit, driver);
    } else {
      if (driver.value !== UNKNOWN || nets.floating.has(bit)) nets.connect([bit], [driver.value]);
      if (nets.floating.has(bit)) nets.connect([this.enableOf(bit)], [driver.enable]);
    }
  }

  /** Hands the driver of a shared port to the module above, which resolves the net. The port then brings in the result. */
  private handOut(bit: RtlilBit, { value, enable }: TristateDriver): void {
    const { nets } = this;
    const wire = wireOf(bit);
    const output = (suffix: string): string => nets.wire(nets.widthOf(wire), `${wire}_${suffix}`, 'output').name;
    const ports = this.driverPorts.get(wire) ?? { value: output('value'), enable: output('enable') };
    this.driverPorts.set(wire, ports);
    this.driving.add(bit);
    nets.connect(
      [ports.value, ports.enable].map((name) => `${name} [${positionOf(bit)}]`),
      [value, enable],
    );
  }

  /** An output that can be z moves to a wire of its own, with a tri-state driver between that and the pin. */
  private driveOutputs(): void {
    const { nets } = this;
    const outputs = [...this.enableWires.keys()].filter((wire) => nets.directionOf(wire) === 'output');
    const inner = new Map(outputs.map((wire) => [wire, nets.wire(nets.widthOf(wire), `${wire}_value`)]));
    nets.finish();
    if (outputs.length === 0) return;
    const rename = (line: Statement, first: number): void => {
      const words = line.text.split(' ');
      line.text = words.map((word, at) => (at < first ? word : (inner.get(word)?.name ?? word))).join(' ');
    };
    for (const statement of nets.module.body) {
      if (statement.keyword === 'connect') rename(statement, 1);
      // In a cell, the word after `connect` names a pin.
      if (statement.keyword === 'cell') for (const line of statement.body.filter(isAssignment)) rename(line, 2);
      if (statement.keyword === 'process') for (const line of statement.descendants()) rename(line, 1);
    }
    for (const [port, wire] of inner) {
      const declared = nets.wires.get(port) ?? wire;
      wire.attributes = declared.attributes.filter((line) => /^\\(init|src) /.test(line));
      declared.attributes = declared.attributes.filter((line) => !line.startsWith('\\init '));
      nets.bits(port).forEach((pin, at) => {
        const value = `${wire.name} [${at}]`;
        if (this.floats(pin)) this.addTristate(pin, { value, enable: this.enableOf(pin) });
        else nets.connect([pin], [value]);
      });
    }
  }

  private addTristate(pin: RtlilBit, { value, enable }: TristateDriver): void {
    const name = `$tristate$${wireOf(pin)}$${positionOf(pin)}`;
    this.nets.add(cellOf('$tribuf', name, { WIDTH: 1 }, { A: value, EN: enable, Y: pin }));
  }
}
