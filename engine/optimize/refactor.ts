import { irredundantCubes } from '../logic/isop.ts';
import type { Literal } from '../network/aig.ts';
import { randomStyle } from './factor-table.ts';
import { buildForm, FACTORED, formOf } from './forms.ts';
import type { PassOptions } from './pass.ts';
import { Rebuild } from './rebuild.ts';
import type { Snapshot } from './snapshot.ts';
import { TreeBuilder } from './supergates.ts';
import { AigWindow } from './window.ts';

/** Smaller cones are left to rewriting. */
const MIN_CONE = 3;
/** A form may be this much larger than the cone and still pay, through gates that exist. */
const SHARING_HOPE = 4;
const WORK_PER_FORM_GATE = 150;
const WORK_PER_CUBE = 25;

/** Collapses each node's MFFC to a truth table of up to `maxLeaves` variables, and factors it afresh. */
export function refactor(network: Snapshot, maxLeaves: number, options: PassOptions): Snapshot {
  return new Refactoring(network, maxLeaves, options).run();
}

class Refactoring extends Rebuild {
  private readonly window: AigWindow;
  private readonly builder: TreeBuilder;

  constructor(network: Snapshot, maxLeaves: number, options: PassOptions) {
    super(network, options);
    this.window = new AigWindow(this, maxLeaves, true);
    this.builder = new TreeBuilder(this.aig, !options.keepDepth, options.random);
  }

  protected improve(root: number, maxLevel: number): Literal {
    if (!this.hasPrivateFanin(root)) return -1;
    const { window } = this;
    window.open(root);
    const { nodes, leafCount } = window;
    const saved = this.detach(root, nodes, 0, leafCount);
    let better = -1;
    if (saved >= MIN_CONE && this.hasShortCover(saved + SHARING_HOPE)) {
      const { random } = this.options;
      const form = formOf(
        window.tables,
        window.rootIndex * window.words,
        leafCount,
        random ? randomStyle(random) : FACTORED,
      );
      this.work += WORK_PER_FORM_GATE * form.size;
      if (form.size <= saved + SHARING_HOPE) {
        const leaves = nodes.slice(0, leafCount).map((leaf) => 2 * leaf);
        const literal = buildForm(this.builder, form, leaves);
        if (this.pays(literal, root, saved, maxLevel)) better = literal;
      }
    }
    this.reattach(nodes, 0, leafCount);
    return better;
  }

  /** Factoring is slow, and seldom pays unless the function or its complement has few cubes. */
  private hasShortCover(cubes: number): boolean {
    const { tables, rootIndex, words, leafCount } = this.window;
    const table = tables.slice(rootIndex * words, (rootIndex + 1) * words);
    const isShort = (rows: Int32Array): boolean => irredundantCubes(rows, leafCount, cubes) !== undefined;
    this.work += WORK_PER_CUBE * cubes;
    return isShort(table) || isShort(table.map((word) => ~word));
  }
}
