import type { Latch } from '../../network/ports.ts';
import { InputError } from '../../support/errors.ts';
import type { Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { checkLineLength, Lines, uncommented } from '../lines.ts';
import { WIRE } from '../nets/net-graph.ts';
import { counted, quoted } from '../../support/text.ts';
import { addFlipFlop } from './flip-flops.ts';
import { type BlifModel, type BlifNetwork, type Cover, INITIAL_VALUES, TRIGGERS } from './model.ts';

const TIMING =
  /^\.(area|delay|wire|wire_load_slope|cycle|clock_event|and_gate_delay|(default_)?(input_(arrival|drive|required)|output_(required|load|arrival)|max_input_load))$/;
const ANNOTATIONS = ['.cname', '.attr', '.param', '.attrib', '.no_merge', '.latch_order', '.code'];

const REFUSALS: Record<string, string> = {
  '.mlatch': 'it names a cell of a library; write the netlist with .latch',
  '.search': 'it names another file; put all the models in one',
  '.mv': 'it belongs to BLIF-MV',
  '.table': 'it belongs to BLIF-MV',
  '.exoec': 'it lists equivalent output patterns',
};

/** The models of a file, in their order. */
export function parseBlif(text: string, warn: Warn): BlifModel[] {
  const parser = new BlifParser(warn);
  let pending = '';
  let pendingLine = 0;
  const lines = new Lines(text);
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const content = uncommented(line);
    if (pending === '') pendingLine = lines.number;
    else checkLineLength(pending.length, pendingLine);
    if (content.endsWith('\\')) pending += `${content.slice(0, -1)} `;
    else if (content !== '' || pending !== '') {
      parser.statement(pending === '' ? content : (pending + content).trim(), pendingLine);
      pending = '';
    }
  }
  parser.statement(pending.trim(), pendingLine);
  parser.finish();
  if (parser.models.length === 0) throw new InputError('no BLIF model: expected .model or .inputs', { line: 1 });
  for (const model of parser.models) checkStateTable(model, warn);
  return parser.models;
}

/** SIS keeps a machine's symbolic table beside the logic that encodes it. */
function checkStateTable({ stateTable: line, gates, instances }: BlifModel, warn: Warn): void {
  if (line === undefined) return;
  if (gates.length + instances.length === 0)
    throw new InputError(
      '.start_kiss is not read: it is a symbolic state machine; encode the states first, or give --input-format kiss2',
      { line },
    );
  warn('the state table was skipped, and the logic that encodes it was read', { line });
}

function emptyNetwork(): BlifNetwork {
  return { inputs: [], outputs: [], clocks: [], gates: [], latches: [], instances: [] };
}

class BlifParser {
  readonly models: BlifModel[] = [];
  private readonly warn: Warn;
  /** Undefined between models. */
  private network: BlifNetwork | undefined;
  private cover: Cover | undefined;
  private coverWidth = 0;
  private inStateTable = false;
  private warnedOfTiming = false;
  private statements = 0;
  private line = 0;

  constructor(warn: Warn) {
    this.warn = warn;
  }

  statement(content: string, line: number): void {
    this.line = line;
    if (content === '') return;
    if (this.inStateTable) return void (this.inStateTable = !/^\.end_kiss\b/i.test(content));
    if (content[0] !== '.') {
      if (this.cover) this.row(this.cover, content);
      else if (this.network) throw this.error(`expected a keyword, but found ${quoted(content)}`);
      return;
    }
    const words = content.split(/\s+/);
    checkLimit(++this.statements, LIMITS.nets, 'statements', { line });
    const keyword = words[0].toLowerCase();
    const operands = words.slice(1);
    this.cover = undefined;
    if (keyword === '.model') this.beginModel(operands.join(' '));
    else if (keyword === '.end') this.network = undefined;
    else if (this.network) this.directive(this.network, keyword, operands);
    else if (this.models.length === 0) this.directive(this.beginModel(''), keyword, operands);
    else throw this.error(`${quoted(keyword)} comes after .end, outside any model`);
  }

  finish(): void {
    if (!this.inStateTable) return;
    throw new InputError('.start_kiss has no .end_kiss', { line: this.models[this.models.length - 1].stateTable });
  }

  private beginModel(name: string): BlifModel {
    const model = { ...emptyNetwork(), name, line: this.line, blackbox: false };
    this.models.push(model);
    return (this.network = model);
  }

  private directive(network: BlifNetwork, keyword: string, operands: string[]): void {
    const { line } = this;
    const model = this.models[this.models.length - 1];
    switch (keyword) {
      case '.names': {
        const output = operands.pop();
        if (output === undefined) throw this.error('.names needs the name of its output');
        this.cover = { kind: 'cover', cubes: [], value: true };
        this.coverWidth = operands.length;
        return void network.gates.push({ output, fanins: operands, logic: this.cover, line });
      }
      case '.inputs':
      case '.input':
        return operands.forEach((name) => network.inputs.push({ name, line }));
      case '.outputs':
      case '.output':
        return operands.forEach((name) => network.outputs.push({ name, line }));
      case '.clock':
        return operands.forEach((name) => network.clocks.push(name));
      case '.latch':
        return this.latch(network, operands);
      case '.subckt':
      case '.gate':
        return this.instance(network, keyword, operands);
      case '.conn':
      case '.barbuf':
        if (operands.length !== 2) throw this.error(`${keyword} takes two nets`);
        return void network.gates.push({ output: operands[1], fanins: [operands[0]], logic: WIRE, line });
      case '.exdc':
        if (model.exdc) throw this.error('a model has only one .exdc');
        return void (this.network = model.exdc = emptyNetwork());
      case '.start_kiss':
        this.inStateTable = true;
        return void (model.stateTable = line);
      case '.blackbox':
        return void (model.blackbox = true);
      default:
        return this.skip(keyword);
    }
  }

  private skip(keyword: string): void {
    if (ANNOTATIONS.includes(keyword)) return;
    if (keyword in REFUSALS) throw this.error(`${keyword} is not read: ${REFUSALS[keyword]}`);
    if (!TIMING.test(keyword)) throw this.error(`unknown keyword ${quoted(keyword)}`);
    if (!this.warnedOfTiming) this.warn(`timing lines such as ${keyword} were skipped`, { line: this.line });
    this.warnedOfTiming = true;
  }

  private row(cover: Cover, content: string): void {
    const mark = content[content.length - 1];
    let cube = content.slice(0, -1).trimEnd();
    const parted = cube.length < content.length - 1 || cube === '';
    if (/[^01-]/.test(cube)) cube = cube.replace(/\s/g, '');
    const stray = /[^01-]/.exec(cube);
    if (stray) throw this.error(`unexpected ${quoted(stray[0])} in a row: an input is 0, 1 or -`);
    if (cube.length !== this.coverWidth || !parted) {
      throw this.error(`this row should have ${counted(this.coverWidth, 'input')}, a blank and the output's value`);
    }
    if (mark !== '0' && mark !== '1') {
      throw this.error(`a row ends in 0 or 1, not ${quoted(mark)}; don't cares belong in an .exdc network or in a PLA`);
    }
    if (cover.cubes.length > 0 && cover.value !== (mark === '1')) {
      throw this.error('the rows of one .names all end in 1 or all end in 0');
    }
    cover.value = mark === '1';
    cover.cubes.push(cube);
  }

  private latch(network: BlifNetwork, operands: string[]): void {
    const [data, state, ...rest] = operands;
    const code = rest.length % 2 === 1 ? rest[rest.length - 1] : '3';
    const initial = /^[0-3]$/.test(code) ? INITIAL_VALUES[Number(code)] : undefined;
    const trigger = (Object.keys(TRIGGERS) as NonNullable<Latch['trigger']>[]).find(
      (known) => TRIGGERS[known] === rest[0]?.toLowerCase(),
    );
    if (state === undefined || rest.length > 3 || !initial || rest.length >= 2 !== (trigger !== undefined)) {
      throw this.error('expected .latch INPUT OUTPUT [fe|re|ah|al|as CLOCK] [0|1|2|3]');
    }
    const clock = trigger && rest[1] !== 'NIL' ? rest[1] : undefined;
    network.latches.push({ data, state, initial, trigger, clock, line: this.line });
  }

  private instance(network: BlifNetwork, keyword: string, [model, ...pairs]: string[]): void {
    if (model === undefined) throw this.error(`${keyword} needs the name of a model`);
    const pins = new Map<string, string>();
    for (const pair of pairs) {
      const at = pair.indexOf('=');
      if (at < 1) throw this.error(`expected PIN=NET, but found ${quoted(pair)}`);
      const pin = pair.slice(0, at);
      if (pins.has(pin)) throw this.error(`the pin ${quoted(pin)} is connected twice`);
      if (at + 1 < pair.length) pins.set(pin, pair.slice(at + 1));
    }
    const instance = { model, pins, fromLibrary: keyword === '.gate', line: this.line };
    if (!addFlipFlop(network, instance)) network.instances.push(instance);
  }

  private error(cause: string): InputError {
    return new InputError(cause, { line: this.line });
  }
}
