import { chooseFlipFlop } from '../../engine/fabric/latch-cells.ts';
import type { MappedDesign } from '../../engine/formats/format.ts';
import { type HardCell, logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import type { PinAt } from '../../engine/targets/chains.ts';
import { flipFlopOf, gatesOf } from '../../engine/targets/plain-cells.ts';
import type { Target } from '../../engine/targets/target.ts';
import { modelOf, targetNamed } from '../../engine/targets/targets.ts';
import type { Block, BlockPin } from '../api.ts';

const CLOCK_PIN = /clk[ab]?n?$|clock$/i;

/** The bits of a carry cell, up to the last one that something reads. */
function carryBitsOf({ parameters, pins }: Pick<HardCell, 'parameters' | 'pins'>, family: string): number | undefined {
  const isRead = ([pin, bit = 0]: PinAt = ['']): boolean =>
    typeof pins.find(({ name }) => name === pin)?.bits[bit] === 'string';
  const bits = targetNamed(family)?.chains.bitsOf({ parameters, table: () => 0n });
  return bits && bits.findLastIndex(({ sum, carry }) => isRead(sum) || isRead(carry)) + 1;
}

function roleOf(cell: HardCell, target: Target | undefined): Pick<Block, 'resource' | 'isLogic'> {
  // Yosys's own names stand for a kept wire or a tri-state driver, which take no cell.
  if (cell.type.startsWith('$')) return {};
  if (!target) return { resource: 'others' };
  const kind = gatesOf(cell, target)?.[0].kind;
  if (cell.type === target.fabric.carry) return { resource: 'carries', isLogic: kind !== undefined };
  if (kind) return { resource: kind === 'lut' ? 'cells' : undefined, isLogic: true };
  if (flipFlopOf(cell, target)) return { resource: 'flipFlops' };
  const block = target.blocks.find(({ types }) => types.test(cell.type))?.kind;
  const isRam = block === 'blockRams' || block === 'sprams' || modelOf(cell, target.fabric.name)?.lutSites;
  return { resource: isRam ? 'rams' : 'others' };
}

/** A design's flip-flops, then its hard cells, with their pins on the netlist's signals. */
export function blocksOf({ ports, netlist, fabric }: MappedDesign): Block[] {
  const target = targetNamed(fabric.name);
  const firstControl = ports.outputs.length + ports.latches.length;
  const signals = new Map(logicInputNames(ports).map((name, input) => [name, input]));
  logicOutputNames(ports).forEach(
    (name, output) => output >= firstControl && signals.set(name, netlist.outputs[output]),
  );
  const signalOf = (net: string): number | string => signals.get(net) ?? net;

  const latches = ports.latches.map((latch, index): Block => {
    const { name, clock = 'clock', trigger, enable, reset, initial } = latch;
    const primitive = chooseFlipFlop(latch, fabric, signals.has(clock))?.primitive;
    const input = (pin: string, bit: number | string, role?: BlockPin['role']): BlockPin => ({
      name: pin,
      direction: 'input',
      role,
      bits: [bit],
    });
    const low = (isLow: boolean): string => (isLow ? '~' : '');
    const pins = [
      input(primitive?.data ?? 'D', netlist.outputs[ports.outputs.length + index]),
      enable && input(low(!enable.activeHigh) + (primitive?.enable?.pin ?? 'E'), signalOf(enable.net), 'enable'),
      reset &&
        input(
          low(!reset.activeHigh) + (primitive?.reset?.pin ?? (reset.value ? 'S' : 'R')),
          signalOf(reset.net),
          'reset',
        ),
      input(low(trigger === 'falling' || trigger === 'low') + (primitive?.clock ?? 'C'), signalOf(clock), 'clock'),
      { name: primitive?.output ?? 'Q', direction: 'output' as const, bits: [ports.inputs.length + index] },
    ];
    return {
      kind: 'latch',
      resource: 'flipFlops',
      machine: ports.recoded?.find(({ netlist: stored }) => stored.latches.includes(name))?.name,
      name: latch.inverted ? `~${name}` : name,
      type: primitive?.name ?? (trigger === 'high' || trigger === 'low' ? 'Latch' : 'Flip-flop'),
      pins: pins.filter((pin) => pin !== undefined),
      parameters: {
        'Powers up': initial,
        ...(reset && { Reset: `${reset.asynchronous ? 'asynchronous' : 'synchronous'}, to ${Number(reset.value)}` }),
      },
    };
  });
  const hardCells = (ports.hardCells ?? []).map(({ name, type, parameters, pins }, at, all): Block => ({
    kind: 'hard',
    name,
    type,
    parameters,
    ...roleOf(all[at], target),
    ...(type === fabric.carry && { carryBits: carryBitsOf({ parameters, pins }, fabric.name) }),
    pins: pins.map((pin) => ({
      name: pin.name,
      // A pad is an input of the logic, so a wire reaches it from the port as it does any other input.
      direction:
        pin.direction === 'output' && !pin.bits.some((bit) => ports.inputs.includes(bit as string))
          ? 'output'
          : 'input',
      role: pin.direction === 'input' && CLOCK_PIN.test(pin.name) ? 'clock' : undefined,
      bits: pin.bits.map((bit) => (typeof bit === 'string' ? signalOf(bit) : `${bit ?? 'x'}`)),
    })),
  }));
  return [...latches, ...hardCells];
}
