// Playbooks spread their hosts' cron jobs with `60 | random(seed=inventory_hostname)`. A site that changes from Ansible
// keeps its numbers only if they are Python's, so a seed starts the same Mersenne Twister. It is not for secrets.
import { createHash, randomBytes } from 'node:crypto';
import { mistake } from '../../../jinja/errors.ts';
import type { JinjaSignatures } from '../../../jinja/library/signatures.ts';
import { str } from '../../../jinja/values/print.ts';
import { asInteger, isTrue, itemsIn } from '../../../jinja/values/take.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import { bytesOf } from '../../../values/bytes.ts';

/** Gives 32 bits at each call. */
type WordSource = () => number;

const SIZE = 624;
const MIDDLE = 397;

function seededState(key: number[]): Uint32Array {
  const state = new Uint32Array(SIZE).fill(19_650_218);
  const word = (at: number): number => state[at] ?? 0;
  const spreadBefore = (at: number, factor: number): number => Math.imul(word(at - 1) ^ (word(at - 1) >>> 30), factor);
  for (let at = 1; at < SIZE; at++) state[at] = spreadBefore(at, 1_812_433_253) + at;
  let at = 1;
  const stir = (factor: number, added: number): void => {
    state[at] = (word(at) ^ spreadBefore(at, factor)) + added;
    at = at === SIZE - 1 ? 1 : at + 1;
    if (at === 1) state[0] = word(SIZE - 1);
  };
  for (let turn = 0; turn < Math.max(SIZE, key.length); turn++)
    stir(1_664_525, (key[turn % key.length] ?? 0) + (turn % key.length));
  for (let turn = 1; turn < SIZE; turn++) stir(1_566_083_941, -at);
  state[0] = 0x8000_0000;
  return state;
}

function twister(key: number[]): WordSource {
  const state = seededState(key);
  const word = (at: number): number => state[at % SIZE] ?? 0;
  let at = 0;
  return () => {
    const joined = (word(at) & 0x8000_0000) | (word(at + 1) & 0x7fff_ffff);
    let bits = word(at + MIDDLE) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908_b0df : 0);
    state[at] = bits;
    at = (at + 1) % SIZE;
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c_5680;
    bits ^= (bits << 15) & 0xefc6_0000;
    return (bits ^ (bits >>> 18)) >>> 0;
  };
}

/** Python seeds with a number's words, lowest first. Text counts as its bytes followed by their SHA-512. */
function keyOf(seed: JinjaValue): number[] {
  const bytes = bytesOf(str(seed));
  const ofText = BigInt(`0x${bytes.toString('hex')}${createHash('sha512').update(bytes).digest('hex')}`);
  const key: number[] = [];
  let rest = typeof seed === 'bigint' ? (seed < 0n ? -seed : seed) : ofText;
  do {
    key.push(Number(rest & 0xffff_ffffn));
    rest >>= 32n;
  } while (rest > 0n);
  return key;
}

/** Gives numbers from 0 up to, and not including, a limit. Without a seed they come from the system. */
export function chanceOf(seed: JinjaValue = null): (limit: number) => number {
  const next: WordSource = seed === null ? () => randomBytes(4).readUInt32BE() : twister(keyOf(seed));
  const bitsOf = (count: number): number =>
    count > 32 ? next() + 2 ** 32 * bitsOf(count - 32) : next() >>> (32 - count);
  return (limit) => {
    if (limit < 1) mistake('there is nothing to choose from');
    if (!Number.isSafeInteger(limit)) mistake('there are too many numbers to choose from');
    for (;;) {
      const number = bitsOf(limit.toString(2).length);
      if (number < limit) return number;
    }
  };
}

function random(among: JinjaValue, start?: JinjaValue, step?: JinjaValue, seed?: JinjaValue): JinjaValue {
  if (typeof among === 'bigint') {
    const [first, stride] = [asInteger(start ?? 0n), asInteger(step ?? 1n) || 1];
    return BigInt(first + stride * chanceOf(seed)(Math.ceil((Number(among) - first) / stride)));
  }
  if (isTrue(start) || isTrue(step)) mistake('`start` and `step` are for a number, not for a list');
  const items = itemsIn(among);
  return items[chanceOf(seed)(items.length)] ?? null;
}

function shuffle(value: JinjaValue, seed?: JinjaValue): JinjaValue[] {
  const [items, below] = [itemsIn(value), chanceOf(isTrue(seed) ? seed : null)];
  for (let at = items.length - 1; at > 0; at--) {
    const other = below(at + 1);
    [items[at], items[other]] = [items[other] ?? null, items[at] ?? null];
  }
  return items;
}

export const CHANCE_FILTERS: JinjaSignatures<JinjaValue> = {
  'random start? step? seed?': random,
  'shuffle seed?': shuffle,
};
