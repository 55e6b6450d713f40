import type { Random } from '../support/random.ts';
import { balance } from './balance.ts';
import type { PassOptions } from './pass.ts';
import { refactor } from './refactor.ts';
import { resubstitute } from './resubstitute.ts';
import { rewrite } from './rewrite.ts';
import type { Snapshot } from './snapshot.ts';

export type AigPass = (network: Snapshot, options: PassOptions) => Snapshot;

const resubstituting =
  (leaves: number): AigPass =>
  (network, options) =>
    resubstitute(network, leaves, options);

const refactoring =
  (leaves: number): AigPass =>
  (network, options) =>
    refactor(network, leaves, options);

const zeroGain =
  (step: AigPass): AigPass =>
  (network, options) =>
    step(network, { ...options, zeroGain: true });

/** The script of quick mapping, split where the graph is kept as a choice. */
export const QUICK_STAGES: AigPass[][] = [
  [balance],
  [rewrite, resubstituting(8), refactoring(10)],
  [zeroGain(rewrite)],
  [balance],
];

/** A shorter script for small circuits, on which V8 would take longer to compile the passes than to run them. */
export const LIGHT_STAGES: AigPass[][] = [[balance, resubstituting(8)], [balance]];

export const SCRIPTS = {
  quick: [rewrite, balance, resubstituting(8), zeroGain(rewrite)],
  full: [
    balance,
    resubstituting(6),
    rewrite,
    refactoring(10),
    resubstituting(8),
    balance,
    zeroGain(rewrite),
    zeroGain(resubstituting(10)),
    zeroGain(refactoring(8)),
    balance,
    resubstituting(12),
    zeroGain(rewrite),
  ],
} satisfies Record<string, AigPass[]>;

/** A short random script: passes that change the structure at no cost, then passes that shrink it. */
export function randomScript(random: Random): AigPass[] {
  const window = (): number => 6 + random.below(5);
  return [
    random.pick([balance, zeroGain(refactoring(window()))]),
    zeroGain(rewrite),
    zeroGain(resubstituting(window())),
    random.pick([balance, zeroGain(refactoring(window())), zeroGain(rewrite)]),
    resubstituting(2 + window()),
    zeroGain(rewrite),
  ];
}

export function runScript(network: Snapshot, script: readonly AigPass[], options: PassOptions): Snapshot {
  return script.reduce((current, step) => step(current, options), network);
}
