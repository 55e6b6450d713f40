import {
  AIMS,
  FAMILIES,
  type Inference,
  type Recoding,
  REMOVAL_REASONS,
  type RemovedLatch,
  type StateCodes,
  type StateRelation,
  type Values,
  withAims,
} from '../../network/ports.ts';
import { DEVICES } from '../../targets/devices.ts';
import { WORD_PASSES } from '../../word/pass-list.ts';
import { jsonText } from '../../word/yosys-json.ts';

/** The attributes in our exports that let a reader match them with their source. Other tools ignore them. */
export const ATTRIBUTES = {
  /** On a port or a hard cell that had to be renamed: its name in the source. */
  name: 'caremap_name',
  /** On the output of a flip-flop: the name of its latch. */
  state: 'caremap_state',
  /** On the output of a flip-flop that stores the complement of its latch. */
  inverted: 'caremap_inverted',
  /** On a clock port that is no input of the source: `global` where the source has no name for it, else `named`. */
  clock: 'caremap_clock',
  /** On a module made of a user's own cells: the description of their fabric. */
  fabric: 'caremap_fabric',
  /** On a module: how its source was read for a family, as the family, the kinds of inference that were on, any device, and the aims of the passes on words. */
  inference: 'caremap_inference',
  /** On a module: the source's latches that it does without, each with the reason. */
  removed: 'caremap_removed',
  /** On a module: the registers whose states have other codes than in the source, with both sets of codes. */
  recoded: 'caremap_recoded',
  /** On a module: how the flip-flops that were moved or copied relate to the source's, and the invariants that it rests on. */
  relation: 'caremap_relation',
  /** On a module in JSON, and in a last comment in Verilog: `Ports.record`. */
  record: 'caremap_record',
  /** On an I/O or clock buffer that the source does not have. */
  buffer: 'caremap_buffer',
  /** On a cell that nothing declares, while Yosys works on a source. */
  undeclared: 'caremap_undeclared',
} as const;

/** How each of our Verilog exports begins. */
export const EXPORT_HEADING = '// Written by Caremap';

const INFERENCES = ['blockRam', 'lutRam', 'carry', 'dsp', 'fsm', 'merge', 'spram'] as const;

export function encodeInference(inference: Inference): string {
  const { family, device, aims = {} } = inference;
  const choices = Object.entries(aims).map((entry) => entry.join(':'));
  return [family, ...INFERENCES.filter((kind) => inference[kind]), ...(device ? [device] : []), ...choices].join();
}

/** Finds the attribute in the text of an export, in Verilog or JSON, since its source has to be read first. */
export function inferenceIn(text: string): Inference | undefined {
  const [name, ...kinds] =
    new RegExp(`${ATTRIBUTES.inference}"?\\s*[:=]\\s*"([\\w,:-]+)"`).exec(text)?.[1].split(',') ?? [];
  const family = FAMILIES.find((known) => known === name);
  const [blockRam, lutRam, carry, dsp, fsm, merge, spram] = INFERENCES.map((kind) => kinds.includes(kind));
  const device = DEVICES.find((known) => known.family === family && kinds.includes(known.name))?.name;
  const limits = { ...(spram && { spram }), ...(device && { device }) };
  const aims = WORD_PASSES.flatMap(({ name }) =>
    AIMS.filter((aim) => kinds.includes(`${name}:${aim}`)).map((aim) => [name, aim]),
  );
  return family && withAims({ family, blockRam, lutRam, carry, dsp, fsm, merge, ...limits }, Object.fromEntries(aims));
}

/** Finds the record in the text of an export, without reading the rest. */
export function recordIn(text: string): string | undefined {
  const parts = text.matchAll(new RegExp(`${ATTRIBUTES.record}[":= ]+([\\w-]+)`, 'g'));
  return Array.from(parts, ([, part]) => part).join('') || undefined;
}

/** A line for each latch. Its fields are parted by tabs. */
export function encodeRemoved(removed: readonly RemovedLatch[]): string {
  return removed.map(({ name, reason, other = '' }) => [name, reason, other].join('\t')).join('\n');
}

export function decodeRemoved(value: string | number | undefined): RemovedLatch[] | undefined {
  return decodeAttribute(value)
    ?.split('\n')
    .map((line) => line.split('\t'))
    .map(([name, word, other]) => ({
      name,
      reason: REMOVAL_REASONS.find((known) => known === word) ?? 'unused',
      ...(other && { other }),
    }));
}

/** A line for each register, with tabs between its name, the source's latches and codes, and the netlist's. */
export function encodeRecoded(recoded: readonly Recoding[]): string {
  const fields = ({ latches, codes }: StateCodes): string[] => [latches.join('\v'), codes.join()];
  return recoded
    .map(({ name, source, netlist }) => [name, ...fields(source), ...fields(netlist)].join('\t'))
    .join('\n');
}

export function decodeRecoded(value: string | number | undefined): Recoding[] | undefined {
  const stateCodes = (latches = '', codes = ''): StateCodes => ({
    latches: latches.split('\v'),
    codes: codes.split(','),
  });
  return decodeAttribute(value)
    ?.split('\n')
    .map((line) => line.split('\t'))
    .map(([name, ...fields]) => ({
      name,
      source: stateCodes(fields[0], fields[1]),
      netlist: stateCodes(fields[2], fields[3]),
    }));
}

/** A line for each of its five lists, with tabs between their entries. */
export function encodeRelation({ variables, ands, added, moved, invariants }: StateRelation): string {
  return [
    variables,
    [ands.join()],
    added.map(({ name, like, value = '' }) => [name, like, value].join('\v')),
    moved.map(({ name, value }) => [name, value].join('\v')),
    [invariants.join()],
  ]
    .map((entries) => entries.join('\t'))
    .join('\n');
}

export function decodeRelation(value: string | number | undefined): StateRelation | undefined {
  const lines = decodeAttribute(value)?.split('\n');
  const entries = (line: number, separator = '\t'): string[] => (lines?.[line] ? lines[line].split(separator) : []);
  const fields = (line: number): string[][] => entries(line).map((entry) => entry.split('\v'));
  return (
    lines && {
      variables: entries(0),
      ands: entries(1, ',').map(Number),
      added: fields(2).map(([name, like = '', value]) => ({ name, like, ...(value && { value: Number(value) }) })),
      moved: fields(3).map(([name, value]) => ({ name, value: Number(value) })),
      invariants: entries(4, ',').map(Number),
    }
  );
}

/** Percent-encodes whatever some tool might trip over inside a string. */
function encodeAttribute(text: string): string {
  const escape = (byte: number): string => `%${byte.toString(16).padStart(2, '0')}`;
  return text.replace(/[^\w.,:$[\]{}-]+/g, (run) => Array.from(new TextEncoder().encode(run), escape).join(''));
}

/** One of our attributes, with a text as its value. */
export function textAttribute(name: string, text: string): Values {
  return { [name]: jsonText(encodeAttribute(text)) };
}

export function originalName(name: string): Values {
  return textAttribute(ATTRIBUTES.name, name);
}

export function decodeAttribute(value: string | number | undefined): string | undefined {
  if (typeof value !== 'string') return undefined;
  return value.trimEnd().replace(/(?:%[0-9a-f]{2})+/g, (run) => decodeHexBytes(run.slice(1).split('%')));
}

export function decodeHexBytes(bytes: readonly string[]): string {
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => parseInt(byte, 16)));
}
