import { TWO_STATE_MARK } from '../../../../word/yosys-json.ts';
import { memoryId, updatedWires } from './memories.ts';
import type { Review } from './review.ts';
import { cellOf, sourceName, type Statement } from './rtlil.ts';

/** A variable of a type such as `bit` starts at 0, and never holds x. */
export function reviewTwoState(module: Statement, review: Review): void {
  const [file, line] = module.source.split(/[:.]/);
  const names = review.twoState.find((scope) => scope.file === file && scope.lastLine >= Number(line))?.names;
  if (!names?.size) return;
  // A name may have its blocks before it, and the index of an array's word after it.
  const ownName = (name: string): string =>
    sourceName(name)
      .replace(/(\[-?\d+\])+$/, '')
      .replace(/^.*\./, '');
  const variables = module.body.filter(
    ({ keyword, name }) => (keyword === 'wire' || keyword === 'memory') && name[0] === '\\' && names.has(ownName(name)),
  );
  if (variables.length === 0) return;
  const wires = variables.filter(({ keyword }) => keyword === 'wire');
  const marked = new Set(wires.map(({ name }) => name));
  const ids = new Set(variables.filter(({ keyword }) => keyword === 'memory').map(memoryId));
  for (const cell of module.body.filter(({ text }) => text.startsWith('cell $mem'))) {
    const data = ids.has(cell.valueOf('MEMID')) ? cell.setting('DATA') : undefined;
    if (data && cell.text.startsWith('cell $memrd')) marked.add(data.name);
    else if (data) zeroUnknownBits(data);
  }
  for (const statement of module.descendants()) {
    const { keyword, text, name } = statement;
    if (keyword === 'wire' && marked.has(name)) statement.attributes.push(`\\${TWO_STATE_MARK} 1`);
    // A constant has no net of its own that could be marked.
    if (keyword === 'assign' && marked.has(/^assign \$[01](\\\S+)\[\d+:\d+\]/.exec(text)?.[1] ?? ''))
      zeroUnknownBits(statement);
    if (text.startsWith('cell $buf ') && marked.has(statement.valueOf('Y').split(' ')[0]))
      statement.body.forEach(zeroUnknownBits);
  }
  for (const line of module.body)
    if (line.keyword === 'connect' && marked.has(line.text.split(' ')[1])) zeroUnknownBits(line);
  if (!review.isSlang) startAtZero(module, variables);
}

function zeroUnknownBits(line: Statement): void {
  line.text = line.text.replace(/(?<= \d+'s?)[01xz]+/g, (bits) => bits.replace(/[xz]/g, '0'));
}

/** Slang does this itself. */
function startAtZero(module: Statement, variables: readonly Statement[]): void {
  const rules = module.body
    .filter(({ keyword }) => keyword === 'process')
    .map(({ body }) => body.filter(({ keyword }) => keyword === 'sync'));
  const isInitial = (process: Statement[]): boolean => process.some(({ text }) => text === 'sync init');
  const initialised = new Set(rules.filter(isInitial).flatMap(updatedWires));
  const assigned = new Set(rules.flatMap(updatedWires));
  for (const variable of variables) {
    const { keyword, name } = variable;
    const [WIDTH, WORDS] = [variable.option('width', 1), variable.option('size', 1)];
    const zeros = `${WIDTH * WORDS}'${'0'.repeat(WIDTH * WORDS)}`;
    if (keyword === 'memory') {
      const parameters = { MEMID: memoryId(variable), ABITS: 32, WIDTH, WORDS, PRIORITY: 0 };
      const pins = { ADDR: variable.option('offset', 0), DATA: zeros, EN: `${WIDTH}'${'1'.repeat(WIDTH)}` };
      module.body.push(cellOf('$meminit_v2', `$zeros${name}`, parameters, pins));
    } else if (assigned.has(name) && !initialised.has(name) && variable.attribute('init') === undefined)
      variable.attributes.push(`\\init ${zeros}`);
  }
}
