import type { Bdd, Edge, Isf } from '../bdd/bdd.ts';
import { type LevelRule, matchLevels } from './levels.ts';
import { matchInWindows } from './schedule.ts';
import { setsOf } from './sets.ts';
import { type Criterion, matchSiblings } from './siblings.ts';

interface Heuristic {
  name: string;
  summary: string;
  /** A cover of each function. Those that match at levels share nodes between the functions. */
  cover: (bdd: Bdd, functions: readonly Isf[]) => Edge[];
}

/** The rule that gives the smallest shared BDDs on the `dc` suite. */
export const SHARING_RULE: LevelRule = {
  siblings: 'tsm',
  level: 'tsm',
  complement: true,
  rootedOnly: true,
  first: 'fewest',
};

function bySiblings(criterion: Criterion, { complement = false, noNewVariables = false } = {}): Heuristic['cover'] {
  return (bdd, functions) => functions.map((isf) => matchSiblings(bdd, isf, { criterion, complement, noNewVariables }));
}

function byLevels(rule: LevelRule): Heuristic['cover'] {
  return (bdd, functions) =>
    matchLevels(
      bdd,
      functions.map((isf) => setsOf(bdd, isf)),
      rule,
    ).map(({ on }) => on);
}

/** Shiple's Table 2, his matching at levels and his schedule, and a rule of our own. */
export const MATCHING_HEURISTICS: readonly Heuristic[] = [
  { name: 'constrain', summary: 'Drops a sibling that is free everywhere', cover: bySiblings('osdm') },
  {
    name: 'restrict',
    summary: 'constrain, with no new variables',
    cover: bySiblings('osdm', { noNewVariables: true }),
  },
  { name: 'osm_td', summary: "Matches siblings with the don't cares of one", cover: bySiblings('osm') },
  { name: 'osm_nv', summary: 'osm_td, with no new variables', cover: bySiblings('osm', { noNewVariables: true }) },
  { name: 'osm_cp', summary: 'osm_td, with complements', cover: bySiblings('osm', { complement: true }) },
  {
    name: 'osm_bt',
    summary: 'osm_td, with complements and no new variables',
    cover: bySiblings('osm', { complement: true, noNewVariables: true }),
  },
  { name: 'tsm_td', summary: "Matches siblings with the don't cares of both", cover: bySiblings('tsm') },
  { name: 'tsm_cp', summary: 'tsm_td, with complements', cover: bySiblings('tsm', { complement: true }) },
  { name: 'osm_lv', summary: 'One-sided matching at each level', cover: byLevels({ siblings: 'osdm', level: 'osm' }) },
  { name: 'opt_lv', summary: 'A clique cover at each level', cover: byLevels({ siblings: 'osdm', level: 'tsm' }) },
  {
    name: 'windowed',
    summary: 'Safe matches before strong ones, a window at a time',
    cover: (bdd, functions) =>
      matchInWindows(
        bdd,
        functions.map((isf) => setsOf(bdd, isf)),
      ),
  },
  {
    name: 'tsm_lv',
    summary: "Siblings, then a clique cover of each level's own nodes, with complements",
    cover: byLevels(SHARING_RULE),
  },
];

export const BEST = 'best';

/** Every name that a report has a column for. */
export const HEURISTICS: readonly Pick<Heuristic, 'name' | 'summary'>[] = [
  ...MATCHING_HEURISTICS.map(({ name, summary }) => ({ name, summary })),
  { name: BEST, summary: 'The smallest of these and of the function as listed' },
];
