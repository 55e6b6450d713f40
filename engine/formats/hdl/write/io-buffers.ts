import type { Connection } from '../../../targets/primitive.ts';
import type { Instance } from '../../../targets/rules.ts';
import type { IoBuffers } from '../../../fabric/fabric.ts';
import type { Signal } from '../../../network/netlist.ts';
import { TRISTATE } from '../../../network/ports.ts';
import { ATTRIBUTES } from '../attributes.ts';
import type { ModulePort } from './module-ports.ts';

interface Surroundings {
  /** The signals that already have a cell for their pin of the package. */
  onPads: ReadonlySet<Connection>;
  newSignal: () => Signal;
}

/** Puts a buffer on each bit of each port, in place of its tri-state driver if it has one. The ports move to the pads. */
export function withIoBuffers(
  cells: readonly Instance[],
  ports: ModulePort[],
  buffers: IoBuffers,
  { onPads, newSignal }: Surroundings,
): Instance[] {
  const pinOf = ({ pins }: Instance, wanted: string): Connection =>
    pins.find(({ name }) => name === wanted)?.bits[0] ?? 'x';
  const drivers = new Map(cells.filter(({ type }) => type === TRISTATE).map((cell) => [pinOf(cell, 'Y'), cell]));
  const result = cells.filter(({ type }) => type !== TRISTATE);
  const driven = new Set(
    result.flatMap(({ pins }) => pins.flatMap(({ direction, bits }) => (direction === 'input' ? [] : bits))),
  );
  const inouts = new Set(ports.flatMap(({ direction, signals }) => (direction === 'inout' ? signals : [])));
  for (const port of ports) {
    port.signals = port.signals.map((signal) => {
      const add = (type: string, connections: Record<string, Connection>): void => {
        const pins = Object.entries(connections).map(([name, bit]): Instance['pins'][number] => {
          return { name, direction: name === 'IO' ? 'inout' : name === 'O' ? 'output' : 'input', bits: [bit] };
        });
        result.push({
          name: `${port.name}_${type}`,
          type,
          parameters: {},
          attributes: { [ATTRIBUTES.buffer]: 'added' },
          pins,
        });
      };
      if (onPads.has(signal) || (port.direction === 'inout' && driven.has(signal))) return signal;
      const pad = newSignal();
      const driver = drivers.get(signal);
      if (driver && (port.direction === 'inout' || !inouts.has(signal))) {
        const inputs = { I: pinOf(driver, 'A'), [buffers.disable]: pinOf(driver, 'T') };
        if (port.direction === 'inout') add(buffers.inout, { ...inputs, O: signal, IO: pad });
        else add(buffers.tristate, { ...inputs, O: pad });
      } else if (port.direction === 'output') add(buffers.output, { I: signal, O: pad });
      else add(buffers.input, { I: pad, O: signal });
      return pad;
    });
  }
  return result;
}
