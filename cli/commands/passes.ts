import type { Command } from 'commander';
import { METHOD_PARAMETERS } from '../../engine/flow/methods.ts';
import type { Parameter } from '../../engine/flow/pass.ts';
import { PASSES, type PassEntry, passEntry } from '../../engine/flow/passes.ts';
import { COMMON_PARAMETERS, parametersOf, valueText } from '../../engine/flow/script.ts';
import { print, printJson, printTable } from '../output.ts';

const TITLES: Record<PassEntry['kind'], string> = {
  method: "Methods, which build a netlist from the circuit's logic, or from that of the step before",
  pass: 'Passes, which change a netlist',
  word: "Passes on the words of a design for a vendor's fabric, which always run, and in this order",
  design: "Passes on a whole design for a vendor's fabric",
  control: 'Other steps',
};
const FABRICS = { lut: 'LUT fabrics', mux: 'the mux fabric', and: 'the aig fabric' };
const EXAMPLES = `
Examples:
  caremap passes windows
  caremap map table.pla -o table.blif --script 'bound-set; resubstitute moves=1e6; exact'`;

export function define(command: Command): void {
  command
    .argument('[name]', 'one pass, to show with all its parameters')
    .option('--json', 'print the list as JSON')
    .addHelpText('after', EXAMPLES)
    .action(passes);
}

function passes(name: string | undefined, { json }: { json?: boolean }): void {
  const entries = name === undefined ? PASSES : [passEntry(name)];
  if (json) return printJson({ passes: entries.map(recordOf) });
  if (name !== undefined) {
    const [{ summary, cells, kind }] = entries;
    const scope = kind === 'design' ? 'whole designs' : cells.map((cell) => FABRICS[cell]).join(', ');
    print(`${name}: ${summary}.\nIt works on ${scope}.\n`);
    return printTable(parameterRows(parametersOf(entries[0])), 2);
  }
  for (const [kind, title] of Object.entries(TITLES)) {
    const rows = entries
      .filter((entry) => entry.kind === kind)
      .flatMap(({ name, summary, parameters }) => [
        [`  ${name}`, summary],
        ...(kind === 'method' ? [] : parameterRows(parameters, '    ')),
      ]);
    print(`${title}:`);
    printTable(rows, 2);
    print('');
  }
  print('Every method takes:');
  printTable(parameterRows(METHOD_PARAMETERS), 2);
  print('\nEvery method, and every pass that changes a netlist, takes:');
  printTable(parameterRows(COMMON_PARAMETERS), 2);
}

function parameterRows(parameters: Record<string, Parameter>, indent = '  '): string[][] {
  return Object.entries(parameters).map(([name, { help, default: value, choices }]) => [
    `${indent}${name}=${value === undefined ? '' : valueText(value)}`,
    choices ? `${choices.join(' | ')}: ${help}` : help,
  ]);
}

function recordOf(entry: PassEntry): object {
  const { name, kind, summary, cells } = entry;
  const listed = Object.entries(parametersOf(entry)).map(([name, parameter]) => {
    const { help, choices, default: value } = parameter;
    return { name, help, choices, default: value === undefined ? undefined : valueText(value) };
  });
  return { name, kind, summary, cells, parameters: listed };
}
