/**
 * What every run file starts with. Version 2 added hard cells, which a reader of version 1 would drop unseen. Since
 * version 3, a run has DSP blocks and SPRAM unless its options say otherwise.
 */
export const RUN_FILE = { format: 'caremap-run', formatVersion: 3 } as const;
