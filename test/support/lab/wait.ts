import { setTimeout as sleep } from 'node:timers/promises';

/** Resolves with the first truthy answer. */
export async function until(look, timeoutMs = 50_000) {
  const deadline = Date.now() + timeoutMs;
  while (Date.now() < deadline) {
    const answer = await look();
    if (answer) return answer;
    await sleep(20);
  }
  throw new Error(`gave up waiting for ${look}`);
}
