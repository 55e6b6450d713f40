import { RandomText } from '../random-text.ts';

/** The width of a block's output. */
export const WIDTH = 6;

/**
 * What the writers of all kinds of blocks share. A block drives one output, `this.y`, and its own names start with that.
 *
 * No design may have a race or a hazard of its own, since then no netlist would be wrong. So each signal has the
 * moments at which it can change: `clock+`, `clock-`, `other+`, `other-`, `strobe+`, and `input` for data and resets.
 */
export class BlockWriter extends RandomText {
  /** The contents of the memories' files, by name. */
  files = {};
  /** The earlier outputs that are never x or z, with their moments. */
  known = new Map();
  /** The block that is being written: its lines, its moments, and whether it is undefined before the first reset. */
  block;
  y = '';
  readonly isSystemVerilog: boolean;
  readonly fabric: string;

  constructor(seed, isSystemVerilog, fabric) {
    super(seed);
    this.isSystemVerilog = isSystemVerilog;
    this.fabric = fabric;
  }

  chance(probability) {
    return this.random.chance(probability);
  }

  between(least, most) {
    return least + this.below(most - least + 1);
  }

  constant(width) {
    return `${width}'d${this.pick([0, 2 ** width - 1 - this.below(Math.min(2 ** width, 9)), this.below(2 ** width)])}`;
  }

  /** The SystemVerilog spelling of something, mostly, where the design may have it. */
  spelled(verilog, systemVerilog) {
    return this.isSystemVerilog && this.chance(0.7) ? systemVerilog : verilog;
  }

  write(...lines) {
    this.block.lines.push(...lines);
  }

  /** Lets expressions read a few earlier outputs that are steady at some moments. */
  readSteadyAt(...moments) {
    const steady = [...this.known].filter(([, changes]) => !moments.some((moment) => changes.includes(moment)));
    this.operands = this.random.shuffle(steady.map(([name]) => name)).slice(0, 2);
  }

  word() {
    return this.pick(['a', 'b', '{c, a[2:0]}', ...this.operands, ...this.operands]);
  }

  value() {
    return this.chance(0.5) ? this.word() : `(${this.word()} ^ ${this.expression(1, false)})`;
  }

  condition() {
    const bit = () => `${this.pick(['', '!'])}${this.pick(['a', 'b', 'c', ...this.operands])}[${this.below(3)}]`;
    return this.pick([
      bit,
      bit,
      () => `(${bit()} ${this.pick(['&&', '||', '^'])} ${bit()})`,
      () => `(${this.word()} ${this.pick(['<', '>='])} ${this.pick([this.word(), this.between(5, 40)])})`,
      () => `(^(${this.word()} & ${this.word()}))`,
      () => `(${bit()} ? ${bit()} : c != ${this.below(8)})`,
    ])();
  }

  /** A condition of too many signals for one LUT. */
  wideCondition() {
    return `(${this.condition()} ${this.pick(['^', '||', '^'])} ${this.condition()} ${this.pick(['^', '&&'])} ${this.condition()})`;
  }

  /**
   * Declares a clock, and lets expressions read what it may sample. A clock that logic makes is idle at power-up, and may
   * stand still during a reset.
   */
  clock() {
    const name = `${this.y}_clock${this.block.lines.length}`;
    const plain = (edge, input) => ({
      event: `${edge}edge ${input}`,
      moments: [input + (edge === 'pos' ? '+' : '-')],
      isPlain: true,
    });
    const anyPlain = () => plain(this.pick(['pos', 'pos', 'neg']), this.pick(['clock', 'clock', 'other']));
    const made = (text, moments, edge = 'pos') => {
      this.write(`wire ${name} = ${text};`);
      return { event: `${edge}edge ${name}`, moments };
    };
    this.readSteadyAt('clock+', 'other+', 'other-');
    const clock = this.pick([
      () => plain('pos', 'clock'),
      () => plain('pos', 'clock'),
      anyPlain,
      anyPlain,
      anyPlain,
      () => made(`clock & ${this.wideCondition()}`, ['clock+']),
      () =>
        this.pick([
          () => made(`!(clock && ${this.wideCondition()})`, ['clock+'], 'neg'),
          () => {
            this.operands = [];
            return made(`${this.wideCondition()} ? clock : other`, ['clock+', 'other+']);
          },
          () => {
            this.readSteadyAt();
            this.write(`reg ${name}_on; always @* if (!clock) ${name}_on = ${this.condition()};`);
            return made(`clock & ${name}_on`, ['clock+']);
          },
        ])(),
      () => {
        const { event, moments } = anyPlain();
        this.write(`reg [1:0] ${name}_count = 0; always @(${event}) ${name}_count <= ${name}_count + 1'b1;`);
        return { ...made(`${name}_count[${this.below(2)}]`, moments), isLate: true };
      },
    ])();
    this.readSteadyAt(...(clock.isLate ? clock.moments : []));
    this.block.moments.push(...clock.moments);
    return clock;
  }

  /** Picks a reset, or none. It comes before `clock`, which decides what expressions may read from then on. */
  reset() {
    const name = `${this.y}_reset`;
    const fromLogic = () => {
      this.readSteadyAt('strobe+');
      this.write(`wire ${name} = reset | (strobe & ${this.wideCondition()} & c[0]);`);
      this.block.moments.push('strobe+');
      return { test: name, event: `posedge ${name}` };
    };
    const reset = this.pick([
      () => undefined,
      () => ({ test: 'reset' }),
      () => ({ test: this.pick(['reset', '!reset_n']) }),
      () => ({ test: 'reset', event: 'posedge reset' }),
      () => ({ test: this.pick(['!reset_n', '~reset_n', "reset_n == 1'b0"]), event: 'negedge reset_n' }),
      fromLogic,
    ])();
    if (reset?.event) this.block.moments.push('input');
    return reset;
  }

  /** A clock and perhaps a reset, and whether the registers that they serve have initial values. */
  domain() {
    const reset = this.reset();
    const clock = this.clock();
    const isInitialised = !reset || !(reset.event || clock.isPlain) || this.chance(0.6);
    this.block.needsReset ||= !isInitialised;
    return { clock, reset, isInitialised };
  }

  /** Whether a register is to start at its reset value. An ECP5 flip-flop with an asynchronous reset has to. */
  startsAsReset({ reset }) {
    return this.chance(0.7) || (this.fabric === 'ecp5' && reset?.event !== undefined);
  }

  declare(name, width, initial, type = `${this.spelled('reg', 'logic')} [${width - 1}:0]`) {
    if (initial === undefined) this.write(`${type} ${name};`);
    else
      this.write(this.chance(0.7) ? `${type} ${name} = ${initial};` : `${type} ${name}; initial ${name} = ${initial};`);
  }

  always({ clock, reset }, onReset, update) {
    const events = [clock.event, ...(reset?.event ? [reset.event] : [])].join(this.pick([' or ', ', ']));
    this.write(
      `${this.spelled('always', 'always_ff')} @(${events}) ${reset ? `if (${reset.test}) ${onReset} else ` : ''}${update}`,
    );
  }

  /** Declares a register that takes `next`, where `enable` holds if there is one. */
  register(domain, name, width, next, { enable = '', resetValue = this.constant(width), initial = '' } = {}) {
    const start = initial || (this.startsAsReset(domain) ? resetValue : this.constant(width));
    this.declare(name, width, domain.isInitialised ? start : undefined);
    const { clock, reset } = domain;
    if (reset && !enable && this.chance(0.2)) {
      const events = reset.event ? `${clock.event} or ${reset.event}` : clock.event;
      this.write(`always @(${events}) ${name} <= ${reset.test} ? ${resetValue} : ${next};`);
    } else this.always(domain, `${name} <= ${resetValue};`, `${enable && `if (${enable}) `}${name} <= ${next};`);
  }

  /** Drives the output from the block's own registers alone. */
  outputState(text) {
    this.write(`assign ${this.y} = ${text};`);
    return { isKnown: true };
  }

  /** Drives the output from anything. No later block reads it, so it may be x. */
  outputAnything(text) {
    this.write(`assign ${this.y} = ${text};`);
    return { isKnown: false };
  }
}
