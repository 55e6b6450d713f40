// A net that nothing drives, such as an input that an instance leaves open, sends a simulator to the `else` or the
// `default`. Its author promised nothing, unlike one who writes an x. So a condition that it reaches is tested with `===`.
import type { Review } from './review.ts';
import type { Statement } from './rtlil.ts';
import { HIGH, operandsOf, pinsOf, RtlilSignals, typeOf } from './signals.ts';

const wiresIn = (text: string): string[] => text.match(/(?<=^| )[\\$]\S+/g) ?? [];

/** The wires, each as `MODULE WIRE`, that depend within one cycle on a wire without a driver. */
function reachedWires(modules: readonly Statement[]): Set<string> {
  const directions = new Map(
    modules.map((module) => {
      const ports = module.body.filter(({ text }) => /^wire.* (input|output|inout) \d+ /.test(text));
      return [module.name, new Map(ports.map(({ name, text }) => [name, / (input|output|inout) \d/.exec(text)?.[1]]))];
    }),
  );
  const [reached, readers] = [new Set<string>(), new Map<string, string[]>()];
  const link = (from: string, to: string): void => void (readers.get(from)?.push(to) ?? readers.set(from, [to]));
  for (const { name: module, body } of modules) {
    const driven = new Set(
      [...(directions.get(module) ?? [])].flatMap(([port, direction]) => (direction === 'output' ? [] : [port])),
    );
    const drive = (targets: string, sources = ''): void => {
      for (const target of wiresIn(targets)) {
        driven.add(target);
        for (const source of wiresIn(sources)) link(`${module} ${source}`, `${module} ${target}`);
      }
    };
    const assign = (line: Statement): void => drive(...(operandsOf(line) as [string, string]));
    for (const statement of body) {
      if (statement.keyword === 'connect') assign(statement);
      if (statement.keyword === 'process') {
        for (const line of statement.descendants()) {
          if (line.keyword === 'assign') assign(line);
          if (line.keyword !== 'sync') continue;
          for (const update of line.body.filter(({ keyword }) => keyword === 'update'))
            if (line.text === 'sync always') assign(update);
            else drive(operandsOf(update)[0]);
        }
      }
      if (statement.keyword !== 'cell') continue;
      const [type, ports] = [typeOf(statement), directions.get(typeOf(statement))];
      const signals = new Map(pinsOf(statement).map((pin) => [pin, statement.valueOf(pin)]));
      // Slang drives what has no driver with an x that has no place.
      const isOpen = (signal = ''): boolean => /^(\{ \}|\d+'x+|)$/.test(signal);
      if (ports) {
        for (const [port, direction] of ports) {
          const signal = signals.get(port.slice(1));
          if (direction === 'input' && isOpen(signal)) reached.add(`${type} ${port}`);
          if (direction !== 'input') drive(signal ?? '');
          for (const wire of wiresIn(signal ?? ''))
            if (direction === 'input') link(`${module} ${wire}`, `${type} ${port}`);
            else link(`${type} ${port}`, `${module} ${wire}`);
        }
      } else if (type[0] !== '$') drive([...signals.values()].join(' '));
      else if (!signals.has('Y')) drive(signals.get('Q') ?? signals.get('DATA') ?? '');
      else if (type !== '$buf' || !isOpen(signals.get('A')))
        drive(signals.get('Y') ?? '', [...signals.values()].join(' '));
    }
    for (const wire of body)
      if (
        wire.keyword === 'wire' &&
        wire.name[0] === '\\' &&
        !driven.has(wire.name) &&
        wire.attribute('init') === undefined
      )
        reached.add(`${module} ${wire.name}`);
  }
  for (const wire of reached) for (const reader of readers.get(wire) ?? []) reached.add(reader);
  return reached;
}

export function testUndrivenExactly(modules: readonly Statement[], review: Review): void {
  const reached = reachedWires(modules);
  if (reached.size === 0) return;
  for (const module of modules) {
    const isReached = ({ text }: Statement): boolean =>
      wiresIn(text).some((wire) => reached.has(`${module.name} ${wire}`));
    const choices = module.body
      .flatMap((process) => (process.keyword === 'process' ? process.descendants() : []))
      .filter((line) => line.keyword === 'switch' && [line, ...line.body].some(isReached));
    if (choices.length === 0) continue;
    const signals = new RtlilSignals(module);
    for (const choice of choices) {
      const tested = signals.bits(operandsOf(choice)[0]);
      const items = choice.body.filter(({ text }) => text !== 'case');
      if (items.length === 1 && items[0].text === `case ${HIGH}`) {
        choice.text = `switch ${signals.test('$eqx', tested, [HIGH])}`;
        continue;
      }
      // To a `casez` or `casex`, a z matches anything. Without a `default`, the statement could turn into a latch.
      const hasDefault = choice.body.some(({ text, source }) => text === 'case' && source !== '');
      if (!hasDefault || /^[^(]*\bcase[xz]\b/.test(review.textFrom(choice.source))) continue;
      for (const item of items) {
        const matches = item.text
          .slice('case '.length)
          .split(' , ')
          .map((pattern) => signals.test('$eqx', tested, signals.bits(pattern)));
        item.text = `case ${matches.join(' , ')}`;
      }
      choice.text = `switch ${HIGH}`;
    }
    signals.finish();
  }
}
