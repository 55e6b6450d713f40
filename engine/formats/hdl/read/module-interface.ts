import type { Bus, DeclaredPort, Ports } from '../../../network/ports.ts';
import { checkLimit, LIMITS } from '../../../support/limits.ts';
import { NamePool } from '../../names.ts';
import { ATTRIBUTES, decodeAttribute } from '../attributes.ts';
import { bitIndex, type JsonPort } from '../../../word/yosys-json.ts';
import type { Net } from '../../../word/gates/gates.ts';
import { authorsAttributes } from './hard-cells.ts';
import type { ConnectedPort } from './pads.ts';
import { isBus } from './wires.ts';

export interface ModuleInterface {
  ports: Pick<Ports, 'inputs' | 'outputs' | 'buses' | 'declared'>;
  inputs: Net[];
  outputs: Net[];
  /** The clocks that an export of ours added, by their names in its source. The global clock has none. */
  outsideClocks: Map<Net, string | undefined>;
}

/** `isOnlyClock` says whether no logic reads a net. */
export function interfaceOf(connected: readonly ConnectedPort[], isOnlyClock: (net: Net) => boolean): ModuleInterface {
  const sides = {
    input: { names: [] as string[], nets: [] as Net[] },
    output: { names: [] as string[], nets: [] as Net[] },
  };
  const buses: Bus[] = [];
  const declared: DeclaredPort[] = [];
  const outsideClocks = new Map<Net, string | undefined>();
  const ports = connected.filter(({ bits }) => bits.length > 0);
  const bitNames = (name: string, port: JsonPort): string[] =>
    port.bits.map((_, at) => `${name}[${bitIndex(port, at)}]`);
  // An escaped `\a[1] ` gives way to bit 1 of the bus `a`.
  const pool = new NamePool(ports.flatMap((port) => (isBus(port) ? bitNames(port.name, port) : [])));

  for (const port of ports) {
    const { name, nets } = port;
    const direction = port.direction === 'output' ? 'output' : 'input';
    const attributes = authorsAttributes(port.attributes);
    const traits = { ...(port.direction === 'inout' && { inout: true }), ...(attributes && { attributes }) };
    const original = decodeAttribute(port.attributes?.[ATTRIBUTES.name]);
    const clock = decodeAttribute(port.attributes?.[ATTRIBUTES.clock]);
    if (clock !== undefined && direction === 'input' && nets.length === 1 && isOnlyClock(nets[0])) {
      outsideClocks.set(nets[0], clock === 'global' ? undefined : (original ?? name));
      continue;
    }
    const side = sides[direction];
    const first = side.nets.length;
    checkLimit(first + nets.length, LIMITS.ports, `${direction}s`);
    for (const net of nets) side.nets.push(net);
    if (!isBus(port)) {
      side.names.push(original ?? pool.claim(name));
      declared.push({ name, direction, bit: first, ...traits });
      continue;
    }
    const stem = original ?? name;
    for (const bitName of bitNames(stem, port)) side.names.push(bitName);
    const [left, right] = [bitIndex(port, nets.length - 1), bitIndex(port, 0)];
    const bits = nets.map((_, at) => first + at);
    buses.push({ name: stem, direction, left, right, ...(port.signed ? { signed: true } : {}), bits });
    declared.push({ name: stem, direction, ...traits });
  }
  return {
    ports: { inputs: sides.input.names, outputs: sides.output.names, buses, declared },
    inputs: sides.input.nets,
    outputs: sides.output.nets,
    outsideClocks,
  };
}
