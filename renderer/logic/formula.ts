/** As Verilog has them. Mixed operators are always bracketed. */
type Operator = '|' | '^' | '&';

interface Formula {
  text: string;
  operator?: Operator;
}

type Cube = string[];

/** A function's rows, with the last of its variables as the highest bit. */
type Rows = boolean[];

function join(operator: Operator, operands: Formula[]): Formula {
  if (operands.length === 1) return operands[0];
  const texts = operands.map((operand) =>
    operand.operator && operand.operator !== operator ? `(${operand.text})` : operand.text,
  );
  return { text: texts.join(` ${operator} `), operator };
}

function literal(name: string, value: boolean): string {
  return value ? name : `~${name}`;
}

function cofactor(rows: Rows, variable: number, value: boolean): Rows {
  return rows.filter((_, row) => ((row >> variable) & 1) === Number(value));
}

/** Minato and Morreale's irredundant cover of some function between `on` and `allowed`. */
function cover(on: Rows, allowed: Rows, names: string[]): { cubes: Cube[]; rows: Rows } {
  if (!on.includes(true)) return { cubes: [], rows: on };
  if (!allowed.includes(false)) return { cubes: [[]], rows: allowed };
  const top = names.length - 1;
  const rest = names.slice(0, top);
  const [on0, on1, allowed0, allowed1] = [on, allowed].flatMap((rows) => [
    cofactor(rows, top, false),
    cofactor(rows, top, true),
  ]);
  const low = cover(
    on0.map((value, row) => value && !allowed1[row]),
    allowed0,
    rest,
  );
  const high = cover(
    on1.map((value, row) => value && !allowed0[row]),
    allowed1,
    rest,
  );
  const left = on0.map((value, row) => (value && !low.rows[row]) || (on1[row] && !high.rows[row]));
  const both = cover(
    left,
    allowed0.map((value, row) => value && allowed1[row]),
    rest,
  );
  const halves = [low, high];
  return {
    cubes: halves
      .flatMap(({ cubes }, half) => cubes.map((cube) => [...cube, literal(names[top], half === 1)]))
      .concat(both.cubes),
    rows: halves.flatMap(({ rows }) => rows.map((value, row) => value || both.rows[row])),
  };
}

function sumOfProducts(rows: Rows, names: string[]): Formula {
  const products = cover(rows, rows, names).cubes.map((cube) =>
    join(
      '&',
      cube.map((text) => ({ text })),
    ),
  );
  return join('|', products);
}

/** Takes out every variable that joins the rest by AND, OR or XOR, and writes what is left as a sum of products. */
function decompose(rows: Rows, names: string[]): Formula {
  if (rows.every((value) => value === rows[0])) return { text: rows[0] ? '1' : '0' };
  for (const [variable, name] of names.entries()) {
    const halves = [cofactor(rows, variable, false), cofactor(rows, variable, true)];
    const rest = (half: number): Formula =>
      decompose(
        halves[half],
        names.filter((_, other) => other !== variable),
      );
    const constant = halves.map((half) => half.every((value) => value === half[0]));
    if (constant[0] && constant[1]) return { text: literal(name, halves[1][0]) };
    const half = constant.indexOf(true);
    if (half >= 0) {
      const dominant = halves[half][0];
      return join(dominant ? '|' : '&', [{ text: literal(name, dominant === (half === 1)) }, rest(1 - half)]);
    }
    if (halves[0].every((value, row) => value === halves[1][row])) return rest(0);
    if (halves[0].every((value, row) => value !== halves[1][row])) return join('^', [{ text: name }, rest(0)]);
  }
  const plain = sumOfProducts(rows, names);
  const inverted = `~(${
    sumOfProducts(
      rows.map((value) => !value),
      names,
    ).text
  })`;
  return inverted.length < plain.text.length ? { text: inverted } : plain;
}

export function tableRows(table: bigint, variables: number): Rows {
  return Array.from({ length: 1 << variables }, (_, row) => ((table >> BigInt(row)) & 1n) === 1n);
}

/** A short Verilog expression for a truth table whose first variable is the row's low bit. */
export function formula(table: bigint, names: string[]): string {
  return decompose(tableRows(table, names.length), names).text;
}

/** The LUT's parameter as a Verilog literal, with the table repeated over the pins that it does not use. */
export function initValue(table: bigint, variables: number, pins: number, places?: readonly number[]): string {
  const bits = 1 << Math.max(pins, variables);
  const used = places ?? Array.from({ length: variables }, (_, variable) => variable);
  let init = 0n;
  for (let row = 0; row < bits; row++) {
    const own = used.reduce((sum, pin, variable) => sum | (((row >> pin) & 1) << variable), 0);
    init |= ((table >> BigInt(own)) & 1n) << BigInt(row);
  }
  return `${bits}'h${init
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits / 4), '0')}`;
}

/** Whether a function falls as a variable rises and never the reverse, which an AND gate draws as a bubble. */
export function isNegativeIn(table: bigint, variables: number, variable: number): boolean {
  const rows = tableRows(table, variables);
  const [low, high] = [cofactor(rows, variable, false), cofactor(rows, variable, true)];
  return low.some((value, row) => value && !high[row]) && high.every((value, row) => !value || low[row]);
}
