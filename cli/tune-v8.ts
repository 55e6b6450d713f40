import { setFlagsFromString } from 'node:v8';

/** From this version on, V8 has a middle tier, and no flag for the interrupt budget. */
const FIRST_V8_WITH_MAGLEV = 12;

/** While this process only waits for Yosys, it may as well compile all the code that it loads, and not at each first call. */
export function compilesAtOnce(isOn: boolean): void {
  setFlagsFromString(isOn ? '--no-lazy' : '--lazy');
}

/**
 * A run of seconds spends much of its time in V8's optimiser, once more on every thread. With less inlining, and
 * lukewarm functions left alone, the hot ones are ready sooner. A design's first mapping runs through much more code
 * than a table's and has a core to spare, so there the lukewarm functions are compiled too, by the middle tier if
 * there is one.
 */
export function tuneV8(run: 'short' | 'design' | 'search'): void {
  setFlagsFromString(run === 'short' ? '--no-turbo-inlining' : '--max-inlined-bytecode-size-cumulative=100');
  const hasMaglev = parseInt(process.versions.v8) >= FIRST_V8_WITH_MAGLEV;
  if (run === 'design' && hasMaglev) setFlagsFromString('--invocation-count-for-turbofan=60000');
  if (run !== 'design' && !hasMaglev) setFlagsFromString('--interrupt-budget=600000');
}
