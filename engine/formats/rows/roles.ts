import { InputError } from '../../support/errors.ts';
import { counted, quoted } from '../../support/text.ts';
import type { ColumnRole, ReadOptions } from '../format.ts';
import type { Column, TableLayout } from './table-head.ts';

/**
 * What each column is. `columns` says so by name. Of the others, remarks are ignored, and the rest are parted by `inputs`
 * or by the one empty column among them. A role stays open where none of that tells it.
 */
export function rolesOf(
  { columns, gaps }: TableLayout,
  { columns: named = {}, inputs }: ReadOptions,
): (ColumnRole | undefined)[] {
  const given = new Map(Object.entries(named));
  const roleOf = ({ label, isRemarks }: Column): ColumnRole | undefined =>
    given.get(label) ?? (isRemarks ? 'ignore' : undefined);
  const kept = columns.filter((column) => roleOf(column) !== 'ignore');
  const parts = new Set(
    gaps.map((gap) => kept.filter(({ at }) => at < gap).length).filter((count) => count > 0 && count < kept.length),
  );
  const stated = new Set(kept.map(roleOf).filter(Boolean));
  const inputCount =
    inputs ?? (parts.size === 1 ? [...parts][0] : kept.length === 2 && stated.size === 0 ? 1 : undefined);
  // Where only outputs are named, the others are inputs, and the other way round.
  const opposite = stated.size === 1 ? (stated.has('input') ? 'output' : 'input') : undefined;
  const places = new Map(kept.map((column, at) => [column, at]));
  return columns.map(
    (column) =>
      roleOf(column) ??
      (inputCount === undefined ? opposite : (places.get(column) as number) < inputCount ? 'input' : 'output'),
  );
}

/** Refuses roles that name no column, or that leave no output. */
export function checkRoles(
  { columns }: TableLayout,
  roles: readonly (ColumnRole | undefined)[],
  options: ReadOptions,
  line: number,
): void {
  const labels = new Set(columns.map(({ label }) => label));
  const stranger = Object.keys(options.columns ?? {}).find((label) => !labels.has(label));
  if (stranger !== undefined)
    throw new InputError(
      `no column is named ${quoted(stranger)}; the table has ${[...labels].map(quoted).join(', ')}`,
      { line },
    );
  const kept = columns.filter((_, at) => roles[at] !== 'ignore');
  if (kept.length === 0) throw new InputError('the table has no column of values', { line });
  if (roles.some((role) => role === 'output' || role === undefined)) return;
  const hint = options.inputs !== undefined && kept.some(({ bus }) => bus) ? '; --inputs counts a bus as one' : '';
  const inputs = counted(options.inputs ?? kept.length, 'input');
  throw new InputError(`${inputs} leave no output among ${counted(kept.length, 'column')}${hint}`, { line });
}
