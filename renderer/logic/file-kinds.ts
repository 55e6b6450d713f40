const VERILOG = /\.(s?vh?)(\.gz)?$/i;

export function isProjectFile(name: string): boolean {
  return /\.caremap$/i.test(name);
}

export function isRunFile(name: string): boolean {
  return /\.caremap-run$/i.test(name);
}

export function isVerilog(name: string): boolean {
  return VERILOG.test(name);
}

export function isTable(name: string): boolean {
  return /\.(csv|tsv|txt)(\.gz)?$/i.test(name);
}

export function withoutGzip(name: string): string {
  return name.replace(/\.gz$/i, '');
}

export function stem(name: string): string {
  return withoutGzip(name).replace(/(?<=.)\.[^.]*$/, '');
}

/** Verilog files make one design together. Every other file is a circuit of its own. */
export function circuitGroups<F extends { name: string }>(files: F[]): F[][] {
  const verilog = files.filter(({ name }) => isVerilog(name));
  const others = files.filter(({ name }) => !isVerilog(name)).map((file) => [file]);
  return verilog.length ? [verilog, ...others] : others;
}
