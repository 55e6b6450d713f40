import { decodeCircuit } from '../../db/decode.ts';
import { type DsdEdge as ReportEdge, dsdReport } from '../../engine/decompose/dsd/report.ts';
import type { DsdEdge, DsdView } from '../api.ts';
import { analysisBudget } from './budget.ts';

export function dsdView(logic: Uint8Array): DsdView {
  const { nodes, trees, maxFanin } = dsdReport(decodeCircuit(logic), analysisBudget());
  // The engine has only OR blocks. One whose actuals are mostly complemented reads better as an AND.
  const isAnd = nodes.map(
    ({ type, actuals }) =>
      type === 'or' && 2 * actuals.filter(({ complemented }) => complemented).length > actuals.length,
  );
  const edgeOf = ({ block, complemented }: ReportEdge, underAnd = false): DsdEdge => ({
    to: block,
    complement: (complemented !== isAnd[block]) !== underAnd,
  });
  return {
    nodes: nodes.map(({ type, name, actuals, support, kernel }, block) => ({
      kind: isAnd[block] ? 'and' : type === 'variable' ? 'input' : type,
      name,
      children: actuals.map((actual) => edgeOf(actual, isAnd[block])),
      support,
      table: kernel,
    })),
    outputs: trees.map(({ name, root, decomposable }) => ({ name, root: edgeOf(root), decomposable })),
    maxFanin,
  };
}
