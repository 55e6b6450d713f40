import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import {
  type Behaviour,
  type Literals,
  equals,
  lutRam,
  parameterBits,
  product,
  ramPort,
  rowsOf,
  type InstancePins,
} from '../behaviour.ts';
import { numberOf, textOf } from '../parameters.ts';

const WRITE_MODES: Record<string, 'same' | 'old' | 'new'> = {
  NORMAL: 'same',
  READBEFOREWRITE: 'old',
  WRITETHROUGH: 'new',
};

const polar = ({ cell, bit }: InstancePins, pin: string): Literal =>
  bit(pin) ^ Number(textOf(cell, `${pin}MUX`) === 'INV');

/**
 * Ports of up to four bits leave out every ninth bit, so those bits are a memory of their own. At a width of 36, port A
 * writes and port B reads, each with the data pins of both.
 */
function blockRam(wiring: InstancePins): void {
  const { aig, cell, bus, bit } = wiring;
  const contents = rowsOf(cell, 'INITVAL_', 64, 320).replace(/(.{18})../g, '$1');
  const parts = [false, true].map((ninths) => {
    const has = (at: number): boolean => (at % 9 === 8) === ninths;
    const initial = [...contents].filter((_, at) => has(at)).join('');
    return { has, bits: initial.length, memory: wiring.memory(initial) };
  });
  const [widthA, widthB] = ['A', 'B'].map((port) => numberOf(cell, `DATA_WIDTH_${port}`, 18));
  const outputs: Record<string, Literals> = {};
  for (const [port, width] of [
    ['A', widthA],
    ['B', widthB],
  ] as const) {
    const address = bus(`AD${port}`, 14);
    const data = width === 36 ? [...bus('DIA', 18), ...bus('DIB', 18)] : bus(`DI${port}`, width);
    const enables = range(width).map((at) =>
      aig.and(bit(`WE${port}`), width < 18 ? TRUE : address[Math.floor(at / 9)]),
    );
    const enable = aig.and(
      bit(`CE${port}`, TRUE),
      equals(aig, bus(`CS${port}`, 3), parameterBits(cell, `CSDECODE_${port}`, 3)),
    );
    const output: Literals = (outputs[port] = []);
    for (const { has, bits, memory } of parts) {
      const lanes = range(width).filter(has);
      const read = {
        width: width === 36 && port === 'A' ? 0 : lanes.length,
        whileWriting: WRITE_MODES[textOf(cell, `WRITEMODE_${port}`, 'NORMAL')],
        reset: bit(`RST${port}`),
        isAsynchronous: textOf(cell, 'RESETMODE') === 'ASYNC',
      };
      const write = { data: lanes.map((at) => data[at]), enables: lanes.map((at) => enables[at]) };
      const found = ramPort(wiring, memory, bits, { clock: polar(wiring, `CLK${port}`), enable, address, write, read });
      found.forEach((value, at) => (output[lanes[at]] = value));
    }
  }
  wiring.drive('DOA', widthB === 36 ? outputs.B.slice(0, 18) : outputs.A);
  wiring.drive('DOB', outputs.B.slice(widthB === 36 ? 18 : 0));
}

function distributedRam(wiring: InstancePins): void {
  const { cell, bus, drive } = wiring;
  const contents = [...parameterBits(cell, 'INITVAL', 64)];
  const output = bus('DI', 4).flatMap((data, lane) => {
    const initial = contents.filter((_, at) => at % 4 === lane).join('');
    return lutRam(wiring, initial, [polar(wiring, 'WCK'), bus('WAD', 4), data, polar(wiring, 'WRE')], bus('RAD', 4));
  });
  drive('DO', output);
}

export const behaviours: Behaviour[] = [
  {
    types: /^DP16KD$/,
    covers: ({ cell }) => !['A', 'B'].some((port) => textOf(cell, `REGMODE_${port}`) === 'OUTREG'),
    build: blockRam,
  },
  { types: /^TRELLIS_DPR16X4$/, build: distributedRam },
  {
    types: /^MULT18X18D$/,
    covers: ({ cell, bit }) =>
      bit('SOURCEA') === FALSE &&
      bit('SOURCEB') === FALSE &&
      Object.keys(cell.parameters).every((name) => !/^REG_.*_CLK$/.test(name) || textOf(cell, name) === 'NONE'),
    build: ({ aig, bus, bit, drive }) =>
      drive('P', product(aig, 36, [bus('A', 18), bit('SIGNEDA')], [bus('B', 18), bit('SIGNEDB')])),
  },
  {
    types: /^TRELLIS_IO$/,
    build({ cell, bit, drive, drivePad }) {
      drive('O', [bit('B')]);
      drivePad('B', bit('I'), textOf(cell, 'DIR', 'INPUT') === 'INPUT' ? FALSE : bit('T') ^ 1);
    },
  },
];
