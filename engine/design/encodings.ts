/** The codes that a state machine can be given. */
export const ENCODINGS = ['one-hot', 'binary', 'gray', 'johnson'] as const;
export type Encoding = (typeof ENCODINGS)[number];
