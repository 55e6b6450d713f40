/** The codes that a state machine can be given. `searched` ones are the short codes that a search finds cheapest. */
export const ENCODINGS = ['one-hot', 'binary', 'gray', 'johnson', 'searched'] as const;
export type Encoding = (typeof ENCODINGS)[number];
