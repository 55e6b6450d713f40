import type { Fabric } from '../../../fabric/fabric.ts';
import { primitiveOf } from '../../../fabric/primitives.ts';
import type { Table } from '../../../logic/table.ts';
import { type HardCell, type HardPin, TRISTATE, type Values } from '../../../network/ports.ts';
import type { Place } from '../../../support/errors.ts';
import { ATTRIBUTES, decodeAttribute } from '../attributes.ts';
import { isSet, type JsonCell, type JsonModule, type JsonValues, nameOfKey } from '../../../word/yosys-json.ts';
import { type CellView, type GateGraph, inverter, type Net, ZERO } from '../../../word/gates/gates.ts';

/** A hard cell whose pins are still nets of the module. */
export interface HardInstance extends Omit<HardCell, 'pins'> {
  pins: (Omit<HardPin, 'bits'> & { nets: Net[] })[];
}

/** Yosys's own bookkeeping, and ours. */
const INNER_ATTRIBUTES =
  /^(src|hdlname|scopename|init|module_not_derived|unused_bits|force_downto|force_upto|single_bit_vector|wiretype|nosync|onehot|reprocess_after|enum_.*|caremap_.*)$/;

const spelled = (value: string | number): string =>
  typeof value === 'string' ? value : (value >>> 0).toString(2).padStart(32, '0');

function valuesOf(values: JsonValues = {}, wanted: (name: string) => boolean = () => true): Values {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => (wanted(name) ? [[name, spelled(value)]] : [])),
  );
}

/** The attributes that a design's author wrote, if there are any. */
export function authorsAttributes(attributes: JsonValues = {}): Values | undefined {
  const isOurs = (name: string): boolean => name === 'keep' && ATTRIBUTES.undeclared in attributes;
  const own = valuesOf(attributes, (name) => !INNER_ATTRIBUTES.test(name) && !isOurs(name));
  return Object.keys(own).length > 0 ? own : undefined;
}

function sourceAttribute({ file, line }: Place): Values {
  return file === undefined || line === undefined ? {} : { src: `${file}:${line}` };
}

/** A cell's name, or the one that it had in the source where an export of ours had to change it. */
export function instanceName(key: string, attributes: JsonValues = {}): string {
  return decodeAttribute(attributes[ATTRIBUTES.name]) ?? nameOfKey(key);
}

/** Undefined where nothing tells which way the cell's pins point: no declaration, and no cell of the specification. */
export function instanceOf(
  cell: CellView,
  json: JsonCell,
  declaration: JsonModule | undefined,
  specified?: HardCell,
): HardInstance | undefined {
  const pins: HardInstance['pins'] = [];
  for (const name of cell.connected) {
    const direction =
      json.port_directions?.[name] ??
      declaration?.ports[name]?.direction ??
      specified?.pins.find((pin) => pin.name === name)?.direction;
    if (direction !== 'input' && direction !== 'output' && direction !== 'inout') return undefined;
    const pad = isSet(declaration?.netnames?.[name]?.attributes?.iopad_external_pin);
    pins.push({ name, direction, nets: cell.bus(name), ...(pad && { pad }) });
  }
  if (pins.length === 0 && !declaration && !specified) return undefined;
  // Where Yosys has made a copy of a black box for an instance's parameters, the copy has them, and the original's name.
  const copy = cell.type.startsWith('$paramod') ? declaration : undefined;
  return {
    name: instanceName(cell.name, json.attributes),
    type: nameOfKey(String(copy?.attributes?.hdlname ?? cell.type)),
    pins,
    parameters: valuesOf({ ...copy?.parameter_default_values, ...json.parameters }),
    attributes: { ...authorsAttributes(json.attributes), ...sourceAttribute(cell.place) },
  };
}

/** Where the family's tri-state buffers are enabled by a 0, the logic computes that. */
export function tristateInstance(
  name: string,
  [data, enable, pad]: Net[],
  graph: GateGraph,
  fabric?: Fabric,
): HardInstance {
  const gate = graph.gate(enable);
  const disable = (): Net => (gate?.kind === 'inverter' ? gate.inputs[0] : graph.add(inverter(enable)));
  const pins: HardInstance['pins'] = [
    { name: 'A', direction: 'input', nets: [data] },
    { name: fabric?.buffers ? 'T' : 'E', direction: 'input', nets: [fabric?.buffers ? disable() : enable] },
    { name: 'Y', direction: 'output', nets: [pad] },
  ];
  return { name: `${name}_driver`, type: TRISTATE, parameters: {}, attributes: {}, pins };
}

/** One LUT that mapping leaves as it is. */
export function lutInstance(name: string, table: Table, fanins: Net[], output: Net, fabric: Fabric): HardInstance {
  const { name: type, inputs, output: pin, init } = primitiveOf({ kind: 'lut', fanins, table }, fabric);
  const pins = inputs.map(({ pin, signal = ZERO }) => ({ name: pin, direction: 'input' as const, nets: [signal] }));
  const parameters = init ? { [init.parameter]: init.table.toString(2).padStart(2 ** inputs.length, '0') } : {};
  return {
    name,
    type,
    parameters,
    attributes: {},
    pins: [...pins, { name: pin, direction: 'output', nets: [output] }],
  };
}
