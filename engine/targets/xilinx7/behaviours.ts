import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import {
  type Behaviour,
  type Literals,
  equals,
  lutRam,
  parameterBits,
  pickBus,
  product,
  ramPort,
  repeated,
  rowsOf,
  sum,
  type InstancePins,
} from '../behaviour.ts';
import { numberOf, textOf } from '../parameters.ts';

const WRITE_MODES: Record<string, 'same' | 'old' | 'new'> = {
  NO_CHANGE: 'same',
  READ_FIRST: 'old',
  WRITE_FIRST: 'new',
};
const RAM_PINS = {
  A: { clock: 'CLKARDCLK', enable: 'ENARDEN', address: 'ADDRARDADDR', writes: 'WEA', reset: 'RSTRAMARSTRAM' },
  B: { clock: 'CLKBWRCLK', enable: 'ENBWREN', address: 'ADDRBWRADDR', writes: 'WEBWE', reset: 'RSTRAMB' },
};

const polar = ({ cell, bit }: InstancePins, pin: string): Literal => bit(pin) ^ numberOf(cell, `IS_${pin}_INVERTED`, 0);

/** The data and their parity bits are two memories. A port of twice the usual width has the data pins of both. */
function blockRam(wiring: InstancePins): void {
  const { aig, cell, bus } = wiring;
  const bytes = cell.type === 'RAMB36E1' ? 4 : 2;
  for (const [parity, perByte] of [
    ['', 8],
    ['P', 1],
  ] as const) {
    const contents = rowsOf(cell, `INIT${parity}_`, 4 * bytes * perByte, 256);
    const [memory, pinWidth] = [wiring.memory(contents), bytes * perByte];
    const lanesOf = (width: number): number => (width < 9 ? (parity ? 0 : width) : (width / 9) * perByte);
    for (const [port, pins] of Object.entries(RAM_PINS)) {
      const [reads, writes] = ['READ', 'WRITE'].map((use) => numberOf(cell, `${use}_WIDTH_${port}`, 0));
      const portsFor = (width: number): string[] => (width > 9 * bytes ? ['A', 'B'] : [port]);
      const data = portsFor(writes)
        .flatMap((one) => bus(`DI${parity}${one}DI${parity}`, pinWidth))
        .slice(0, lanesOf(writes));
      // A value of the output's register has the parity bits above the data.
      const valueOf = (name: string): string => {
        const width = Math.min(reads, 9 * bytes);
        const first = parity ? width - lanesOf(width) : 0;
        return portsFor(reads)
          .map((one) => parameterBits(cell, `${name}_${one}`, width).slice(first, first + lanesOf(width)))
          .join('');
      };
      const [enable, byteWrites] = [polar(wiring, pins.enable), bus(pins.writes, 8)];
      const output = ramPort(wiring, memory, contents.length, {
        clock: polar(wiring, pins.clock),
        enable,
        address: bus(pins.address, bytes === 4 ? 15 : 14),
        write: { data, enables: data.map((_, at) => byteWrites[Math.floor(at / perByte)]) },
        read: {
          width: lanesOf(reads),
          whileWriting: WRITE_MODES[textOf(cell, `WRITE_MODE_${port}`, 'WRITE_FIRST')],
          reset: aig.and(enable, polar(wiring, pins.reset)),
          initial: valueOf('INIT'),
          resetTo: valueOf('SRVAL'),
        },
      });
      portsFor(reads).forEach((one, at) =>
        wiring.drive(`DO${parity}${one}DO${parity}`, output.slice(at * pinWidth, (at + 1) * pinWidth)),
      );
    }
  }
}

/** Four memories that are all written at the address of the last. */
function fourPorts(wiring: InstancePins): void {
  const { cell, bus, bit } = wiring;
  const [width, addressBits] = cell.type === 'RAM32M' ? [2, 5] : [1, 6];
  for (const port of ['A', 'B', 'C', 'D']) {
    const memory = wiring.memory(parameterBits(cell, `INIT_${port}`, 64));
    memory.write(polar(wiring, 'WCLK'), bus('ADDRD', addressBits), bus(`DI${port}`, width), repeated(bit('WE'), width));
    wiring.drive(`DO${port}`, memory.read(bus(`ADDR${port}`, addressBits), width));
  }
}

function oneBitRam(wiring: InstancePins): void {
  const { cell, bus, bit, drive } = wiring;
  const words = Number(/\d+/.exec(cell.type));
  const [address, second] = ['A', 'DPRA'].map((pin) => bus(pin, Math.log2(words)));
  const [own, other] = lutRam(
    wiring,
    parameterBits(cell, 'INIT', words),
    [polar(wiring, 'WCLK'), address, bit('D'), bit('WE')],
    address,
    second,
  );
  drive(cell.type.endsWith('S') ? 'O' : 'SPO', [own]);
  drive('DPO', [other]);
}

function shiftRegister(wiring: InstancePins): void {
  const { aig, cell, bus, bit, register, drive } = wiring;
  const length = Number(/\d+/.exec(cell.type));
  const next = (state: Literals): Literals => pickBus(aig, bit('CE', TRUE), [bit('D'), ...state.slice(0, -1)], state);
  const stages = register(polar(wiring, 'CLK'), length, next, { initial: parameterBits(cell, 'INIT', length) });
  const halved = (bits: Literals, select: Literal): Literals => pickBus(aig, select, bits.slice(bits.length / 2), bits);
  drive('Q', bus('A', Math.log2(length)).reduceRight(halved, stages));
  drive(`Q${length - 1}`, stages.slice(-1));
}

/** The product, added to or taken from what the upper bits of OPMODE pick. */
function multiplier({ aig, cell, bus, bit, register, drive }: InstancePins): void {
  const stages = (name: string): number => numberOf(cell, `${name}REG`, 1);
  const loaded = (data: Literals, state: Literals, enable: string, reset: string): Literals =>
    pickBus(aig, bit(`RST${reset}`), repeated(FALSE, data.length), pickBus(aig, bit(`CE${enable}`), data, state));
  const stage = (isUsed: boolean, data: Literals, enable: string): Literals =>
    isUsed ? register(bit('CLK'), data.length, (state) => loaded(data, state, enable, enable[0])) : data;
  const factor = (pin: string, width: number): [Literals, Literal] => [
    stage(stages(pin) > 0, stage(stages(pin) > 1, bus(pin, width), `${pin}1`), `${pin}2`),
    TRUE,
  ];
  const multiplied = stage(stages('M') > 0, product(aig, 48, factor('A', 25), factor('B', 18)), 'M');
  const [addend, cascade, mode] = [
    stage(stages('C') > 0, bus('C', 48), 'C'),
    bus('PCIN', 48),
    bus('OPMODE', 7).slice(4),
  ];
  const shifted = (bits: Literals): Literals => [...bits.slice(17), ...repeated(bits[47], 17)];
  const flipped = (bits: Literals): Literals => bits.map((one) => aig.xor(one, bit('ALUMODE')));
  let result: Literals = [];
  const held = register(bit('CLK'), 48, (state) => {
    const choices = { '100': cascade, '010': state, '110': addend, '101': shifted(cascade), '011': shifted(state) };
    const picked = Object.entries(choices).reduce(
      (rest, [digits, bits]) => pickBus(aig, equals(aig, mode, digits), bits, rest),
      repeated(FALSE, 48),
    );
    result = flipped(sum(aig, 48, flipped(picked), multiplied, [bit('CARRYIN')]));
    return loaded(result, state, 'P', 'P');
  });
  for (const pin of ['P', 'PCOUT']) drive(pin, stages('P') > 0 ? held : result);
}

function isPlainProduct({ cell, bus }: InstancePins): boolean {
  const defaults = {
    A_INPUT: 'DIRECT',
    B_INPUT: 'DIRECT',
    USE_DPORT: 'FALSE',
    USE_SIMD: 'ONE48',
    USE_PATTERN_DETECT: 'NO_PATDET',
  };
  const tied = [bus('OPMODE', 4), bus('INMODE', 5), bus('CARRYINSEL', 3), bus('ALUMODE', 4)].map((bits) =>
    bits.join(''),
  );
  return (
    Object.entries(defaults).every(([name, value]) => textOf(cell, name, value) === value) &&
    ['OPMODE', 'ALUMODE', 'INMODE', 'CARRYIN'].every((name) => numberOf(cell, `${name}REG`, 1) === 0) &&
    /^1010,00000,000,(00|11)00$/.test(tied.join())
  );
}

export const behaviours: Behaviour[] = [
  {
    types: /^RAMB(18|36)E1$/,
    covers: ({ cell }) =>
      ['A', 'B'].every(
        (port) => numberOf(cell, `DO${port}_REG`, 0) === 0 && textOf(cell, `RAM_EXTENSION_${port}`, 'NONE') === 'NONE',
      ),
    build: blockRam,
  },
  { types: /^RAM(32|64)M$/, build: fourPorts },
  { types: /^RAM\d+X1[SD]$/, build: oneBitRam },
  { types: /^SRLC?(16|32)E?$/, build: shiftRegister },
  { types: /^DSP48E1$/, covers: isPlainProduct, build: multiplier },
];
