import { range } from '../../../engine/support/arrays.ts';
import { WIDTH } from './block-writer.ts';

// Each function writes one random block with a `BlockWriter`.

function registers(w) {
  const [{ y }, domain, width] = [w, w.domain(), w.between(2, WIDTH)];
  const enable = () => w.pick(['', w.condition()]);
  const next = w.pick([
    w.value(),
    `${y}_p ${w.pick(['+', '-', '^'])} ${w.value()}`,
    `{${y}_p, ${w.condition()}}`,
    `${w.condition()} ? ${w.constant(width)} : ${w.value()}`,
    `${y}_p + c * ${w.word()}`,
  ]);
  w.register(domain, `${y}_p`, width, next, { enable: enable() });
  // The second may be a copy, the opposite, or constant but for its initial value.
  const second = w.pick([`${y}_p`, next, `~(${next})`, w.constant(width), w.value()]);
  w.register(domain, `${y}_q`, width, second, { enable: enable() });
  return w.outputState(w.pick([`${y}_q ^ (${y}_p << 1)`, `{${y}_p[1:0], ${y}_q}`, `${y}_p + ${y}_q`]));
}

/** Two counters whose low bits are the same. */
function counters(w) {
  const [{ y }, domain, enable] = [w, w.domain(), w.pick(['', w.condition()])];
  const step = w.pick(["+ 1'b1", '+ 1', '- 1', '+ c', '+ a']);
  const start = w.pick([0, 0, -w.between(5, 60)]);
  const [short, long] = [w.between(3, 7), w.between(8, 12)];
  const wrap = w.chance(0.3) ? `${y}_p == ${w.below(2 ** short)} ? 0 : ` : '';
  for (const [name, width] of [
    [`${y}_p`, short],
    [`${y}_q`, long],
  ]) {
    const value = `${width}'d${start & (2 ** width - 1)}`;
    w.register(domain, name, width, `${wrap}${name} ${step}`, { enable, resetValue: value, initial: value });
  }
  return w.outputState(`${y}_p[${short - 1} -: 3] ^ ${y}_q[${long - 1} -: ${WIDTH}]`);
}

/** Two sums or comparisons whose low bits are the same. */
function sums(w) {
  const { y } = w;
  w.readSteadyAt();
  const [p, q, sign] = [w.word(), w.word(), w.pick(['+', '-'])];
  w.write(`wire [9:0] ${y}_s = {c, ${p}} ${sign} {b[1:0], ${q}}, ${y}_t = {a[2:0], ${p}} ${sign} {${w.word()}, ${q}};`);
  const flag = `{c[0], ${p}} ${w.pick(['<', '>=', '>'])} {a[0], ${q}}`;
  return w.outputAnything(`${y}_s[9:4] ^ ${y}_s[3:0] ^ {${y}_t[9:5], ${flag}}`);
}

function division(w) {
  w.readSteadyAt();
  const dividend = w.pick([w.word(), 'b', '$signed(a)', '{a, c}', `(${w.word()} - ${w.below(9)})`, '(b + 1)']);
  const constant = w.pick([1, 2, 3, 4, 5, 7, 8, 10, 12]);
  const divisor = w.pick([constant, constant, -constant, `4'd${constant}`, `5'sd${constant}`, `-5'sd${constant}`]);
  const operator = w.pick(['/', '%']);
  if (w.chance(0.7)) return w.outputAnything(`${dividend} ${operator} ${divisor}`);
  return w.outputAnything(`${w.pick(['a', 'b', '$signed(a)'])} ${operator} ${w.pick(['c', '$signed(c)', 'b'])}`);
}

function machine(w) {
  const [{ y }, domain, count] = [w, w.domain(), w.between(3, 6)];
  const isOneHot = w.chance(0.2);
  const width = isOneHot ? count : w.between(3, 4);
  const codes = isOneHot
    ? range(count).map((bit) => 1 << bit)
    : w.chance(0.5)
      ? range(count)
      : w.random.shuffle(range(2 ** width));
  const states = range(count).map((index) => `${y}_S${index}`);
  const list = states.map((state, index) => `${state} = ${width}'d${codes[index]}`).join(', ');
  const isEnum = w.isSystemVerilog && w.chance(0.5);
  w.write(isEnum ? `typedef enum logic [${width - 1}:0] {${list}} ${y}_t;` : `localparam [${width - 1}:0] ${list};`);
  const [state, type] = [`${y}_state`, isEnum ? `${y}_t` : `reg [${width - 1}:0]`];
  const otherwise = w.pick([w.pick(states), '', isEnum ? states[0] : `${width}'bx`]);
  const spare = range(2 ** width).find((code) => !codes.slice(0, count).includes(code));
  const initial = w.startsAsReset(domain)
    ? states[0]
    : !isEnum && states.includes(otherwise) && w.chance(0.5)
      ? spare
      : w.pick(states);
  const encoding = w.chance(0.5)
    ? ''
    : `(* fsm_encoding = "${w.pick(['auto', 'one-hot', 'binary', 'none', 'gray'])}" *) `;
  w.declare(state, width, domain.isInitialised ? initial : undefined, encoding + type);
  if (!domain.isInitialised && codes[0] === 0 && !w.fabric.startsWith('lut')) {
    // A family's flip-flops power up as 0, so the machine has to run from that code even before a reset.
    w.write('`ifndef SYNTHESIS', `initial ${state} = ${states[0]};`, '`endif');
    w.block.needsReset = false;
  }
  const transitions = (assign) => {
    // The first condition reads an input, so that a simulator runs a combinational block at all.
    const items = states.map((from, index) => {
      const onward = `if (${index === 0 ? 'a[0]' : w.condition()}) ${assign(states[(index + 1) % count])}`;
      const back = w.pick([
        '',
        `else if (${w.condition()}) ${assign(w.pick(states))}`,
        `else ${assign(w.pick(states))}`,
      ]);
      return `  ${from}: ${onward} ${back}`;
    });
    return [`case (${state})`, ...items, ...(otherwise ? [`  default: ${assign(otherwise)}`] : []), 'endcase'].join(
      '\n',
    );
  };
  const onReset = `${state} <= ${states[0]};`;
  if (w.chance(0.5))
    w.always(
      domain,
      onReset,
      transitions((next) => `${state} <= ${next};`),
    );
  else {
    w.write(`${type} ${y}_next;`);
    const body = `${y}_next = ${state}; ${w.spelled('', w.pick(['', 'unique ', 'priority ']))}${transitions((next) => `${y}_next = ${next};`)}`;
    w.write(`${w.spelled('always @*', 'always_comb')} begin ${body} end`);
    w.always(domain, onReset, `${state} <= ${y}_next;`);
  }
  if (w.chance(0.15)) return w.outputState(state);
  if (w.chance(0.6)) return w.outputState(`{${states.map((one) => `${state} == ${one}`).join(', ')}}`);
  const items = states.slice(w.below(2)).map((one) => `${one}: ${y}_r = ${w.pick([w.constant(WIDTH), w.word()])};`);
  const first = `${y}_r = ${w.pick(['a', `{a[0], ${WIDTH - 1}'bx}`])};`;
  w.write(`reg [${WIDTH - 1}:0] ${y}_r; always @* begin ${first} case (${state}) ${items.join(' ')} endcase end`);
  return w.outputAnything(`${y}_r`);
}

function memory(w) {
  const [{ y }, clock, width] = [w, w.clock(), w.pick([2, 4, 4, WIDTH])];
  const [low, size] = [w.pick([0, 0, 0, 1, 4]), w.pick([3, 4, 5, 6, 8, 12, 16])];
  const [words, high] = [`${y}_m`, low + size - 1];
  const address = () => w.pick(['c', 'a[3:0]', 'a[5:2]', 'a[4:0]', '{b[0], c}', 'c + 1', 'c - 1', 'a[1:0]']);
  const styles =
    w.fabric === 'ice40' ? ['block', 'block', 'logic'] : w.fabric.startsWith('lut') ? [] : ['distributed', 'logic'];
  const style = w.pick(['', ...styles]);
  const bounds = w.chance(0.8) ? `${low}:${high}` : `${high}:${low}`;
  w.write(`${style && `(* ram_style = "${style}" *) `}reg [${width - 1}:0] ${words} [${bounds}];`);
  w.pick([
    () => undefined,
    () =>
      w.write(
        `initial begin ${range(3)
          .map(() => `${words}[${w.between(low, high)}] = ${w.constant(width)};`)
          .join(' ')} end`,
      ),
    () =>
      w.write(
        `integer ${y}_k; initial for (${y}_k = ${low}; ${y}_k <= ${high}; ${y}_k = ${y}_k + 1) ${words}[${y}_k] = ${y}_k * ${w.below(8)};`,
      ),
    () => {
      w.files[`${y}.hex`] = range(size)
        .map(() => `${w.below(2 ** width).toString(16)}\n`)
        .join('');
      w.write(
        `localparam ${y}_FILE = "${y}"; initial $readmemh(${w.pick([`"${y}.hex"`, `{${y}_FILE, ".hex"}`])}, ${words}, ${low}, ${high});`,
      );
    },
  ])();
  const [to, data, writes] = [address(), w.value(), w.condition()];
  const halves = [`${width - 1}:${width / 2}`, `${width / 2 - 1}:0`];
  const stores = w.pick([
    [`if (${writes}) ${words}[${to}] <= ${data};`],
    [`if (${writes}) ${words}[${to}] <= ${data};`],
    halves.map((half) => `if (${w.condition()}) ${words}[${to}][${half}] <= ${w.value()};`),
    // Only flip-flops have two write ports.
    ...(style === '' || style === 'logic'
      ? [range(2).map(() => `if (${w.condition()}) ${words}[${address()}] <= ${w.value()};`)]
      : []),
  ]);
  w.write(`always @(${clock.event}) begin ${stores.join(' ')} end`);
  const from = w.chance(0.3) ? to : address();
  if (style !== 'block' && w.chance(0.3)) return w.outputAnything(`${words}[${from}]`);
  if (w.chance(0.2)) {
    w.write(`reg [3:0] ${y}_at${style === 'block' ? '' : ` = ${low}`}; always @(${clock.event}) ${y}_at <= ${from};`);
    return w.outputAnything(`${words}[${y}_at]`);
  }
  const isCrossing = w.chance(0.25) && !clock.moments.includes('other+');
  w.declare(`${y}_q`, width, w.chance(0.3) ? w.constant(width) : undefined);
  const read = `${y}_q <= ${words}[${from}];`;
  const update = w.pick([
    read,
    `if (${w.condition()}) ${read}`,
    `if (reset) ${y}_q <= ${w.constant(width)}; else ${read}`,
    ...(from === to && !isCrossing ? [`if (${writes}) ${y}_q <= ${data}; else ${read}`] : []),
  ]);
  w.write(`always @(${isCrossing ? 'posedge other' : clock.event}) ${update}`);
  return w.outputAnything(`${y}_q`);
}

/** Drives a pin that the bench pulls weakly and the block reads back, or else the output itself. */
function tristate(w) {
  const { y } = w;
  const isPin = w.chance(0.5);
  const [net, width] = isPin ? [`${y}_pin`, 2] : [y, WIDTH];
  const z = w.pick([
    `${width}'bz`,
    `{${width}{1'bz}}`,
    `${width}'b${'?'.repeat(width)}`,
    `${y}_Z`,
    w.spelled(`${width}'hz`, "'z"),
  ]);
  if (z === `${y}_Z`) w.write(`localparam [${width - 1}:0] ${z} = ${width}'bz;`);
  w.readSteadyAt();
  const [on, also, data, more] = [w.condition(), w.condition(), w.value(), w.value()];
  const held = `reg [${width - 1}:0] ${y}_r`;
  w.pick([
    () => w.write(`assign ${net} = ${on} ? ${data} : ${z};`),
    () => w.write(`assign ${net} = ${on} ? ${z} : ${also} ? ${data} : ${more};`),
    () => w.write(`assign ${net} = ${on} ? ${width}'b0 : ${z};`),
    () => w.write(`assign ${net} = ${z};`),
    () =>
      w.write(`assign ${net} = ${on} ? ${data} : ${z};`, `assign ${net} = !${`(${on})`} && ${also} ? ${more} : ${z};`),
    () =>
      w.write(
        `wire [${width - 1}:0] ${y}_bus = ${on} ? ${data} : ${z};`,
        `assign ${y}_bus = ${on} ? ${z} : ${more};`,
        `assign ${net} = ${y}_bus;`,
      ),
    () =>
      w.write(
        ...range(width).map(
          (bit) => `${w.pick(['bufif1', 'bufif0', 'notif1'])} (${net}[${bit}], a[${bit}], ${w.condition()});`,
        ),
      ),
    () =>
      w.write(
        `${held}; always @* case (c[1:0]) 0: ${y}_r = ${data}; 1: ${y}_r = ${more}; default: ${y}_r = ${z}; endcase`,
        `assign ${net} = ${y}_r;`,
      ),
    () => {
      const { event } = w.clock();
      w.write(
        `${held}${w.pick(['', ` = ${z}`])}; always @(${event}) if (${w.condition()}) ${y}_r <= ${w.value()}; else if (${w.condition()}) ${y}_r <= ${z};`,
      );
      w.write(`assign ${net} = ${y}_r;`);
    },
  ])();
  w.block.hasPin = isPin;
  return isPin ? w.outputAnything(`{${net} ^ c[1:0], ${net}}`) : { isKnown: false };
}

function latch(w) {
  const { y } = w;
  const [gate, closing] = w.pick([
    () => ['clock', 'clock-'],
    () => ['!other', 'other+'],
    () => {
      w.readSteadyAt('strobe+');
      return [`strobe && ${w.wideCondition()}`, 'strobe-'];
    },
  ])();
  w.readSteadyAt(closing);
  // On iCE40 and ECP5 a latch is a LUT, which has no initial value.
  const mayStart = !['ice40', 'ecp5'].includes(w.fabric);
  const cleared = w.constant(WIDTH);
  // Gowin's latches start at their reset values.
  const start = w.fabric === 'gowin' ? cleared : w.constant(WIDTH);
  w.declare(`${y}_l`, WIDTH, mayStart && w.chance(0.4) ? start : undefined);
  const clear = w.chance(0.4) ? `if (${w.pick(['reset', '!reset_n'])}) ${y}_l = ${cleared}; else ` : '';
  const data = w.chance(0.3)
    ? `${w.condition()} ? ${w.fabric === 'gowin' ? cleared : w.constant(WIDTH)} : ${w.word()}`
    : w.value();
  w.write(`${w.spelled('always @*', 'always_latch')} ${clear}if (${gate}) ${y}_l = ${data};`);
  return w.outputAnything(`${y}_l`);
}

/** One clock's count, as another's flip-flops see it. */
function crossing(w) {
  const { y } = w;
  const [from, to] = w.pick([
    ['clock', 'other'],
    ['other', 'clock'],
    ['clock', 'clock'],
  ]);
  const domain = (event) => ({ clock: { event }, isInitialised: true });
  w.readSteadyAt();
  w.register(domain(`posedge ${from}`), `${y}_count`, 3, `${y}_count + 1'b1`, { enable: w.condition() });
  const second = domain(`${from === to ? 'neg' : 'pos'}edge ${to}`);
  w.register(second, `${y}_p`, 3, `${y}_count ^ (${y}_count >> 1)`);
  w.register(second, `${y}_q`, 3, `${y}_p`);
  w.block.moments.push(`${from}+`, from === to ? `${to}-` : `${to}+`);
  return w.outputState(`{${y}_q, ${y}_count ^ ${y}_p}`);
}

/** A gated clock or reset beside an output that shares its signals. A search saves a LUT by reading that output, which glitches. */
export function sharedGate(w) {
  const { y } = w;
  const bits = w.random.shuffle(range(6).map((bit) => `a[${bit}]`)).slice(0, w.between(4, 5));
  const pulse = w.pick(['clock', 'other', 'strobe']);
  w.write(`wire ${y}_gate = ${pulse} & (${bits.join(' ^ ')});`, `reg ${y}_q = 0;`);
  const isReset = pulse === 'strobe';
  const events = isReset ? `posedge clock, posedge ${y}_gate` : `posedge ${y}_gate`;
  w.write(`always @(${events}) ${isReset ? `if (${y}_gate) ${y}_q <= 0; else ` : ''}${y}_q <= !${y}_q;`);
  return w.outputAnything(`{${[pulse, ...bits.slice(0, -2)].join(' ^ ')}, ${y}_q}`);
}

/** Logic between registers that have room after them or before them, and a counter whose end enables them. */
function pipeline(w) {
  const [{ y }, domain] = [w, w.domain()];
  const shared = w.pick(['', '', w.condition(), `${y}_count == ${w.below(30)}`, `${y}_count ${w.pick(['<', '>'])} 21`]);
  const register = (name, next, width = WIDTH, enable = w.chance(0.8) ? shared : w.condition()) =>
    w.register(
      w.chance(0.85) || domain.reset?.event || !domain.isInitialised ? domain : { ...domain, reset: undefined },
      `${y}_${name}`,
      width,
      next,
      { enable },
    );
  const [p, q] = [`${y}_p`, `${y}_q`];
  const counts = [`${y}_count == 0 ? ${w.value()} : ${y}_count - 1`, `${y}_count == 45 ? 0 : ${y}_count + 1`];
  register('count', w.pick(counts), WIDTH, w.pick(['', w.condition()]));
  register('o', `${w.value()} ^ {${WIDTH}{c[0]}}`);
  register('p', w.pick([`${y}_o`, `a ^ ${y}_count`]));
  register('q', w.pick([p, `b & ~${y}_o`]));
  const deep = [
    `${p} * ${q}`,
    `${p} + ${q} + (${p} ^ (${q} >> 1)) + 3`,
    `${p} < ${q} ? ${q} - ${p} : ~${p}`,
    `(${p} << ${q}[2:0]) ^ (${q} >> ${p}[2:0])`,
  ];
  register('r', w.pick(deep));
  const stages = w.below(3);
  for (const stage of range(stages)) register(`r${stage}`, `${y}_r${stage ? stage - 1 : ''}`);
  return w.outputState(`${y}_r${stages ? stages - 1 : ''} ^ {${w.pick([`&${q}`, `${y}_count[5]`])}, ${p}[0]}`);
}

/** A sum over the taps of a delay line. */
function filter(w) {
  const [{ y }, domain, width] = [w, w.domain(), w.between(2, 5)];
  const [enable, taps, isSigned] = [w.pick(['', w.condition()]), range(w.between(3, 6)), w.chance(0.5)];
  for (const tap of taps) w.register(domain, `${y}_t${tap}`, width, tap ? `${y}_t${tap - 1}` : w.value(), { enable });
  const terms = taps.map(
    (tap) => `${w.pick([-7, -2, -1, 0, 1, 1, 3, 4, 11])} * ${isSigned ? '$signed' : ''}(${y}_t${tap})`,
  );
  w.register(domain, `${y}_sum`, w.between(WIDTH, 10), terms.join(' + '), { enable: w.pick(['', enable]) });
  return w.outputState(`${y}_sum ^ (${y}_sum >> 4)`);
}

export const BLOCKS = [
  filter,
  pipeline,
  pipeline,
  registers,
  registers,
  counters,
  sums,
  division,
  machine,
  machine,
  memory,
  tristate,
  latch,
  crossing,
];
