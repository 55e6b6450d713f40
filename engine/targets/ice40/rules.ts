// From nextpnr's ice40/pack.cc and ice40/chains.cc.
import { bitsOn } from '../primitive.ts';
import {
  eachCell,
  isPin,
  type ListedPins,
  listsPins,
  noForks,
  oneDriver,
  padsAlone,
  type Rule,
  tristatesOnPorts,
} from '../rules.ts';
import { chains } from './chains.ts';
import { fabric } from './fabric.ts';

export const listedPins: ListedPins = { SB_CARRY: { inputs: ['I0', 'I1', 'CI'] } };

const PADS = /^(SB_(GB_)?IO\.PACKAGE_PIN|SB_PLL40_\w*PAD\.PACKAGEPIN|SB_RGBA?_DRV\.RGB\d)$/;

const currentToLeds = eachCell(
  /^SB_LED_DRV_CUR$/,
  (cell, wiring) =>
    wiring.readersOf(bitsOn(cell, 'LEDPU')[0]).some((reader) => !isPin(reader, /^SB_RGB_DRV\./)) &&
    'can drive only an SB_RGB_DRV from its pin LEDPU',
);

export const rules: Rule[] = [
  oneDriver,
  noForks(fabric, chains),
  listsPins(listedPins),
  padsAlone(PADS),
  tristatesOnPorts,
  currentToLeds,
];
