// Finds the flip-flops that are constant, and the enables and resets that a source writes as leading `if`s.
import { groupBy } from '../../support/arrays.ts';
import { type Design, Patch } from '../design.ts';
import { bitsOf, isSet, type JsonBit, type JsonCell } from '../yosys-json.ts';
import { merging, replacing } from './fold-logic.ts';
import { sliced } from './slices.ts';

/** Whether a register lacks a control pin, or has it tied to the level at which it does nothing. */
function isOff({ connections, parameters = {} }: JsonCell, pin: string): boolean {
  return !connections[pin] || connections[pin][0] === (isSet(parameters[`${pin}_POLARITY`]) ? '0' : '1');
}

/** Replaces each bit that can only ever be given one value by that value. A bit without an initial value starts there. */
export function foldConstantBits(cell: JsonCell, design: Design): Patch | undefined {
  const { connections, parameters = {} } = cell;
  const { CLK, D, EN, Q } = connections;
  const isClocked = CLK?.[0] !== '0' && CLK?.[0] !== '1';
  const loads = isClocked && (!EN || !isOff(cell, 'EN'));
  const resets = !isOff(cell, 'ARST') || (isClocked && !isOff(cell, 'SRST'));
  const resetValues = resets ? bitsOf(parameters.ARST_VALUE ?? parameters.SRST_VALUE) : [];
  const bits = Q.map((net, at): JsonBit | undefined => {
    const loaded = loads && D[at] !== net ? D[at] : undefined;
    if ((loaded !== undefined && loaded !== '0' && loaded !== '1') || design.mustStay(net)) return undefined;
    const initial = design.initialValueOf(net);
    const values = [loaded && loaded === '1', resets ? resetValues[at] === '1' : undefined, initial];
    return values.includes(true) ? (values.includes(false) ? undefined : '1') : '0';
  });
  return merging(cell, bits, design);
}

/** Takes off an asynchronous reset that is tied off, and makes one of an asynchronous load of a constant. */
export function foldAsynchronous(cell: JsonCell, design: Design): Patch | undefined {
  const { type, parameters = {} } = cell;
  const { AD, ALOAD, ARST, ...connections } = cell.connections;
  const others = Object.fromEntries(Object.entries(parameters).filter(([name]) => !/^A(RST|LOAD)_/.test(name)));
  if (ARST && isOff(cell, 'ARST'))
    return replacing(cell, { ...cell, type: type.replace('$a', '$'), parameters: others, connections }, design);
  if (!AD?.every((bit) => typeof bit === 'string')) return undefined;
  const reset = { ...others, ARST_POLARITY: parameters.ALOAD_POLARITY, ARST_VALUE: AD.toReversed().join('') };
  const plain = { type: type.replace('$al', '$a'), parameters: reset, connections: { ...connections, ARST: ALOAD } };
  return replacing(cell, { ...cell, ...plain }, design);
}

/** The level of a select at which a multiplexer passes on the rest of a register's logic. */
type Condition = [select: JsonBit, level: '0' | '1'];

/** A bit's next state, as `reset ? value : enable ? data : state`, or with the reset under the enable. */
interface Split {
  /** The bit is reset unless all of these hold, and loaded only while all of those do. */
  running: Condition[];
  loading: Condition[];
  needsEnable: boolean;
  value?: JsonBit;
  data: JsonBit;
  multiplexers: JsonCell[];
}

const LONGEST_CHAIN = 64;

function splitOf(state: JsonBit, next: JsonBit, takesReset: boolean, design: Design): Split {
  const split: Split = { running: [], loading: [], needsEnable: false, data: next, multiplexers: [] };
  const { running, loading, multiplexers } = split;
  for (let mux = design.driverOf(next); mux?.type === '$mux'; mux = design.driverOf(split.data)) {
    const { A, B, S, Y } = mux.connections;
    const isOwn = design.readersOf(split.data).length === 1 && !design.isFixed(mux) && !design.isTwoState(split.data);
    if (!isOwn || typeof S[0] !== 'number' || multiplexers.length === LONGEST_CHAIN) break;
    const legs = [A[Y.indexOf(split.data)], B[Y.indexOf(split.data)]];
    const holding = legs.indexOf(state);
    const resetting = legs.findLastIndex((leg) => (leg === '0' || leg === '1') && leg === (split.value ?? leg));
    const mayReset = takesReset && (running.length === 0 || split.needsEnable || loading.length === 0);
    if (holding >= 0 ? split.needsEnable : resetting < 0 || !mayReset) break;
    const other = 1 - (holding >= 0 ? holding : resetting);
    (holding >= 0 ? loading : running).push([S[0], other === 1 ? '1' : '0']);
    if (holding < 0) [split.value, split.needsEnable] = [legs[resetting], loading.length > 0];
    split.data = legs[other];
    multiplexers.push(mux);
  }
  return split;
}

/** Moves the leading multiplexers that hold a flip-flop or give it a constant into its enable and its reset. */
export function findControls(cell: JsonCell, design: Design): Patch | undefined {
  const { type, connections } = cell;
  if (type !== '$dff' && type !== '$adff') return undefined;
  const splits = connections.Q.map((net, at) => splitOf(net, connections.D[at], type === '$dff', design));
  if (splits.every(({ multiplexers }) => multiplexers.length === 0)) return undefined;
  const patch = new Patch(design);
  patch.removed.push(cell);
  for (const { multiplexers } of splits) for (const mux of multiplexers) patch.context.add(mux);
  const keyOf = (at: number): string => `${splits[at].running} ${splits[at].loading} ${splits[at].needsEnable}`;
  for (const positions of groupBy(splits.keys(), keyOf).values()) {
    const { running, loading, needsEnable } = splits[positions[0]];
    const { parameters = {}, connections: pins } = sliced(cell, positions);
    const control = (pin: string, conditions: Condition[], test: '$eq' | '$ne'): void => {
      const [A, B] = [0, 1].map((side) => conditions.map((condition) => condition[side]));
      pins[pin] = A.length === 1 ? A : patch.add(cell, { type: test, connections: { A, B } }, 1);
      parameters[`${pin}_POLARITY`] = Number(A.length > 1 || (B[0] === '1') === (test === '$eq'));
    };
    pins.D = positions.map((at) => splits[at].data);
    if (loading.length > 0) control('EN', loading, '$eq');
    if (running.length > 0) {
      control('SRST', running, '$ne');
      parameters.SRST_VALUE = positions
        .map((at) => splits[at].value)
        .reverse()
        .join('');
    }
    const name = `${running.length > 0 ? '$sdff' : type}${needsEnable ? 'c' : ''}${loading.length > 0 ? 'e' : ''}`;
    patch.put(cell, { ...cell, type: name, parameters, connections: pins });
  }
  return patch;
}
