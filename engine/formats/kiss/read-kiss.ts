import { bitLength } from '../../network/adders.ts';
import { Aig, type Literal, TRUE } from '../../network/aig.ts';
import type { Circuit } from '../../network/circuit.ts';
import type { Latch } from '../../network/ports.ts';
import { decoded } from '../../network/state-codes.ts';
import { groupBy, range } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import { quoted } from '../../support/text.ts';
import type { ReadContext, SourceFile } from '../format.ts';
import { distinctNames, NamePool } from '../names.ts';
import { stemOf } from '../source.ts';
import { parseKiss, type Transition } from './parse-kiss.ts';

/** Where a cube has a 0, and where it has a 1. */
const masksOf = (cube: string): bigint[] =>
  [...'01'].map((bit) => BigInt(`0b0${cube.replace(/./g, (own) => `${Number(own === bit)}`)}`));
const clash = ([zeros, ones]: bigint[], [otherZeros, otherOnes]: bigint[]): boolean =>
  ((zeros & otherOnes) | (ones & otherZeros)) !== 0n;

/** Refuses two rows that can both apply, and ask for different things. */
function checkDeterministic(transitions: readonly Transition[]): void {
  const rows = transitions.map((row) => ({ ...row, when: masksOf(row.inputs), gives: masksOf(row.outputs) }));
  const byState = groupBy(rows, ({ from }) => from);
  for (const row of rows) {
    const rivals = row.from === undefined ? rows : [row.from, undefined].flatMap((state) => byState.get(state) ?? []);
    for (const other of rivals) {
      if (other.line >= row.line || clash(row.when, other.when)) continue;
      const parts = row.to !== undefined && other.to !== undefined && row.to !== other.to;
      if (!parts && !clash(row.gives, other.gives)) continue;
      const state = row.from ?? other.from;
      const where = state === undefined ? '' : ` in the state ${quoted(state)}`;
      const cause = `this row and line ${other.line} can both apply${where}, but give different ${parts ? 'next states' : 'outputs'}`;
      throw new InputError(cause, { line: row.line });
    }
  }
}

/**
 * Reads a KISS2 state table. Without `.code`, the states are numbered from 0 as the rows name them, the first state first.
 * Whatever no row says is a don't care. The listed next state is then the present one.
 */
export function readKiss([file]: readonly SourceFile[], { options, warn }: ReadContext): Circuit {
  const table = parseKiss(file.text, warn);
  const { states, transitions } = table;
  checkDeterministic(transitions);
  const width = Math.max(1, bitLength(states.length - 1));
  const codes = states.map(
    (state, at) =>
      table.codes.get(state) ??
      range(width)
        .map((bit) => (at >> bit) & 1)
        .join(''),
  );
  const names = distinctNames(
    [...table.inputs, ...table.outputs],
    (at) => (at < table.inputs.length ? `x${at}` : `y${at - table.inputs.length}`),
    warn,
  );
  const register = new NamePool(names.map((name) => name.replace(/\[\d+\]$/, ''))).claim('state');
  const latches = [...codes[0]].map((bit, at): Latch => ({
    name: `${register}[${at}]`,
    initial: bit === '1' ? 'one' : 'zero',
  }));

  const aig = new Aig(table.inputs.length + latches.length);
  const bits = latches.map((_, at) => aig.input(table.inputs.length + at));
  const numbers = new Map<string | undefined, number>(states.map((state, at) => [state, at]));
  const groups = [...groupBy(transitions, ({ from }) => numbers.get(from))];
  const isIn = decoded(aig, bits, codes);
  const cubeOf = ({ inputs }: Transition): Literal =>
    aig.andAll([...inputs].flatMap((mark, at) => (mark === '-' ? [] : [aig.input(at) ^ Number(mark === '0')])));
  const cubes = new Map(transitions.map((row) => [row, cubeOf(row)]));
  const where = (holds: (row: Transition) => boolean): Literal =>
    aig.orAll(
      groups.map(([state, rows]) =>
        aig.and(
          state === undefined ? TRUE : isIn[state],
          aig.orAll(rows.filter(holds).map((row) => cubes.get(row) as Literal)),
        ),
      ),
    );
  const moves = where(({ to }) => to !== undefined);
  const nexts = bits.map((bit, at) =>
    aig.or(
      where(({ to }) => to !== undefined && codes[numbers.get(to) as number][at] === '1'),
      aig.and(bit, moves ^ 1),
    ),
  );
  const { inference } = options;
  return {
    aig,
    values: [...table.outputs.map((_, at) => where(({ outputs }) => outputs[at] === '1')), ...nexts],
    cares: [...table.outputs.map((_, at) => where(({ outputs }) => outputs[at] !== '-')), ...nexts.map(() => moves)],
    ports: {
      name: table.name ?? stemOf(file.name),
      inputs: names.slice(0, table.inputs.length),
      outputs: names.slice(table.inputs.length),
      latches,
      controls: [],
      ...(inference && { inference }),
    },
  };
}
