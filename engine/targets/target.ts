import type { Fabric } from '../fabric/fabric.ts';
import type { Netlist } from '../network/netlist.ts';
import type { Family, Ports } from '../network/ports.ts';
import type { HardCellModel } from './cell-model.ts';
import type { ClockCell } from './clock-cell.ts';
import type { Dsp } from './dsp.ts';
import type { Floor } from './floor.ts';
import type { CarryChains } from './chains.ts';
import type { LineCell } from './line-cells.ts';
import type { Packing } from './packing.ts';
import type { ListedPins, Rule } from './rules.ts';
import type { Toolchain } from './toolchain.ts';
import type { YosysFlow } from './yosys-flow.ts';

/** For each speed grade, its delays as a multiple of those that the family's delay model has. */
export type SpeedGrades = Record<number, number>;

/** The hard blocks of which a chip has few. */
export type BlockKind = 'blockRams' | 'sprams' | 'dspBlocks' | 'plls';

/** How many blocks one cell of some types takes. */
export interface BlockUse {
  types: RegExp;
  kind: BlockKind;
  count: number;
}

/** A chip that nextpnr can place a design on. */
export interface Device extends Record<BlockKind, number> {
  name: string;
  summary: string;
  family: Family;
  /** Logic cells on iCE40, and LUTs in the other families. */
  logicCells: number;
  /** Its delays, as a multiple of those that its family's delay model has. */
  slowness: number;
  /** Where they are not the family's. */
  speedGrades?: SpeedGrades;
  /** Where it is sold as a part of a larger die: what that has more of. */
  die?: Partial<Record<BlockKind | 'logicCells', number>>;
}

/** A family's delays in picoseconds. Those of its hard cells are in their models. */
export interface Delays {
  /** From each pin of the largest LUT to its output, first pin to last. */
  lutPins: number[];
  dedicatedMux: number;
  /** Of one bit of a carry chain. The first takes in that a chain, which cannot bend, lies far from most of its drivers. */
  operandToCarry: number;
  carryToCarry: number;
  operandToSum: number;
  carryToSum: number;
  /** The operand that the LUT beside the chain drives without a wire, if there is such. */
  directOperand?: number;
  /** What it takes to bring a carry into its chain after a wire, and out of it before one. */
  carryIn: number;
  carryOut: number;
  clockToOutput: number;
  /** Of a flip-flop's data pin, where a LUT drives it directly, and where a wire does. */
  setup: number;
  setupFromWire: number;
  /** Of an enable or reset pin, with the longer way that its wire takes. */
  controlSetup: number;
  /** Up to so many enables, and as many resets, go on global nets if they have more readers than this. That takes so long. */
  globalControl?: { readers: number; nets: number; delay: number };
  /** A wire with one reader in a design of 256 cells, and what each doubling of the readers or of the cells adds. */
  wire: number;
  wirePerFanout: number;
  wirePerSize: number;
  /** What a wire to or from a RAM or DSP block adds, since those lie in a few columns or rows of their own. */
  blockWire?: number;
}

/** A cell that puts all flip-flops back to their state at power-up. */
export interface GlobalReset {
  cells: RegExp;
  /** The parameter of a flip-flop that says whether it obeys, and its value where it does. */
  parameter: string;
  enabled: string;
  /** The attribute of a register that is not to obey. */
  exemption: string;
}

/** All that is particular to one family of FPGAs. */
export interface Target {
  fabric: Fabric;
  devices: Device[];
  speedGrades?: SpeedGrades;
  delays: Delays;
  /** The first that matches a cell's type counts. */
  cellModels: HardCellModel[];
  blocks: BlockUse[];
  clockCells: ClockCell[];
  /** Where the netlist has to buffer its clocks: all clock buffers, the global ones, and how many of those a chip has. */
  clockBuffers?: { types: RegExp; globalTypes: RegExp; count: number };
  dsp: Dsp;
  lineCells: LineCell[];
  toolchain: Toolchain;
  /** Only a family that has one gets timing closure. */
  floor?: Floor;
  chains: CarryChains;
  pack(ports: Ports, netlist: Netlist): Packing;
  listedPins?: ListedPins;
  /** What its packer demands of a written netlist. */
  rules: Rule[];
  globalReset?: GlobalReset;
  yosys: YosysFlow;
}
