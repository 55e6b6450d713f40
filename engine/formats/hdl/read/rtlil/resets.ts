import { constantBits, Statement } from './rtlil.ts';
import {
  type RtlilBit,
  HIGH,
  isConstant,
  joined,
  LOW,
  operandsOf,
  setPin,
  RtlilSignals,
  typeOf,
  wireOf,
} from './signals.ts';

/** A bit of an always block's event list, with the level that its edge leads to. */
interface Edge {
  bit: RtlilBit;
  level: RtlilBit;
}

const inverted = (level: RtlilBit): RtlilBit => (level === HIGH ? LOW : HIGH);
const edgeRules = ({ body }: Statement): Statement[] => body.filter(({ text }) => /^sync (pos|neg)edge /.test(text));

function block(text: string, body: Statement[]): Statement {
  return Object.assign(new Statement(text), { body });
}

/**
 * Yosys finds an asynchronous reset only in an `if` that is a block's one branching statement. A block that tests its
 * reset with `?:`, `&` or `|`, or in several statements, is put inside such an `if`.
 */
export function exposeResets(module: Statement): void {
  const processes = module.body.filter((process) => process.keyword === 'process' && edgeRules(process).length > 1);
  const loads = module.body.filter(
    (cell) => cell.text.startsWith('cell $aldff ') && constantBits(cell.valueOf('AD')) === undefined,
  );
  if (processes.length + loads.length === 0) return;
  const signals = new RtlilSignals(module);
  const cells = new Map(
    module.body.filter(({ keyword }) => keyword === 'cell').map((cell) => [cell.valueOf('Y'), cell]),
  );

  /** The level of a condition, if it follows from that of an edge's bit alone. */
  const levelOf = (condition: readonly RtlilBit[], edge: Edge): RtlilBit | undefined => {
    const [bit, ...above] = condition;
    if (bit === undefined || above.some((one) => one !== LOW)) return undefined;
    if (bit === LOW || bit === HIGH) return bit;
    if (bit === edge.bit) return edge.level;
    const cell = bit.endsWith(' [0]') ? cells.get(wireOf(bit)) : undefined;
    const type = cell && typeOf(cell);
    if (!cell || !type) return undefined;
    const [a, b] = ['A', 'B'].map((pin) => signals.pin(cell, pin));
    const flipped = (level: RtlilBit | undefined, flips: boolean): RtlilBit | undefined =>
      level && flips ? inverted(level) : level;
    if (/^\$(logic_not|not|reduce_bool|reduce_or|pos)$/.test(type))
      return flipped(levelOf(a, edge), type.endsWith('not'));
    if (!/^\$(eq|ne)x?$/.test(type)) return undefined;
    const [signal, constant] = a.every(isConstant) ? [b, cell.valueOf('A')] : [a, cell.valueOf('B')];
    const value = /^0*([01])$/.exec(constantBits(constant) ?? '')?.[1];
    return value && flipped(levelOf(signal, edge), (value === '1') === type.startsWith('$ne'));
  };

  /** What a bit is while an edge's bit has its level. */
  const chosen = (bit: RtlilBit, edge: Edge): RtlilBit => {
    const cell = cells.get(wireOf(bit));
    if (!cell || !/^\$(mux|pos|(logic_)?(and|or))$/.test(typeOf(cell))) return bit;
    const position = signals.pin(cell, 'Y').indexOf(bit);
    if (/(and|or)$/.test(typeOf(cell))) {
      const deciding = typeOf(cell).endsWith('and') ? LOW : HIGH;
      const isLogical = typeOf(cell).includes('logic');
      const operands = ['A', 'B']
        .map((pin) => signals.pin(cell, pin))
        .map((bits) => (isLogical ? bits : bits.slice(position, position + 1)));
      if (isLogical && position > 0) return LOW;
      return operands.some((bits) => levelOf(bits, edge) === deciding) ? deciding : bit;
    }
    const level = typeOf(cell) === '$pos' ? LOW : levelOf(signals.pin(cell, 'S'), edge);
    if (level === undefined) return bit;
    const input = signals.pin(cell, level === HIGH ? 'B' : 'A');
    const source = input[position] ?? (cell.valueOf('A_SIGNED') === '0' ? LOW : input[input.length - 1]);
    const result = chosen(source, edge);
    return typeOf(cell) === '$pos' && result === source && !isConstant(source) ? bit : result;
  };
  const assuming = (statements: readonly Statement[], edge: Edge): Statement[] =>
    statements.map(({ keyword, text, attributes, body }, at) => {
      const [target, source] = keyword === 'assign' ? operandsOf(statements[at]) : [];
      const line = source ? `assign ${target} ${joined(signals.bits(source).map((bit) => chosen(bit, edge)))}` : text;
      return Object.assign(new Statement(line, attributes), { body: assuming(body, edge) });
    });
  const tests = (statement: Statement, edge: Edge): boolean => {
    const tested = signals.bits(operandsOf(statement).at(-1) ?? '');
    const opposite = { ...edge, level: inverted(edge.level) };
    if (statement.keyword === 'switch') return levelOf(tested, edge) !== levelOf(tested, opposite);
    return tested.some((bit) => chosen(bit, edge) !== chosen(bit, opposite));
  };
  /** The statements that may test a reset once those before it are off. */
  const leading = (statements: readonly Statement[], off: readonly Edge[]): Statement[] =>
    statements.flatMap((statement) => {
      const tested = statement.keyword === 'switch' ? signals.bits(operandsOf(statement)[0]) : [];
      const level = off.map((edge) => levelOf(tested, edge)).find(Boolean);
      const taken = level && statement.body.find(({ text }) => text === 'case' || text === `case ${level}`);
      return level ? leading(taken ? taken.body : [], off) : [statement];
    });

  const nested = (statements: Statement[], edges: readonly Edge[], off: readonly Edge[]): Statement[] => {
    const candidates = edges.length > 1 ? leading(statements, off) : [];
    const reset = candidates.flatMap((statement) => edges.filter((edge) => tests(statement, edge)))[0];
    if (!reset) return statements;
    const idle = { ...reset, level: inverted(reset.level) };
    const others = edges.filter((edge) => edge !== reset);
    const rest = nested(assuming(statements, idle), others, [...off, idle]);
    return [
      block(`switch ${reset.bit}`, [block(`case ${reset.level}`, assuming(statements, reset)), block('case', rest)]),
    ];
  };

  // Slang writes a reset as a load, and leaves it to later passes to see that `d & 0` is a constant.
  for (const cell of loads) {
    const edge = { bit: signals.pin(cell, 'ALOAD')[0], level: /1$/.test(cell.valueOf('ALOAD_POLARITY')) ? HIGH : LOW };
    setPin(cell, 'AD', joined(signals.pin(cell, 'AD').map((bit) => chosen(bit, edge))));
  }
  for (const process of processes) {
    const rules = process.body.filter(({ keyword }) => keyword === 'sync');
    const statements = process.body.filter(({ keyword }) => keyword !== 'sync');
    const edges = edgeRules(process).map((rule) => ({
      bit: signals.bits(operandsOf(rule)[1])[0],
      level: rule.text.includes('posedge ') ? HIGH : LOW,
    }));
    const isTernary = (one: Statement): boolean => one.keyword === 'assign' && edges.some((edge) => tests(one, edge));
    const isPlain = statements.filter(({ keyword }) => keyword === 'switch').length === 1;
    if (!isPlain || process.descendants().some((one) => one.text.includes('$ternary$') && isTernary(one)))
      process.body = [...nested(statements, edges, []), ...rules];
  }
}
