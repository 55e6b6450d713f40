import type { Fabric } from '../../../fabric/fabric.ts';
import { isKept } from '../../../network/ports.ts';
import { InputError, type Place } from '../../../support/errors.ts';
import { targetNamed } from '../../../targets/targets.ts';
import { quoted } from '../../../support/text.ts';
import { ATTRIBUTES } from '../attributes.ts';
import { type JsonCell, nameOfKey } from '../../../word/yosys-json.ts';
import { ARITHMETIC_CELLS } from '../../../word/gates/arithmetic-cells.ts';
import { carryCellOf, type Drives } from './carry-cells.ts';
import type { Elaboration } from './elaboration.ts';
import { CellView, type Driver, FLOATING, type Net, ONE, type Register, wire } from '../../../word/gates/gates.ts';
import { authorsAttributes, type HardInstance, instanceName, instanceOf } from './hard-cells.ts';
import { LOGIC_CELLS } from '../../../word/gates/logic-cells.ts';
import { BOUNDARY } from './lowering.ts';
import { isRegisterType, registerOf } from '../../../word/gates/register-cells.ts';
import { Enables } from './tristates.ts';
import { bufferOf, checkGlobalReset, isLogicOf, vendorCellOf } from './vendor-cells.ts';
import { placeOf, portsOf } from './wires.ts';

/** Cells that describe a design and compute nothing. */
const REMARKS = /^\$(scopeinfo|input_port|spec(ify[23]|rule))$/;
const CHECKS = /^\$(assert|assume|cover|live|fair|check|print)$/;

export function isRemark(type: string): boolean {
  return REMARKS.test(type) || CHECKS.test(type);
}

function refusal(cell: CellView, { wires }: Elaboration): InputError {
  const { type, place, name } = cell;
  if (/^\$_?(aldff|dffsr|dlatchsr|sr)/i.test(type)) {
    const what = 'has an asynchronous load, or both an asynchronous set and an asynchronous reset';
    const register = quoted(wires.facts(cell.bit('Q')).wire);
    return new InputError(`the register ${register} ${what}, which only xilinx7 and gowin can build`, place);
  }
  if (type === '$pow') return new InputError('** is built only from Verilog; map the source instead', place);
  if (/^\$[a-z_]/i.test(type) && !type.startsWith('$paramod')) {
    return new InputError(`Yosys has no gates for the operation ${quoted(type)}`, place);
  }
  const cause = `the cell ${quoted(name)} is of the unknown type ${quoted(nameOfKey(type))}`;
  return new InputError(`${cause}; give the file that defines it, or declare it as a (* blackbox *) module`, place);
}

/** Tells which instances of primitives pass through mapping, though we know their logic. */
function hardCellTest(
  { hardCells, fabric, inLoops }: Elaboration,
  cells: readonly CellView[],
  fabrics: readonly Fabric[],
): (cell: CellView, json: JsonCell) => boolean {
  if (typeof hardCells === 'object') return (cell, json) => hardCells.has(instanceName(cell.name, json.attributes));
  if (hardCells === undefined || !fabric) return () => false;
  const isOf = (cell: CellView, one: Fabric): boolean => cell.type === one.carry || isLogicOf(cell, one, true);
  const isForeign = (cell: CellView): boolean => !isOf(cell, fabric) && fabrics.some((other) => isOf(cell, other));
  if (hardCells === 'source') return (cell) => !isForeign(cell);
  // A carry may share its logic cell with a LUT that has its two operands.
  const shared = targetNamed(fabric.name)?.chains.sharedPins?.slice(0, 2);
  const operands = (cell: CellView, side: 0 | 1): string | undefined =>
    shared?.map((pins) => cell.bit(pins[side], 0, FLOATING)).join();
  const carries = new Set(cells.flatMap((cell) => (shared && cell.type === fabric.carry ? [operands(cell, 0)] : [])));
  return (cell, json) =>
    isLogicOf(cell, fabric, false)
      ? isKept(authorsAttributes(json.attributes)) || inLoops?.has(cell.name) || carries.has(operands(cell, 1))
      : !isForeign(cell);
}

/** Gives every net its driver, and sorts out the registers and the hard cells. */
export function connect(
  elaboration: Elaboration,
  fabrics: readonly Fabric[],
): { registers: Register[]; instances: HardInstance[] } {
  const { module, declarations, graph, wires, locate, warn, inference } = elaboration;
  const registers: Register[] = [];
  const instances: HardInstance[] = [];
  const contested = new Map<Net, { drivers: Driver[]; place: Place }>();
  const drive = (net: Net, driver: Driver, place: Place): void => {
    if (net <= FLOATING) throw new InputError('a net is driven both here and by a constant', place);
    const earlier = graph.drivers[net];
    if (!earlier) graph.drivers[net] = driver;
    else if (earlier !== 'hard' || driver !== 'hard') {
      contested.set(net, { drivers: [...(contested.get(net)?.drivers ?? [earlier]), driver], place });
    }
    if (typeof driver === 'object' && 'state' in driver) registers.push(driver);
  };
  for (const [, { direction, bits, attributes }] of portsOf(module)) {
    if (direction === 'input') for (const bit of bits) drive(graph.net(bit), 'input', placeOf(attributes, locate));
  }

  const entries = Object.entries(module.cells ?? {});
  const cells = entries.map(([key, json]) => new CellView(key, json, placeOf(json.attributes, locate), graph));
  const isHard = hardCellTest(elaboration, cells, fabrics);
  const knownLogicOf = (cell: CellView, json: JsonCell): [Net | undefined, Driver][] | undefined => {
    if (cell.type === BOUNDARY) return [[cell.bus('Y')[0], { ...wire(cell.bit('A', 0, FLOATING)), kind: 'boundary' }]];
    const arithmetic = ARITHMETIC_CELLS.get(cell.type)?.(cell);
    if (arithmetic)
      return Object.entries(arithmetic).flatMap(([pin, nets]): Drives =>
        nets.map((net, bit) => [cell.bus(pin)[bit], wire(net)]),
      );
    if (isHard(cell, json)) return undefined;
    if (json.attributes?.[ATTRIBUTES.buffer] !== undefined) return bufferOf(cell, fabrics);
    const primitive = vendorCellOf(cell, fabrics, inference !== undefined);
    if (primitive) return [[cell.bus(primitive.output)[0], primitive.driver]];
    return carryCellOf(cell, typeof elaboration.hardCells === 'string');
  };
  cells.forEach((cell, index) => {
    const [, json] = entries[index];
    const driveHere = (net: Net, driver: Driver): void => {
      drive(net, driver, cell.place);
      graph.cells[net] = cell;
    };
    const lower = LOGIC_CELLS.get(cell.type);
    if (lower) return cell.bus('Y').forEach((net, bit) => driveHere(net, () => lower(cell, bit)));
    if (isRegisterType(cell.type))
      return cell.bus('Q').forEach((net, bit) => driveHere(net, registerOf(cell, bit, inference !== undefined)));
    if (isRemark(cell.type)) return;
    const logic = knownLogicOf(cell, json);
    if (logic) return logic.forEach(([net, driver]) => net !== undefined && driveHere(net, driver));
    const { hardCells } = elaboration;
    const specified =
      typeof hardCells === 'object' ? hardCells.get(instanceName(cell.name, json.attributes)) : undefined;
    const instance = /^\$(?!paramod)/.test(cell.type)
      ? undefined
      : instanceOf(cell, json, declarations[cell.type], specified);
    if (!instance) throw refusal(cell, elaboration);
    instances.push(instance);
    for (const { direction, nets } of instance.pins) {
      if (direction === 'output') for (const net of nets) if (net > FLOATING) driveHere(net, 'hard');
    }
  });

  const enables = new Enables(graph);
  for (const [net, { drivers, place }] of contested) {
    graph.drivers[net] = () => {
      const nets = drivers.map((driver) => graph.add(driver));
      if (nets.every((one) => enables.of(one) !== ONE)) return enables.joined(nets);
      const facts = wires.facts(net);
      // Slang gives no place for an assignment, only for the operators in it.
      const places = [place, ...nets.map((one) => graph.cells[graph.beforeWires(one)]?.place), facts.place];
      throw new InputError(
        `${quoted(facts.name)} has more than one driver`,
        places.find((one) => one?.line),
      );
    };
  }
  for (const net of contested.keys()) graph.gate(net);
  checkGlobalReset(cells, registers, fabrics);
  const check = cells.find(({ type }) => CHECKS.test(type));
  if (check) warn('assertions and print statements are no logic, and were left out', check.place);
  return { registers, instances };
}
