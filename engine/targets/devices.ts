import { choiceNamed } from '../support/choices.ts';
import type { Device } from './target.ts';
import { TARGETS } from './targets.ts';

export const DEVICES: readonly Device[] = Object.values(TARGETS).flatMap(({ devices }) => devices);

export function deviceNamed(name: string): Device {
  return choiceNamed('device', DEVICES, name);
}
