import { type Design, inputsOf, isLogic } from './design.ts';
import type { JsonCell } from './yosys-json.ts';

/** Some cells and the logic that they read, each after the logic that it reads. Those in a loop come in any order. */
export function cellsInOrder(design: Design, cells: readonly JsonCell[]): JsonCell[] {
  const [order, seen] = [new Set<JsonCell>(), new Set<JsonCell>()];
  for (const stack = cells.toReversed(); stack.length > 0;) {
    const cell = stack[stack.length - 1];
    if (seen.has(cell)) order.add(stack.pop() as JsonCell);
    else {
      seen.add(cell);
      for (const driver of new Set(inputsOf(cell).map((net) => design.driverOf(net))))
        if (driver && !seen.has(driver) && isLogic(driver)) stack.push(driver);
    }
  }
  return [...order];
}
