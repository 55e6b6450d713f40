// Another tool calls a flip-flop by any name of its net. It may also store the complement, under a name of its own, or
// give a state machine other codes under the old name. This finds the source's register behind each flip-flop.
import { foldNetlistControls, withPlainLatches } from '../formats/latches.ts';
import { type AigNetwork, markCones } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { netlistToAig } from '../network/convert.ts';
import { logicInputNames, type Ports, registerOf } from '../network/ports.ts';
import { literalVectors, simulateAig } from '../network/simulate.ts';
import { groupBy, range } from '../support/arrays.ts';
import { Random } from '../support/random.ts';
import type { Opened } from './opened-cells.ts';
import { namesOf } from './source-names.ts';

/** Of 32 patterns each. In a third, the paired flip-flops are mostly 0, and in another mostly 1, so that counters carry far. */
const WORDS = 12;
/** A round pairs the flip-flops that the paired ones can change, so a shift register takes one for each stage. */
const MOST_ROUNDS = 200;

/** The input of the circuit's logic that a flip-flop stores, or stores the complement of. */
interface Partner {
  input: number;
  inverted: boolean;
}

export interface ForeignStates {
  /** With each latch under the name of its source's, where it has one. */
  ports: Ports;
  /**
   * For each latch that holds a state machine in codes that we do not know, the latches of that machine in the source.
   * For any other without a partner, those of the source on its line that have none either.
   */
  machines: Map<string, string[]>;
}

export function foreignStates(circuit: Circuit, opened: Opened): ForeignStates {
  const { ports } = opened;
  const names = logicInputNames(circuit.ports);
  const byName = new Map(names.map((name, input) => [name, input]));
  for (const net of circuit.source?.nets ?? []) {
    const input = net.literal / 2 - 1;
    if (names[input] !== undefined) for (const name of namesOf(net)) if (!byName.has(name)) byName.set(name, input);
  }
  const hardCells = new Map([...opened.cells].map(([cell, signal]) => [signal - ports.inputs.length, cell]));
  // Yosys gives no line to the flip-flops that it makes for a recoded machine, nor to those for a memory's words.
  const isRecoded = (latch: number): boolean =>
    hardCells.has(latch) && !hardCells.get(latch)?.attributes.src && !/\]\[\d+\]$/.test(ports.latches[latch].name);

  const [partners, taken] = [new Map<number, Partner>(), new Set(range(circuit.ports.inputs.length))];
  const pair = (latch: number, input: number | undefined, inverted: boolean): void => {
    if (input === undefined || names[input] === undefined || partners.has(latch) || taken.has(input)) return;
    partners.set(latch, { input, inverted });
    taken.add(input);
  };
  ports.latches.forEach(({ name }, latch) => isRecoded(latch) || pair(latch, byName.get(name), false));
  const [ours, theirs] = [withPlainLatches(circuit), foldNetlistControls(opened)];
  const logic = netlistToAig(theirs.netlist);
  const outputs = new Map(circuit.ports.outputs.map((name, output) => [name, circuit.values[output]]));
  ports.outputs.forEach((name, output) => {
    const [literal, wanted = 0] = [logic.outputs[output], outputs.get(name)];
    const latch = (literal >> 1) - 1 - ports.inputs.length;
    if (ports.latches[latch]) pair(latch, (wanted >> 1) - 1, ((literal ^ wanted) & 1) === 1);
  });
  const random = new Random(1);
  for (let round = 0, known = -1; round < MOST_ROUNDS && known < partners.size; round++) {
    known = partners.size;
    if (known === ports.latches.length) break;
    const sides = [
      { ports: circuit.ports, aig: ours.aig, outputs: ours.values },
      { ports, ...logic },
    ] as const;
    for (const [latch, { input, inverted }] of pairsByChange(...sides, partners, random)) pair(latch, input, inverted);
  }

  const unpaired = range(circuit.ports.latches.length).filter((at) => !taken.has(circuit.ports.inputs.length + at));
  const registers = groupBy(
    unpaired.map((at) => circuit.ports.latches[at].name),
    registerOf,
  );
  const recoded = range(ports.latches.length).filter((latch) => isRecoded(latch) && !partners.has(latch));
  const machines = machinesOf(recoded, ports, logic, (name) => {
    const bit = range(2).map((index) => byName.get(`${registerOf(name)}[${index}]`));
    return registers.get(registerOf(names[bit[0] ?? bit[1] ?? -1] ?? ''));
  });
  const latches = ports.latches.map((latch, at) => {
    const partner = partners.get(at);
    if (partner) return { ...latch, name: names[partner.input], inverted: partner.inverted };
    const machine = machines.get(at);
    if (!machine) return byName.has(latch.name) ? { ...latch, name: `${latch.name}$other` } : latch;
    const bit = recoded.filter((other) => other < at && machines.get(other) === machine).length;
    return { ...latch, name: `${registerOf(machine[0])}$recoded[${bit}]` };
  });
  const open = new Set(unpaired.map((at) => circuit.aig.input(circuit.ports.inputs.length + at)));
  const byLine = groupBy(
    (circuit.source?.nets ?? []).filter(({ literal, fanins }) => !fanins && open.has(literal)),
    ({ file, line }) => `${file}:${line}`,
  );
  for (const [latch, { attributes }] of hardCells) {
    const nets = latches[latch] && !partners.has(latch) ? byLine.get(attributes.src) : undefined;
    if (!nets) continue;
    const own = nets.filter(({ instance }) => latches[latch].name.startsWith(`${instance}.`));
    machines.set(
      latch,
      (own.length > 0 ? own : nets).map(({ literal }) => names[literal / 2 - 1]),
    );
  }
  return {
    ports: { ...ports, latches },
    machines: new Map([...machines].map(([latch, source]) => [latches[latch].name, source])),
  };
}

type Side = AigNetwork & { ports: Ports };

/**
 * Flip-flops that are not paired yet correspond while they all hold their values from power-up. Two of them are partners
 * if they, and no others, leave those values on the same random patterns of all that is paired.
 */
function pairsByChange(
  source: Side,
  netlist: Side,
  partners: ReadonlyMap<number, Partner>,
  random: Random,
): Map<number, Partner> {
  const [ours, theirs] = [source, netlist].map(({ aig, ports }) => {
    const bits = new Int32Array(aig.inputCount * WORDS);
    ports.latches.forEach(({ initial }, at) => {
      const first = (ports.inputs.length + at) * WORDS;
      bits.fill(initial === 'one' ? -1 : 0, first, first + WORDS);
    });
    return bits;
  });
  const share = (input: number, their: number, inverted: boolean, isBiased: boolean): void => {
    for (let word = 0; word < WORDS; word++) {
      const rare = (): number => random.word() & random.word() & random.word() & random.word();
      const value = !isBiased || word % 3 === 0 ? random.word() : word % 3 === 1 ? rare() : ~rare();
      ours[input * WORDS + word] = value;
      theirs[their * WORDS + word] = inverted ? ~value : value;
    }
  };
  const inputs = new Map(source.ports.inputs.map((name, input) => [name, input]));
  netlist.ports.inputs.forEach((name, their) => inputs.has(name) && share(inputs.get(name) ?? 0, their, false, false));
  for (const [latch, { input, inverted }] of partners)
    share(input, netlist.ports.inputs.length + latch, inverted, true);

  const taken = new Set([...partners.values()].map(({ input }) => input - source.ports.inputs.length));
  const byChange = (
    { aig, outputs, ports }: Side,
    bits: Int32Array,
    paired: { has(latch: number): boolean },
  ): [string, number[]][] => {
    const nodes = simulateAig(aig, { words: WORDS, bits });
    const changeOf = (latch: number): string => {
      const leaves = outputs[ports.outputs.length + latch] ^ Number(ports.latches[latch].initial === 'one');
      return literalVectors(nodes, [leaves]).bits.join();
    };
    const open = range(ports.latches.length).filter((latch) => !paired.has(latch));
    return [...groupBy(open, changeOf)].filter(([change, { length }]) => length === 1 && /[1-9]/.test(change));
  };
  const candidates = new Map(byChange(source, ours, taken));
  const startsAtOne = ({ ports }: Side, latch: number): boolean => ports.latches[latch].initial === 'one';
  return new Map(
    byChange(netlist, theirs, partners).flatMap(([change, [latch]]) =>
      (candidates.get(change) ?? []).map((own): [number, Partner] => [
        latch,
        { input: source.ports.inputs.length + own, inverted: startsAtOne(source, own) !== startsAtOne(netlist, latch) },
      ]),
    ),
  );
}

/** Some of a machine's flip-flops keep its name. Each of the others leads to one of the machine's. */
function machinesOf(
  latches: readonly number[],
  ports: Ports,
  { aig, outputs }: AigNetwork,
  registerNamed: (name: string) => string[] | undefined,
): Map<number, string[]> {
  const machines = new Map<number, string[]>();
  for (const latch of latches) {
    const register = registerNamed(ports.latches[latch].name);
    if (register) machines.set(latch, register);
  }
  for (const [member, register] of machines) {
    const cone = markCones(aig, [outputs[ports.outputs.length + member]]);
    for (const latch of latches)
      if (!machines.has(latch) && cone[1 + ports.inputs.length + latch]) machines.set(latch, register);
  }
  return machines;
}
