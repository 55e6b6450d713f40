// Yosys's passes take a z for an x, and know only one shape of tri-state driver. So before they run, each bit that can be
// z becomes two: a value and an enable. All that is left of z is a `$tribuf` before each pin that can be let go.
import { InputError } from '../../../../../support/errors.ts';
import type { Review } from '../review.ts';
import type { Statement } from '../rtlil.ts';
import { typeOf, wireOf } from '../signals.ts';
import { simplifyDrivers } from './drivers.ts';
import { EnableRewriter, type IsOutput } from './enables.ts';
import { Nets } from './nets.ts';
import { spreadZ } from './spread.ts';

/** A z in a signal, a tri-state buffer, or a pull as Yosys's own reader writes it. */
const SIGN_OF_Z =
  /^ *(?:connect|assign|update|memwr) .* \d+'s?[01x]*z|^ *cell (?:\$tribuf|\$_TBUF_|\\pull(?:up|down)) /m;

export function hasZ(rtlil: string, review: Review): boolean {
  return SIGN_OF_Z.test(rtlil) || (review.isSlang && review.mentions(/\bpull(up|down)\b/));
}

/** A z that is written to a memory, or is among its contents. */
const Z_IN_MEMORY = /^(?:memwr|assign \$\d+\$memwr\S*_DATA\S*) .*\d'[01x]*z/;

function refuseStoredZ(module: Statement, review: Review): void {
  const stores = (one: Statement): boolean =>
    one.text.startsWith('cell $meminit')
      ? /\d'[01x]*z/.test(one.valueOf('DATA'))
      : one.descendants().some(({ text }) => Z_IN_MEMORY.test(text));
  const culprit = module.body.find(stores);
  if (culprit)
    throw new InputError('a memory cannot hold z; keep the enable in a bit of its own', review.placeOf(culprit.source));
}

export function lowerZ(modules: readonly Statement[], blackBoxes: readonly Statement[], review: Review): void {
  const all = new Map(modules.map((module) => [module.name, new Nets(module)]));
  for (const module of modules) refuseStoredZ(module, review);
  for (const nets of all.values()) simplifyDrivers(nets, all, review);
  for (const nets of all.values()) nets.index();
  spreadZ(all, review);

  const boxes = new Map(blackBoxes.map((module) => [module.name, module]));
  const isOutput: IsOutput = (type, pin) =>
    boxes.get(type)?.body.some(({ text, name }) => name === `\\${pin}` && / output \d+ /.test(text)) ??
    (type[0] === '$' && (pin === 'Y' || (pin === 'DATA' && type.startsWith('$memrd'))));
  const done = new Map<string, EnableRewriter>();
  const rewrite = (nets: Nets): void => {
    if (done.has(nets.module.name)) return;
    const enables = new EnableRewriter(nets, review);
    done.set(nets.module.name, enables);
    for (const cell of nets.module.body) {
      const child = cell.keyword === 'cell' ? all.get(typeOf(cell)) : undefined;
      if (child) rewrite(child);
    }
    enables.rewrite(done, isOutput);
  };
  for (const nets of all.values()) rewrite(nets);

  // A shared output now brings in what its net's drivers give together.
  for (const nets of all.values()) {
    const ports = [...new Set([...nets.resolved].map(wireOf))].filter((wire) => nets.isShared(wire));
    for (const wire of ports.flatMap((port) => nets.wires.get(port) ?? []))
      wire.text = wire.text.replace(' output ', ' inout ');
  }
}
