// A decomposition tree as plain data, for reports.

export interface DsdEdge {
  /** A position in the report's `nodes`. */
  block: number;
  complemented: boolean;
}

export interface DsdBlock {
  /** The constant is 1. AND is a complemented OR of complemented actuals. */
  type: 'constant' | 'variable' | 'or' | 'xor' | 'prime';
  /** Of a variable. */
  name?: string;
  /** In the order of their first inputs in the circuit. */
  actuals: DsdEdge[];
  /** The inputs under the block. */
  support: number;
  /** Of a prime block of up to eight actuals: its truth table in hexadecimal. The first actual is a row's low bit. */
  kernel?: string;
  /** Of a prime block: the size of its kernel's BDD. */
  kernelNodes?: number;
}
