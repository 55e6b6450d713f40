/** The Node that runs the command line, where it is not to be the one that runs the script. */
export const NODE = process.env.BENCH_NODE ?? process.execPath;

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
