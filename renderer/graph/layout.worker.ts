import type { Drawing } from './drawing.ts';
import { layOut } from './layout.ts';

self.onmessage = ({ data }: MessageEvent<Drawing>) => self.postMessage(layOut(data));
