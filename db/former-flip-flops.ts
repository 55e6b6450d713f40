// A run of format 1 keeps the source's own latches. So do a run that was made for a format without a vendor's cells, and a
// netlist that was read back. The writers take only latches that a fabric has cells for, so a project fits these as they come in.
import type { ControlPin, Fabric } from '../engine/fabric/fabric.ts';
import { cellFor, chooseFlipFlop } from '../engine/fabric/latch-cells.ts';
import { FABRIC_SCHEMA } from '../engine/formats/fabric/schema.ts';
import type { NamedNetlist } from '../engine/formats/format.ts';
import { NamePool } from '../engine/formats/names.ts';
import { type Signal, sweepDangling } from '../engine/network/netlist.ts';
import { netSignals } from '../engine/network/nets.ts';
import { type Latch, type LatchControl, logicInputNames, type PinBit } from '../engine/network/ports.ts';
import { fabricNamed } from '../engine/targets/fabrics.ts';
import { decodeNetlist } from './decode.ts';
import { encodeNetlist } from './encode.ts';
import { Glue, type Operand } from './glue.ts';

/**
 * Picks a flip-flop of the fabric for each latch, and adds the logic that makes up the difference: an active-low
 * control, a power-up value that the cell lacks, a reset that must override the enable. Gives the design itself where
 * nothing needs that.
 */
export function withFittedFlipFlops(design: NamedNetlist, fabric: Fabric): NamedNetlist {
  const { ports, netlist } = design;
  const signals = netSignals(ports, netlist);
  const choices = ports.latches.map((latch) => chooseFlipFlop(latch, fabric, signals.has(latch.clock ?? '')));
  if (ports.latches.every((latch, index) => !choices[index] || cellFor(latch, fabric))) return design;

  const firstState = ports.inputs.length;
  const invertedStates = choices.flatMap((choice, index) => (choice?.inverted ? [firstState + index] : []));
  const glue = new Glue(netlist, fabric.lutSize, new Set(invertedStates));
  const outputs = netlist.outputs.slice(0, ports.outputs.length).map((output) => glue.signal(glue.operand(output)));
  const inputNames = logicInputNames(ports);
  const names = new NamePool([...inputNames, ...ports.outputs]);
  const controls = new Map<Signal, string>();
  const nameOf = (operand: Operand, wanted: string): string => {
    const signal = glue.signal(operand);
    if (signal >= inputNames.length && !controls.has(signal)) controls.set(signal, names.claim(wanted));
    return controls.get(signal) ?? inputNames[signal];
  };
  const net = (name: string): Operand => glue.operand(signals.get(name) ?? 0);
  const active = (control: LatchControl | undefined, otherwise: boolean): Operand =>
    control ? glue.flipped(net(control.net), !control.activeHigh) : glue.constant(otherwise);

  const latches = ports.latches.map((latch, index): Latch => {
    const { primitive, inverted = false, foldsReset, foldsEnable } = choices[index] ?? {};
    let data = glue.operand(netlist.outputs[ports.outputs.length + index]);
    let [enable, reset] = [active(latch.enable, true), active(latch.reset, false)];
    const [waits, cellWaits] = [latch.reset?.needsEnable === true, (primitive ?? latch).reset?.needsEnable === true];
    if (waits && (foldsReset || !cellWaits)) reset = glue.mux(enable, reset, glue.constant(false));
    if (foldsEnable) data = glue.mux(enable, data, glue.operand(firstState + index));
    if (!waits && (foldsReset || cellWaits)) enable = glue.mux(reset, glue.constant(true), enable);
    if (foldsReset) data = glue.mux(reset, glue.constant(latch.reset?.value === true), data);
    outputs.push(glue.signal(glue.flipped(data, inverted)));

    const pin = (operand: Operand, role: string, { activeHigh }: Omit<ControlPin, 'pin'>): LatchControl => {
      return { net: nameOf(glue.flipped(operand, !activeHigh), `${latch.name}_${role}`), activeHigh };
    };
    const fitted = { ...latch };
    if (inverted) fitted.inverted = !latch.inverted;
    if (inverted && (latch.initial === 'zero' || latch.initial === 'one'))
      fitted.initial = primitive?.initial ? 'one' : 'zero';
    const invertsGate = latch.trigger === 'low' && primitive?.trigger === 'high';
    if (invertsGate) fitted.trigger = 'high';
    if (latch.clock !== undefined && signals.has(latch.clock))
      fitted.clock = nameOf(glue.flipped(net(latch.clock), invertsGate), latch.clock);
    if (latch.enable)
      fitted.enable = foldsEnable ? undefined : pin(enable, 'enable', primitive?.enable ?? latch.enable);
    if (latch.reset) {
      const kind = {
        value: latch.reset.value !== inverted,
        asynchronous: latch.reset.asynchronous,
        ...(cellWaits && { needsEnable: true }),
      };
      fitted.reset = foldsReset ? undefined : { ...pin(reset, 'reset', primitive?.reset ?? latch.reset), ...kind };
    }
    return fitted;
  });
  const renamed = (bit: PinBit): PinBit => (typeof bit === 'string' ? nameOf(net(bit), bit) : bit);
  const hardCells = ports.hardCells?.map((cell) => ({
    ...cell,
    pins: cell.pins.map((pin) => ({ ...pin, bits: pin.bits.map(renamed) })),
  }));
  return {
    ports: { ...ports, latches, hardCells, controls: [...controls.values()] },
    netlist: sweepDangling({
      inputCount: netlist.inputCount,
      cells: glue.cells,
      outputs: [...outputs, ...controls.keys()],
    }),
  };
}

/** The same for a stored netlist. Null where it stays as it is. */
export function fittedNetlist(bytes: Uint8Array): Uint8Array | null {
  try {
    const stored = decodeNetlist(bytes);
    const description = stored.fabricDescription;
    const fabric =
      description === undefined ? fabricNamed(stored.fabric) : FABRIC_SCHEMA.parse(JSON.parse(description.trim()));
    const fitted = withFittedFlipFlops(stored, fabric);
    return fitted === stored ? null : encodeNetlist({ ...stored, ...fitted });
  } catch {
    // A damaged run is reported when it is opened, and must not keep the project's other runs from opening.
    return null;
  }
}
