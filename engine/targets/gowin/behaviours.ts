import { FALSE, TRUE } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import {
  type Behaviour,
  equals,
  lutRam,
  parameterBits,
  product,
  ramPort,
  rowsOf,
  type InstancePins,
} from '../behaviour.ts';
import { numberOf, textOf } from '../parameters.ts';

const WRITE_MODES = ['same', 'new', 'old'] as const;

/** The pins of a RAM with two ports end in the port's letter, and its parameters in the port's number. */
function blockRam(wiring: InstancePins): void {
  const { aig, cell, bus, bit } = wiring;
  const [byte, isSimple] = [cell.type.includes('X9') ? 9 : 8, cell.type.startsWith('SDP')];
  const contents = rowsOf(cell, 'INIT_RAM_', 64, 32 * byte);
  const memory = wiring.memory(contents);
  (cell.type.endsWith('B') ? ['A', 'B'] : ['']).forEach((port, number) => {
    const numbered = (name: string, joint: string): string => (port ? `${name}${joint}${number}` : name);
    const width = numberOf(cell, numbered('BIT_WIDTH', '_'), (port && !isSimple ? 2 : 4) * byte);
    const [address, data] = [bus(`AD${port}`, 14), isSimple ? '' : port];
    const writes = isSimple ? Number(port === 'A') : bit(`WRE${port}`);
    const isSelected = equals(aig, bus(`BLKSEL${port}`, 3), parameterBits(cell, numbered('BLK_SEL', '_'), 3));
    const output = ramPort(wiring, memory, contents.length, {
      clock: bit(`CLK${port}`),
      enable: aig.and(bit(`CE${port}`), isSelected),
      address,
      write: {
        data: bus(`DI${data}`, width),
        enables: range(width).map((at) => aig.and(writes, width > byte ? address[Math.floor(at / byte)] : TRUE)),
      },
      read: {
        width: isSimple && port === 'A' ? 0 : width,
        whileWriting: WRITE_MODES[numberOf(cell, numbered('WRITE_MODE', ''), 0)],
        reset: bit(`RESET${port}`),
        isAsynchronous: textOf(cell, 'RESET_MODE') === 'ASYNC',
      },
    });
    wiring.drive(`DO${data}`, output);
  });
}

function shadowRam(wiring: InstancePins): void {
  const { cell, bus, bit, drive } = wiring;
  const [write, read] = cell.type.includes('DP') ? [bus('WAD', 4), bus('RAD', 4)] : [bus('AD', 4), bus('AD', 4)];
  const output = bus('DI', Number(cell.type.at(-1))).flatMap((data, lane) =>
    lutRam(wiring, parameterBits(cell, `INIT_${lane}`, 16), [bit('CLK'), write, data, bit('WRE')], read),
  );
  drive('DO', output);
}

const lacks = ({ cell }: InstancePins, settings: RegExp): boolean =>
  Object.keys(cell.parameters).every((name) => !settings.test(name) || numberOf(cell, name, 0) === 0);

export const behaviours: Behaviour[] = [
  { types: /^(S?DP(X9)?B|(SP|pROM)(X9)?)$/, covers: (wiring) => lacks(wiring, /^READ_MODE/), build: blockRam },
  { types: /^RAM16S(DP)?[124]$/, build: shadowRam },
  {
    types: /^MULT(9X9|18X18|36X36)$/,
    covers: (wiring) => lacks(wiring, /REG$/) && wiring.bit('ASEL') === FALSE && wiring.bit('BSEL') === FALSE,
    build({ aig, cell, bus, bit, drive }) {
      const width = Number(/\d+$/.exec(cell.type));
      drive('DOUT', product(aig, 2 * width, [bus('A', width), bit('ASIGN')], [bus('B', width), bit('BSIGN')]));
    },
  },
];
