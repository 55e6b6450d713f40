import { type Constraints, readConstraints } from '../formats/constraints/constraints.ts';
import type { StatedClock, ConstraintStatement } from '../formats/constraints/statement.ts';
import type { Ports } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import { located } from '../support/errors.ts';
import { quoted } from '../support/text.ts';
import { ClockTree, type Frequencies } from '../timing/clocks.ts';
import { fabricOf, inferenceFor, type MapOptions } from './options.ts';

/** The clocks of a design that a statement gives a frequency, each under a name that the design has. */
export function clocksStatedBy({ clocks = [] }: ConstraintStatement, ports: Ports, tree: ClockTree): StatedClock[] {
  return clocks.flatMap((clock) => {
    if (clock.net === '' ? tree.nets.size > 0 : tree.netNamed(clock.net) !== undefined) return [clock];
    const wildcards: Record<string, string | undefined> = { '*': '.*', '?': '.' };
    // VHDL's names have no case, and GHDL gives its signals' in small letters.
    const pattern = new RegExp(`^${clock.net.replace(/\W/g, (mark) => wildcards[mark] ?? `\\${mark}`)}$`, 'i');
    const namesOf = (net: string): string[] => [
      net,
      ...(ports.clockNames?.find((one) => one.net === net)?.names ?? []),
    ];
    const nets = [...tree.nets].filter((net) => namesOf(net).some((name) => pattern.test(name)));
    return nets.map((net) => ({ ...clock, net, isPlain: false }));
  });
}

/** The frequencies that some files give a design's clocks, and then those that were `asked` for, which override them. */
export function statedFrequencies(
  files: readonly Constraints[],
  ports: Ports,
  family: string,
  asked: Frequencies = {},
): Frequencies {
  const tree = new ClockTree(ports, family);
  const stated = files.flatMap(readConstraints).flatMap((statement) => clocksStatedBy(statement, ports, tree));
  const overridden = Object.keys(asked).map((name) => tree.netNamed(name) ?? '');
  const rest = stated.filter(({ net }) => !overridden.includes(tree.netNamed(net) ?? ''));
  return { ...Object.fromEntries(rest.map(({ net, megahertz }) => [net, megahertz])), ...asked };
}

/** The clocks that a run works to, and a warning for each kind of constraint that is not used. */
export function constrained(
  files: readonly Constraints[],
  ports: Ports,
  options: MapOptions,
): { clocks?: Frequencies; warnings: string[] } {
  const { name: family } = fabricOf(options);
  const tree = new ClockTree(ports, family);
  const hindrance = !inferenceFor(options)
    ? `the fabric ${family} has no delays`
    : (options.maxDepth !== undefined || options.objective === 'depth') && 'the run works to a depth';
  const complaintOf = (statement: ConstraintStatement): string => {
    const { keyword, clocks, reason, isForPlacer } = statement;
    if (!clocks) return isForPlacer ? '' : `${quoted(keyword)} is not used${reason ? `: ${reason}` : ''}`;
    if (hindrance) return `${quoted(keyword)} is not used for mapping: ${hindrance}`;
    const stranger = clocks.find(
      (clock) => clocksStatedBy({ ...statement, clocks: [clock] }, ports, tree).length === 0,
    );
    return stranger ? `${quoted(keyword)} is not used: the design has no clock ${quoted(stranger.net)}` : '';
  };
  const warnings = files.flatMap((file) =>
    [...groupBy(readConstraints(file), complaintOf)].flatMap(([complaint, [first, ...others]]) => {
      const also = others.length > 0 ? ` (also on line ${others.map(({ line }) => line).join(', ')})` : '';
      return complaint ? [located(complaint + also, { file: file.name, line: first.line })] : [];
    }),
  );
  // Whoever asks for the fastest clock is not held to a board's.
  const isFree = hindrance || (options.objective === 'speed' && !options.clocks);
  const clocks = isFree ? {} : statedFrequencies(files, ports, family, options.clocks);
  return { clocks: Object.keys(clocks).length > 0 ? clocks : options.clocks, warnings };
}
