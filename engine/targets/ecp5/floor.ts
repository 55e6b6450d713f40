// The rules are those of nextpnr's ecp5/arch_place.cc, and the sizes are from Project Trellis's database.
import type { Floor } from '../floor.ts';

/** By the size in the device's name: the width, the height, and the first row of blocks. Every twelfth after it is one. */
const DIES: Record<string, [number, number, number]> = {
  '12k': [73, 51, 13],
  '25k': [73, 51, 13],
  '45k': [91, 72, 10],
  '85k': [127, 96, 10],
};
const BLOCK_PITCH = 12;
const MARGIN = 2;

/** For each slot, the pin on which the other LUTs of its tile take its LUT's output without a wire. */
const DIRECT_PINS = 'DBDBCACA';
const [DIRECT_DELAY, INSIDE_DELAY] = [214, 425];

/** Fitted to the faster of nextpnr's routes. One wire spans two tiles. */
const along = (distance: number): number =>
  distance === 0 ? 0 : distance <= 2 ? 205 + 15 * distance : 330 + 52 * distance;

const wireDelay = (dx: number, dy: number): number => 270 + along(dx) + along(dy);

export const floor: Floor = {
  grid(device) {
    const [width, height, first] = DIES[device.slice(-3)];
    const blockRows: number[] = [];
    for (let row = first; row < height - MARGIN; row += BLOCK_PITCH) blockRows.push(row);
    return { width, height, margin: MARGIN, blockColumns: [], blockRows, rowsRise: false };
  },
  layers: 2,
  siteName: (slot, layer) => `SLICE${'ABCD'[slot >> 1]}.${layer ? 'FF' : 'K'}${slot & 1}`,
  needs({ type, parameters, inputs }) {
    const text = (name: string): string => parameters[name]?.trim() ?? '';
    if (type === 'TRELLIS_FF') {
      const polarities = `${/INV|0/.test(text('CLKMUX'))} ${text('LSRMUX') === 'INV'}`;
      const controls = `${inputs.CLK} ${inputs.LSR} ${text('SRMODE') === 'ASYNC'}`;
      const enable = `${inputs.CE} ${text('CEMUX') || 'CE'} ${text('GSR') || 'ENABLED'}`;
      const shared = [polarities, controls, enable, inputs.M === undefined ? undefined : 'data'];
      return { layer: 1, shared, isInChain: false };
    }
    if (type !== 'TRELLIS_COMB') return undefined;
    const mode = text('MODE');
    const polarities = mode === 'DPRAM' ? `${text('WCKMUX') === 'INV'} ${/INV|0/.test(text('WREMUX'))}` : undefined;
    // A slot has one pin M, for either a multiplexer's select or a flip-flop's data.
    const isMux = [inputs.F1, inputs.FXA, inputs.FXB].some((net) => net !== undefined);
    return {
      layer: 0,
      shared: [polarities, undefined, undefined, isMux ? 'select' : undefined],
      isInChain: mode === 'CCU2',
      isFixed: mode === 'DPRAM' || mode === 'RAMW_BLOCK',
    };
  },
  sharedBy: [8, 8, 2, 1],
  chain: { input: 'FCI', output: 'FCO', dx: 1, dy: 0 },
  directPins: /^(FCI|DI|F1|FXA|FXB)$/,
  controlPins: { enable: 'CE', reset: 'LSR' },
  globalBuffer: { type: 'DCCA', input: 'CLKI' },
  // The bitstream ties off the open pins of a block, and sets a multiplier up by whether it was packed with an ALU.
  resume: { flags: ['--no-pack'], listsOpenPins: true, exceptWith: /^ALU54B$/ },
  lut: { pins: ['A', 'B', 'C', 'D'], table: 'INITVAL', wireDelays: [410, 410, 200, 0] },
  nearDelay(dx, dy, slot, from, to) {
    if (dx + dy > 0) return wireDelay(dx, dy);
    return from === 'F' && to === DIRECT_PINS[slot] ? DIRECT_DELAY : INSIDE_DELAY;
  },
  wireDelay,
};
