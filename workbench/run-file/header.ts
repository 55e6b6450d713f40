/** What every run file starts with. Version 2 added hard cells, which a reader of version 1 would drop unseen. */
export const RUN_FILE = { format: 'caremap-run', formatVersion: 2 } as const;
