import { makeSemiCanonical } from '../logic/semi-canonical.ts';
import { Aig } from '../network/aig.ts';
import type { DelayModel } from '../network/netlist.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { CutCover, DEPTH_THEN_FLOW, EXACT, FLOW, UNBOUNDED } from '../cuts/cut-cover.ts';
import { formLevel, pinDepths } from './form-timing.ts';
import { buildForm, DECOMPOSED_SUM, FACTORED, type Form, formOf, PLAIN_SUM } from './forms.ts';
import { AREA, type ChoiceNetwork, LEAVES } from '../cuts/priority-cuts.ts';
import { derive, inputImages, type Snapshot } from './snapshot.ts';
import { TreeBuilder } from './supergates.ts';

interface SumBalanceOptions {
  /** The fewest gates within so many levels. A bound out of reach means the least depth. */
  maxDepth: number;
  /** In levels of gates. */
  delays?: DelayModel;
  budget: Budget;
  random?: Random;
}

const CUT_SIZES = [4, 5, 6, 6];
const CUT_LIMIT = 6;
const WORK_PER_FORM = 35;
const MAX_FORM_NODES = 1024;

/**
 * Covers a graph with cuts, each rebuilt as a sum of products or a decomposition that takes late leaves last
 * (Mishchenko, Brayton, Jang and Kravets, "Delay optimization using SOP balancing").
 */
export function balanceSums(
  network: Snapshot & ChoiceNetwork,
  { maxDepth, delays, budget, random }: SumBalanceOptions,
): Snapshot {
  if (budget.exhausted) return network;
  const styles = [random?.pick([FACTORED, DECOMPOSED_SUM]) ?? DECOMPOSED_SUM];
  if (maxDepth < Infinity) styles.push(PLAIN_SUM);
  const cover = new SumCover(network, random?.pick(CUT_SIZES) ?? Math.max(...CUT_SIZES), styles, random);
  if (delays) cover.setDelays(delays);
  for (const aim of [DEPTH_THEN_FLOW, FLOW, EXACT] as const) {
    cover.improve(aim, aim === DEPTH_THEN_FLOW || (aim === FLOW && !budget.exhausted), budget);
    cover.requireDepth(Math.min(maxDepth, UNBOUNDED));
  }
  const builder = new TreeBuilder(new Aig(network.aig.inputCount, cover.area), false, random);
  if (delays) builder.setArrivals(delays.arrivals);
  return derive(network, builder.aig, cover.build(builder));
}

class SumCover extends CutCover {
  private readonly styles: number[];
  private readonly formLevels = new Int32Array(MAX_FORM_NODES);
  /** The cut last appraised: its form, and how that is wired. Forms are slow to make, so like functions share one. */
  private form!: Form;
  private readonly table = new Int32Array(2);
  private readonly pins = new Int32Array(Math.max(...CUT_SIZES));
  private complement = 0;

  constructor(network: ChoiceNetwork, cutSize: number, styles: number[], random: Random | undefined) {
    super(network, cutSize, CUT_LIMIT, random, true);
    this.styles = styles;
  }

  /** Builds the cover, and gives the literal of each of its nodes. */
  build(builder: TreeBuilder): Int32Array {
    const { aig, data } = this;
    const images = inputImages(aig);
    for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
      if (this.references[node] === 0) continue;
      const cut = this.chosenCut(node);
      this.appraise(cut);
      const leaves = this.pins.slice(0, data[cut]).map((pin) => images[data[cut + LEAVES + (pin >> 1)]] ^ (pin & 1));
      images[node] = buildForm(builder, this.form, leaves) ^ this.complement;
    }
    return images;
  }

  /** Takes the style that settles first, and the smaller of two that tie. */
  protected override appraise(cut: number): number {
    const { data, formLevels, styles, table, pins } = this;
    table[0] = data[cut + this.tableAt];
    table[1] = data[cut + this.tableAt + this.words - 1];
    this.complement = makeSemiCanonical(table, data[cut], pins);
    for (let pin = 0; pin < data[cut]; pin++)
      formLevels[pin + 1] = this.arrivals[data[cut + LEAVES + (pins[pin] >> 1)]];
    let earliest = UNBOUNDED;
    for (let index = 0; index < styles.length; index++) {
      const form = formOf(table, 0, data[cut], styles[index]);
      this.work += WORK_PER_FORM + form.size;
      const level = formLevel(form, formLevels);
      if (level > earliest || (level === earliest && form.size >= this.form.size)) continue;
      earliest = level;
      this.form = form;
    }
    data[cut + AREA] = this.form.size;
    return earliest;
  }

  protected override pinDelays(cut: number, delays: Int32Array): void {
    this.appraise(cut);
    const depths = pinDepths(this.form, this.formLevels);
    for (let pin = 0; pin < this.data[cut]; pin++) delays[this.pins[pin] >> 1] = depths[pin + 1];
  }
}
