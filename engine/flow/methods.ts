import { listedNetwork } from '../network/circuit.ts';
import type { Method } from '../network/method.ts';

export interface MethodEntry {
  name: string;
  summary: string;
  /** A method's code is loaded on first use, so that the command line starts fast. */
  load: () => Promise<Method>;
}

/** The portfolio, the command line's help and the workbench's form are all made from this table. */
export const METHODS: readonly MethodEntry[] = [
  { name: 'structural', summary: 'The logic as the file has it, optimised as an AIG', load: async () => listedNetwork },
];
