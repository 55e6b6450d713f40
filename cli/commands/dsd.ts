import type { Command } from 'commander';
import { outlineOf } from '../../engine/decompose/dsd/formula.ts';
import { type DsdReport, dsdReport } from '../../engine/decompose/dsd/report.ts';
import { hasDontCares } from '../../engine/network/circuit.ts';
import { addReadOptions, loadCircuit, type ReadFlags } from '../files.ts';
import { print, printJson, printTable, warn } from '../output.ts';

interface DsdFlags extends ReadFlags {
  json?: boolean;
  summary?: boolean;
}

const LINE_WIDTH = 100;

const HELP = `
Operators: & is AND, | is OR, ^ is XOR and ! is NOT. prime:e8(a, b, c) is a block that has no decomposition, with its
truth table in hexadecimal, where the first input is a row's low bit. Latch inputs count as outputs.

Columns:
  decomposable  outputs that are not one prime block of all their inputs
  by cofactor   other outputs with a decomposable cofactor by the top variable of their BDD
  max fan-in    the most inputs of a block, where AND, OR and XOR count as two
  blocks        blocks in all trees, where an AND, OR or XOR of n inputs counts as n - 1

Examples:
  caremap dsd alu.blif
  caremap dsd alu.blif --summary
  caremap dsd decoder.pla --json`;

export function define(command: Command): void {
  command.argument('<input...>', 'the circuit; several files for Verilog');
  command.option('--summary', 'print the figures without the trees');
  command.option('--json', 'print the figures and the trees as one JSON object');
  addReadOptions(command);
  command.addHelpText('after', HELP).action(async (paths: string[], flags: DsdFlags) => {
    const { circuit } = await loadCircuit(paths, { ...flags, tieUndriven: true });
    if (hasDontCares(circuit)) warn("don't cares are read as their listed values; `map --method dsd` spends them");
    const report = dsdReport(circuit);
    if (flags.json) return printJson(report);
    if (!flags.summary) printTrees(report);
    const { inputs, outputs, decomposable, decomposableCofactors, maxFanin, blocks } = report;
    const heading = ['inputs', 'outputs', 'decomposable', 'by cofactor', 'max fan-in', 'blocks'];
    printTable(
      [
        heading,
        [inputs, outputs, decomposable, decomposable === outputs ? '-' : decomposableCofactors, maxFanin, blocks],
      ],
      0,
    );
  });
}

function printTrees({ trees, nodes }: DsdReport): void {
  for (const { name, root } of trees) {
    const [first, ...rest] = outlineOf(nodes, root, LINE_WIDTH);
    print([`${name} = ${first}`, ...rest].join('\n  '));
  }
  print('');
}
