import type { Literal } from '../network/aig.ts';
import { DivisorSearch, MAX_GATES } from './divisor-search.ts';
import type { PassOptions } from './pass.ts';
import { Rebuild } from './rebuild.ts';
import type { Snapshot } from './snapshot.ts';
import { AigWindow } from './window.ts';

/** Re-expresses each node by its neighbours in a window of up to `maxLeaves` inputs, where that frees gates. */
export function resubstitute(network: Snapshot, maxLeaves: number, options: PassOptions): Snapshot {
  return new Resubstitution(network, maxLeaves, options).run();
}

class Resubstitution extends Rebuild {
  private readonly window: AigWindow;
  private readonly search: DivisorSearch;

  constructor(network: Snapshot, maxLeaves: number, options: PassOptions) {
    super(network, options);
    this.window = new AigWindow(this, maxLeaves);
    this.search = new DivisorSearch(this.aig, this.window);
  }

  protected improve(root: number, maxLevel: number): Literal {
    const { window, search } = this;
    window.open(root);
    const saved = this.detach(root, window.nodes, 0, window.leafCount);
    window.addSideNodes(maxLevel);
    this.listDivisors();
    const literal = search.express(Math.min(MAX_GATES, this.options.zeroGain ? saved : saved - 1));
    const pays = literal >= 0 && this.pays(literal, root, saved, maxLevel);
    this.reattach(window.nodes, 0, window.leafCount);
    this.work += search.steps;
    search.steps = 0;
    return pays ? literal : -1;
  }

  private listDivisors(): void {
    const { window, search, references } = this;
    const { random } = this.options;
    const { divisors } = search;
    let count = 0;
    for (let index = 0; index < window.size; index++) {
      if (index === window.rootIndex || references[window.nodes[index]] === 0) continue;
      const place = random ? random.below(count + 1) : count;
      divisors[count++] = divisors[place];
      divisors[place] = index;
    }
    search.divisorCount = count;
  }
}
