import type { Command } from 'commander';
import { formatNamed } from '../../engine/formats/formats.ts';
import { counted } from '../../engine/support/text.ts';
import { aigDepth } from '../../engine/network/aig.ts';
import { listedNetwork } from '../../engine/network/circuit.ts';
import { type Latch, type LatchControl, logicOutputNames } from '../../engine/network/ports.ts';
import { dontCareShares, type Share } from '../../engine/verify/dont-cares.ts';
import { addReadOptions, loadCircuit, type ReadFlags } from '../files.ts';
import { percent, print, printJson, printTable } from '../output.ts';

interface InfoFlags extends ReadFlags {
  all?: boolean;
  json?: boolean;
}

const HELP = `
An output's share of don't cares is the part of all input rows on which it is free. Where the rows are too many to
count, it is estimated from random ones and marked with ~.

Examples:
  caremap info examples/seven-segment.pla
  caremap info decoder.v --care legal.pla --json`;

/** Longer lists are cut short without --all. */
const MOST_LISTED = 40;

export function define(command: Command): void {
  command
    .argument('<input...>', 'the circuit; several files for Verilog')
    .option('--all', `list every port and latch, not just the first ${MOST_LISTED}`)
    .option('--json', 'print the report as JSON');
  addReadOptions(command).addHelpText('after', HELP).action(info);
}

async function info(paths: string[], flags: InfoFlags): Promise<void> {
  const { circuit, format, warnings } = await loadCircuit(paths, flags);
  const { name, inputs, outputs, latches } = circuit.ports;
  const network = listedNetwork(circuit);
  const [ands, depth] = [network.aig.andCount, aigDepth(network)];
  const names = logicOutputNames(circuit.ports);
  const shares = dontCareShares(circuit).slice(0, outputs.length + latches.length);
  const mean = {
    share: shares.reduce((sum, { share }) => sum + share, 0) / shares.length,
    exact: shares.every(({ exact }) => exact),
  };
  if (flags.json) {
    const freedom = ({ share, exact }: Share): object => ({ dontCareShare: share, exact });
    return printJson({
      name,
      format,
      inputs,
      outputs: outputs.map((output, index) => ({ name: output, ...freedom(shares[index]) })),
      latches: latches.map((latch, index) => ({ ...latch, ...freedom(shares[outputs.length + index]) })),
      ands,
      depth,
      ...freedom(mean),
      warnings,
    });
  }
  const most = flags.all ? Infinity : MOST_LISTED;
  const more = (count: number): string[] => (count > most ? [`… and ${count - most} more (--all lists them)`] : []);
  const section = (head: string[], rows: string[][]): void => {
    if (rows.length === 0) return;
    print('');
    printTable([head, ...rows.slice(0, most)], head.length - 1);
    more(rows.length).forEach(print);
  };
  print(`${name} (${formatNamed(format).summary})`);
  const counts = [
    counted(inputs.length, 'input'),
    counted(outputs.length, 'output'),
    counted(latches.length, 'latch', 'latches'),
  ];
  print(
    `${counts.join(', ')}; ${counted(ands, 'AND gate')} in ${counted(depth, 'level')}; ${percentage(mean)} don't cares`,
  );
  if (inputs.length > 0) print(`\ninputs: ${[...inputs.slice(0, most), ...more(inputs.length)].join(' ')}`);
  section(
    ['output', "don't cares"],
    outputs.map((_, index) => [names[index], percentage(shares[index])]),
  );
  section(
    ['latch', 'starts', 'controls', "don't cares"],
    latches.map((latch, index) => [
      latch.name,
      latch.initial,
      controlsOf(latch),
      percentage(shares[outputs.length + index]),
    ]),
  );
}

function percentage({ share, exact }: Share): string {
  return exact ? percent(share) : `~${(100 * share).toFixed(1)}%`;
}

function controlsOf({ trigger, clock, enable, reset }: Latch): string {
  const net = (control: LatchControl): string => `${control.activeHigh ? '' : '!'}${control.net}`;
  const parts = [
    [trigger, clock].filter(Boolean).join(' '),
    enable && `enable ${net(enable)}`,
    reset && `${reset.asynchronous ? 'asynchronous ' : ''}${reset.value ? 'set' : 'reset'} ${net(reset)}`,
  ];
  return parts.filter(Boolean).join(', ') || '-';
}
