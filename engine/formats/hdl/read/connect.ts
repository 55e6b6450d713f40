import type { Fabric } from '../../../fabric/fabric.ts';
import { InputError, type Place } from '../../../support/errors.ts';
import type { Warn } from '../../format.ts';
import { quoted } from '../../source.ts';
import { type JsonModule, nameOfKey } from '../yosys-json.ts';
import { CellView, type Driver, FLOATING, type GateGraph, type Net, type Register } from './gates.ts';
import { LOGIC_CELLS } from './logic-cells.ts';
import { portsOf } from './module-interface.ts';
import { isRegisterType, registerOf } from './register-cells.ts';
import { vendorCellOf } from './vendor-cells.ts';
import { type Locate, placeOf, type Wires } from './wires.ts';

/** A module on its way to becoming gates. */
export interface Elaboration {
  module: JsonModule;
  graph: GateGraph;
  wires: Wires;
  locate: Locate;
  warn: Warn;
}

/** Cells that describe a design and compute nothing. */
const REMARKS = /^\$(scopeinfo|spec(ify[23]|rule))$/;
const CHECKS = /^\$(assert|assume|cover|live|fair|check|print)$/;

export function tristateError(name: string, place: Place): InputError {
  return new InputError(
    `${quoted(name)} can be z, and tri-states cannot be mapped; keep them in a module above`,
    place,
  );
}

function memoryError(name: string, place: Place): InputError {
  const cause = `the memory ${quoted(nameOfKey(name))} cannot be mapped; keep it in a module above`;
  return new InputError(`${cause}, or mark it (* mem2reg *) to make flip-flops of it`, place);
}

function refusal(cell: CellView, { wires }: Elaboration): InputError {
  const { type, place, name, parameters } = cell;
  const driven = (pin: string): string => wires.facts(cell.bit(pin)).wire;
  if (/^\$(tribuf|_TBUF_)$/.test(type)) return tristateError(driven('Y'), place);
  if (type.startsWith('$mem')) return memoryError(String(parameters.MEMID ?? name), place);
  if (/^\$_?(aldff|dffsr|dlatchsr|sr)/i.test(type)) {
    const what = 'is set or loaded asynchronously by more than one reset to a constant';
    return new InputError(`the register ${quoted(driven('Q'))} ${what}, which cannot be mapped`, place);
  }
  if (/^\$[a-z_]/i.test(type) && !type.startsWith('$paramod')) {
    return new InputError(`Yosys has no gates for the operation ${quoted(type)}`, place);
  }
  const cause = `the cell ${quoted(name)} is of the unknown type ${quoted(nameOfKey(type))}`;
  return new InputError(`${cause}; give the file that defines it, or keep it in a module above`, place);
}

/** Gives every net its driver, and refuses what is neither logic nor a register. */
export function connect(elaboration: Elaboration, fabrics: readonly Fabric[]): Register[] {
  const { module, graph, wires, locate, warn } = elaboration;
  const registers: Register[] = [];
  const drive = (net: Net, driver: Driver, place: Place): void => {
    if (net <= FLOATING) throw new InputError('a net is driven both here and by a constant', place);
    if (graph.drivers[net]) throw new InputError(`${quoted(wires.facts(net).name)} has more than one driver`, place);
    graph.drivers[net] = driver;
    if (typeof driver === 'object' && 'state' in driver) registers.push(driver);
  };
  for (const [name, { attributes }] of Object.entries(module.memories ?? {})) {
    throw memoryError(name, placeOf(attributes, locate));
  }
  for (const [, { direction, bits, attributes }] of portsOf(module)) {
    if (direction === 'input') for (const bit of bits) drive(graph.net(bit), 'input', placeOf(attributes, locate));
  }
  let check: CellView | undefined;
  for (const [key, json] of Object.entries(module.cells ?? {})) {
    const cell = new CellView(key, json, placeOf(json.attributes, locate), graph);
    const lower = LOGIC_CELLS.get(cell.type);
    if (lower) cell.bus('Y').forEach((net, bit) => drive(net, () => lower(cell, bit), cell.place));
    else if (isRegisterType(cell.type))
      cell.bus('Q').forEach((net, bit) => drive(net, registerOf(cell, bit), cell.place));
    else if (CHECKS.test(cell.type)) check ??= cell;
    else if (!REMARKS.test(cell.type)) {
      const primitive = vendorCellOf(cell, fabrics);
      if (!primitive) throw refusal(cell, elaboration);
      for (const net of cell.bus(primitive.output).slice(0, 1)) drive(net, primitive.driver, cell.place);
    }
  }
  if (check) warn('assertions and print statements are no logic, and were left out', check.place);
  return registers;
}
