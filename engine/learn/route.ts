import type { Literal } from '../network/aig.ts';
import type { LearnContext, OutputExamples, Signals } from './sample.ts';

export interface RouteContext extends LearnContext {
  /** The gates that this output may add to the circuit. */
  maxGates: number;
  /** The names of the inputs. */
  names: readonly string[];
  /** Logic that is known to be of use, such as earlier outputs, with its values on the sample. */
  helpers: Signals;
  /** The circuit to improve on, for a route that starts from one. */
  start: Literal;
  /** The gates of a circuit that earlier outputs do not have already. */
  addedGates: (literal: Literal) => number;
  /** Enters a circuit in the contest, and gives how many rows of the sample it misses. */
  propose: (literal: Literal, detail: string) => number;
}

/** One way of learning an output. It never sees the examples that its proposals are judged on. */
export type Route<Given = OutputExamples> = (sample: Given, context: RouteContext) => Promise<void>;
