import { InputError } from '../../../../support/errors.ts';
import { quoted } from '../../../../support/text.ts';
import type { Review } from './review.ts';
import { sourceName, Statement } from './rtlil.ts';

/** On the read ports of a ROM whose index has more bits than its words need, or can lie below its first word. */
export const WIDE_INDEX_MARK = 'caremap_wide_index';

/** The name of a memory as its cells give it. */
export const memoryId = ({ name }: Statement): string => `"${name.replace(/["\\]/g, '\\$&')}"`;

export function reviewMemories(module: Statement, review: Review): void {
  const cells = new Map<string, Statement[]>();
  for (const cell of module.body.filter(({ text }) => text.startsWith('cell $mem'))) {
    const id = cell.valueOf('MEMID');
    if (!cells.has(id)) cells.set(id, []);
    cells.get(id)?.push(cell);
  }
  const processes = module.body.filter(({ keyword }) => keyword === 'process');
  const actions = processes.flatMap(({ body }) =>
    body.filter(({ keyword }) => keyword === 'sync').flatMap((sync) => sync.body),
  );
  const written = new Set(actions.filter(({ keyword }) => keyword === 'memwr').map(({ text }) => text.split(' ')[1]));
  for (const memory of module.body.filter(({ keyword }) => keyword === 'memory')) {
    review.memories.push({ name: sourceName(memory.name), source: memory.source });
    const [reads, writes, contents] = ['rd', 'wr', 'init'].map((kind) =>
      (cells.get(memoryId(memory)) ?? []).filter(({ text }) => text.startsWith(`cell $mem${kind}`)),
    );
    orderContents(memory, contents, review);
    refuseLostSigns(memory, [...reads, ...writes], review);
    if (writes.length > 0 || written.has(memory.name)) continue;
    if (reads.length > 0 && contents.length === 0) {
      const cause = `nothing writes or initialises the memory ${quoted(sourceName(memory.name))}, so all that is read from it is x`;
      review.note(cause, memory.source);
    }
    for (const read of reads) {
      const isWide = 2 ** (Number(read.valueOf('ABITS')) - 1) >= memory.option('size', 0);
      if (!isWide && memory.option('offset', 0) <= 0) continue;
      read.attributes.push(`\\${WIDE_INDEX_MARK} 1`);
    }
  }
  refuseLoadedRegisters(processes, review);
}

/** Both readers extend a narrow index with zeros, even where it is signed. */
function refuseLostSigns(memory: Statement, accesses: readonly Statement[], review: Review): void {
  const narrow = accesses.find((cell) => 2 ** Number(cell.valueOf('ABITS')) < memory.option('size', 0));
  if (!narrow || memory.option('offset', 0) >= 0) return;
  const cause = `the array ${quoted(sourceName(memory.name))} has negative indices, and this index is too narrow to reach all its words`;
  throw new InputError(`${cause}; widen it, or its sign would be lost`, review.placeOf(narrow.source));
}

const isLoad = ({ source }: Statement, review: Review): boolean => review.textFrom(source).startsWith('$readmem');

/**
 * An initial block runs in order, but Yosys's own reader lets every assignment override every `$readmemh`. The places
 * in the source give the order, unless a task or an included file lies between them: slang has to read those.
 */
function orderContents(memory: Statement, contents: readonly Statement[], review: Review): void {
  if (review.isSlang) return;
  const statements = [...new Map(contents.map((cell) => [cell.source, cell])).values()].filter(
    ({ source }) => source !== '',
  );
  const loads = statements.filter((cell) => isLoad(cell, review));
  if (loads.length === 0 || loads.length === statements.length) return;
  const isInTask = ({ source }: Statement): boolean =>
    /^endtask/.test(/\b(end)?task\b/.exec(review.textFrom(source))?.[0] ?? '');
  if (statements.some(isInTask) || new Set(statements.map(({ source }) => source.split(':')[0])).size > 1)
    throw unordered(memory.name, loads[0], review);
  // The assignments between two loads keep their own order, in which a loop is unrolled.
  const starts = loads.map(({ source }) => review.offsetOf(source));
  const phaseOf = (source: string): number =>
    source === '' ? -1 : starts.reduce((phase, start) => phase + 1 + Math.sign(review.offsetOf(source) - start), 0);
  const phases = new Map([...new Set(contents.map(({ source }) => source))].map((source) => [source, phaseOf(source)]));
  contents
    .map((cell) => ({ cell, phase: phases.get(cell.source) ?? 0, priority: Number(cell.valueOf('PRIORITY')) }))
    .sort((a, b) => a.phase - b.phase || a.priority - b.priority)
    .forEach(({ cell }, priority) => {
      cell.body = [
        ...cell.body.filter((line) => line !== cell.setting('PRIORITY')),
        new Statement(`parameter \\PRIORITY ${priority}`),
      ];
    });
}

/** Where Yosys's own reader has made registers of a memory, the order of what initialises them is lost. */
function refuseLoadedRegisters(processes: readonly Statement[], review: Review): void {
  const setters = new Map<string, Statement>();
  for (const process of processes.filter(({ body }) => body.some(({ text }) => text === 'sync init'))) {
    for (const wire of updatedWires(process.body)) {
      const rival = setters.get(wire) ?? process;
      const load = rival === process ? undefined : [rival, process].find((one) => isLoad(one, review));
      if (load) throw unordered(wire.replace(/\[-?\d+\]$/, ''), load, review);
      setters.set(wire, process);
    }
  }
}

/** The wires that some of a process's `sync` rules set. */
export function updatedWires(rules: readonly Statement[]): string[] {
  const updates = rules.flatMap(({ body }) => body).filter(({ keyword }) => keyword === 'update');
  return updates.flatMap(({ text }) => /^update (\{.*?\}|\S+)/.exec(text)?.[1].match(/(?<=^| )\\\S+/g) ?? []);
}

function unordered(name: string, load: Statement, review: Review): InputError {
  const cause = `the order in which the memory ${quoted(sourceName(name))} is loaded and assigned cannot be told`;
  return new InputError(`${cause}; put all its contents in the file`, review.placeOf(load.source));
}
