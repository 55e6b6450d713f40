import type { Command } from 'commander';
import { HEURISTICS } from '../../engine/minimize/heuristics.ts';
import { type MinimizationReport, minimizationReport, type Sizes } from '../../engine/minimize/report.ts';
import { hasDontCares } from '../../engine/network/circuit.ts';
import { logicOutputNames } from '../../engine/network/ports.ts';
import { InputError } from '../../engine/support/errors.ts';
import { wholeNumber } from '../arguments.ts';
import { addReadOptions, loadCircuit, type ReadFlags } from '../files.ts';
import { percent, print, printJson, printTable, say, warn } from '../output.ts';

interface MinimizeFlags extends ReadFlags {
  only?: string[];
  keepOrder?: boolean;
  reachable?: boolean;
  seed: number;
  json?: boolean;
}

const HELP = `
Sizes are BDD nodes, with complement edges and the one terminal. 'original' is the function as the file lists it, and
no cover under the same order is smaller than 'bound'. A - marks a heuristic that ran out of its budget.

Heuristics:
${HEURISTICS.map(({ name, summary }) => `  ${name.padEnd(11)}${summary}`).join('\n')}

Examples:
  caremap minimize examples/seven-segment.pla
  caremap minimize table.pla --only carry,sum --keep-order
  caremap minimize controller.blif --reachable --json`;

export function define(command: Command): void {
  command
    .argument('<input...>', 'the circuit; several files for Verilog')
    .option('--only <names>', 'report on these outputs alone, separated by commas', (names) => names.split(','))
    .option('--keep-order', "compare under the file's order of inputs, not a sifted one")
    .option('--reachable', "treat unreachable states as don't cares too")
    .option('--seed <n>', 'the seed of the search for an order', wholeNumber(0), 1)
    .option('--json', 'print the report as JSON');
  addReadOptions(command).addHelpText('after', HELP).action(minimize);
}

async function minimize(paths: string[], flags: MinimizeFlags): Promise<void> {
  const loaded = await loadCircuit(paths, { tieUndriven: true, ...flags });
  const { warnings } = loaded;
  let { circuit } = loaded;
  const names = logicOutputNames(circuit.ports);
  const outputs = flags.only?.map((name) => {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(`there is no output '${name}'; caremap info lists them`, { file: paths[0] });
  });
  if (flags.reachable) {
    const { withUnreachableFree } = await import('../../engine/minimize/reachable.ts');
    const reachability = withUnreachableFree(circuit);
    circuit = reachability.circuit;
    if (!reachability.complete) {
      warnings.push('the machine is too large to traverse whole, so only some of its unreachable states were found');
      warn(warnings[warnings.length - 1]);
    }
  }
  const report = minimizationReport(circuit, { outputs, keepOrder: flags.keepOrder, seed: flags.seed });
  if (flags.json) return printJson({ name: circuit.ports.name, ...report, warnings });
  printReport(report);
  if (hasDontCares(circuit)) return;
  const hint = circuit.ports.latches.length > 0 && !flags.reachable ? ' --reachable may find some.' : '';
  say(`The circuit has no don't cares, so only the order matters.${hint}`);
}

function printReport({ heuristics, order, outputs, total, shared, reordered }: MinimizationReport): void {
  const cells = ({ original, sizes }: Sizes): (string | number)[] => [
    original,
    ...heuristics.map((name) => sizes[name] ?? '-'),
  ];
  printTable([
    ['output', 'free', 'original', ...heuristics, 'bound'],
    ...outputs.map((each) => [each.name, percent(each.dontCareShare), ...cells(each), each.lowerBound]),
    ['total', '', ...cells(total), total.lowerBound],
    ['shared', '', ...cells(shared), ''],
  ]);
  print(`\norder: ${order.join(' ')}`);
  if (reordered.size === shared.sizes.best) print('No other order was found to make the shared BDD smaller.');
  else print(`The shared BDD minimises to ${reordered.size} nodes under the order: ${reordered.order.join(' ')}`);
}
