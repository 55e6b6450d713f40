export type * from '../../workbench/api.ts';
