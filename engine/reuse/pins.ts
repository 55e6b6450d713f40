import type { Ports } from '../network/ports.ts';

export interface RecordedPin {
  /** What it is to its owner: `data`, `enable`, `reset` or `clock` of a latch, a `port`, or a `pin` of a hard cell. */
  role: string;
  /** A name that an edit elsewhere does not change. */
  name: string;
  /** The position of its latch. */
  latch?: number;
  /** The net that it names, and the logic's output that gives it. A net that is an input of the logic has no output. */
  net?: string;
  output?: number;
}

/** Every port and every pin of a latch or a hard cell that can read a design's logic. */
export function pinsOf({ outputs, latches, controls, hardCells = [] }: Ports): RecordedPin[] {
  const positions = new Map(controls.map((net, at) => [net, outputs.length + latches.length + at]));
  const onNet = (role: string, owner: string, net: unknown, latch?: number): RecordedPin[] =>
    typeof net === 'string' ? [{ role, name: `${role} ${owner}`, latch, net, output: positions.get(net) }] : [];
  return [
    ...outputs.map((name, output) => ({ role: 'port', name: `port ${name}`, output })),
    ...latches.flatMap(({ name, enable, reset, clock }, latch) => [
      { role: 'data', name: `data ${name}`, latch, output: outputs.length + latch },
      ...Object.entries({ enable: enable?.net, reset: reset?.net, clock }).flatMap(([role, net]) =>
        onNet(role, name, net, latch),
      ),
    ]),
    ...hardCells.flatMap(({ name, pins }) =>
      pins.flatMap((pin) =>
        pin.direction === 'output' ? [] : pin.bits.flatMap((bit, at) => onNet('pin', `${name} ${pin.name} ${at}`, bit)),
      ),
    ),
  ];
}
