import { range } from '../../../engine/support/arrays.ts';
import { WIDTH } from './block-writer.ts';

// Blocks in which the passes on words find something to do.

/** A counter that is wider than its values, or only looks so. */
function timer(w) {
  const [{ y }, domain, width] = [w, w.domain(), w.pick([7, 9, 12])];
  const [n, limit] = [`${y}_n`, w.pick([w.between(3, 12), w.between(3, 12), 63, 111])];
  const first = limit > 20 ? limit - w.between(2, 9) : w.below(limit);
  const [isLast, step, reload] = w.pick([
    [`${n} == ${limit}`, '+ 1', first],
    [`${n} >= ${limit}`, w.pick(['+ 1', '+ 3', '+ c[1:0]', "- {c[1], 1'b0, c[0]}"]), first],
    [`${n} > c`, '+ 1', 0],
    [`${n} == 0`, '- 1', w.pick([w.between(2, 9), 'c', 'c + 2'])],
    [`$signed(${n}) < -3`, '- 2', w.between(1, 9)],
  ]);
  const start = `${width}'d${w.chance(0.8) ? first : w.below(2 ** width)}`;
  const next = `${w.chance(0.2) ? `${w.condition()} && a[5] ? c : ` : ''}${isLast} ? ${reload} : ${n} ${step}`;
  w.register(domain, n, width, next, { enable: w.pick(['', w.condition()]), resetValue: start, initial: start });
  w.register(domain, `${y}_p`, 3, `${y}_p + 1'b1`, { enable: isLast });
  return w.outputState(`{${isLast}, ${n} != ${limit - 1}, ${n}[${width - 1}] ^ ${n}[0], ${y}_p}`);
}

function delayLine(w) {
  const [{ y }, domain] = [w, w.domain()];
  const [width, length] =
    w.fabric === 'ice40' ? [2 * WIDTH, w.between(14, 22)] : [w.pick([1, 4, WIDTH]), w.between(6, 40)];
  const size = width * length;
  const start = w.pick([
    `${size}'d0`,
    `${size}'d0`,
    `{${size}{1'b1}}`,
    `{${length}{${w.constant(width)}}}`,
    `${size}'h${w.below(1e6).toString(16)}`,
  ]);
  w.write(`wire [${width - 1}:0] ${y}_in = {${w.word()}, ${w.value()}};`);
  w.register(domain, `${y}_line`, size, `{${y}_line, ${y}_in}`, {
    enable: w.pick(['', w.condition()]),
    resetValue: start,
    initial: start,
  });
  const stage = (at) =>
    `${y}_line[${at * width} +: ${width}] ^ ${y}_line[${at * width + (width >> 1)} +: ${width - (width >> 1)}] << 1`;
  return w.outputState(w.chance(0.3) ? `${stage(length - 1)} ^ ${stage(w.below(3))}` : stage(length - 1));
}

/** A choice among many registers, and indexed reads and writes. */
function selection(w) {
  const [{ y }, domain, count] = [w, w.domain(), w.between(4, 8)];
  const size = WIDTH * count;
  w.declare(`${y}_all`, size, `${size}'d0`);
  const place = w.pick([
    `c * ${WIDTH} +: ${WIDTH}`,
    `(${count - 1} - c) * ${WIDTH} +: ${WIDTH}`,
    'a[4:0]',
    'c * 2 +: 2',
  ]);
  const write = `if (${w.condition()} && c < ${count} && a[4:0] < ${size}) ${y}_all[${place}] <= ${w.value()}; else ${y}_all <= {${y}_all, b ^ a};`;
  w.always(domain, `${y}_all <= 0;`, `begin ${write} end`);
  const words = range(count).map((at) => `${y}_all[${at * WIDTH} +: ${WIDTH}]`);
  const last = w.pick([w.constant(WIDTH), `${WIDTH}'bx`, 'a']);
  const choice = w.pick([
    () => `${y}_r = ${y}_all[c * ${WIDTH} +: ${WIDTH}];`,
    () =>
      `case (c) ${words.map((word, at) => `${at}: ${y}_r = ${word};`).join(' ')} default: ${y}_r = ${last}; endcase`,
    () => `${y}_r = ${words.map((word) => `${w.condition()} ? ${word} : `).join('')}${last};`,
    () => `${y}_r = ${words.map((word, at) => `({${WIDTH}{c == ${w.chance(0.9) ? at : 0}}} & ${word})`).join(' | ')};`,
  ])();
  w.write(`reg [${WIDTH - 1}:0] ${y}_r; always @* begin ${choice} end`);
  return w.outputAnything(`${y}_r`);
}

function differences(w) {
  w.readSteadyAt();
  const [p, q] = w.pick([
    ['a', '{c, a[5:3]}'],
    ['b', '$signed(a)'],
    ['$unsigned(b)', 'a'],
  ]);
  const order = w.pick(['<', '<=', '>', '>=']);
  const [high, low] = w.chance(0.8) === order.includes('>') ? [p, q] : [q, p];
  w.write(`wire [${w.pick([5, 6, 7])}:0] ${w.y}_d = ${p} ${order} ${q} ? ${high} - ${low} : ${low} - ${high};`);
  const flags = `{${p} ${w.pick(['>', '<='])} ${q}, $signed(${p}) < $signed(${q}), ${p} == ${q}}`;
  w.write(`wire [8:0] ${w.y}_s = ${w.y}_d ${w.pick(['+', '-'])} ${w.word()};`);
  return w.outputAnything(w.pick([`${w.y}_s[8:3] ^ ${w.y}_s[2:0]`, `${w.y}_d ^ ${flags}`, `(${p} - ${q}) ^ ${flags}`]));
}

function manyRows(w) {
  w.readSteadyAt();
  const sum = w.pick([
    () =>
      range(w.between(5, 14))
        .map(() => `${w.pick(['a', 'b'])}[${w.below(WIDTH)}]`)
        .join(' + '),
    () =>
      range(w.between(3, 6))
        .map(() => `${w.pick(['+', '-'])} ${w.word()}`)
        .join(' '),
    () => `${w.pick(['{a, c}', 'a', 'b'])} * ${w.pick(['{c, b}', 'a', 'b', '$signed({c, a})'])}`,
    () => `{a, b, c} ${w.pick(['/', '%'])} ${w.pick([3, 10, 23, 100])} ^ {a, b, c} / ${w.pick([30, 100, 1000])}`,
  ])();
  w.write(`wire [17:0] ${w.y}_s = ${sum};`);
  return w.outputAnything(`${w.y}_s[17:12] ^ ${w.y}_s[11:6] ^ ${w.y}_s[5:0]`);
}

/** A loop that adds and subtracts where some conditions hold. */
function conditionalSums(w) {
  w.readSteadyAt();
  const sum = `${w.y}_s`;
  const steps = range(w.between(3, 7)).map(() => {
    const other = w.pick([1, 1, w.between(2, 40), w.word(), `(a << ${w.below(3)})`, "{c[1], 1'b0, b[0]}"]);
    return `if (${w.condition()}) ${sum} = ${sum} ${w.pick(['+', '+', '-'])} ${other};`;
  });
  w.write(`reg ${w.pick(['', 'signed'])} [${w.pick([5, 8, 31])}:0] ${sum};`);
  w.write(`always @* begin ${sum} = ${w.pick([0, 0, w.word()])}; ${steps.join(' ')} end`);
  return w.outputAnything(`${sum} ^ ${sum} >>> ${WIDTH}`);
}

/** A sum that is tested for a constant, and that is an output too. */
function sumTest(w) {
  w.readSteadyAt();
  const other = w.pick([`+ ${w.word()}`, `- ${w.word()}`, `+ ~${w.word()} + 1'b1`, `- ${w.between(1, 9)}`]);
  w.write(`wire [${w.pick([5, 6, 7])}:0] ${w.y}_s = ${w.word()} ${other};`);
  const test = w.pick([`!${w.y}_s`, `|${w.y}_s`, `${w.y}_s ${w.pick(['==', '!='])} ${w.pick([0, 63, w.below(64)])}`]);
  return w.outputAnything(w.chance(0.5) ? test : `{${test}, ${w.y}_s[4:0]}`);
}

/** A table of random words, some of which may be x. */
function table(w) {
  w.readSteadyAt();
  const entry = () => (w.chance(0.05) ? `${WIDTH}'bx` : w.below(2 ** WIDTH));
  const items = range(w.between(40, 64)).map((at) => `${at}: ${w.y}_r = ${entry()};`);
  const choice = `case (${w.word()}) ${items.join(' ')} default: ${w.y}_r = ${entry()}; endcase`;
  w.write(`reg [${WIDTH - 1}:0] ${w.y}_r; always @* ${choice}`);
  return w.outputAnything(w.pick([`${w.y}_r`, `${w.y}_r + a`]));
}

export const WORD_BLOCKS = [timer, timer, delayLine, selection, differences, manyRows, conditionalSums, sumTest, table];
