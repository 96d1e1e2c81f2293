import { mistake, unsupported } from '../errors.ts';
import { order } from '../values/compare.ts';
import { str } from '../values/print.ts';
import { asText, isTrue } from '../values/take.ts';
import type { JinjaValue } from '../values/value.ts';

/** Each comparison's spellings, and the signs of the order that pass it. */
const COMPARISONS: [spellings: string[], signs: number[]][] = [
  [['==', '=', 'eq'], [0]],
  [
    ['!=', '<>', 'ne'],
    [-1, 1],
  ],
  [['<', 'lt'], [-1]],
  [
    ['<=', 'le'],
    [-1, 0],
  ],
  [['>', 'gt'], [1]],
  [
    ['>=', 'ge'],
    [0, 1],
  ],
];

const numberOrWord = (part: string): JinjaValue => (/^\d+$/.test(part) ? BigInt(part) : part);

const notA = (kind: string): never => mistake(`this is no ${kind} version`);

/** Each turns a version into a list that sorts as the versions do. A release comes after its pre-releases. */
const SORT_KEYS: Record<string, (version: string) => JinjaValue[]> = {
  loose: (version) =>
    version
      .split(/(\d+|[a-z]+|\.)/)
      .filter((part) => part && part !== '.')
      .map(numberOrWord),
  strict(version) {
    const [, major = '', minor = '', patch = '0', stage = 'release', count = '0'] =
      /^(\d+)\.(\d+)(?:\.(\d+))?(?:([ab])(\d+))?$/.exec(version) ?? notA('strict');
    return [major, minor, patch, stage, count].map(numberOrWord);
  },
  semantic(version) {
    const [, core = '', early] = /^(\d+\.\d+\.\d+)(?:-([\w.-]+))?(?:\+[\w.-]+)?$/.exec(version) ?? notA('semantic');
    const labels = (early?.split('.') ?? []).map(numberOrWord).map((label) => [typeof label === 'string', label]);
    return [core.split('.').map(numberOrWord), early === undefined, labels];
  },
};

/** Ansible's `version` test. */
export function isVersion(
  value: JinjaValue,
  other: JinjaValue,
  comparison: JinjaValue = 'eq',
  isStrict?: JinjaValue,
  type: JinjaValue = isTrue(isStrict) ? 'strict' : 'loose',
): boolean {
  const [, signs] =
    COMPARISONS.find(([spellings]) => spellings.includes(asText(comparison))) ??
    mistake('`version` has no such operator', 'there are ==, !=, <, <=, > and >=');
  const name = asText(type).replace('semver', 'semantic');
  const keyOf = Object.hasOwn(SORT_KEYS, name) && SORT_KEYS[name];
  if (!keyOf) unsupported(`version type \`${name}\``, 'there are loose, strict and semantic');
  const [a = '', b = ''] = [value, other].map((version) =>
    isTrue(version) ? str(version) : mistake('a version is empty'),
  );
  return signs.includes(Math.sign(order(keyOf(a), keyOf(b))));
}
