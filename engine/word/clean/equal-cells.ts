import { narrowed } from '../../network/words.ts';
import type { Design, Patch } from '../design.ts';
import { operandOn } from '../sums.ts';
import { bitsOf, isSet, type JsonBit, type JsonCell, UNIQUE_MARK } from '../yosys-json.ts';
import { merging } from './fold-logic.ts';

const COMMUTATIVE = /^\$(and|or|xn?or|add|mul|eqx?|nex?|logic_and|logic_or)$/;

function keyOf(cell: JsonCell): string {
  const { type, connections, parameters = {}, attributes = {} } = cell;
  const { A, B = [], S = [], Y } = connections;
  const operands =
    type === '$eq' || type === '$ne'
      ? ['A', 'B'].map((pin) => narrowed(operandOn(cell, pin))).map(({ bits, signed }) => `${signed}${bits.join()}`)
      : [`${isSet(parameters.A_SIGNED)}${A.join()}`, `${isSet(parameters.B_SIGNED)}${B.join()}`];
  if (COMMUTATIVE.test(type)) operands.sort();
  return `${type} ${Y.length} ${operands.join(' ')} ${S.join()} ${S.length > 1 && UNIQUE_MARK in attributes}`;
}

/** Remembers the cells that it is shown, and merges each into an earlier one that does the same to the same nets. */
export class EqualCells {
  private readonly operators = new Map<string, JsonCell>();
  private readonly states = new Map<string, JsonBit>();
  private readonly design: Design;

  constructor(design: Design) {
    this.design = design;
  }

  mergeOperator(cell: JsonCell): Patch | undefined {
    const { design, operators } = this;
    const key = keyOf(cell);
    const twin = operators.get(key);
    if (!twin || twin === cell || !design.has(twin)) return void operators.set(key, cell);
    // Only one of the two may take 0 for x.
    if (twin.connections.Y.some((net, at) => design.isTwoState(net) !== design.isTwoState(cell.connections.Y[at])))
      return undefined;
    const patch = merging(cell, twin.connections.Y, design);
    patch?.context.add(twin);
    return patch;
  }

  /** Bits without an initial value are left to the search for equal flip-flops, which knows how they power up. */
  mergeRegister(cell: JsonCell): Patch | undefined {
    const { design, states } = this;
    const { type, connections, parameters = {} } = cell;
    const controls = ['CLK', 'EN', 'ARST', 'SRST'].map((pin) => [
      connections[pin],
      isSet(parameters[`${pin}_POLARITY`]),
    ]);
    const values = bitsOf(parameters.ARST_VALUE ?? parameters.SRST_VALUE);
    const twins = connections.Q.map((net, at) => {
      const initial = design.initialValueOf(net);
      if (initial === undefined || design.mustStay(net)) return undefined;
      const key = `${type} ${controls.join()} ${connections.D[at]} ${values[at]} ${initial} ${design.isTwoState(net)}`;
      const twin = states.get(key);
      return twin === undefined || twin === net || !design.driverOf(twin) ? void states.set(key, net) : twin;
    });
    const patch = merging(cell, twins, design);
    for (const twin of twins) if (twin !== undefined) patch?.context.add(design.driverOf(twin) as JsonCell);
    return patch;
  }
}
