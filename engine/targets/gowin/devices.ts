import { plainDevice } from '../plain-device.ts';
import type { Device } from '../target.ts';

export const devices: Device[] = [
  plainDevice('gowin', 'GW1N-1', 'Gowin GW1N-1', 1152, 4, 0, 1),
  plainDevice('gowin', 'GW1N-9C', 'Gowin GW1N-9C', 8640, 26, 20, 2),
  plainDevice('gowin', 'GW2A-18C', 'Gowin GW2A-18C', 20_736, 46, 48, 4),
];
