export type NodeKind =
  | 'input'
  | 'output'
  | 'latch'
  | 'hard'
  | 'module'
  | 'carry'
  | 'sum'
  | 'constant'
  | 'lut'
  | 'and'
  | 'inverter'
  | 'mux'
  | 'dedicated-mux'
  | 'root'
  | 'decision'
  | 'terminal'
  | 'dont-care'
  | 'gate'
  | 'prime'
  | 'leaf';

export interface DrawingNode {
  id: number;
  label: string;
  /** A second line, shown where there are pins. */
  detail?: string;
  /** The whole name, where the label is a part of it. */
  tooltip?: string;
  /** The labels down the two sides. Without them, edges meet the node wherever they cross least. */
  pins?: { inputs: string[]; outputs: string[] };
  kind: NodeKind;
  /** Layers may be skipped. An edge goes to a later layer, unless it closes a loop in a netlist. */
  layer: number;
  /** Whether some of what feeds it is left out of the drawing. */
  folded?: boolean;
}

export interface DrawingEdge {
  /** Positions in `Drawing.nodes`. */
  source: number;
  target: number;
  /** Positions among the nodes' pins. */
  fromPin?: number;
  toPin?: number;
  /** How many signals it stands for. */
  bits?: number;
  dashed?: boolean;
  complemented?: boolean;
}

/** A layered graph: a netlist from left to right, or a diagram or tree from the top down. */
export interface Drawing {
  direction: 'right' | 'down';
  /** Whether each layer keeps the order of `nodes`, as a tree can without crossings. */
  ordered?: boolean;
  nodes: DrawingNode[];
  edges: DrawingEdge[];
}

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

export interface Layout {
  /** Each node's centre and size. */
  boxes: Box[];
  /** Each edge's start, the control points of a quadratic spline, and its end. */
  routes: Point[][];
}
