import type { GlobalReset } from '../target.ts';

export const globalReset: GlobalReset = { cells: /^S?GSR$/, parameter: 'GSR', enabled: 'ENABLED', exemption: 'nogsr' };
