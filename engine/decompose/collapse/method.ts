import { Aig, compact, copyCones, type Literal } from '../../network/aig.ts';
import type { Method } from '../../network/method.ts';
import { References } from '../../network/references.ts';
import { attempt } from '../../support/errors.ts';
import { collapseOutputs } from './collapse.ts';
import { decomposeTogether } from './shared-bound-sets.ts';
import { sharePrefixes } from './shared-prefixes.ts';

/** The share of the budget for building BDDs. The rest is for decomposing them. */
const COLLAPSE_SHARE = 0.6;

/**
 * Collapses each output into a BDD of its own, and builds those again in two ways that share logic among them. Each
 * output then takes the version that adds the fewest gates, which may be the one that the file had.
 */
export const collapseMethod: Method = (specification, { variant, budget, random }) => {
  const { inputCount, andCount } = specification.aig;
  const collapsed = collapseOutputs(specification, budget.part(COLLAPSE_SHARE * budget.remaining), random);
  for (const { bdd } of collapsed) bdd.budget = budget;
  const aig = new Aig(inputCount, 2 * andCount);
  const listed = copyCones(specification.aig, specification.values, aig);
  const versions = [listed];
  for (const rebuild of [
    () => sharePrefixes(collapsed, inputCount),
    () => decomposeTogether(collapsed, inputCount, budget, variant > 0 ? random : undefined),
  ]) {
    const network = attempt(rebuild);
    if (!network) continue;
    const version = [...listed];
    copyCones(network.aig, network.outputs, aig).forEach(
      (literal, index) => (version[collapsed[index].output] = literal),
    );
    versions.push(version);
  }
  const choices = versions.map((start) => fewestGates(aig, start, versions));
  return compact({ aig, outputs: choices.sort((a, b) => a.gates - b.gates)[0].outputs });
};

/** From a start, moves one output at a time to another version for as long as that saves gates. */
function fewestGates(
  aig: Aig,
  start: readonly Literal[],
  versions: readonly Literal[][],
): { outputs: Literal[]; gates: number } {
  const references = new References(aig);
  const outputs = [...start];
  const exchange = (from: Literal, to: Literal): number => references.hold(to) - references.release(from);
  let gates = outputs.reduce((sum, output) => sum + references.hold(output), 0);
  for (let before = Infinity; gates < before;) {
    before = gates;
    for (const version of versions) {
      version.forEach((literal, output) => {
        const change = exchange(outputs[output], literal);
        if (change < 0) [outputs[output], gates] = [literal, gates + change];
        else exchange(literal, outputs[output]);
      });
    }
  }
  return { outputs, gates };
}
