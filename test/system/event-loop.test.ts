import { expect, test } from 'vitest';
import { stayResponsive } from '../../src/system/event-loop';

test('work that never waits for anything can still be cancelled', async () => {
  const signal = AbortSignal.timeout(1);
  const work = async () => {
    for (;;) await stayResponsive(signal);
  };
  await expect(work()).rejects.toMatchObject({ name: 'TimeoutError' });
});
