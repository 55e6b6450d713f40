import { InputError } from '../../../../support/errors.ts';
import { quoted } from '../../../../support/text.ts';
import type { Remark } from '../../yosys/run-script.ts';
import type { Review } from './review.ts';
import { sourceName, type Statement } from './rtlil.ts';

/** Refuses a connection to a port that its module lacks, which Yosys's own reader would drop. */
export function checkConnections(modules: readonly Statement[], review: Review): void {
  const isPort = ({ text }: Statement): boolean => /^wire .*\b(input|output|inout) \d+ /.test(text);
  const ports = new Map(
    modules.map((module) => [module.name, new Set(module.body.filter(isPort).map(({ name }) => name))]),
  );
  for (const cell of modules.flatMap(({ body }) => body.filter(({ keyword }) => keyword === 'cell'))) {
    const known = ports.get(cell.text.split(' ')[1]);
    const pins = known
      ? cell.body.filter(({ keyword }) => keyword === 'connect').map(({ text }) => text.split(' ')[1])
      : [];
    const stray = pins.find((pin) => !known?.has(pin));
    if (stray === undefined) continue;
    const lack = stray.startsWith('$')
      ? 'has more connections than its module has ports'
      : `has no port ${quoted(sourceName(stray))}`;
    throw new InputError(`the instance ${quoted(sourceName(cell.name))} ${lack}`, review.placeOf(cell.source));
  }
}

/** Warns of each connection whose width is not its port's. The 32 bits of `.reset(0)` or `.a(n + 1)` are no slip. */
export function reviewWidths(modules: readonly Statement[], warnings: readonly Remark[], review: Review): void {
  for (const { cause } of warnings) {
    const [, path, port, given, width] = /^resizing cell port (\S+)\.(\S+) from (\d+) bits to (\d+)/.exec(cause) ?? [];
    if (path === undefined) continue;
    const module = modules.find(({ name }) => path.startsWith(`${sourceName(name)}.`));
    const instance = path.slice(sourceName(module?.name ?? '').length + 1);
    const cell = module?.body.find(({ keyword, name }) => keyword === 'cell' && sourceName(name) === instance);
    if (!cell || (given === '32' && !cell.valueOf(port).includes('\\'))) continue;
    const subject = `the port ${quoted(port)} of ${quoted(instance)}`;
    review.note(`${subject} has a width of ${width}, but is given ${given} bits`, cell.source);
  }
}
