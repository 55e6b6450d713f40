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
      // Each entry changes in place, so that what reads another is not run again.
      const [name, all] = [key(), selection.saved.kept];
      const others = Object.keys(all).filter((other) => other !== name);
      for (const stale of [name, ...others.slice(0, 1 - MOST_KEPT)]) Reflect.deleteProperty(all, stale);
      all[name] = { value };
    },
  };
}
