// From nextpnr's himbaechel/uarch/xilinx/pack.cc, pack_carry.cc and pack_io.cc. It mends trees of multiplexers by itself.
import { bitsOn } from '../primitive.ts';
import { buffersOnPorts, eachCell, isPin, noForks, oneDriver, padsAlone, type Rule } from '../rules.ts';
import { chains } from './chains.ts';
import { fabric } from './fabric.ts';

const PADS = /^(IBUF\w*\.IB?|OBUF\w*\.OB?|IOBUF\w*\.IOB?)$/;

/** The cell takes the OR of the two pins, but the packer drops CYINIT unless CI is 0. */
const oneCarryIn = eachCell(
  /^CARRY4$/,
  (cell) =>
    chains.carryIn.every((pin) => !['0', 'x', undefined].includes(bitsOn(cell, pin)[0]?.toString())) &&
    'takes a carry on both CI and CYINIT',
);

const noMuxF9 = eachCell(/^MUXF9$/, () => 'is no cell of the 7 series');

/** The register lies in the I/O block, so only that block's buffer or delay can read it. */
const outputRegisters = eachCell(/^ODDR$/, (cell, wiring) => {
  const [output] = bitsOn(cell, 'Q');
  const readers = wiring.readersOf(output);
  const isInBlock = readers.every((reader) => isPin(reader, /^(I?OBUF|ODELAY)/));
  return (!isInBlock || readers.length + wiring.portsOn(output).length > 1) && 'must drive one output and nothing else';
});

export const rules: Rule[] = [
  oneDriver,
  noForks(fabric, chains),
  oneCarryIn,
  noMuxF9,
  outputRegisters,
  padsAlone(PADS),
  buffersOnPorts(PADS),
];
