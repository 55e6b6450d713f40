// From nextpnr's ecp5/pack.cc, and the values that ecppack knows.
import { isOn } from '../../network/ports.ts';
import { bitsOn } from '../primitive.ts';
import {
  eachCell,
  type Instance,
  isPin,
  type ListedPins,
  listsPins,
  muxTrees,
  noForks,
  oneDriver,
  padsAlone,
  type Rule,
  tristatesOnPorts,
  type Wiring,
} from '../rules.ts';
import { chains } from './chains.ts';
import { fabric } from './fabric.ts';
import { globalReset } from './global-reset.ts';

export const listedPins: ListedPins = { CCU2C: { inputs: ['CIN'], outputs: ['COUT'] } };

const MACROS = /^(FD1[PS]3..|[IO]FS1P3..|(IB|OBZ|BB)(P[UD])?|OB|OBCO|[IO]LVDS|INV|LUT2|DPR16X4C|TRELLIS_RAM16X2)$/;
const noMacros = eachCell(MACROS, () => 'is a macro, which nextpnr does not know');

const resetMode = ({ parameters }: Instance): string | undefined => parameters[globalReset.parameter]?.trimEnd();

const resetModesKnown = eachCell(
  /^[A-Z]/,
  (cell) => resetMode(cell) === 'AUTO' && 'has GSR = "AUTO", which ecppack does not know',
);

const oneGlobalReset: Rule = (wiring) =>
  wiring
    .ofType(globalReset.cells)
    .slice(1)
    .map((cell) => ({ at: cell, cause: 'is a second global reset, and the chip has one' }));

const globalResetReaches: Rule = (wiring) => {
  const isLeftOut = (cell: Instance): boolean =>
    !cell.isGiven && !isOn(cell.attributes[globalReset.exemption]) && resetMode(cell) !== globalReset.enabled;
  const flipFlops = wiring.ofType(globalReset.cells).length > 0 ? wiring.ofType(/^TRELLIS_FF$/) : [];
  return flipFlops.filter(isLeftOut).map((cell) => ({ at: cell, cause: "is not reset by the design's global reset" }));
};

/** Whether a pin alone reads an input of the chip, with at most a delay in between. */
function readsPad(cell: Instance, pin: string, wiring: Wiring): boolean {
  const [signal] = bitsOn(cell, pin);
  const [driver, ports] = [wiring.driverOf(signal), wiring.portsOn(signal)];
  const isInput = ports.length > 0 && ports.every(({ direction }) => direction !== 'output');
  const isFromPad = isInput || (ports.length === 0 && !!driver && isPin(driver, /^(TRELLIS_IO\.O|DELAY[FG]\.Z)$/));
  return isFromPad && wiring.readersOf(signal).length === 1;
}

/** Whether a cell drives nothing but one output of the chip, or that output's enable. */
function drivesPad(cell: Instance, wiring: Wiring): boolean {
  const [signal] = bitsOn(cell, 'Q');
  const readers = wiring.readersOf(signal);
  const isToPad = readers.every((reader) => isPin(reader, /^(TRELLIS_IO\.[IT]|DELAY[FG]\.A|\$_TBUF_\.A)$/));
  return isToPad && readers.length + wiring.portsOn(signal).length === 1;
}

const inputRegisters = eachCell(
  /^IDDR/,
  (cell, wiring) => !readsPad(cell, 'D', wiring) && 'must be the only reader of an input',
);

const outputRegisters = eachCell(
  /^(ODDR|OSHX2A|TSHX2)/,
  (cell, wiring) => !drivesPad(cell, wiring) && 'must drive one output and nothing else',
);

const ioFlipFlops = eachCell(/^TRELLIS_FF$/, (cell, wiring) => {
  const { syn_useioff: isAsked, ioff_dir: side } = cell.attributes;
  const fits = (): boolean =>
    (side !== 'output' && readsPad(cell, 'DI', wiring)) || (side !== 'input' && drivesPad(cell, wiring));
  return (
    isOn(isAsked) &&
    !fits() &&
    'is to lie in an I/O block, so it must be the only reader of an input, or drive one output and nothing else'
  );
});

export const rules: Rule[] = [
  oneDriver,
  noForks(fabric, chains),
  listsPins(listedPins),
  muxTrees(fabric, true),
  noMacros,
  resetModesKnown,
  oneGlobalReset,
  globalResetReaches,
  padsAlone(/^TRELLIS_IO\.B$/),
  tristatesOnPorts,
  inputRegisters,
  outputRegisters,
  ioFlipFlops,
];
