// The rules are those of nextpnr's ice40/arch_place.cc, and the grids are from Project IceStorm's database.
import type { Floor } from '../floor.ts';

/** By the size in the device's name: the width, the height and the columns of RAM. */
const DIES: Record<string, [number, number, number[]]> = {
  '384': [8, 10, []],
  '1k': [14, 18, [3, 10]],
  '3k': [26, 32, [6, 19]],
  '5k': [26, 32, [6, 19]],
  '4k': [34, 34, [8, 25]],
  '8k': [34, 34, [8, 25]],
};

/** A RAM takes two tiles, each with one port and one byte. The one that writes is the upper, except on the 1k. */
const RAM_HALVES = {
  write: /^ICESTORM_RAM\.(W(ADDR|CLK|E)|(.DATA|MASK)_[0-7]$)/,
  read: /^ICESTORM_RAM\.(R(ADDR|CLK|E)|(.DATA|MASK)_([89]|1\d)$)/,
};

/** The slots whose outputs reach a neighbour's enable or reset without a wire. A RAM's pins come in the same way. */
const CONTROL_SLOTS: Record<string, number[] | undefined> = {
  CEN: [2, 3],
  RCLKE: [2, 3],
  WCLKE: [2, 3],
  SR: [4, 5],
  RE: [4, 5],
  WE: [4, 5],
};

/** In picoseconds: the way into a tile, one wire over 4 columns or 4 rows, and one over 12 of either. */
const WIRES = { local: 588, across: 315, along: 371, long: 540 };

/** A short wire reaches one tile less where it neither turns nor comes from a turn. */
function along(distance: number, short: number, isStraight: boolean): number {
  const long = WIRES.long * Math.ceil(distance / 12) + (isStraight ? 15 * distance : 1.5 * short);
  return Math.min(short * Math.ceil((distance + Number(isStraight)) / 4), long);
}

/** JSON cannot hold a pin without a net, and the packer looks for these. */
const OPEN_PINS = `for _, cell in ctx.cells:
    if cell.type == 'ICESTORM_LC':
        for pin in sorted({'I0', 'I1', 'I2', 'I3', 'CIN', 'COUT', 'O'} - {name for name, _ in cell.ports}):
            (cell.addOutput if pin in ('COUT', 'O') else cell.addInput)(pin)
`;

function wireDelay(dx: number, dy: number): number {
  if (dx <= 1 && dy <= 1) return WIRES.local;
  // A tile also reaches the vertical wires of the column beside it.
  if (dx <= 1 && dy <= 3) return WIRES.local + WIRES.along;
  if (dx === 0 || dy === 0) return WIRES.local + along(dx + dy, dx === 0 ? WIRES.along : WIRES.across, true);
  return (
    WIRES.local + (dx === 1 ? 0 : along(dx, WIRES.across, false)) + along(dy + Number(dx === 1), WIRES.along, false)
  );
}

export const floor: Floor = {
  grid(device) {
    const [width, height, blockColumns] = DIES[device.slice(2)];
    return {
      width,
      height,
      margin: 1,
      blockColumns,
      blockRows: [],
      rowsRise: true,
      inNextRow: device.endsWith('1k') ? RAM_HALVES.read : RAM_HALVES.write,
    };
  },
  layers: 1,
  siteName: (slot) => `lc${slot}`,
  needs({ type, parameters, inputs }, isGlobal) {
    if (type !== 'ICESTORM_LC') return undefined;
    const controls = parameters.DFF_ENABLE.includes('1') ? [inputs.CLK, inputs.CEN, inputs.SR] : undefined;
    return {
      layer: 0,
      shared: [controls && `${controls} ${parameters.NEG_CLK.includes('1')}`],
      inputs: {
        own: [inputs.I0, inputs.I1, inputs.I2, inputs.I3].filter((net) => net !== undefined).length,
        shared: controls?.filter((net) => net !== undefined && !isGlobal(net)).length ?? 0,
      },
      isInChain: parameters.CARRY_ENABLE.includes('1'),
    };
  },
  sharedBy: [8],
  tileInputs: 32,
  chain: { input: 'CIN', output: 'COUT', dx: 0, dy: 1 },
  directPins: /^CIN$/,
  controlPins: { enable: 'CEN', reset: 'SR' },
  globalBuffer: { type: 'SB_GB', input: 'USER_SIGNAL_TO_GLOBAL_BUFFER' },
  // nextpnr 0.4 stops at a carry that its packer has not seen, so it packs again, which changes nothing.
  resume: { flags: ['--no-promote-globals', '--pre-pack', 'pins.py'], files: { 'pins.py': OPEN_PINS } },
  lut: { pins: ['I0', 'I1', 'I2', 'I3'], table: 'LUT_INIT', wireDelays: [0, 0, 0, 0] },
  nearDelay(dx, dy, slot, _, to) {
    if (dx <= 1 && dy <= 1 && CONTROL_SLOTS[to]?.includes(slot) === false)
      return WIRES.local + WIRES.along + WIRES.across * dx * dy;
    // From the two slots at either end of a tile, one short wire reaches three tiles in only one direction.
    const fallsShort = (dy === 3 ? dx <= 1 : dx === 3 && dy === 0) && (slot < 2 || slot > 5);
    return wireDelay(dx, dy) + (fallsShort ? WIRES.across : 0);
  },
  wireDelay,
};
