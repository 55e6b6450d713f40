/** Some variables of a function, whose rows fall into so few classes that fewer signals can tell them apart. */
export interface BoundSet {
  variables: number[];
  /** For each row of those variables, its class. Rows of one class have the same cofactor. */
  classes: Uint8Array;
  count: number;
}

export const MOST_VARIABLES = 9;
const MOST_CLASSES = 4;
const MOST_ROWS = 1 << MOST_VARIABLES;

/** For each number of variables that are left, the classes of their rows. */
const scratch = Array.from({ length: MOST_VARIABLES }, (_, left) => new Uint8Array(1 << left));
/** For each pair of classes, one more than its number. No table has over a quarter as many classes as the widest has rows. */
const numbers = new Uint8Array((MOST_ROWS / 4) ** 2);
const pairs = new Int32Array(MOST_ROWS / 2);

/** Takes a variable out: two of the rows that are left have one class if they had on both its sides. Gives the number of classes. */
function eliminate(from: Uint8Array, count: number, place: number, into: Uint8Array): number {
  const step = 1 << place;
  let found = 0;
  for (let row = 0; row < into.length; row++) {
    const low = ((row >> place) << (place + 1)) | (row & (step - 1));
    const pair = from[low] * count + from[low + step];
    if (numbers[pair] === 0) {
      pairs[found] = pair;
      numbers[pair] = ++found;
    }
    into[row] = numbers[pair] - 1;
  }
  for (let at = 0; at < found; at++) numbers[pairs[at]] = 0;
  return found;
}

/** All bound sets of two to `most` variables that save a signal, and leave out the variable `free`. */
export function boundSetsOf(rows: Uint8Array, size: number, free: number, most: number): BoundSet[] {
  const found: BoundSet[] = [];
  const visit = (classes: Uint8Array, count: number, variables: number[], first: number): void => {
    const { length } = variables;
    if (length <= most && count <= (length > 2 ? MOST_CLASSES : 2))
      found.push({ variables, classes: classes.slice(), count });
    for (let place = first; length > 2 && place < length && place <= most; place++) {
      const left = scratch[length - 1];
      visit(left, eliminate(classes, count, place, left), variables.toSpliced(place, 1), place);
    }
  };
  const others = Array.from({ length: size - 1 }, (_, at) => at + Number(at >= free));
  visit(scratch[size - 1], eliminate(rows, 2, free, scratch[size - 1]), others, 0);
  return found;
}
