import { mapToLuts } from '../map/map-luts.ts';
import { Aig, type AigNetwork, compact, type Literal } from '../network/aig.ts';
import { type Circuit, fullySpecified } from '../network/circuit.ts';
import { withChoices, mergeEquivalent } from '../optimize/choices.ts';
import { History } from '../optimize/history.ts';
import { SCRIPTS } from '../optimize/scripts.ts';
import { balanceSums } from '../optimize/sum-balance.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { eventLoopTurn } from '../support/event-loop.ts';
import { Random } from '../support/random.ts';
import { mapCircuit } from './map-circuit.ts';
import { fabricOf, type MapOptions } from './options.ts';

/** The inputs of the design that is mapped whole, and of the graphs that go through the passes alone. */
const INPUTS = { design: 6, graph: 32 };
const OPERATORS_PER_INPUT = 4;
/** After so many graphs, V8 has little left to compile. */
const GRAPHS = 6;
const LONGEST_REST_MILLISECONDS = 50;

/** Random logic with an output for each input. */
function randomGraph(inputs: number, random: Random): AigNetwork {
  const aig = new Aig(inputs);
  const signals = range(inputs).map((input) => aig.input(input));
  const any = (): Literal => random.pick(signals) ^ random.below(2);
  const operators = [
    () => aig.and(any(), any()),
    () => aig.mux(any(), any(), any()),
    () => aig.or(aig.and(any(), any()), any()),
    () => aig.xor(any(), any()),
  ];
  for (let made = 0; made < OPERATORS_PER_INPUT * inputs; made++) signals.push(random.pick(operators)());
  return compact({ aig, outputs: signals.slice(-inputs) });
}

function randomDesign(random: Random): Circuit {
  const latches = range(INPUTS.design - 2).map((at) => ({
    name: `q${at}`,
    initial: 'zero' as const,
    trigger: 'rising' as const,
    clock: 'clock',
  }));
  const ports = { name: 'top', inputs: ['a', 'b'], outputs: ['x', 'y'], latches, controls: [] };
  return { ...fullySpecified(randomGraph(INPUTS.design, random)), ports };
}

/** Takes a graph through the passes of a design's first mapping, and pauses after each. */
function* firstMapping(graph: AigNetwork, lutSize: number): Generator<undefined> {
  const budget = new Budget();
  const history = new History();
  const stages = [history.record(mergeEquivalent(graph, budget))];
  for (const step of SCRIPTS.full) {
    yield;
    stages.unshift(history.record(step(stages[0], { keepDepth: false, budget })));
  }
  yield;
  const choices = withChoices([history.record(balanceSums(stages[0], { maxDepth: 0, budget })), stages[0]]);
  for (const goal of ['depth', 'area'] as const) {
    yield;
    mapToLuts(choices, { lutSize, goal, budget });
  }
}

/**
 * Maps random logic until the signal comes, and keeps nothing. A small design takes less time to map than V8 takes to
 * load and compile the engine, so a host calls this while it waits for Yosys.
 */
export async function warmUp(options: MapOptions, signal: AbortSignal): Promise<void> {
  const random = new Random(1);
  const fabric = fabricOf(options);
  await eventLoopTurn();
  if (fabric.flipFlops && !signal.aborted)
    await mapCircuit(randomDesign(random), { fabric: options.fabric, effort: 'quick' }, { fitsFlipFlops: true });
  for (let graph = 0; graph < GRAPHS; graph++) {
    const steps = firstMapping(randomGraph(INPUTS.graph, random), fabric.lutSize);
    for (let start = Date.now(); !signal.aborted && !steps.next().done; start = Date.now()) {
      // V8 compiles on another thread. Resting as long as the step took keeps the two of them to about one core.
      await new Promise((resolve) => setTimeout(resolve, Math.min(Date.now() - start, LONGEST_REST_MILLISECONDS)));
    }
  }
}
