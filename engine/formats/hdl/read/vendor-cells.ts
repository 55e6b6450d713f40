import type { ControlPin, Fabric, FlipFlopPrimitive } from '../../../fabric/fabric.ts';
import { isOn } from '../../../network/ports.ts';
import { targetNamed } from '../../../targets/targets.ts';
import { bitsOf, isSet } from '../../../word/yosys-json.ts';
import type { Drives } from './carry-cells.ts';
import {
  type CellView,
  type Control,
  FLOATING,
  type Gate,
  lut,
  mux,
  ONE,
  type Register,
  TABLES,
  wire,
  ZERO,
} from '../../../word/gates/gates.ts';
import { withPriority } from '../../../word/gates/register-cells.ts';

interface VendorCell {
  /** The output's pin. */
  output: string;
  driver: Gate | Register;
}

/** Families share the names of cells, so a cell is told by its pins too. */
function hasOnlyPins(cell: CellView, pins: readonly (string | undefined)[]): boolean {
  return cell.connected.every((pin) => pins.includes(pin));
}

/** Any parameter that the row does not know has to be zero, as `IS_C_INVERTED` may be. */
function isConfiguredAs(cell: CellView, { parameters = {} }: FlipFlopPrimitive, ignored?: string): boolean {
  return Object.entries(cell.parameters).every(([name, given]) => {
    if (name === ignored) return true;
    const wanted = Object.hasOwn(parameters, name) ? parameters[name] : 0;
    if (typeof wanted === 'string') return String(given).trimEnd() === wanted;
    const [lowest] = bitsOf(given);
    return lowest === 'x' || (lowest !== undefined && isSet(given) === (wanted === 1));
  });
}

function flipFlopRows(cell: CellView, { flipFlops = [] }: Fabric): FlipFlopPrimitive[] {
  const rows = flipFlops.filter(({ name }) => name === cell.type);
  const pins = rows.flatMap(({ clock, data, output, enable, reset }) => [clock, data, output, enable?.pin, reset?.pin]);
  return hasOnlyPins(cell, pins) ? rows : [];
}

function flipFlopOf(cell: CellView, fabric: Fabric, keepsPriority: boolean): VendorCell | undefined {
  const rows = flipFlopRows(cell, fabric);
  if (rows.length === 0) return undefined;
  const row = rows.find((candidate) =>
    isConfiguredAs(cell, candidate, targetNamed(fabric.name)?.globalReset?.parameter),
  );
  if (!row) throw cell.error('has parameters that we do not model');
  const { trigger, initial, enable, reset, output } = row;
  const control = ({ pin, activeHigh }: ControlPin, activeIfOpen: boolean): Control => {
    return { net: cell.bit(pin, 0, activeHigh === activeIfOpen ? ONE : ZERO), activeHigh };
  };
  const register: Register = {
    state: cell.bit(output, 0, ZERO),
    data: cell.bit(row.data),
    clock: cell.bit(row.clock),
    trigger,
    initial,
    cell,
    enable: enable && control(enable, true),
    reset: reset && { ...control(reset, false), value: reset.value, asynchronous: reset.asynchronous },
  };
  return { output, driver: withPriority(register, reset?.needsEnable === true, keepsPriority) };
}

function logicOf(cell: CellView, { luts = [], muxes = [] }: Fabric): VendorCell | undefined {
  const table = luts.find(({ name, inputs, output }) => name === cell.type && hasOnlyPins(cell, [...inputs, output]));
  if (table) {
    if (Object.keys(cell.parameters).some((name) => name !== table.parameter)) {
      throw cell.error(`has a parameter other than ${table.parameter}`);
    }
    const inputs = table.inputs.map((pin) => cell.bit(pin, 0, ZERO));
    return { output: table.output, driver: { kind: 'lut', inputs, table: cell.table(table.parameter, inputs.length) } };
  }
  const tier = muxes.findIndex(({ name }) => name === cell.type);
  if (tier < 0) return undefined;
  const { select, whenOne, whenZero, output } = muxes[tier];
  if (!hasOnlyPins(cell, [select, whenOne, whenZero, output])) return undefined;
  const gate = mux(cell.bit(select), cell.bit(whenOne), cell.bit(whenZero));
  return { output, driver: { ...gate, kind: 'dedicated-mux', tier } };
}

/** The small cells that Yosys's own Xilinx and Gowin netlists have beside their LUTs. */
function helperOf(cell: CellView): VendorCell | undefined {
  if (cell.type === 'INV' && hasOnlyPins(cell, ['I', 'O']))
    return { output: 'O', driver: lut(TABLES.not, [cell.bit('I')]) };
  if ((cell.type !== 'GND' && cell.type !== 'VCC') || !hasOnlyPins(cell, ['G', 'P', 'V'])) return undefined;
  return { output: cell.connected[0], driver: wire(cell.type === 'VCC' ? ONE : ZERO) };
}

/** A register has no word for being left out of a global reset, apart from its attribute. So any other way is refused. */
export function checkGlobalReset(
  cells: readonly CellView[],
  registers: readonly Register[],
  fabrics: readonly Fabric[],
): void {
  for (const reset of fabrics.map(({ name }) => targetNamed(name)?.globalReset)) {
    if (!reset || !cells.some(({ type }) => reset.cells.test(type))) continue;
    for (const { cell } of registers) {
      const mode = String(cell.parameters[reset.parameter] ?? reset.enabled).trimEnd();
      if (mode !== reset.enabled && !isOn(cell.attributes[reset.exemption]))
        throw cell.error(`is left out of the design's global reset, but is not marked ${reset.exemption}`);
    }
  }
}

/** A cell as the primitive of one of the fabrics, if it is one. */
export function vendorCellOf(
  cell: CellView,
  fabrics: readonly Fabric[],
  keepsPriority: boolean,
): VendorCell | undefined {
  for (const fabric of fabrics) {
    const found = logicOf(cell, fabric) ?? flipFlopOf(cell, fabric, keepsPriority);
    if (found) return found;
  }
  return helperOf(cell);
}

/** Whether a cell is one of a fabric's LUTs or multiplexers or, if asked for, one of its flip-flops. */
export function isLogicOf(cell: CellView, fabric: Fabric, orFlipFlop: boolean): boolean {
  const { luts = [], muxes = [] } = fabric;
  if (orFlipFlop && flipFlopRows(cell, fabric).length > 0) return true;
  const isLut = luts.some(({ name, inputs, output }) => name === cell.type && hasOnlyPins(cell, [...inputs, output]));
  return isLut || muxes.some(({ name }) => name === cell.type);
}

/** What an I/O or clock buffer that an export of ours added does. */
export function bufferOf(cell: CellView, fabrics: readonly Fabric[]): Drives | undefined {
  for (const { buffers } of fabrics) {
    if (!buffers || !hasOnlyPins(cell, ['I', 'O', 'IO', buffers.disable])) continue;
    const [output, pad] = ['O', 'IO'].map((pin) => cell.bus(pin)[0]);
    if ([buffers.input, buffers.output, buffers.clock].includes(cell.type)) return [[output, wire(cell.bit('I'))]];
    const driver = mux(cell.bit(buffers.disable), FLOATING, cell.bit('I'));
    cell.graph.hasFloating = true;
    if (cell.type === buffers.tristate) return [[output, driver]];
    if (cell.type === buffers.inout)
      return [
        [pad, driver],
        [output, wire(pad ?? FLOATING)],
      ];
  }
  return undefined;
}
