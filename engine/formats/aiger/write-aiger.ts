import { compact } from '../../network/aig.ts';
import { type Circuit, hasDontCares } from '../../network/circuit.ts';
import { range } from '../../support/arrays.ts';
import type { Warn } from '../format.ts';
import { refuseAsynchronousResets, withPlainLatches } from '../latches.ts';
import { droppedDontCares, refuseOtherClocks } from '../losses.ts';

const LONGEST_PACKED_NUMBER = 5;

export function writeAsciiAiger(circuit: Circuit, warn: Warn): string {
  const { aig, head, symbols } = sections(circuit, false, warn);
  const ands = range(aig.andCount).map((index) => {
    const node = aig.firstAnd + index;
    return `${2 * node} ${aig.fanin1[node]} ${aig.fanin0[node]}\n`;
  });
  return head + ands.join('') + symbols;
}

export function writeBinaryAiger(circuit: Circuit, warn: Warn): Uint8Array {
  const { aig, head, symbols } = sections(circuit, true, warn);
  const [before, after] = [head, symbols].map((text) => new TextEncoder().encode(text));
  const bytes = new Uint8Array(before.length + 2 * LONGEST_PACKED_NUMBER * aig.andCount + after.length);
  bytes.set(before);
  let at = before.length;
  const pack = (value: number): void => {
    for (; value >= 0x80; value >>>= 7) bytes[at++] = (value & 0x7f) | 0x80;
    bytes[at++] = value;
  };
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    pack(2 * node - aig.fanin1[node]);
    pack(aig.fanin1[node] - aig.fanin0[node]);
  }
  bytes.set(after, at);
  return bytes.slice(0, at + after.length);
}

/** The graph to write, and the text before and after its gates. */
function sections(
  source: Circuit,
  binary: boolean,
  warn: Warn,
): { aig: Circuit['aig']; head: string; symbols: string } {
  refuseAsynchronousResets(source.ports, 'AIGER');
  refuseOtherClocks(source.ports, 'AIGER');
  if (hasDontCares(source)) warn(droppedDontCares('AIGER'));
  const circuit = withPlainLatches(source);
  const { inputs, latches, outputs } = circuit.ports;
  const { aig, outputs: sinks } = compact({
    aig: circuit.aig,
    outputs: circuit.values.slice(0, outputs.length + latches.length),
  });
  const latchLines = latches.map(({ initial }, index) => {
    const own = aig.input(inputs.length + index);
    const reset = initial === 'zero' ? '' : ` ${initial === 'one' ? 1 : own}`;
    return `${binary ? '' : `${own} `}${sinks[outputs.length + index]}${reset}`;
  });
  const head = [
    `${binary ? 'aig' : 'aag'} ${aig.nodeCount - 1} ${inputs.length} ${latches.length} ${outputs.length} ${aig.andCount}`,
    ...(binary ? [] : inputs.map((_, index) => aig.input(index))),
    ...latchLines,
    ...sinks.slice(0, outputs.length),
  ];
  const named = (letter: string, names: readonly string[]): string =>
    names.map((name, index) => `${letter}${index} ${name.replace(/[\r\n]/g, ' ')}\n`).join('');
  const symbols =
    named('i', inputs) +
    named(
      'l',
      latches.map(({ name }) => name),
    ) +
    named('o', outputs);
  return { aig, head: `${head.join('\n')}\n`, symbols };
}
