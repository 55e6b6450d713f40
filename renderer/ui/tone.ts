/** Each names a colour token and its `-soft` ground. */
export type Tone = 'good' | 'warn' | 'bad' | 'blue' | 'violet' | 'accent';
