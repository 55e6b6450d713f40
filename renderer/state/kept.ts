import { selection } from './selection.svelte.ts';

/** Beyond so many values, the one that was set longest ago is forgotten. */
const MOST_KEPT = 200;

/**
 * Something that the user has typed or selected in a view. It outlasts a change of view and a reload of the page, so
 * it has to be plain JSON. `key` says what it belongs to, and `initial` gives it until it is set.
 */
export function kept<Value>(key: () => string, initial: () => Value): { value: Value } {
  return {
    get value() {
      const entry = selection.saved.kept[key()];
      return entry ? (entry.value as Value) : initial();
    },
    set value(value) {
      const name = key();
      const others = Object.entries(selection.saved.kept).filter(([other]) => other !== name);
      selection.saved.kept = Object.fromEntries([...others.slice(1 - MOST_KEPT), [name, { value }]]);
    },
  };
}
