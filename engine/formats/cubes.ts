import { onesTable, type Table } from '../logic/table.ts';

/** An irredundant cover (Minato and Morreale), as strings of 0, 1 and - with variable 0 first. */
export function cubesOfTable(table: Table, variables: number): string[] {
  const cubes: string[] = [];
  const cover = (on: Table, allowed: Table, count: number, tail: string): Table => {
    if (on === 0n) return 0n;
    if (allowed === onesTable(count)) {
      cubes.push('-'.repeat(count) + tail);
      return allowed;
    }
    const half = 1n << BigInt(count - 1);
    const ones = onesTable(count - 1);
    const [on0, on1, allowed0, allowed1] = [on & ones, on >> half, allowed & ones, allowed >> half];
    const low = cover(on0 & ~allowed1, allowed0, count - 1, `0${tail}`);
    const high = cover(on1 & ~allowed0, allowed1, count - 1, `1${tail}`);
    const both = cover((on0 & ~low) | (on1 & ~high), allowed0 & allowed1, count - 1, `-${tail}`);
    return low | both | ((high | both) << half);
  };
  cover(table, table, variables, '');
  return cubes;
}
