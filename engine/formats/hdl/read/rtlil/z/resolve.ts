import { type RtlilBit, HIGH, LOW, UNKNOWN, wireOf } from '../signals.ts';
import type { Nets } from './nets.ts';

export interface TristateDriver {
  value: RtlilBit;
  /** 1 while it drives. */
  enable: RtlilBit;
}

/** The one driver that does what several on a net do together. Where a plain wire's drivers disagree, any value is right. */
export function combine(drivers: readonly TristateDriver[], bit: RtlilBit, nets: Nets): TristateDriver {
  // A port's pull acts outside, where the net's other drivers are.
  const pull = nets.isShared(wireOf(bit)) ? undefined : nets.pulls.get(bit)?.level;
  if (pull === undefined && drivers.length === 1) return drivers[0];
  const wired = nets.wired.get(bit);
  const isAnd = wired === undefined ? pull === HIGH : wired === 'and';
  const neutral = isAnd ? HIGH : LOW;
  if (drivers.length === 0)
    return { value: pull ?? (wired && !nets.released.has(bit) ? neutral : UNKNOWN), enable: LOW };
  const terms = drivers.map(({ value, enable }) =>
    isAnd ? nets.test('$or', [value], [nets.test('$not', [enable])]) : nets.test('$and', [value], [enable]),
  );
  const value = nets.test(isAnd ? '$reduce_and' : '$reduce_or', terms);
  const enable = nets.test(
    '$reduce_or',
    drivers.map((driver) => driver.enable),
  );
  return { value: pull === neutral ? value : nets.mux(enable, [value], [pull ?? UNKNOWN])[0], enable };
}
