import { type CellView, type Control, inverter, lut, type Net, ONE, type Register, TABLES, ZERO } from './gates.ts';

const WORD_CELL = /^\$(ff|[as]?dffe?|sdffce|a?dlatch)$/;

/** The letters give the polarities of the clock and the reset, the reset's value, and the enable's polarity. */
const BIT_CELL = /^\$_(?:FF|(S?DFF|DLATCH)(C?E)?_([NP])(?:([NP])([01]))?([NP])?)_$/;

export function isRegisterType(type: string): boolean {
  return WORD_CELL.test(type) || BIT_CELL.test(type);
}

function triggerOf(isLevel: boolean, activeHigh: boolean): Register['trigger'] {
  return isLevel ? (activeHigh ? 'high' : 'low') : activeHigh ? 'rising' : 'falling';
}

/** One bit of one of Yosys's own flip-flops or latches. With `keepsPriority`, a reset may wait for the enable. */
export function registerOf(cell: CellView, bit: number, keepsPriority: boolean): Register {
  const plain = { state: cell.bit('Q', bit), data: cell.bit('D', bit), cell };
  if (/^\$(ff|_FF_)$/.test(cell.type)) return { ...plain, trigger: 'rising' };
  const letters = BIT_CELL.exec(cell.type);
  const isLevel = /latch/i.test(cell.type);
  const asynchronous = !/sdff/i.test(cell.type);
  const needsEnable = /sdffce/i.test(cell.type);
  const finish = (register: Register): Register => withPriority(register, needsEnable, keepsPriority);
  if (letters) {
    const [, , , clockLetter, resetLetter, value, enableLetter] = letters;
    const control = (pin: string, letter: string): Control => ({ net: cell.bit(pin), activeHigh: letter === 'P' });
    const register: Register = {
      ...plain,
      trigger: triggerOf(isLevel, clockLetter === 'P'),
      clock: cell.bit(isLevel ? 'E' : 'C'),
      enable: enableLetter ? control('E', enableLetter) : undefined,
      reset: resetLetter ? { ...control('R', resetLetter), value: value === '1', asynchronous } : undefined,
    };
    return finish(register);
  }
  const control = (pin: string): Control => ({ net: cell.bit(pin), activeHigh: cell.flag(`${pin}_POLARITY`) });
  const clock = control(isLevel ? 'EN' : 'CLK');
  // An asynchronous load of a constant is a reset.
  const isLoad = cell.type.startsWith('$al');
  const resetPin = isLoad ? 'ALOAD' : asynchronous ? 'ARST' : 'SRST';
  const value = isLoad ? cell.bit('AD', bit) === ONE : cell.flag(`${resetPin}_VALUE`, bit);
  const hasReset = /^\$[as]/.test(cell.type);
  const register: Register = {
    ...plain,
    trigger: triggerOf(isLevel, clock.activeHigh),
    clock: clock.net,
    enable: cell.type.endsWith('e') ? control('EN') : undefined,
    reset: hasReset ? { ...control(resetPin), value, asynchronous } : undefined,
  };
  return finish(register);
}

/** With `keepsPriority`, a reset that needs the enable stays so. Otherwise it becomes a gate before the reset's pin. */
export function withPriority(register: Register, needsEnable: boolean, keepsPriority: boolean): Register {
  const { reset, enable } = register;
  if (!needsEnable || !keepsPriority || !reset || !enable || enable.net <= ONE)
    return simplified(register, needsEnable);
  return simplified({ ...register, reset: { ...reset, needsEnable } }, false);
}

/** Drops controls that are tied off, and leaves a reset that overrides the enable and no enable on a level's gate. */
function simplified(register: Register, resetNeedsEnable: boolean): Register {
  const { graph } = register.cell;
  const active = ({ net, activeHigh }: Control): Net => (activeHigh ? net : graph.add(inverter(net)));
  const both = (a: Control, b: Control): Net =>
    graph.add({ ...lut(TABLES.and, [active(a), active(b)]), inLatch: true });
  const { clock, trigger } = register;
  const enable = register.enable?.net === (register.enable?.activeHigh ? ONE : ZERO) ? undefined : register.enable;
  let reset = register.reset?.net === (register.reset?.activeHigh ? ZERO : ONE) ? undefined : register.reset;
  if (reset && enable && resetNeedsEnable) reset = { ...reset, net: both(reset, enable), activeHigh: true };
  if (enable && clock !== undefined && (trigger === 'high' || trigger === 'low')) {
    const gate = both({ net: clock, activeHigh: trigger === 'high' }, enable);
    return { ...register, clock: gate, trigger: 'high', enable: undefined, reset };
  }
  return { ...register, enable, reset };
}
