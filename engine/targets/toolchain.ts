import { InputError } from '../support/errors.ts';

/** A program and its arguments. */
export type CommandLine = string[];

export interface ToolSettings {
  device: { name: string };
  packageName?: string;
  speed?: number;
  hasConstraints: boolean;
  /** Of a family with a `Floor`: the placer only packs, or it routes a design that it has packed before. */
  part?: 'pack' | 'route';
  /** The folder of the toolchain's `database`. */
  database?: string;
}

export interface Usage {
  used: number;
  available: number;
}

/** The placer's count of each kind of place on the chip. */
export type Utilization = Partial<Record<string, Usage>>;

/**
 * A family's open tools. They run in a folder with the files `constraints` and, where the family has one, `clockFile`.
 * The last of them leaves the file `bitstream`.
 */
export interface Toolchain {
  /** The placer, then what packs its result. */
  steps(settings: ToolSettings): CommandLine[];
  advice: string;
  /** A database that the packer needs: the variable that names its folder, its usual name, and a file in it for the chip. */
  database?: { variable: string; name: string; fileFor(settings: ToolSettings): string };

  /** The extension of its files of pin constraints. */
  constraints: string;
  /** Rewrites constraints that the vendor's tools take and the placer does not. Each line stays where it is. */
  tidy?(constraints: string): string;
  frequencyLine(net: string, megahertz: number): string;
  /** Where the frequencies go, if that is not with the pins. */
  clockFile?: string;
  /** Where the placer picks no pins: what every port needs, as a statement in the file or as an attribute in the source. */
  portNeeds?: { what: string; portsIn(constraints: string): string[]; attributes: RegExp }[];

  /** The pins that a design can use, where they are known. */
  pinCount?(settings: ToolSettings): number | undefined;
  flipFlopsPerCell: number;
  /** The placer's names for the places that are reported. */
  logicCells: string;
  blockRams(utilization: Utilization): Usage | undefined;
  /** Hard cells whose own delays the placer does not know. */
  untimedCells?: RegExp;
}

export const SUITE = "YosysHQ's OSS CAD Suite";

export function optionalFlag(flag: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : [flag, String(value)];
}

export function requiredPackage({ device, packageName }: ToolSettings, example: string): string {
  if (packageName === undefined) throw new InputError(`the device ${device.name} needs a package, such as ${example}`);
  return packageName;
}

/** The statements that match a pattern outside comments. */
export function statements(text: string, comments: RegExp, pattern: RegExp): RegExpExecArray[] {
  return [...text.replace(comments, (comment) => ' '.repeat(comment.length)).matchAll(pattern)];
}

/** As SDC and XDC have it. */
export function createClock(net: string, megahertz: number): string {
  return `create_clock -period ${(1000 / megahertz).toFixed(3)} [get_nets ${/^\w+$/.test(net) ? net : `{${net}}`}]`;
}
