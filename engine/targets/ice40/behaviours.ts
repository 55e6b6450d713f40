import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import {
  type Behaviour,
  type Literals,
  equals,
  parameterBits,
  pick,
  pickBus,
  product,
  ramPort,
  repeated,
  sum,
  type InstancePins,
} from '../behaviour.ts';
import { numberOf } from '../parameters.ts';

/** It is always 256 words of 16 bits. In mode m, m more address bits pick one of every 2^m neighbours in a word. */
function blockRam(wiring: InstancePins): void {
  const { aig, cell, bus, bit } = wiring;
  const memory = wiring.memory(
    range(16)
      .map((row) => parameterBits(cell, `INIT_${row.toString(16).toUpperCase()}`, 256))
      .join(''),
  );
  const port = (
    side: 'R' | 'W',
    mode: string,
  ): { clock: Literal; enable: Literal; address: Literals; lane: Literals } => ({
    clock: cell.type.includes(`N${side}`, 'SB_RAM40_4K'.length) ? bit(`${side}CLKN`) ^ 1 : bit(`${side}CLK`),
    enable: aig.and(bit(`${side}E`), bit(`${side}CLKE`, TRUE)),
    address: bus(`${side}ADDR`, 8),
    lane: bus(`${side}ADDR`, 8 + numberOf(cell, mode, 0)).slice(8),
  });
  const isPicked = (lane: Literals, at: number): Literal =>
    equals(
      aig,
      lane,
      range(3)
        .map((digit) => (at >> digit) & 1)
        .join(''),
    );
  /** The pin that serves a bit of the word, with its neighbours. */
  const pinOf = ({ length: mode }: Literals, at: number): number => ((at >> mode) << mode) + (((1 << mode) - 1) >> 1);

  const [writing, reading] = [port('W', 'WRITE_MODE'), port('R', 'READ_MODE')];
  const [data, mask] = [bus('WDATA', 16), bus('MASK', 16)];
  const enables = range(16).map((at) => (writing.lane.length === 0 ? mask[at] ^ 1 : isPicked(writing.lane, at)));
  ramPort(wiring, memory, 4096, {
    ...writing,
    write: { data: range(16).map((at) => data[pinOf(writing.lane, at)]), enables },
  });
  const word = ramPort(wiring, memory, 4096, { ...reading, read: { width: 16, whileWriting: 'old', reset: FALSE } });
  const lane = wiring.register(reading.clock, reading.lane.length, (held) =>
    pickBus(aig, reading.enable, reading.lane, held),
  );
  const output = repeated(FALSE, 16);
  word.forEach(
    (value, at) => (output[pinOf(lane, at)] = aig.or(output[pinOf(lane, at)], aig.and(value, isPicked(lane, at)))),
  );
  wiring.drive('RDATA', output);
}

function singlePortRam(wiring: InstancePins): void {
  const { aig, bus, bit } = wiring;
  const [bits, nibbles] = [2 ** 18, bus('MASKWREN', 4)];
  const output = ramPort(wiring, wiring.memory('x'.repeat(bits)), bits, {
    clock: bit('CLOCK'),
    enable: bit('CHIPSELECT'),
    address: bus('ADDRESS', 14),
    write: { data: bus('DATAIN', 16), enables: range(16).map((at) => aig.and(bit('WREN'), nibbles[at >> 2])) },
    read: { width: 16, whileWriting: 'same', reset: FALSE, initial: 'x'.repeat(16) },
  });
  wiring.drive('DATAOUT', output);
}

/** In its mode of one product of 16 by 16 bits. The registers of the partial products act as one. */
function multiplier({ aig, cell, bus, bit, register, drive }: InstancePins): void {
  const setting = (name: string): number => numberOf(cell, name, 0);
  const clock = bit('CLK') ^ setting('NEG_TRIGGER');
  const stage = (isUsed: number, data: Literals, clear: string, hold: Literal = FALSE): Literals => {
    const next = (state: Literals): Literals => pickBus(aig, aig.and(bit('CE'), hold ^ 1), data, state);
    return isUsed ? register(clock, data.length, next, { clear: bit(clear) }) : data;
  };
  const operand = (pin: string, half: string): Literals =>
    stage(setting(`${pin}_REG`), bus(pin, 16), `IRST${half}`, bit(`${pin}HOLD`));
  const [a, b] = [operand('A', 'TOP'), operand('B', 'BOT')];
  const exact = product(aig, 32, [a, setting('A_SIGNED')], [b, setting('B_SIGNED')]);
  const whole = stage(
    setting('PIPELINE_16x16_MULT_REG2'),
    stage(setting('PIPELINE_16x16_MULT_REG1'), exact, 'IRSTBOT'),
    'IRSTBOT',
  );
  let carry = FALSE;
  const halves = (['BOT', 'TOP'] as const).flatMap((half, isTop) => {
    const [loaded, part] = [operand(isTop ? 'C' : 'D', half), whole.slice(16 * isTop, 16 * isTop + 16)];
    const subtracts = bit(`ADDSUB${half}`);
    const flipped = (bits: Literals): Literals => bits.map((one) => aig.xor(one, subtracts));
    const carries = isTop ? [carry, aig.xor(carry, bit('ADDSUBBOT'))] : [bit('ACCUMCI'), bit('CI')];
    let result: Literals = [];
    const next = (state: Literals): Literals => {
      const upper = flipped(setting(`${half}ADDSUB_UPPERINPUT`) ? loaded : state);
      const lower = setting(`${half}ADDSUB_LOWERINPUT`) === 0 ? (isTop ? a : b) : part;
      const total = sum(aig, 17, lower, upper, [[FALSE, TRUE, ...carries][setting(`${half}ADDSUB_CARRYSELECT`)]]);
      carry = total[16];
      result = pickBus(aig, bit(`OLOAD${half}`), loaded, flipped(total.slice(0, 16)));
      return pickBus(aig, aig.and(bit('CE'), bit(`OHOLD${half}`) ^ 1), result, state);
    };
    const held = register(clock, 16, next, { clear: bit(`ORST${half}`) });
    return [result, held, part, part][setting(`${half}OUTPUT_SELECT`)];
  });
  drive('O', halves);
  drive('ACCUMCO', [carry]);
  drive('CO', [aig.xor(carry, bit('ADDSUBTOP'))]);
}

function isWholeProduct({ cell }: InstancePins): boolean {
  const setting = (name: string): number => numberOf(cell, name, 0);
  const isPlain = (half: string): boolean =>
    setting(`${half}OUTPUT_SELECT`) !== 2 &&
    setting(`${half}ADDSUB_LOWERINPUT`) % 2 === 0 &&
    setting(`${half}_8x8_MULT_REG`) === setting('PIPELINE_16x16_MULT_REG1');
  return setting('MODE_8x8') === 0 && isPlain('TOP') && isPlain('BOT');
}

/** PIN_TYPE has two bits each for the input, the output and the output's enable. */
function ioCell({ aig, cell, bit, register, drive, drivePad }: InstancePins): void {
  const [type, falls] = [numberOf(cell, 'PIN_TYPE', 0), numberOf(cell, 'NEG_TRIGGER', 0)];
  const held = (clock: string, edge: number, data: Literal): Literal =>
    register(bit(clock) ^ falls ^ edge, 1, ([state]) => [pick(aig, bit('CLOCK_ENABLE', TRUE), data, state)])[0];
  const pad = bit('PACKAGE_PIN');
  drive('D_IN_0', [type & 1 ? pad : held('INPUT_CLK', 0, pad)]);
  drive('D_IN_1', [held('INPUT_CLK', 1, pad)]);
  drive('GLOBAL_BUFFER_OUTPUT', [pad]);
  const [first, second] = [held('OUTPUT_CLK', 0, bit('D_OUT_0')), held('OUTPUT_CLK', 1, bit('D_OUT_1'))];
  const outputs = [pick(aig, bit('OUTPUT_CLK') ^ falls, first, second), first, bit('D_OUT_0'), first ^ 1];
  const enables = [FALSE, TRUE, bit('OUTPUT_ENABLE'), held('OUTPUT_CLK', 0, bit('OUTPUT_ENABLE'))];
  drivePad('PACKAGE_PIN', outputs[(type >> 2) & 3], enables[type >> 4]);
}

export const behaviours: Behaviour[] = [
  { types: /^SB_RAM40_4K/, build: blockRam },
  { types: /^SB_SPRAM256KA$/, build: singlePortRam },
  { types: /^SB_MAC16$/, covers: isWholeProduct, build: multiplier },
  {
    types: /^SB_(GB_)?IO$/,
    covers: ({ cell, bit }) => !(numberOf(cell, 'PIN_TYPE', 0) & 2) || bit('LATCH_INPUT_VALUE') === FALSE,
    build: ioCell,
  },
  { types: /^SB_GB$/, build: ({ bit, drive }) => drive('GLOBAL_BUFFER_OUTPUT', [bit('USER_SIGNAL_TO_GLOBAL_BUFFER')]) },
];
