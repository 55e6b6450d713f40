import type { Form } from './forms.ts';
import type { Supergate } from './supergates.ts';

/** The bits kept of the sums in Kraft's inequality. */
const PRECISION = 20;

/** The level of a form's output, where `levels` holds those of its variables and has room for its other nodes. */
export function formLevel({ gates, output }: Form, levels: Int32Array): number {
  for (let index = 0; index < gates.length; index++) levels[gates[index].node] = gateLevel(gates[index], levels);
  return levels[output >> 1];
}

/** How far below the output each node of a form lies, where it is built for the same `levels`. */
export function pinDepths(form: Form, levels: Int32Array): Int32Array {
  formLevel(form, levels);
  const depths = new Int32Array(form.nodeCount);
  for (const { node, isXor, operands } of form.gates.toReversed()) {
    // Each operand starts as deep as its level allows, and is raised for as long as Kraft's sum stays within 1.
    const step = isXor ? 1 : 0;
    const below = operands.map((operand) => Math.min(PRECISION, (levels[node] - levels[operand >> 1]) >> step));
    let room = below.reduce((rest, depth) => rest - (1 << (PRECISION - depth)), 1 << PRECISION);
    for (let depth = Math.max(...below); depth > 1; depth--) {
      for (let index = 0; index < below.length && room >= 1 << (PRECISION - depth); index++) {
        if (below[index] !== depth) continue;
        room -= 1 << (PRECISION - depth);
        below[index]--;
      }
    }
    operands.forEach((operand, index) => {
      depths[operand >> 1] = Math.max(depths[operand >> 1], depths[node] + (below[index] << step));
    });
  }
  return depths;
}

/** By Kraft's inequality, the best tree over operands at levels l has its root at ⌈log₂ Σ 2^l⌉. An XOR takes two levels. */
function gateLevel({ isXor, operands }: Supergate, levels: Int32Array): number {
  const step = isXor ? 1 : 0;
  let latest = 0;
  for (let index = 0; index < operands.length; index++) latest = Math.max(latest, levels[operands[index] >> 1]);
  let sum = 0;
  for (let index = 0; index < operands.length; index++) {
    sum += 1 << Math.max(0, PRECISION - ((latest - levels[operands[index] >> 1]) >> step));
  }
  return latest + ((32 - Math.clz32(sum - 1) - PRECISION) << step);
}
