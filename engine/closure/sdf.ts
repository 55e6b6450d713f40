/** A path through a cell, or a set-up time of the pin `from` before an edge of the pin `to`. Times are in picoseconds. */
export interface CellDelay {
  from: string;
  to: string;
  delay: number;
}

export interface CellDelays {
  paths: CellDelay[];
  setups: (CellDelay & { falling: boolean })[];
}

export interface SdfDelays {
  /** Of the wire to each input pin, by `cell/pin`. */
  wires: Map<string, number>;
  cells: Map<string, CellDelays>;
}

const WORST = String.raw`\([^:]+:[^:]+:([^)]+)\)`;
const STATEMENT = new RegExp(
  [
    String.raw`\(INTERCONNECT \S+ (\S+) ${WORST} ${WORST}`,
    String.raw`\(INSTANCE (\S+)\)`,
    String.raw`\(IOPATH (\S+) (\S+) ${WORST} ${WORST}`,
    // Each check is written for both edges of its pin, with the same time.
    String.raw`\(SETUPHOLD \(posedge (\S+)\) \((pos|neg)edge (\S+)\) ${WORST}`,
  ].join('|'),
  'g',
);

const unescaped = (name: string): string => (name.includes('\\') ? name.replace(/\\(.)/g, '$1') : name);

/** Reads the worst-case delays from the file that nextpnr's `--sdf` writes. */
export function readSdf(text: string): SdfDelays {
  const delays: SdfDelays = { wires: new Map(), cells: new Map() };
  let cell: CellDelays = { paths: [], setups: [] };
  for (const match of text.matchAll(STATEMENT)) {
    const [, sink, wireRise, wireFall, instance, from, to, rise, fall, pin, edge, clock, setup] = match;
    if (sink) delays.wires.set(unescaped(sink), Math.max(Number(wireRise), Number(wireFall)));
    else if (instance) delays.cells.set(unescaped(instance), (cell = { paths: [], setups: [] }));
    else if (from)
      cell.paths.push({ from: unescaped(from), to: unescaped(to), delay: Math.max(Number(rise), Number(fall)) });
    else
      cell.setups.push({ from: unescaped(pin), to: unescaped(clock), delay: Number(setup), falling: edge === 'neg' });
  }
  return delays;
}
