export interface LegendEntry {
  label: string;
  colour: string;
  mark?: 'box' | 'dot' | 'line' | 'dashed' | 'ring';
}
