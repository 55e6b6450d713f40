import { bitIndex, type JsonPort } from '../../../word/yosys-json.ts';
import type { Elaboration } from './elaboration.ts';
import { FLOATING, type Net, ONE, ZERO } from '../../../word/gates/gates.ts';
import { type HardInstance, tristateInstance } from './hard-cells.ts';
import { Enables } from './tristates.ts';
import { isBus, portsOf } from './wires.ts';

/** A port with the nets that it ends up on. */
export interface ConnectedPort extends JsonPort {
  name: string;
  nets: Net[];
}

/**
 * Puts a tri-state driver, which joins `instances`, before each bit of a port that can be z. An `inout` that is only
 * read becomes an input, and one that is always driven becomes an output, as they do in Yosys's flows.
 */
export function connectPorts(
  { module, graph, fabric, hardCells, wires }: Elaboration,
  instances: HardInstance[],
): ConnectedPort[] {
  const ports = portsOf(module).map(([name, port]): ConnectedPort => ({
    ...port,
    name,
    nets: port.bits.map((bit) => graph.net(bit)),
  }));
  const onInoutPins = instances.flatMap(({ pins }) =>
    pins.flatMap(({ direction, nets }) => (direction === 'inout' ? nets : [])),
  );
  const shared = new Set(onInoutPins);
  const drivers: { port: ConnectedPort; at: number; data: Net }[] = [];

  let enables = new Enables(graph);
  const isAlwaysDriven = (net: Net): boolean =>
    net <= ONE || (graph.drivers[net] !== undefined && enables.of(net) === ONE);
  for (const port of ports.filter(({ direction }) => direction === 'inout')) {
    if (port.nets.every((net) => isAlwaysDriven(net) && !shared.has(net) && graph.drivers[net] !== 'hard')) {
      port.direction = 'output';
      continue;
    }
    if (port.nets.every((net) => net > ONE && !graph.drivers[net] && !shared.has(net))) port.direction = 'input';
    port.nets = port.nets.map((net, at) => {
      const driver = graph.drivers[net];
      const needsOwnNet = net <= FLOATING || (driver !== 'hard' && isAlwaysDriven(net));
      if (needsOwnNet && isAlwaysDriven(net)) drivers.push({ port, at, data: net });
      if (needsOwnNet) return graph.add('input');
      if (driver && driver !== 'hard') drivers.push({ port, at, data: graph.add(driver) });
      graph.drivers[net] = 'input';
      return net;
    });
  }
  for (const net of shared) if (net > FLOATING) graph.drivers[net] ??= 'hard';

  // What reads an inout now reads its pad, which no logic can make z.
  enables = new Enables(graph);
  // On a chip, an output that nothing drives is let go, as it is in simulation.
  const isOpen = (net: Net): boolean => {
    const source = graph.beforeWires(net);
    return hardCells === 'source' && source > FLOATING && !graph.drivers[source] && !wires.twoState.has(net);
  };
  for (const port of ports.filter(({ direction }) => direction === 'output')) {
    port.nets.forEach((data, at) => {
      if (enables.of(data) === ONE && !isOpen(data)) return;
      drivers.push({ port, at, data });
      port.nets[at] = graph.add('hard');
    });
  }
  for (const { port, at, data } of drivers) {
    const name = isBus(port) ? `${port.name}[${bitIndex(port, at)}]` : port.name;
    instances.push(
      tristateInstance(name, [data, isOpen(data) ? ZERO : enables.of(data), port.nets[at]], graph, fabric),
    );
  }
  return ports;
}
