import { UNIQUE_MARK } from '../../../../word/yosys-json.ts';
import type { Review } from './review.ts';
import { cellOf, constantBits, hasUnknownBit, Statement } from './rtlil.ts';

const CONSTANT_ASSIGNMENT = /^assign .* ([1-9]\d*'[01]+|\d+)$/;

const patternsOf = (item: Statement): string[] => (item.text === 'case' ? [] : item.text.slice(5).split(' , '));

export function reviewCases(module: Statement, review: Review): void {
  const constants: Statement[] = [];
  for (const statement of module.body) {
    if (/^cell \$(eq|ne) /.test(statement.text) && ['A', 'B'].some((pin) => hasUnknownBit(statement.valueOf(pin))))
      review.note(
        'a comparison with x or z is never true in simulation; for a wildcard, use casez or ==?',
        statement.source,
      );
    if (statement.keyword !== 'process') continue;
    for (const choice of statement.descendants().filter(({ keyword }) => keyword === 'switch')) {
      dropUnknownItems(choice, review);
      if (choice.attribute('parallel_case') === undefined) continue;
      // A simulator ignores `parallel_case`, and takes the first item that matches.
      if (choice.attribute(UNIQUE_MARK) === undefined) {
        choice.attributes = choice.attributes.filter((line) => !line.startsWith('\\parallel_case '));
        continue;
      }
      const items = choice.body.filter((item) => patternsOf(item).length > 0);
      const patterns = items.map((item) => patternsOf(item).map(constantBits));
      const fixed = patterns.filter((item): item is string[] => !item.includes(undefined));
      if (items.length < 2 || (fixed.length === items.length && !anyOverlap(fixed))) continue;
      constants.push(...items.flatMap(({ body }) => body.filter(({ text }) => CONSTANT_ASSIGNMENT.test(text))));
    }
  }
  disguiseConstants(module, constants);
}

/** Yosys leaves out an item that gives the same constant as the default, and then its overlaps would not show. */
function disguiseConstants(module: Statement, assignments: readonly Statement[]): void {
  const wires = assignments.map((assignment, index) => {
    const [wire, value] = [`$item$${index}`, assignment.name];
    assignment.text = assignment.text.slice(0, -value.length) + wire;
    const width = constantBits(value)?.length;
    module.body.push(
      cellOf('$pos', `${wire}$buffer`, { A_SIGNED: 0, A_WIDTH: width, Y_WIDTH: width }, { A: value, Y: wire }),
    );
    return new Statement(`wire width ${width} ${wire}`);
  });
  module.body = [...wires, ...module.body];
}

/**
 * An x that is no wildcard matches nothing. Yosys takes it for a wildcard when it looks for items that can never be
 * reached, and so loses later ones.
 */
function dropUnknownItems(choice: Statement, review: Review): void {
  choice.body = choice.body.filter((item) => {
    const patterns = patternsOf(item);
    const possible = patterns.filter((pattern) => !hasUnknownBit(pattern));
    if (possible.length === patterns.length) return true;
    const cause =
      'this case item has an x, z or ? that is no wildcard, so it never matches; for wildcards, use casez and ?';
    review.note(cause, /:[1-9]/.test(item.source) ? review.nextToken(item.source) : choice.source);
    item.text = `case ${possible.join(' , ')}`;
    return possible.length > 0;
  });
}

function anyOverlap(items: readonly string[][]): boolean {
  const meet = (a: string, b: string): boolean =>
    [...a].every((bit, at) => bit === '-' || b[at] === '-' || bit === b[at]);
  const [exact, wild] = [new Set<string>(), [] as string[]];
  for (const item of items) {
    for (const pattern of item) {
      const rivals = pattern.includes('-') ? [...exact, ...wild] : wild;
      if (exact.has(pattern) || rivals.some((rival) => meet(pattern, rival))) return true;
    }
    for (const pattern of item) {
      if (pattern.includes('-')) wild.push(pattern);
      else exact.add(pattern);
    }
  }
  return false;
}
