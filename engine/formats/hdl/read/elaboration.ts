import type { Fabric } from '../../../fabric/fabric.ts';
import type { HardCell, Inference } from '../../../network/ports.ts';
import type { Warn } from '../../format.ts';
import type { JsonDesign, JsonModule } from '../../../word/yosys-json.ts';
import type { GateGraph } from '../../../word/gates/gates.ts';
import type { Locate, Wires } from './wires.ts';

/** A flat module, and how it is to be read. */
export interface FlatModule {
  name: string;
  module: JsonModule;
  /** The black boxes that it may instantiate, among others. */
  declarations: JsonDesign['modules'];
  locate: Locate;
  /** The memories of its source, each with its name in its module and its `src`. */
  memories?: readonly { name: string; source: string }[];
  inference?: Inference;
  /**
   * Which instances of the family's primitives are hard cells. In a `source`, all are. In a `netlist` from another tool,
   * all but the LUTs and their multiplexers are. A map names them. Otherwise only those are whose logic we do not know.
   */
  hardCells?: 'source' | 'netlist' | ReadonlyMap<string, HardCell>;
  /** In a `netlist`: the cells that are in combinational loops, which are hard too. */
  inLoops?: ReadonlySet<string>;
}

/** A module on its way to becoming gates. */
export interface Elaboration extends FlatModule {
  graph: GateGraph;
  wires: Wires;
  /** That of the family, if there is one. */
  fabric?: Fabric;
  warn: Warn;
}
