import { expect, test } from 'vitest';
import { Pager } from '../../src/ui/terminal/pager.ts';
import { shortened, wrap } from '../../src/ui/terminal/text.ts';

test('a scrolled window stays put while lines come and go, and follows again at the end', () => {
  // Odd lines are filtered out, and even ones wrap.
  const lines = { first: 0, end: 10, rowsOf: (line) => (line % 2 ? [] : [`${line}a`, `${line}b`]) };
  const pager = new Pager();
  expect(pager.visible(lines, 3)).toEqual(['6b', '8a', '8b']);
  pager.scroll(lines, 3, -4);
  lines.end = 14;
  expect(pager.visible(lines, 3)).toEqual(['2b', '4a', '4b']);
  lines.first = 4;
  expect(pager.visible(lines, 3)).toEqual(['4a', '4b', '6a']);
  pager.scroll(lines, 3, 7);
  expect([pager.isFollowing, pager.visible(lines, 3)]).toEqual([true, ['10b', '12a', '12b']]);
});

test('wrapping counts cells, not characters', () => {
  expect(wrap('日本語のテキスト', 7)).toEqual(['日本語', 'のテキ', 'スト']);
  expect(wrap('a\tb', 20)).toEqual(['a       b']);
});

test('a long name keeps both its ends', () => {
  const names = ['web-frontend-eu-west-1a', 'web1', '日本語のホスト1'];
  expect(names.map((name) => shortened(name, 10))).toEqual(['web-…st-1a', 'web1', '日本…スト1']);
});
