import {
  instanceOfName,
  type ModuleInstance,
  type Origin,
  type SourceMap,
  type SourceNet,
  type SourcePlace,
} from '../network/origins.ts';

const MOST_PLACES = 16;

export type Site = Pick<SourceNet, 'instance' | 'file' | 'line'>;

/** Numbers a design's instances, and its places and origins as they come. */
export class OriginTable {
  readonly modules: ModuleInstance[];
  readonly places: SourcePlace[] = [];
  readonly origins: Origin[] = [];
  private readonly modulesByPath = new Map([['', 0]]);
  private readonly placesByFile = new Map<string, number[]>();
  private readonly originsByKey = new Map<string, number>();

  constructor(top: string, instances: SourceMap['instances']) {
    this.modules = [{ path: '', module: top, parent: -1 }];
    const key = ({ path }: { path: string }): string => path.replaceAll('.', '\0');
    for (const { path, module } of instances.toSorted((a, b) => (key(a) < key(b) ? -1 : 1))) {
      const parent = this.modulesByPath.get(this.instanceOf(path)) ?? 0;
      this.modulesByPath.set(path, this.modules.push({ path, module, parent }) - 1);
    }
  }

  /** The instance that a hierarchical name lies in. */
  instanceOf(name: string): string {
    return instanceOfName(name, this.modulesByPath) ?? '';
  }

  /** The position of the origin with these lines. The first site decides the instance. */
  of(sites: readonly Site[], approximate: boolean): number {
    const places: number[] = [];
    for (const { file, line } of sites) {
      if (file === undefined || line === undefined || places.length === MOST_PLACES) continue;
      if (!this.placesByFile.has(file)) this.placesByFile.set(file, []);
      const place = ((this.placesByFile.get(file) ?? [])[line] ??= this.places.push({ file, line }) - 1);
      if (!places.includes(place)) places.push(place);
    }
    const module = this.modulesByPath.get(sites[0]?.instance) ?? 0;
    const key = `${module} ${places} ${approximate}`;
    const position = this.originsByKey.get(key) ?? this.origins.push({ module, places, approximate }) - 1;
    this.originsByKey.set(key, position);
    return position;
  }
}
