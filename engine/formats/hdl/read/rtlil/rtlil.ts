// RTLIL is Yosys's own text form of a design. As Yosys writes it, each statement has a line, and its depth shows in its
// indentation. That is all that is relied on here.

/** A module, a wire, a cell, a process, or a line inside one of these. */
export class Statement {
  /** Such as `wire width 4 \q`. */
  text: string;
  /** Each as `\name value`. */
  attributes: string[];
  body: Statement[] = [];

  constructor(text: string, attributes: string[] = []) {
    this.text = text;
    this.attributes = attributes;
  }

  get keyword(): string {
    return this.text.split(' ', 1)[0];
  }

  /** Of a module, a wire, a memory, a cell or a process. */
  get name(): string {
    return this.text.slice(this.text.lastIndexOf(' ') + 1);
  }

  /** Where it is in the source, as `FILE:LINE.COLUMN` and more. */
  get source(): string {
    return this.attribute('src')?.slice(1, -1) ?? '';
  }

  attribute(name: string): string | undefined {
    return this.attributes.find((line) => line.startsWith(`\\${name} `))?.slice(name.length + 2);
  }

  /** A number such as the `width` of a wire or a memory. */
  option(name: string, fallback: number): number {
    const words = this.text.split(' ');
    return words.includes(name) ? Number(words[words.indexOf(name) + 1]) : fallback;
  }

  /** The line of a cell that sets a parameter or connects a pin. */
  setting(name: string): Statement | undefined {
    return this.body.find(({ text }) => SETTING.exec(text)?.[1] === name);
  }

  /** What a cell has for a parameter or on a pin. */
  valueOf(name: string): string {
    return SETTING.exec(this.setting(name)?.text ?? '')?.[2] ?? '';
  }

  /** The statements inside it, at any depth. */
  descendants(): Statement[] {
    const found = [...this.body];
    for (let at = 0; at < found.length; at++) for (const inner of found[at].body) found.push(inner);
    return found;
  }
}

const SETTING = /^(?:connect|parameter)(?: signed| real| unsized)* \\(\S+) (.*)$/;
const CLOSED = new Set(['module', 'cell', 'process', 'switch']);

export function parseRtlil(text: string): Statement[] {
  const root = new Statement('');
  const open = [root];
  let attributes: string[] = [];
  for (const line of text.split('\n')) {
    const content = line.trim();
    if (content === '' || content === 'end' || content[0] === '#') continue;
    if (content.startsWith('attribute ')) attributes.push(content.slice('attribute '.length));
    else {
      const statement = new Statement(content, attributes);
      open.length = Math.min(open.length, 1 + (line.length - line.trimStart().length) / 2);
      open[open.length - 1].body.push(statement);
      open.push(statement);
      attributes = [];
    }
  }
  return root.body;
}

export function printRtlil(statements: readonly Statement[]): string {
  const lines: string[] = [];
  const pending: (Statement | 'end')[] = statements.toReversed();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next === 'end') lines.push(next);
    else {
      for (const attribute of next.attributes) lines.push(`attribute ${attribute}`);
      lines.push(next.text);
      if (CLOSED.has(next.keyword)) pending.push('end');
      for (let at = next.body.length - 1; at >= 0; at--) pending.push(next.body[at]);
    }
  }
  return `${lines.join('\n')}\n`;
}

/** A cell from its parameters and its pins. */
export function cellOf(type: string, name: string, parameters: object, pins: object): Statement {
  const cell = new Statement(`cell ${type} ${name}`);
  const lines = (keyword: string, values: object): Statement[] =>
    Object.entries(values).map(([key, value]) => new Statement(`${keyword} \\${key} ${value}`));
  cell.body = [...lines('parameter', parameters), ...lines('connect', pins)];
  return cell;
}

/** A constant's bits, the highest first, with `-` for a wildcard. Undefined for a signal that has a wire in it. */
export function constantBits(signal: string): string | undefined {
  if (/^-?\d+$/.test(signal)) return (Number(signal) >>> 0).toString(2).padStart(32, '0');
  const [, width, bits] = /^(\d+)'s?([01xzm-]*)$/.exec(signal) ?? [];
  return bits?.padStart(Number(width), /^[xz]/.test(bits) ? bits[0] : '0');
}

/** Whether a signal has a constant x or z among its bits. */
export function hasUnknownBit(signal: string): boolean {
  return /(?:^| )[1-9]\d*'s?[01-]*[xz]/.test(signal);
}

/** A name as the source has it. */
export function sourceName(name: string): string {
  return name.replace(/^\\/, '');
}
