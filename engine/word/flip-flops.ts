// A design's flip-flops bit by bit, whatever cells hold them.
import { TARGETS } from '../targets/targets.ts';
import type { Builder } from './builder.ts';
import type { Design } from './design.ts';
import { CellView, type Control, GateGraph } from './gates/gates.ts';
import { isRegisterType, registerOf } from './gates/register-cells.ts';
import type { JsonBit, JsonCell } from './yosys-json.ts';

export interface ControlNet {
  net: JsonBit;
  activeHigh: boolean;
}

/** When a flip-flop changes. */
export interface Controls {
  /** It is active high for the rising edge. */
  clock: ControlNet;
  enable?: ControlNet;
  reset?: ControlNet & { asynchronous: boolean; needsEnable: boolean };
}

/** What a flip-flop takes: at a clock edge, at power-up, and at its reset if it has one. */
export interface Contents {
  data: JsonBit;
  start: boolean;
  resetValue?: boolean;
}

export interface FlipFlop extends Controls, Contents {
  cell: JsonCell;
  state: JsonBit;
}

/** The same text for the same controls. */
export function controlsKey({ clock, enable, reset }: Controls): string {
  const pins = [clock, enable, reset].map((pin) => pin && `${pin.net} ${pin.activeHigh}`);
  return [...pins, reset?.asynchronous, reset?.needsEnable].join();
}

/** There are none in a latch, or in a cell that is no register. */
export function flipFlopsOf(cell: JsonCell | undefined, design: Design): FlipFlop[] {
  if (!cell || !isRegisterType(cell.type)) return [];
  const graph = new GateGraph();
  const view = new CellView('', cell, {}, graph);
  const bits = new Map(
    Object.values(cell.connections).flatMap((own) => own.map((bit) => [graph.net(bit), bit] as const)),
  );
  const pinOf = ({ net, activeHigh }: Control): ControlNet => ({ net: bits.get(net) ?? 'x', activeHigh });
  const setsAtPowerUp = TARGETS[design.family].fabric.flipFlops?.some(({ initial }) => initial) === true;
  return cell.connections.Q.flatMap((state, at): FlipFlop[] => {
    const { trigger, clock, enable, reset } = registerOf(view, at, true);
    if (clock === undefined || (trigger !== 'rising' && trigger !== 'falling')) return [];
    const kind = { asynchronous: reset?.asynchronous === true, needsEnable: reset?.needsEnable === true };
    return [
      {
        cell,
        state,
        data: cell.connections.D[at],
        start: design.initialValueOf(state) ?? (setsAtPowerUp && reset?.value === true),
        resetValue: reset?.value,
        clock: pinOf({ net: clock, activeHigh: trigger === 'rising' }),
        enable: enable && pinOf(enable),
        reset: reset && { ...pinOf(reset), ...kind },
      },
    ];
  });
}

/** The flip-flops that drive some nets. Undefined unless one drives each. */
export function flipFlopsOn(
  nets: readonly JsonBit[],
  design: Design,
  driverOf: Design['driverOf'] = (net) => design.driverOf(net),
): FlipFlop[] | undefined {
  const cells = [...new Set(nets.map(driverOf))];
  if (!cells.every((cell) => cell && isRegisterType(cell.type))) return undefined;
  const byState = new Map(cells.flatMap((cell) => flipFlopsOf(cell, design)).map((one) => [one.state, one]));
  const found = nets.flatMap((net) => byState.get(net) ?? []);
  return found.length === nets.length ? found : undefined;
}

/** Whether a pass may change a flip-flop, or rely on the states that it reaches. */
export const mayChange = ({ cell, state }: FlipFlop, design: Design): boolean =>
  !design.mustStay(state) && !design.isFixed(cell);

/** Adds a register under a name, or one like it. `states` are new nets, which its data may read. */
export function addRegister(
  { patch, origin }: Builder,
  design: Design,
  wanted: string,
  { clock, enable, reset }: Controls,
  states: JsonBit[],
  contents: readonly Contents[],
): void {
  const digits = (field: 'start' | 'resetValue'): string =>
    contents.reduce((text, own) => `${Number(own[field] ?? false)}${text}`, '');
  const resetPin = reset?.asynchronous ? 'ARST' : 'SRST';
  const pins = Object.entries({ CLK: clock, EN: enable, [resetPin]: reset }).flatMap(([name, pin]) =>
    pin ? [{ name, ...pin }] : [],
  );
  const { src = '' } = origin.attributes ?? {};
  patch.put(origin, {
    type: `$${reset ? resetPin[0].toLowerCase() : ''}dff${reset?.needsEnable ? 'c' : ''}${enable ? 'e' : ''}`,
    parameters: {
      ...Object.fromEntries(pins.map(({ name, activeHigh }) => [`${name}_POLARITY`, Number(activeHigh)])),
      ...(reset && { [`${resetPin}_VALUE`]: digits('resetValue') }),
    },
    attributes: { src },
    port_directions: { Q: 'output' },
    connections: {
      ...Object.fromEntries(pins.map(({ name, net }) => [name, [net]])),
      D: contents.map(({ data }) => data),
      Q: [...states],
    },
  });
  const { netnames = {}, ports } = design.module;
  let name = wanted;
  for (let count = 2; Object.hasOwn(netnames, name) || Object.hasOwn(ports, name); count++) name = `${wanted}_${count}`;
  design.addWire(name, { bits: [...states], attributes: { src, init: digits('start') } });
}
