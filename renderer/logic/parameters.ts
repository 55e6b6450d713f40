/** Verilog parameters from lines of `NAME=VALUE`. */
export function parseParameters(text: string): Record<string, string> {
  const lines = text.split('\n').filter((line) => line.trim());
  return Object.fromEntries(
    lines.map((line) => {
      const match = /^\s*([^\s=]+)\s*=\s*(\S.*?)\s*$/.exec(line);
      if (!match) throw new Error(`“${line.trim()}” is not of the form NAME=VALUE.`);
      return [match[1], match[2]];
    }),
  );
}

export function parametersText(parameters: Record<string, string> = {}): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name}=${value}`)
    .join('\n');
}
