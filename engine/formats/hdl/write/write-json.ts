import type { Circuit } from '../../../network/circuit.ts';
import { jsonKey } from '../../../word/yosys-json.ts';
import type { MappedDesign, Warn } from '../../format.ts';
import { ATTRIBUTES } from '../attributes.ts';
import { checkedDesign } from './check.ts';
import { designOfCircuit } from './circuit-gates.ts';
import { integer } from './instances.ts';

export function writeJsonCircuit(circuit: Circuit, warn: Warn): string {
  return writeJsonNetlist(designOfCircuit(circuit), warn);
}

export function writeJsonNetlist(design: MappedDesign, warn: Warn): string {
  const { name, module } = checkedDesign(design, 'json', warn);
  const attributes = { top: integer(1), ...module.attributes, [ATTRIBUTES.record]: design.ports.record };
  return [
    '{',
    '  "creator": "Caremap",',
    '  "modules": {',
    `    ${JSON.stringify(jsonKey(name))}: {`,
    `      "attributes": ${JSON.stringify(attributes)},`,
    (['ports', 'cells', 'netnames'] as const).map((title) => section(title, module[title])).join(',\n'),
    '    }',
    '  }',
    '}',
    '',
  ].join('\n');
}

/** An entry to a line. */
function section(title: string, entries: object = {}): string {
  const lines = Object.entries(entries).map(
    ([key, value]) => `\n        ${JSON.stringify(key)}: ${JSON.stringify(value)}`,
  );
  return `      "${title}": {${lines.join(',')}\n      }`;
}
