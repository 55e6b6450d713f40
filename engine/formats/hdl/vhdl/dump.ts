// GHDL's netlist, as `ghdl --synth --out=dump` prints it. The Verilog that GHDL can write is not used, since it differs
// from the netlist: GHDL 2.0 drops `when others` and the sign of a shift there, and GHDL 6 the sign of `mod` and `rem`.

/** An output of a gate. */
export interface GhdlNet {
  id: string;
  width: number;
  /** The name of the gate's pin. */
  pin: string;
  gate: GhdlGate;
}

/** One of GHDL's own gates, whose types begin with `$`, or an instance of an entity or a component. */
export interface GhdlGate {
  /** Without the numbers that GHDL makes up. It is empty where the source gives none. */
  name: string;
  type: string;
  /** As `FILE:LINE.COLUMN`. */
  source?: string;
  attributes: [name: string, value: string][];
  parameters: [name: string, value: string][];
  /** An input that nothing drives has no net. */
  inputs: { pin: string; net?: GhdlNet }[];
  outputs: GhdlNet[];
}

export interface Module {
  name: string;
  /** The type of each generic of a component. */
  generics: Map<string, string>;
  /** The names of the ports that are said to be `inout`. GHDL 2.0 lists them as outputs. */
  inouts: Set<string>;
  /** The inside of the ports: its outputs are the module's inputs. A component has none. */
  self?: GhdlGate;
  gates: GhdlGate[];
}

/** GHDL joins the parts of a name with dots. `\` marks the user's, `$` its own, and `%` a number. */
function plainName(name: string): string {
  const parts = name.split('.').filter((part) => !/^[%*]/.test(part));
  return parts.map((part) => part.replace(/^\\/, '').replace(/\s/g, '_')).join('.');
}

const NET = /\s*(.*?)\{n(\d+)w(\d+)\}/g;
const PARAMETER = /(?:([^\s=]+)=)?("[^"]*"|\S+)/g;

/** The modules of a design, the top one first. */
export function parseDump(lines: readonly string[]): Module[] {
  const modules: Module[] = [];
  const nets = new Map<string, GhdlNet>();
  const readers: [input: GhdlGate['inputs'][number], id: string][] = [];
  let module: Module | undefined;
  let next: Pick<GhdlGate, 'source' | 'attributes'> = { attributes: [] };
  let [gate, prefix]: [GhdlGate | undefined, string] = [undefined, ''];
  const pinOf = (name: string): string => plainName(name.slice(prefix.length + 1)).replaceAll('.', '_');
  for (const line of lines) {
    const [, keyword, rest] = /^ +(\S+) (.*)/.exec(line) ?? [];
    if (keyword === 'module') {
      const name = rest.replace(/^\{m\d+\} /, '');
      module =
        name[0] === '$' ? undefined : { name: plainName(name), generics: new Map(), inouts: new Set(), gates: [] };
      if (module) modules.push(module);
      gate = undefined;
    } else if (keyword === 'instance' && rest.startsWith('$top{')) break;
    else if (!module) continue;
    else if (keyword === 'parameter') module.generics.set(plainName(rest.split(':')[0]), rest.replace(/.*[ .]/, ''));
    else if (keyword === 'inout') module.inouts.add(plainName(rest.replace(/(\[.*\])?;$/, '')).replaceAll('.', '_'));
    else if (keyword === '#') next.source = rest.replace(/:(\d+)$/, '.$1');
    else if (keyword === 'attribute') {
      const [, name, value] = /^(\S+) of .*\{i\d+\} := "(.*)";$/.exec(rest) ?? [];
      if (name !== undefined) next.attributes.push([name, value]);
    } else if (keyword === 'instance') {
      const [, name, type] = /^(.*)\{i\d+\}: (.*)$/.exec(rest) ?? [];
      prefix = name;
      const own = /%\d+$/.test(name) ? '' : plainName(name);
      gate = { ...next, name: own, type: plainName(type), parameters: [], inputs: [], outputs: [] };
      next = { attributes: [] };
      if (module.self) module.gates.push(gate);
      else module.self = gate;
    } else if (!gate) continue;
    else if (keyword === 'parameters') {
      gate.parameters = Array.from(rest.matchAll(PARAMETER), ([, name = '', value]) => [plainName(name), value]);
    } else if (keyword === 'input') {
      const [, name, id] = /^(.*)\{p\d+\} <-(?:.*\{n(\d+)w\d+\})?/.exec(rest) ?? [];
      const input = { pin: pinOf(name) };
      gate.inputs.push(input);
      if (id !== undefined) readers.push([input, id]);
    } else if (keyword === 'outputs') {
      for (const [, name, id, width] of rest.matchAll(NET)) {
        const net = { id, width: Number(width), pin: pinOf(name), gate };
        gate.outputs.push(net);
        nets.set(id, net);
      }
    }
  }
  for (const [input, id] of readers) input.net = nets.get(id);
  for (const { gates } of modules) gates.forEach(restoreRotation);
  return modules;
}

/** GHDL writes a rotation as two shifts, which are wrong for an amount beyond the width. All three gates have one place. */
function restoreRotation(gate: GhdlGate): void {
  const [first, second] = gate.inputs.map(({ net }) => net?.gate);
  if (gate.type !== '$or' || !first || !second || !gate.source) return;
  const type = { $lsl$lsr: '$rol', $lsr$lsl: '$ror' }[first.type + second.type];
  const isExpanded = [first, second, second.inputs[1]?.net?.gate].every((other) => other?.source === gate.source);
  if (type && isExpanded) Object.assign(gate, { type, inputs: first.inputs });
}

/** The instances whose generics have no values in the dump, as before GHDL 6. Their modules come last to first. */
export function lackingGenerics(modules: readonly Module[]): GhdlGate[] {
  return modules
    .toReversed()
    .flatMap(({ gates }) => gates.filter(({ parameters }) => parameters[0]?.[1] === 'generic'));
}

/** Takes those values from `--out=raw-vhdl`, which lists the instances in that order, with each value as bits. */
export function fillGenerics(modules: readonly Module[], rawVhdl: readonly string[]): void {
  const values = rawVhdl.flatMap((line) => /^ {4}(\S+) => "(.*)"[,)]$/.exec(line)?.slice(1, 3).join('\n') ?? []);
  let at = 0;
  for (const parameter of lackingGenerics(modules).flatMap(({ parameters }) => parameters)) {
    const isIt = (entry: string): boolean => entry.toLowerCase().startsWith(`${parameter[0].toLowerCase()}\n`);
    while (at < values.length && !isIt(values[at])) at++;
    if (at === values.length) throw new Error(`GHDL gave no value for the generic ${parameter[0]}`);
    parameter[1] = `'${values[at++].split('\n')[1]}`;
  }
}
