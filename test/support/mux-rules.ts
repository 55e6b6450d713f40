/**
 * The packers' rules for dedicated multiplexers, written apart from the mapper: each data pin has a driver of its own
 * from the tier just below. Gives a line for each breach.
 */
export function ruleBreaches({ inputCount, cells, outputs }, { lutSize, muxes = [] }) {
  const readers = [...cells.flatMap(({ fanins }) => fanins), ...outputs];
  return cells.flatMap(({ kind, fanins, table, tier }, index) => {
    const breaches = [];
    if (fanins.some((fanin) => fanin >= inputCount + index)) breaches.push('reads a later cell');
    if (kind === 'dedicated-mux') {
      if (!muxes[tier]) breaches.push('is of no tier of the fabric');
      if (fanins.length !== 3 || table !== 0xcan) breaches.push('is no multiplexer');
      for (const fanin of fanins.slice(0, 2)) {
        const driver = cells[fanin - inputCount];
        const fits = tier === 0 ? driver?.kind === 'lut' : driver?.kind === 'dedicated-mux' && driver.tier === tier - 1;
        if (!fits) breaches.push('has a driver of the wrong tier');
        if (readers.filter((signal) => signal === fanin).length > 1) breaches.push('shares a driver');
      }
    } else if (kind !== 'lut' && kind !== 'constant') breaches.push('is no cell of the fabric');
    else if (fanins.length > lutSize) breaches.push('has too many inputs');
    return breaches.map((breach) => `cell ${index} ${breach}`);
  });
}
