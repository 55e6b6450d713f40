import { expect, test } from 'vitest';
import lock from '../package-lock.json' with { type: 'json' };

// npm drops this line whenever it writes the lock file. Put it back by hand.
test('the lock file tells npm 10 not to compile better-sqlite3, which ships ready built', () => {
  expect(lock.packages['node_modules/better-sqlite3']).toMatchObject({ gypfile: false });
});
