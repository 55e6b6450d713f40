import { choiceNamed } from '../support/choices.ts';
import { InputError } from '../support/errors.ts';
import type { Device, SpeedGrades } from './target.ts';
import { targetNamed, TARGETS } from './targets.ts';

export const DEVICES: readonly Device[] = Object.values(TARGETS).flatMap(({ devices }) => devices);

export function deviceNamed(name: string): Device {
  return choiceNamed('device', DEVICES, name);
}

/** The speed grades that can be asked of a fabric, or of one of its devices. */
export function speedGradesOf(fabric: string, device?: string): SpeedGrades {
  return (device === undefined ? undefined : deviceNamed(device).speedGrades) ?? targetNamed(fabric)?.speedGrades ?? {};
}

/** A chip's delays, as a multiple of those of its family's model. Refuses a speed grade that the chip does not come in. */
export function slownessOf(fabric: string, device?: string, speed?: number): number {
  if (speed === undefined) return device === undefined ? 1 : deviceNamed(device).slowness;
  const grades = speedGradesOf(fabric, device);
  if (Object.hasOwn(grades, speed)) return grades[speed];
  const subject = device === undefined ? `the fabric ${fabric}` : `the device ${device}`;
  const known = Object.keys(grades).join(', ');
  throw new InputError(
    known ? `${subject} has no speed grade ${speed}, only ${known}` : `${subject} has no speed grades`,
  );
}
