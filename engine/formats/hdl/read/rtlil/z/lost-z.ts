// Slang writes a z as an x, except in `assign y = enable ? data : 'z`, and warns of each place. An x may become anything,
// so the x's around those places are made z again.
import { InputError } from '../../../../../support/errors.ts';
import type { Remark } from '../../../yosys/run-script.ts';
import type { Review } from '../review.ts';
import type { Statement } from '../rtlil.ts';
import { typeOf } from '../signals.ts';

const ITEM = String.raw`(?:\w*\s*'\s*\w[\w?]*|[\w:]+)`;
const BEFORE_ITEM = new RegExp(String.raw`(?:[;)]|\bend(?:case)?)\s*(?:${ITEM}\s*,\s*)*$`);
const REST_OF_ITEM = new RegExp(String.raw`^${ITEM}(?:\s*,\s*${ITEM})*\s*:`);
const COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;

function restore(line: Statement): void {
  line.text = line.text.replace(/(?<= \d+'s?)[01x]+/g, (bits) => bits.replaceAll('x', 'z'));
}

/** Gives whether there was any. */
export function restoreZ(modules: readonly Statement[], warnings: readonly Remark[], review: Review): boolean {
  let found = false;
  for (const { source, place } of warnings.filter(({ cause }) => cause.startsWith('high-impedance state'))) {
    const before = review.textBefore(source).replace(COMMENTS, '');
    const after = review.textFrom(source);
    // In an item of a plain `case`, a z matches no more than an x does.
    if (BEFORE_ITEM.test(before.slice(-200)) && REST_OF_ITEM.test(after)) continue;
    const statement = before.slice(before.lastIndexOf(';') + 1);
    const isCompared = /[=!]=\s*$/.test(statement) || /^[\w'?]*\s*[=!]=/.test(after);
    const isInFunction = /^(function|task)/.test(before.match(/\b(end)?(function|task)\b/g)?.at(-1) ?? '');
    const owners = isInFunction ? modules : ownersOf(source, modules, review);
    const spans = owners.flatMap(({ body }) =>
      body.filter(
        (one) => (one.keyword === 'process' || one.text.startsWith('cell $mux ')) && review.spans(one.source, source),
      ),
    );
    const isContinuous = /\b(assign|wire|tri|wand|wor)\b|\.\s*\w+\s*\(/.test(statement);
    const isInMemory = owners.some(({ body }) =>
      body.some((cell) => cell.text.startsWith('cell $memwr') && /'[01]*x/.test(cell.valueOf('DATA'))),
    );
    if (isCompared || isInMemory || owners.length === 0 || (spans.length === 0 && !isContinuous && !isInFunction)) {
      const cause = 'this design needs the SystemVerilog reader, which loses this z';
      throw new InputError(`${cause}; it keeps one that an assign or an always block drives`, place);
    }
    found = true;
    const isNear = (one: Statement): boolean =>
      isInFunction || spans.some((span) => review.spans(span.source, one.source));
    for (const one of owners.flatMap(({ body }) => body)) {
      if (one.keyword === 'process' && isNear(one))
        one
          .descendants()
          .filter(({ keyword }) => keyword === 'assign')
          .forEach(restore);
      if (one.keyword !== 'cell') continue;
      const type = typeOf(one);
      // The multiplexers of an index have an x for what is out of range, and no `?`.
      const isChoice = type === '$mux' && isNear(one) && review.textOf(one.source).includes('?');
      if (isChoice || /^\$(buf|tribuf|dffe?|aldff|bwmux)$|^\\/.test(type))
        one.body.filter(({ keyword }) => keyword === 'connect').forEach(restore);
    }
  }
  return found;
}

/** The modules that were made from the definition in which a place lies. After flattening, that is the one module left. */
function ownersOf(source: string, modules: readonly Statement[], review: Review): readonly Statement[] {
  const isAround = (module: Statement): boolean =>
    module.source.split(':')[0] === source.split(':')[0] &&
    review.offsetOf(module.source) <= review.offsetOf(source) &&
    !/\bendmodule\b/.test(review.textBefore(source).slice(review.offsetOf(module.source)).replace(COMMENTS, ''));
  return modules.length === 1 ? modules : modules.filter(isAround);
}
