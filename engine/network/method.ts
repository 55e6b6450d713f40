import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import type { AigNetwork } from './aig.ts';
import type { Specification } from './circuit.ts';
import type { Netlist } from './netlist.ts';

export interface MethodContext {
  /** The most inputs that a LUT of the fabric has. */
  lutSize: number;
  /** What to prefer where size and depth pull apart. */
  goal: 'area' | 'depth';
  /** The depth to keep within, where the run has a bound. */
  maxDepth?: number;
  /** 0 asks for the method's best guess. The scheduler counts up from there, and wants an unlike start each time. */
  variant: number;
  /** A method scales its own search to `budget.remaining`, and throws `LimitError` where it cannot finish. */
  budget: Budget;
  random: Random;
}

/** Logic that meets a specification: a graph that is still to be mapped, or LUTs of at most `lutSize` inputs. */
export type Start = AigNetwork | Netlist;

export type Method = (specification: Specification, context: MethodContext) => Start;
