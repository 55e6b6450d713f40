import { range } from '../support/arrays.ts';
import { bitAt, type Examples, vectorOf } from './examples.ts';
import { PatternKeys } from './pattern-keys.ts';

/** The rows, grouped by their input patterns. */
export function groupByPattern({ ports, inputs, count }: Examples): number[][] {
  const keys = new PatternKeys(
    range(ports.inputs.length).map((input) => vectorOf(inputs, input)),
    count,
  );
  const groups = new Map<number, number[]>();
  for (let row = 0; row < count; row++) {
    const group = groups.get(keys.key(row));
    if (group) group.push(row);
    else groups.set(keys.key(row), [row]);
  }
  return [...groups.values()];
}

/** How many input patterns have both values of some output. */
export function countContradictions(examples: Examples): number {
  const outputs = examples.ports.outputs.map((_, at) => [vectorOf(examples.values, at), vectorOf(examples.cares, at)]);
  return groupByPattern(examples).filter(
    (rows) =>
      rows.length > 1 &&
      outputs.some(
        ([value, care]) =>
          rows.some((row) => bitAt(value, row)) && rows.some((row) => bitAt(care, row) && !bitAt(value, row)),
      ),
  ).length;
}
