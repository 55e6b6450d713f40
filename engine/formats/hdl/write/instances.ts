// The LUTs, gates and flip-flops of a netlist as instances of its fabric's cells, or of Yosys's own where it has none.
import type { Fabric, FlipFlopPrimitive } from '../../../fabric/fabric.ts';
import type { WiredLatch } from '../../../fabric/latch-cells.ts';
import { primitiveOf } from '../../../fabric/primitives.ts';
import type { Table } from '../../../logic/table.ts';
import { type Cell, MUX_TABLE, type Signal } from '../../../network/netlist.ts';
import { isOn, type Ports, type Values } from '../../../network/ports.ts';
import { type PinConnections, type Primitive, primitive } from '../../../targets/primitive.ts';
import { targetNamed } from '../../../targets/targets.ts';
import { jsonText } from '../../../word/yosys-json.ts';

const binary = (value: Table | number, width: number): string => value.toString(2).padStart(width, '0');
export const integer = (value: number): string => binary(value, 32);
export const flag = (value: boolean): string => (value ? '1' : '0');

export function logicInstance(cell: Cell, output: Signal, fabric: Fabric): Primitive {
  const { kind, fanins, table, tier = 0 } = cell;
  if (fabric.luts) {
    const isMux = kind === 'dedicated-mux' && fabric.muxes?.[tier];
    const { name, inputs, output: pin, init } = primitiveOf(isMux ? cell : { ...cell, kind: 'lut' }, fabric);
    const parameters = init ? { [init.parameter]: binary(init.table, 2 ** inputs.length) } : {};
    const pins = Object.fromEntries(inputs.map((input) => [input.pin, [input.signal]]));
    return primitive(name, parameters, pins, { [pin]: [output] });
  }
  const [A, outputs] = [fanins.length > 0 ? fanins : [undefined], { Y: [output] }];
  if (kind === 'inverter') return primitive('$_NOT_', {}, { A }, outputs);
  if (kind !== 'lut' && table === MUX_TABLE)
    return primitive('$_MUX_', {}, { A: [A[0]], B: [A[1]], S: [A[2]] }, outputs);
  return primitive('$lut', { WIDTH: integer(A.length), LUT: binary(table, 2 ** A.length) }, { A }, outputs);
}

export function registerInstance(wired: WiredLatch, state: Signal, ports: Ports, fabric: Fabric): Primitive {
  const { primitive: row, latch } = wired;
  if (!row) return genericRegister(wired, state);
  const own: FlipFlopPrimitive['parameters'] = { ...row.parameters };
  const reset = targetNamed(fabric.name)?.globalReset;
  const hasGlobalReset = reset && ports.hardCells?.some(({ type }) => reset.cells.test(type));
  if (hasGlobalReset && !isOn(latch.attributes?.[reset.exemption])) own[reset.parameter] = reset.enabled;
  const parameters = Object.entries(own).map(([name, value]) => {
    return [name, typeof value === 'string' ? jsonText(value) : String(value)];
  });
  const pins = {
    [row.clock]: [wired.clock],
    ...(row.enable && { [row.enable.pin]: [wired.enable] }),
    ...(row.reset && { [row.reset.pin]: [wired.reset] }),
    [row.data]: [wired.data],
  };
  return primitive(row.name, Object.fromEntries(parameters), pins, { [row.output]: [state] });
}

/** One of Yosys's own: `$dff`, `$sdffe`, `$adlatch` and their kin. */
function genericRegister(wired: WiredLatch, state: Signal): Primitive {
  const { trigger = 'rising', enable, reset } = wired.latch;
  const parameters: Values = { WIDTH: integer(1) };
  const pins: PinConnections = { D: [wired.data] };
  const connect = (pin: string, signal: Signal | undefined, activeHigh: boolean): void => {
    pins[pin] = [signal];
    parameters[`${pin}_POLARITY`] = flag(activeHigh);
  };
  const isLevel = trigger === 'high' || trigger === 'low';
  connect(isLevel ? 'EN' : 'CLK', wired.clock, trigger === 'rising' || trigger === 'high');
  if (enable) connect('EN', wired.enable, enable.activeHigh);
  const resetKind = reset ? (reset.asynchronous ? 'a' : 's') : '';
  if (reset) {
    const pin = `${resetKind.toUpperCase()}RST`;
    connect(pin, wired.reset, reset.activeHigh);
    parameters[`${pin}_VALUE`] = flag(reset.value);
  }
  return primitive(`$${resetKind}${isLevel ? 'dlatch' : 'dff'}${enable ? 'e' : ''}`, parameters, pins, { Q: [state] });
}
