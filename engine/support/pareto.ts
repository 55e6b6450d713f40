/** Adds to a front, unless a member is as small and as fast. Those that the newcomer beats go. The fastest comes first. */
export function withMember<T>(front: T[], newcomer: T, figuresOf: (member: T) => [size: number, delay: number]): T[] {
  const covers = (a: T, b: T): boolean => figuresOf(a).every((figure, at) => figure <= figuresOf(b)[at]);
  if (front.some((member) => covers(member, newcomer))) return front;
  const kept = front.filter((member) => !covers(newcomer, member));
  return [...kept, newcomer].sort((a, b) => figuresOf(a)[1] - figuresOf(b)[1]);
}
