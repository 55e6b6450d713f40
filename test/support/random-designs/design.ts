import { range } from '../../../engine/support/arrays.ts';
import { BlockWriter, WIDTH } from './block-writer.ts';
import { BLOCKS, sharedGate } from './blocks.ts';
import { WORD_BLOCKS } from './word-blocks.ts';
import { INPUTS, randomSteps } from './stimulus.ts';

const FABRICS = ['ice40', 'ecp5', 'xilinx7', 'gowin', 'lut4'];
const BLOCK_COUNT = 4;
export const DESIGN_INPUTS = Object.keys(INPUTS).filter((name) => name !== 'pull');

/** A design of a few blocks, with the steps to run it for. Any ten seeds in a row have every fabric with both readers. */
export function randomDesign(seed, effort = 'quick') {
  const [fabric, isSystemVerilog] = [FABRICS[seed % FABRICS.length], seed % 2 === 0];
  const writer = new BlockWriter(seed, isSystemVerilog, fabric);
  const blocks = range(effort === 'quick' ? BLOCK_COUNT : BLOCK_COUNT + 1).map((index) => {
    const [name, kind] = [
      `y${index}`,
      index < BLOCK_COUNT ? writer.pick(index % 2 ? WORD_BLOCKS : BLOCKS) : sharedGate,
    ];
    const block = { name, kind: kind.name, lines: [], moments: [], needsReset: false, hasPin: false };
    Object.assign(writer, { y: name, block });
    if (kind(writer).isKnown && !block.needsReset) writer.known.set(name, block.moments);
    const reads = [...new Set(block.lines.join().match(/\by\d+\b/g))].filter((other) => other !== name);
    // Icarus 11 fails on an enumeration in a generate block.
    const scope = block.lines.join().includes('enum') ? 'top' : 'generate';
    return { ...block, reads, place: writer.pick(['top', 'top', 'top', scope, 'module', 'module', 'nested', 'kept']) };
  });
  const options = { effort, objective: writer.pick(['balanced', 'balanced', 'area', 'speed']) };
  // Without a search, nothing else would move a flip-flop.
  if (effort === 'quick' && fabric !== 'lut4' && writer.chance(0.6))
    Object.assign(options, { objective: 'speed', script: 'retime moves=6' });
  const name = isSystemVerilog ? 'top.sv' : 'top.v';
  return { seed, name, fabric, options, blocks, files: writer.files, steps: randomSteps(writer.random) };
}

/** The ports that a block drives, with their widths. */
export function portsOf({ name, hasPin }) {
  return [
    { name, width: WIDTH, direction: 'output' },
    ...(hasPin ? [{ name: `${name}_pin`, width: 2, direction: 'inout' }] : []),
  ];
}

function moduleText(name, ports, lines) {
  const declared = ports.map(
    ({ name, width, direction }) =>
      `${direction} ${name === 'b' ? 'signed ' : ''}${width > 1 ? `[${width - 1}:0] ` : ''}${name}`,
  );
  return `module ${name} (${declared.join(', ')});\n${lines.join('\n').replace(/^/gm, '  ')}\nendmodule\n`;
}

export function sourceOf({ blocks }) {
  const inputs = DESIGN_INPUTS.map((name) => ({ name, width: INPUTS[name], direction: 'input' }));
  const modules = [];
  const lines = blocks.flatMap((block) => {
    const { name, lines, reads, place } = block;
    if (place === 'top') return lines;
    if (place === 'generate') return [`generate if (1) begin : ${name}_block`, ...lines, 'end endgenerate'];
    const ports = [...inputs, ...reads.map((name) => ({ name, width: WIDTH, direction: 'input' })), ...portsOf(block)];
    const instance = (type) => `${type} ${name}_unit (${ports.map(({ name }) => `.${name}(${name})`).join(', ')});`;
    modules.push((place === 'kept' ? '(* keep_hierarchy *) ' : '') + moduleText(`${name}_part`, ports, lines));
    if (place !== 'nested') return [instance(`${name}_part`)];
    modules.push(moduleText(`${name}_shell`, ports, [instance(`${name}_part`)]));
    return [instance(`${name}_shell`)];
  });
  return [moduleText('top', [...inputs, ...blocks.flatMap(portsOf)], lines), ...modules].join('\n');
}

/** The designs that have one block fewer, or one more in the top module. */
export function smallerDesigns(design) {
  const { blocks } = design;
  const unread = blocks.filter(({ name }) => blocks.length > 1 && !blocks.some(({ reads }) => reads.includes(name)));
  return [
    ...unread.map((gone) => blocks.filter((block) => block !== gone)),
    ...blocks
      .filter(({ place }) => place !== 'top')
      .map((moved) => blocks.map((block) => (block === moved ? { ...block, place: 'top' } : block))),
  ].map((blocks) => ({ ...design, blocks }));
}
