import { estimateOf } from '../../engine/flow/estimate.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { foldNetlistControls } from '../../engine/formats/latches.ts';
import { netlistToAig } from '../../engine/network/convert.ts';
import { netSignals } from '../../engine/network/nets.ts';
import { literalVectors, randomVectors, simulateAig } from '../../engine/network/simulate.ts';
import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';

/** Maps a design for speed with a script, and estimates the result. */
export async function mapped(circuit, fabric, script, options = {}) {
  const run = await mapCircuit(circuit, { fabric, objective: 'speed', script, ...options }, { fitsFlipFlops: true });
  const design = { ports: run.ports, netlist: run.netlist, fabric: fabricNamed(fabric) };
  const { area, clocks } = estimateOf(design);
  return { run, design, area, megahertz: clocks[0].megahertz };
}

/** The outputs and the latches' states of 32 random runs from power-up. The input `rst` is seldom 1, and `en` mostly. */
export function traceOf(design) {
  const { ports, netlist } = foldNetlistControls(design);
  const nets = netSignals(ports, netlist);
  const resets = ports.latches.map(({ reset }) => nets.get(reset?.net) ?? 0);
  const { aig, outputs } = netlistToAig({ ...netlist, outputs: [...resets, ...netlist.outputs] });
  const random = new Random(3);
  let states = ports.latches.map(({ initial }) => -Number(initial === 'one'));
  return range(150).map(() => {
    const rows = { words: 1, bits: new Int32Array(aig.inputCount) };
    rows.bits.set(randomVectors(ports.inputs.length, 1, random).bits);
    const rare = () => range(5).reduce((word) => word & random.word(), -1);
    rows.bits[ports.inputs.indexOf('rst')] = rare();
    rows.bits[ports.inputs.indexOf('en')] = ~rare();
    rows.bits.set(states, ports.inputs.length);
    const values = [...literalVectors(simulateAig(aig, rows), outputs).bits];
    const now = new Map(ports.latches.map(({ name }, at) => [name, states[at] & 1]));
    states = ports.latches.map(({ reset }, at) => {
      const [active, next] = [
        reset ? values[at] ^ -Number(!reset.activeHigh) : 0,
        values[resets.length + ports.outputs.length + at],
      ];
      return reset?.value ? next | active : next & ~active;
    });
    return { outputs: values.slice(resets.length, resets.length + ports.outputs.length), states: now };
  });
}
