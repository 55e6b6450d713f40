import type { DsdBlock, DsdEdge } from './tree.ts';

/** A block as people read it: an OR under a complement is the AND of the complements. */
interface ReadableBlock {
  operator: string;
  negated: boolean;
  operands: DsdEdge[];
}

const SYMBOLS: Record<string, string | undefined> = { and: ' & ', or: ' | ', xor: ' ^ ' };
const BRANCH = '├─ ';
const LEAST_WIDTH = 40;

function read(nodes: readonly DsdBlock[], { block, complemented }: DsdEdge): ReadableBlock {
  const { type, name = '', actuals, kernel } = nodes[block];
  if (type === 'constant') return { operator: complemented ? '0' : '1', negated: false, operands: [] };
  if (type === 'or' && complemented) {
    const operands = actuals.map((actual) => ({ ...actual, complemented: !actual.complemented }));
    return { operator: 'and', negated: false, operands };
  }
  const operator = type === 'variable' ? name : kernel ? `prime:${kernel}` : type;
  return { operator, negated: complemented, operands: actuals };
}

/** A tree on one line, such as `a & !prime:e8(b, c ^ d, e)`. */
export function formulaOf(nodes: readonly DsdBlock[], root: DsdEdge, isOperand = false): string {
  const { operator, negated, operands } = read(nodes, root);
  const sign = negated ? '!' : '';
  if (operands.length === 0) return sign + operator;
  const symbol = SYMBOLS[operator];
  const inside = operands.map((operand) => formulaOf(nodes, operand, symbol !== undefined)).join(symbol ?? ', ');
  if (symbol === undefined) return `${sign}${operator}(${inside})`;
  return negated || isOperand ? `${sign}(${inside})` : inside;
}

/** A tree in lines of about `width` columns: a block whose formula is too long has its actuals on the lines below. */
export function outlineOf(nodes: readonly DsdBlock[], root: DsdEdge, width: number): string[] {
  const formula = formulaOf(nodes, root);
  const { operator, negated, operands } = read(nodes, root);
  if (formula.length <= width || operands.length === 0) return [formula];
  const { kernelNodes } = nodes[root.block];
  const kernel = kernelNodes === undefined ? '' : `, kernel of ${kernelNodes} BDD nodes`;
  const inner = Math.max(LEAST_WIDTH, width - BRANCH.length);
  const branches: string[][] = [];
  let wasVariable = false;
  for (const operand of operands) {
    const lines = outlineOf(nodes, operand, inner);
    const isVariable = nodes[operand.block].type === 'variable';
    const last = branches[branches.length - 1];
    if (isVariable && wasVariable && `${last[0]}, ${lines[0]}`.length <= inner) last[0] += `, ${lines[0]}`;
    else branches.push(lines);
    wasVariable = isVariable;
  }
  const below = branches.flatMap((lines, index) => {
    const [first, rest] = index === branches.length - 1 ? ['└─ ', '   '] : [BRANCH, '│  '];
    return lines.map((line, at) => (at === 0 ? first : rest) + line);
  });
  return [`${negated ? '!' : ''}${operator} of ${operands.length}${kernel}`, ...below];
}
