// The text form of a design. A statement takes a line, or ends at a semicolon.
//
//   input a:8 b:8 clk rst            A word has its width where it first stands. The default is 1.
//   t:9 = add a b signed             The operands go to the pins A, B and S in turn.
//   u:8 = mux t[7:0] {4'01x0,b[3:0]} a[0]
//   q:8 = sdff CLK=clk D=u SRST=!rst #SRST_VALUE=00000001
//   q2:4,c = Block.O,CO I=q          A type with a capital is an instance. The output pins follow its dot.
//   init q 0000xxxx
//   output q y={q[0],1'1}
//
// A `!` makes a register's pin active low. A `#` sets a parameter to some bits, or to a number such as `+3`, and an `@`
// sets an attribute. A word that no statement drives is an input.
// A `sum` has terms such as `-3*a*b` for operands, with a `~` before each signed factor.
import type { Family } from '../network/ports.ts';
import { range } from '../support/arrays.ts';
import { Design, isOutput } from './design.ts';
import { SUM, sumCell, sumOf } from './sums.ts';
import { isSet, type JsonBit, type JsonCell, type JsonModule, type JsonValues, UNIQUE_MARK } from './yosys-json.ts';

const OPERANDS = ['A', 'B', 'S'];
const POLARISED = ['CLK', 'EN', 'ARST', 'SRST', 'ALOAD', 'SET', 'CLR'];

const isRegister = (type: string): boolean => /^\$(\w*ff\w*|\w*latch\w*|sr)$/.test(type);
const usualOutput = (type: string): string => (isRegister(type) ? 'Q' : 'Y');

export function parseDesign(text: string, family: Family = 'ice40'): Design {
  const module: Required<Pick<JsonModule, 'ports' | 'cells' | 'netnames'>> = { ports: {}, cells: {}, netnames: {} };
  const { ports, cells, netnames } = module;
  const driven = new Set<string>();
  let last = 1;
  const nameOf = (word: string): string => word.split(':')[0];
  const bitsIn = (signal: string): JsonBit[] => {
    if (signal.startsWith('{')) return signal.slice(1, -1).split(',').reverse().flatMap(bitsIn);
    const [, digits] = /^\d+'([01xz]*)$/.exec(signal) ?? [];
    if (digits !== undefined) return [...digits].reverse() as JsonBit[];
    const [, name, width = 1, high, low = high] = /^(\w+)(?::(\d+))?(?:\[(\d+)(?::(\d+))?\])?$/.exec(signal) ?? [];
    if (name === undefined) throw new Error(`'${signal}' is no signal`);
    const { bits } = (netnames[name] ??= { bits: range(Number(width)).map(() => ++last), attributes: {} });
    return high === undefined ? [...bits] : bits.slice(Number(low), Number(high) + 1);
  };
  const cellOf = (results: string[], [kind, ...words]: string[]): JsonCell => {
    const [name, pins] = kind.split('.');
    const type = /^[A-Z]/.test(name) ? name : `$${name}`;
    const cell = { type, parameters: {} as JsonValues, attributes: {} as JsonValues, connections: {} };
    const { parameters, attributes } = cell;
    const connections: JsonCell['connections'] = cell.connections;
    const operands = words.filter((word) => !word.includes('=') && word !== 'signed');
    if (type === SUM) {
      const terms = operands.map((term) => {
        const [weight, ...factors] = term.split('*');
        return {
          weight: BigInt(weight),
          factors: factors.map((word) => ({ bits: bitsIn(word.replace('~', '')), signed: word[0] === '~' })),
        };
      });
      Object.assign(cell, sumCell(terms));
    } else operands.forEach((operand, at) => (connections[OPERANDS[at]] = bitsIn(operand)));
    if (words.includes('signed')) Object.assign(parameters, { A_SIGNED: 1, B_SIGNED: Number(!/sh/.test(type)) });
    for (const [key, value] of words.filter((word) => word.includes('=')).map((word) => word.split('='))) {
      if (key[0] === '#') parameters[key.slice(1)] = /^\+/.test(value) ? Number(value) : value;
      else if (key[0] === '@') attributes[key.slice(1)] = value;
      else connections[key] = bitsIn(value.replace('!', ''));
      if (isRegister(type) && POLARISED.includes(key)) parameters[`${key}_POLARITY`] = Number(value[0] !== '!');
    }
    const outputs = pins?.split(',') ?? [usualOutput(type)];
    const own = Object.fromEntries(outputs.map((pin, at) => [pin, bitsIn(results[at])]));
    const directions = Object.fromEntries(outputs.map((pin) => [pin, 'output']));
    return { ...cell, port_directions: directions, connections: { ...cell.connections, ...own } };
  };

  const statements = text.split(/[;\n]/).map((line) => line.trim().split(/\s+/));
  for (const [first, ...words] of statements) {
    if (words[0] === '=') first.split(',').forEach((result) => bitsIn(result) && driven.add(nameOf(result)));
    if (first === 'input') words.forEach(bitsIn);
  }
  for (const [first, ...words] of statements) {
    if (words[0] === '=') cells[nameOf(first)] = cellOf(first.split(','), words.slice(1));
    else if (first === 'init') Object.assign(netnames[words[0]].attributes ?? {}, { init: words[1] });
    else if (first === 'output') {
      for (const [name, signal = name] of words.map((word) => word.split('=')))
        ports[name] = { direction: 'output', bits: bitsIn(signal) };
    } else if (first !== 'input' && first !== '') throw new Error(`'${first}' begins no statement`);
  }
  for (const [name, { bits }] of Object.entries(netnames))
    if (!driven.has(name)) ports[name] ??= { direction: 'input', bits: [...bits] };
  return new Design(module, family);
}

/** A cell's output has the name of a wire that holds all of it, or else a new one. */
export function printDesign(design: Design): string {
  const { ports, netnames = {} } = design.module;
  const labels = new Map<JsonBit, { name: string; position: number; width: number }>();
  const taken = new Set<string>();
  const declare = (bits: readonly JsonBit[], wanted?: string): string => {
    const holders = Object.keys(netnames).filter(
      (key) => /^\w+$/.test(key) && !taken.has(key) && bits.every((bit) => netnames[key].bits.includes(bit)),
    );
    let name = wanted ?? holders[0];
    for (let count = 1; name === undefined; count++)
      if (!taken.has(`n${count}`) && !Object.hasOwn(netnames, `n${count}`)) name = `n${count}`;
    taken.add(name);
    bits.forEach((bit, position) => labels.set(bit, { name, position, width: bits.length }));
    return bits.length === 1 ? name : `${name}:${bits.length}`;
  };
  const signalOf = (bits: readonly JsonBit[]): string => {
    const parts: string[] = [];
    for (let from = 0, to = 1; from < bits.length; from = to++) {
      const label = labels.get(bits[from]);
      const goesOn = (next = labels.get(bits[to])): boolean =>
        label ? next?.name === label.name && next.position === label.position + to - from : !next;
      while (to < bits.length && goesOn()) to++;
      const [count, { name = '', position = 0, width = 0 } = {}] = [to - from, label];
      const digits = bits.slice(from, to).map((bit) => (typeof bit === 'number' ? 'x' : bit));
      if (!label) parts.unshift(`${count}'${digits.reverse().join('')}`);
      else if (count === width) parts.unshift(name);
      else parts.unshift(`${name}[${count > 1 ? `${position + count - 1}:` : ''}${position}]`);
    }
    return parts.length === 1 ? parts[0] : `{${parts.join()}}`;
  };
  const settingsOf = (cell: JsonCell): string[] => {
    const { type, connections, parameters = {}, attributes = {} } = cell;
    if (type === SUM) {
      return (sumOf(cell)?.terms ?? []).map(({ weight, factors }) =>
        [weight, ...factors.map(({ bits, signed }) => `${signed ? '~' : ''}${signalOf(bits)}`)].join('*'),
      );
    }
    const pins = Object.keys(connections).filter((pin) => !isOutput(cell, pin));
    const operands = OPERANDS.filter((_, at) => OPERANDS.slice(0, at + 1).every((pin) => pins.includes(pin)));
    const isLow = (pin: string): boolean => `${pin}_POLARITY` in parameters && !isSet(parameters[`${pin}_POLARITY`]);
    const signs = ['A_SIGNED', 'B_SIGNED'].map((name) => isSet(parameters[name]));
    const isSigned = signs[0] && (!connections.B || signs[1] !== /sh/.test(type));
    const isShown = (name: string): boolean =>
      /_SIGNED$/.test(name)
        ? !isSigned && isSet(parameters[name])
        : type[0] !== '$' || !/(WIDTH|_POLARITY)$/.test(name);
    return [
      ...operands.map((pin) => signalOf(connections[pin])),
      ...pins
        .filter((pin) => !operands.includes(pin))
        .sort()
        .map((pin) => `${pin}=${isLow(pin) ? '!' : ''}${signalOf(connections[pin])}`),
      ...(isSigned ? ['signed'] : []),
      ...Object.entries(parameters)
        .filter(([name]) => isShown(name))
        .map(([name, value]) => `#${name}=${typeof value === 'number' ? '+' : ''}${value}`),
      ...['keep', UNIQUE_MARK].filter((name) => name in attributes).map((name) => `@${name}=${attributes[name]}`),
    ];
  };

  const portsOf = (isInput: boolean): [string, { bits: JsonBit[] }][] =>
    Object.entries(ports).filter(([, { direction }]) => (direction === 'input') === isInput);
  const inputs = portsOf(true).map(([name, { bits }]) => declare(bits, name.replace(/\W/g, '_')));
  const cells = Object.values(design.cells).flatMap((cell) => {
    const pins = Object.keys(cell.connections).filter((pin) => isOutput(cell, pin));
    return pins.length > 0 ? [{ cell, pins, results: pins.map((pin) => declare(cell.connections[pin])) }] : [];
  });
  const lines = cells.flatMap(({ cell, pins, results }) => {
    const kind = cell.type.replace('$', '') + (pins.join() === usualOutput(cell.type) ? '' : `.${pins.join()}`);
    const initial = (isRegister(cell.type) ? cell.connections.Q : []).map((net) => design.initialValueOf(net));
    const digits = initial.map((value) => (value === undefined ? 'x' : Number(value))).reverse();
    return [
      [results.join(), '=', kind, ...settingsOf(cell)].join(' '),
      ...(digits.some((digit) => digit !== 'x') ? [`init ${results[0].split(':')[0]} ${digits.join('')}`] : []),
    ];
  });
  const outputs = portsOf(false).map(([name, { bits }]) =>
    signalOf(bits) === name ? name : `${name}=${signalOf(bits)}`,
  );
  return [['input', ...inputs].join(' '), ...lines, ['output', ...outputs].join(' ')].join('\n');
}
