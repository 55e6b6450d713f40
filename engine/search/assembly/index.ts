export { findDivisors, partRows } from './classes';
export { settleDemand, tallyOutput } from './demand';
export { evaluate } from './evaluate';
export { adopt, complement, countDifferences, differs, exclusiveOr } from './vectors';
export { addDifferences, andOperands, constantOn, simulateGates } from './gates';
