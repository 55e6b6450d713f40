/** The results of a run that no other beats in both size and delay. A subclass says how those are measured and weighed. */
export abstract class Front<Member> {
  /** The fastest first. */
  members: Member[] = [];

  /** The member that costs least. */
  get best(): Member {
    return this.leastBy((member) => this.costOf(member));
  }

  /** Adds a result, unless a member is as small and as fast. Those that it beats go. */
  offer(newcomer: Member): void {
    const covers = (a: Member, b: Member): boolean =>
      this.figuresOf(a).every((figure, at) => figure <= this.figuresOf(b)[at]);
    if (this.members.some((member) => covers(member, newcomer))) return;
    const kept = this.members.filter((member) => !covers(newcomer, member));
    this.members = [...kept, newcomer].sort((a, b) => this.figuresOf(a)[1] - this.figuresOf(b)[1]);
  }

  /** Of equal members it gives the fastest. */
  leastBy(costOf: (member: Member) => number): Member {
    return this.members.reduce((best, member) => (costOf(member) < costOf(best) ? member : best));
  }

  protected abstract figuresOf(member: Member): [size: number, delay: number];

  /** By the run's objective. Lower is better. */
  protected abstract costOf(member: Member): number;
}
