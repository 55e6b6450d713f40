import { cellValue, nextValue } from '../../logic/truth-table.ts';
import type { TableEditing } from './editing.svelte.ts';

const PAGE_ROWS = 16;
const MOVES: Record<string, [rows: number, columns: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  Enter: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE_ROWS, 0],
  PageDown: [PAGE_ROWS, 0],
  Home: [-Infinity, 0],
  End: [Infinity, 0],
};

/** Returns whether the key meant anything to the grid. */
export function handleGridKey(editing: TableEditing, { key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  const { row, column } = editing.cursor;
  const chord = ctrlKey || metaKey ? key.toLowerCase() : undefined;
  const [move, value] = [MOVES[key], cellValue(key)];
  if (chord === 'a') editing.selectAll();
  else if (chord === 'y' || (chord === 'z' && shiftKey)) editing.redo();
  else if (chord === 'z') editing.undo();
  else if (chord) return false;
  else if (move) editing.moveTo(row + move[0], column + move[1], shiftKey);
  else if (value) editing.type(value);
  else if (key === ' ') editing.fill(nextValue(editing.table.rows[row][column]));
  else if (key === 'Delete' || key === 'Backspace') editing.fill('-');
  else return false;
  return true;
}
