export function isProjectFile(name: string): boolean {
  return /\.caremap$/i.test(name);
}

export function isRunFile(name: string): boolean {
  return /\.caremap-run$/i.test(name);
}

export function isVerilog(name: string): boolean {
  return /\.s?v(\.gz)?$/i.test(name);
}

/** Whether a file is in one of the languages whose files make a design together. */
export function isDesignSource(name: string): boolean {
  return isVerilog(name) || /\.(vhdl?|il|rtlil|ilang)(\.gz)?$/i.test(name);
}

function isIncluded(name: string): boolean {
  return /\.(s?vh|h|inc|hex|mem)$/i.test(name);
}

export function hasModules(name: string): boolean {
  return isDesignSource(name) || /\.(e?blif|json)(\.gz)?$/i.test(name);
}

export function isTable(name: string): boolean {
  return /\.(csv|tsv|txt|md|markdown|xls[xm])(\.gz)?$/i.test(name);
}

/** Whether a format lists rows, and so holds nothing that a truth table does not. */
export function isRowFormat(format = ''): boolean {
  return ['csv', 'tsv', 'markdown', 'xlsx', 'pla'].includes(format);
}

export function isDesignFormat(format = ''): boolean {
  return ['verilog', 'vhdl', 'rtlil'].includes(format);
}

export function withoutGzip(name: string): string {
  return name.replace(/\.gz$/i, '');
}

export function stem(name: string): string {
  return withoutGzip(name).replace(/(?<=.)\.[^.]*$/, '');
}

/** Sources make one design together, with the files that they include. Every other file is a circuit of its own. */
export function circuitGroups<F extends { name: string }>(files: F[]): F[][] {
  const design = files.filter(({ name }) => isDesignSource(name));
  if (design.length) design.push(...files.filter(({ name }) => isIncluded(name)));
  const others = files.filter((file) => !design.includes(file)).map((file) => [file]);
  return design.length ? [design, ...others] : others;
}
