import { type RtlilBit, operandsOf, RtlilSignals, typeOf, wireOf } from '../signals.ts';
import type { Statement } from '../rtlil.ts';

/** A `pullup` or a `pulldown`. */
export interface Pull {
  level: RtlilBit;
  source: string;
}

/** What a statement passes on as it is, z included. */
export interface Copy {
  targets: RtlilBit[];
  sourcesOf: (position: number) => RtlilBit[];
}

const STORAGE = { $dff: ['D'], $dffe: ['D'], $aldff: ['D', 'AD'], $dlatch: ['D'] };
const CHOICES = { $mux: ['A', 'B'], $bwmux: ['A', 'B'] };
/** These move bits to other positions, and fill in zeros. */
const MOVES = ['$pos', '$bmux', '$demux', '$shift', '$shiftx', '$shl', '$shr', '$sshl', '$sshr'];
const IN_PLACE: Record<string, string[] | undefined> = { ...STORAGE, ...CHOICES };

export const isAssignment = ({ keyword }: Statement): boolean => /^(connect|assign|update)$/.test(keyword);
export const isStorage = (cell: Statement): boolean => Object.hasOwn(STORAGE, typeOf(cell));
export const fillsInZeros = (cell: Statement): boolean => !Object.hasOwn(IN_PLACE, typeOf(cell));

/** The nets of one module, and what is known of the z's on them. */
export class Nets extends RtlilSignals {
  readonly isTop: boolean;
  /** Where the module is used. */
  readonly instances: { parent: Nets; cell: Statement }[] = [];
  /** The bits whose drivers have to be combined. */
  readonly resolved = new Set<RtlilBit>();
  /** Those of them that a driver can give z. */
  readonly released = new Set<RtlilBit>();
  /** The bits on which a reader can see z. A pull, another module's driver or the world outside fills the others. */
  readonly floating = new Set<RtlilBit>();
  readonly pulls = new Map<RtlilBit, Pull>();
  readonly wired = new Map<RtlilBit, 'and' | 'or'>();
  private readonly mentions = new Map<string, Statement[]>();
  private readonly held = new Map<string, Set<RtlilBit>>();
  private readonly orSources: Set<string>;
  private readonly andSources: Set<string>;

  constructor(module: Statement) {
    super(module);
    this.isTop = module.attribute('top') !== undefined;
    const sources = (type: string): Set<string> =>
      new Set(module.body.filter(({ text }) => text.startsWith(`cell ${type} ${type}$`)).map(({ source }) => source));
    [this.andSources, this.orSources] = [sources('$and'), sources('$or')];
  }

  /** Notes which cells and assignments name each wire. A z counts as a wire named `z`. */
  index(): void {
    this.finish();
    const statements = this.module.body.flatMap((one) => (one.keyword === 'process' ? one.descendants() : [one]));
    for (const statement of statements.filter((one) => one.keyword === 'cell' || isAssignment(one))) {
      const lines = statement.keyword === 'cell' ? statement.body.filter(isAssignment) : [statement];
      const words = lines.flatMap(({ text }) => text.split(' ').slice(statement.keyword === 'cell' ? 2 : 1));
      for (const word of new Set(words.map((one) => (/^\d+'s?[01x]*z/.test(one) ? 'z' : one)))) {
        if (!this.mentions.has(word)) this.mentions.set(word, []);
        this.mentions.get(word)?.push(statement);
      }
    }
  }

  mentionsOf(wires: Iterable<string>): Statement[] {
    return [...new Set([...new Set(wires)].flatMap((wire) => this.mentions.get(wire) ?? []))];
  }

  directionOf(wire: string): string | undefined {
    return / (input|output|inout) \d+ /.exec(this.wires.get(wire)?.text ?? '')?.[1];
  }

  /** The bits of a wire that a process or a register sets. They have no other driver. */
  heldBits(wire: string): Set<RtlilBit> {
    let bits = this.held.get(wire);
    if (bits) return bits;
    const targets = this.mentionsOf([wire]).flatMap((one) =>
      one.keyword === 'connect'
        ? []
        : one.keyword === 'cell'
          ? isStorage(one)
            ? [one.valueOf('Q')]
            : []
          : [operandsOf(one)[0]],
    );
    bits = new Set(targets.flatMap((signal) => this.bits(signal)).filter((bit) => wireOf(bit) === wire));
    this.held.set(wire, bits);
    return bits;
  }

  /** Whether a wire is a port that is one net with what it is connected to. An `output reg` only drives that. */
  isShared(wire: string): boolean {
    const direction = this.isTop ? undefined : this.directionOf(wire);
    return direction === 'inout' || (direction === 'output' && this.heldBits(wire).size === 0);
  }

  /** The bits that a port's bit is connected to, one for each instance of the module. */
  outside(wire: string, position: number): [Nets, RtlilBit][] {
    return this.instances.map(({ parent, cell }) => [parent, parent.pin(cell, wire.slice(1))[position]]);
  }

  /** The pins whose bits a cell passes on. */
  dataPins(cell: Statement): string[] {
    const type = typeOf(cell);
    // Yosys writes `v[i] = d` as `v & ~mask | d << i`. Unlike a user's operators, these two have the same place.
    if ((type === '$and' || type === '$or') && this.andSources.has(cell.source) && this.orSources.has(cell.source))
      return type === '$and' ? ['A'] : ['A', 'B'];
    return MOVES.includes(type) ? ['A'] : (IN_PLACE[type] ?? []);
  }

  copyOf(statement: Statement): Copy | undefined {
    if (isAssignment(statement)) {
      const [targets, sources] = operandsOf(statement).map((signal) => this.bits(signal));
      return { targets, sourcesOf: (position) => [sources[position]] };
    }
    const data = this.dataPins(statement).map((pin) => this.pin(statement, pin));
    if (data.length === 0) return undefined;
    const targets = this.pin(statement, isStorage(statement) ? 'Q' : 'Y');
    const all = data.flat();
    return { targets, sourcesOf: (position) => (fillsInZeros(statement) ? all : data.map((bits) => bits[position])) };
  }
}
