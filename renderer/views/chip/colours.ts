/** Hues that are far apart, and leave orange to the paths. The largest modules get the first. */
const HUES = [185, 265, 135, 335, 95, 225, 300, 160, 10, 245];

/** The colour of one of a floorplan's groups of cells. The last group is grey. */
export function groupColour(group: number, groups: number): string {
  if (group === groups - 1) return 'var(--wire)';
  const [light, dark] = group < HUES.length / 2 ? [0.66, 0.72] : [0.5, 0.56];
  return `light-dark(oklch(${light} 0.13 ${HUES[group]}), oklch(${dark} 0.12 ${HUES[group]}))`;
}
