/** What a netlist is made of. */
export interface Fabric {
  name: string;
  summary: string;
  /** The kind of cell that is counted. */
  cell: 'lut' | 'mux' | 'and';
  /** The most inputs that one cell has. */
  lutSize: number;
}
