/** The probability, the paper's ε, below which an event is taken not to be chance. */
const NEGLIGIBLE = 0.001;

/** How the input patterns of two cofactors meet. */
interface Meeting {
  /** The variables of each cofactor. */
  variables: number;
  /** How many different patterns each has. */
  sizes: [number, number];
  /** How many patterns both have. */
  shared: number;
}

/**
 * Equation 8: the probability of each number of shared patterns, when both cofactors are sampled uniformly. It is
 * hypergeometric, and built in logarithms from the ratios of neighbouring terms, since 2^variables may overflow.
 */
export function intersectionDistribution(variables: number, [first, second]: readonly [number, number]): Float64Array {
  const patterns = 2 ** variables;
  const least = Math.max(0, first + second - patterns);
  const logs = new Float64Array(Math.min(first, second) + 1).fill(-Infinity);
  let peak = (logs[least] = 0);
  for (let k = least; k + 1 < logs.length; k++) {
    const logUnseen = variables * Math.LN2 + Math.log1p((k + 1 - first - second) / patterns);
    logs[k + 1] = logs[k] + Math.log(((first - k) * (second - k)) / (k + 1)) - logUnseen;
    peak = Math.max(peak, logs[k + 1]);
  }
  const weights = logs.map((log) => Math.exp(log - peak));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** The paper's test: within a standard deviation, more shared patterns than these would be negligibly likely. */
function meetsAsOftenAsCanBe({ variables, sizes, shared }: Meeting): boolean {
  const distribution = intersectionDistribution(variables, sizes);
  const mean = distribution.reduce((sum, probability, k) => sum + probability * k, 0);
  const variance = distribution.reduce((sum, probability, k) => sum + probability * (k - mean) ** 2, 0);
  const reach = shared + Math.ceil(Math.sqrt(variance));
  return distribution.subarray(0, reach + 1).reduce((sum, probability) => sum + probability, 0) >= 1 - NEGLIGIBLE;
}

/**
 * Whether cofactors that differ on all their shared patterns share enough of them to be taken for complements.
 * The paper's test alone asks for a count in the upper tail, which a large sample of a true XOR seldom has. So we also
 * accept a count too large for unrelated cofactors, which differ on one pattern with probability `chanceToDiffer`.
 */
export function isEvidenceOfXor(meeting: Meeting, chanceToDiffer: number): boolean {
  return meeting.shared > 1 && (chanceToDiffer ** meeting.shared <= NEGLIGIBLE || meetsAsOftenAsCanBe(meeting));
}
