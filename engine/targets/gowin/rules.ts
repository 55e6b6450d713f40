// From nextpnr's himbaechel/uarch/gowin/pack_luts.cc and pack_io.cc.
import { bitsOn } from '../primitive.ts';
import { buffersOnPorts, eachCell, muxTrees, noForks, oneDriver, padsAlone, type Rule } from '../rules.ts';
import { chains } from './chains.ts';
import { fabric } from './fabric.ts';

const PADS = /^(IBUF\.I|[OT]BUF\.O|IOBUF\.IO)$/;

const carryDriven = eachCell(/^ALU$/, (cell, wiring) => {
  const [carry] = bitsOn(cell, 'CIN');
  const isDriven = carry === '0' || carry === '1' || wiring.driverOf(carry) || wiring.portsOn(carry).length > 0;
  return !isDriven && 'has nothing on its pin CIN';
});

const hasMode = eachCell(/^ALU$/, ({ parameters }) => parameters.ALU_MODE === undefined && 'has no ALU_MODE');

export const rules: Rule[] = [
  oneDriver,
  noForks(fabric, chains),
  carryDriven,
  hasMode,
  muxTrees(fabric),
  padsAlone(PADS),
  buffersOnPorts(PADS),
];
