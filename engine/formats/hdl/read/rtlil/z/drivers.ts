import type { Review } from '../review.ts';
import { cellOf, Statement } from '../rtlil.ts';
import { type RtlilBit, HIGH, isConstant, joined, LOW, RELEASED, setPin, typeOf } from '../signals.ts';
import type { Nets } from './nets.ts';

/** The cells with which Yosys and slang combine the drivers of a `wand` or a `wor`. They take z for x. */
const WIRED = /^cell \$(?:reduce_)?(and|or) \$(?:auto\$hierarchy|wand\$|wor\$)/;

const connection = (targets: string, sources: string): Statement => new Statement(`connect ${targets} ${sources}`);

/** Gives the readers' many forms of a driver one form each: a connection, a multiplexer with a z, or a pull. */
export function simplifyDrivers(nets: Nets, modules: ReadonlyMap<string, Nets>, review: Review): void {
  const wiredDrivers = new Map<RtlilBit, RtlilBit[]>();
  nets.module.body = nets.module.body.flatMap((cell): Statement[] => {
    if (cell.keyword !== 'cell') return [cell];
    const type = typeOf(cell);
    const level = pullLevel(cell, review);
    if (level !== undefined) {
      const pins = cell.body.filter(({ text }) => /^connect (\\Y|\$\d+) /.test(text));
      for (const bit of pins.flatMap(({ text }) => nets.bits(text.split(' ').slice(2).join(' '))))
        nets.pulls.set(bit, { level, source: cell.source });
      return [];
    }
    if (type === '$buf') return [connection(cell.valueOf('Y'), cell.valueOf('A'))];
    if (type === '$tribuf' || type === '$_TBUF_') {
      const [B, Y, S] = ['A', 'Y', type === '$tribuf' ? 'EN' : 'E'].map((pin) => cell.valueOf(pin));
      const A = nets.bits(Y).map(() => RELEASED);
      const mux = cellOf('$mux', cell.name, { WIDTH: A.length }, { A: joined(A), B, S, Y });
      return [Object.assign(mux, { attributes: cell.attributes })];
    }
    const operator = WIRED.exec(cell.text)?.[1] as 'and' | 'or' | undefined;
    if (operator) return unwired(cell, operator, nets, wiredDrivers);
    const child = modules.get(type);
    if (child) adopt(cell, child, nets);
    return [cell];
  });
}

/** Slang writes a pull as a buffer of a constant. Unlike that of an assignment, it has a place. */
function pullLevel(cell: Statement, review: Review): RtlilBit | undefined {
  const type = typeOf(cell);
  if (type === '\\pullup' || type === '\\pulldown') return type === '\\pullup' ? HIGH : LOW;
  if (type !== '$buf' || cell.source === '' || ![LOW, HIGH].includes(cell.valueOf('A'))) return undefined;
  const before = review.textBefore(cell.source);
  const isGate = /\b(buf|assign)\b/.test(
    before.slice(before.lastIndexOf(';') + 1).replace(/\/\/.*|\/\*[^]*?\*\//g, ''),
  );
  return review.mentions(/\bpull(up|down)\b/) && !isGate ? cell.valueOf('A') : undefined;
}

/** Yosys joins the drivers of a vector in a chain of cells, and pads each with the constant that changes nothing. */
function unwired(cell: Statement, operator: 'and' | 'or', nets: Nets, earlier: Map<RtlilBit, RtlilBit[]>): Statement[] {
  const [a, b] = ['A', 'B'].map((pin) => nets.pin(cell, pin));
  const padding = operator === 'and' ? HIGH : LOW;
  return nets.pin(cell, 'Y').flatMap((bit, at) => {
    const drivers =
      b.length === 0 ? a : [a[at], b[at]].flatMap((one) => earlier.get(one) ?? (one === padding ? [] : [one]));
    if (b.length > 0) earlier.set(bit, drivers);
    nets.wired.set(bit, operator);
    return drivers.map((driver) => connection(bit, driver));
  });
}

/** Notes an instance, and gives a net to each of its pins that can drive one. */
function adopt(cell: Statement, child: Nets, parent: Nets): void {
  child.instances.push({ parent, cell });
  for (const port of child.wires.keys()) {
    if ((child.directionOf(port) ?? 'input') === 'input') continue;
    const given = parent.pin(cell, port.slice(1));
    if (given.length === child.widthOf(port) && !given.some(isConstant)) continue;
    const bits = parent.newBits(child.widthOf(port)).map((fresh, at) => {
      if (at < given.length && !isConstant(given[at])) return given[at];
      if (at < given.length) parent.connect([fresh], [given[at]]);
      return fresh;
    });
    setPin(cell, port.slice(1), joined(bits));
  }
}
