import type { Traces } from './bench.ts';
import type { NamedBus } from './buses.ts';

/** So a cycle takes 10 ns. */
const NANOSECONDS_PER_TICK = 5;
const [FIRST_CODE, CODES] = [33, 94];

function codeOf(variable: number): string {
  const last = String.fromCharCode(FIRST_CODE + (variable % CODES));
  return variable < CODES ? last : codeOf(Math.floor(variable / CODES) - 1) + last;
}

/** A name as one word that is no keyword. */
const wordOf = (name: string): string => name.replace(/\s/g, '_').replace(/^(?=\$|$)/, '_');

/** Some buses as a value change dump of IEEE 1364. Each design has a scope, and in that each instance has one. */
export function vcdText(designs: Record<string, Traces>, buses: readonly NamedBus[], ticks: number): string {
  const variables = Object.entries(designs).flatMap(([design, traces]) =>
    buses
      .filter(({ names }) => names.some((name) => traces.has(name)))
      .map(({ label, names }) => {
        const path = label.split(/\.(?=\D)/);
        const name = wordOf(path.pop() ?? '').replace(/\[-?\d+(:-?\d+)?\]$/, ' $&');
        return { scopes: [design, ...path.map(wordOf)], name, bits: names.map((bit) => traces.get(bit)).reverse() };
      }),
  );
  const keyOf = ({ scopes }: { scopes: string[] }): string =>
    `${Object.keys(designs).indexOf(scopes[0])} ${scopes.join(' ')}`;
  variables.sort((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));

  const lines = ['$version Caremap $end', '$timescale 1ns $end'];
  let open: string[] = [];
  const enter = (scopes: string[]): void => {
    const shared = [...open, undefined].findIndex((scope, at) => scope === undefined || scope !== scopes[at]);
    lines.push(
      ...open.slice(shared).map(() => '$upscope $end'),
      ...scopes.slice(shared).map((scope) => `$scope module ${scope} $end`),
    );
    open = scopes;
  };
  variables.forEach(({ scopes, name, bits }, at) => {
    enter(scopes);
    lines.push(`$var wire ${bits.length} ${codeOf(at)} ${name} $end`);
  });
  enter([]);
  lines.push('$enddefinitions $end');
  const last: string[] = [];
  for (let tick = 0; tick < ticks; tick++) {
    const changes = variables.flatMap(({ bits }, at) => {
      const value = bits.map((trace) => (trace ? '01xz'[trace[tick]] : 'x')).join('');
      if (value === last[at]) return [];
      last[at] = value;
      return bits.length === 1 ? value + codeOf(at) : `b${value} ${codeOf(at)}`;
    });
    if (changes.length > 0)
      lines.push(
        `#${tick * NANOSECONDS_PER_TICK}`,
        (tick === 0 ? ['$dumpvars', ...changes, '$end'] : changes).join('\n'),
      );
  }
  return `${lines.join('\n')}\n#${ticks * NANOSECONDS_PER_TICK}\n`;
}
