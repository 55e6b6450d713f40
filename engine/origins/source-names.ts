import { TRUE } from '../network/aig.ts';
import type { SourceNet } from '../network/origins.ts';
import { groupBy, range } from '../support/arrays.ts';
import type { SignalFunctions } from '../verify/source-signals.ts';

export function namesOf({ name, aliases = [] }: SourceNet): string[] {
  return name === undefined ? [] : [name, ...aliases];
}

/** The names nearest to the top module come first, and then the alphabet decides, as in nextpnr's choice of a name. */
function inOrder(names: string[]): string[] {
  const depth = (name: string): number => name.split('.').length;
  return names.sort((a, b) => depth(a) - depth(b) || (a < b ? -1 : 1));
}

/**
 * For each signal, the source's names for its value. Of two signals with one value, only the first takes them. After
 * them, with a `~`, come the names of its complement if no signal has that.
 */
export function signalNames(nets: readonly SourceNet[], { ofNet, ofSignal }: SignalFunctions): string[][] {
  const byValue = groupBy(range(nets.length), (net) => ofNet[net]);
  const names = (value: number): string[] => inOrder((byValue.get(value) ?? []).flatMap((net) => namesOf(nets[net])));
  const [computed, taken] = [new Set(ofSignal), new Set<number>()];
  return ofSignal.map((value) => {
    if (value <= TRUE || taken.size === taken.add(value).size) return [];
    return names(value).concat(computed.has(value ^ 1) ? [] : names(value ^ 1).map((name) => `~${name}`));
  });
}
