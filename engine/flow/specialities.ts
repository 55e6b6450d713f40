/**
 * Every thread compiles anew the code that it runs, which takes a good part of a short search. So threads pair up, and
 * each of a pair leaves one of these bodies of code to the other. Methods and moves that are not named suit both.
 */
const BODIES: readonly (readonly string[])[] = [
  ['structural', 'cover', 'bdd', 'idd', 'restructure'],
  ['bound-set', 'shannon', 'dsd', 'redecompose'],
];

/** In a longer search the warm-up counts for less than the freedom to do whatever pays. */
const LONGEST_SECONDS = 30;

/** Whether a thread takes a method or a move. */
export type Speciality = (name: string) => boolean;

export const ANYTHING: Speciality = () => true;

/** One for each thread of a search against the clock. */
export function specialities(threads: number, seconds: number): Speciality[] {
  return Array.from({ length: threads }, (_, thread): Speciality => {
    const partner = thread ^ 1;
    return partner < threads && seconds <= LONGEST_SECONDS ? (name) => !BODIES[partner % 2].includes(name) : ANYTHING;
  });
}
