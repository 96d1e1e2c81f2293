import { expect, test } from 'vitest';
import { parseArguments } from '../../src/runtime/cli/arguments.ts';
import { RUN_FLAGS } from '../../src/usage/flags.ts';

const parseRunArguments = (argv, more = []) => parseArguments(argv, [...RUN_FLAGS, ...more]);

test('parses every spelling of an option', () => {
  const argv = ['-qra=1', 'deploy', '--var=b=x=y', '-r', 'c=', '-l', 'DEBUG', '--env', 'prod', '--', '--dry-run', 'x'];
  expect(parseRunArguments(argv, [{ name: 'env', value: 'NAME', help: '' }])).toEqual({
    words: ['deploy'],
    args: ['--dry-run', 'x'],
    vars: [
      { name: 'a', value: '1', origin: '--var' },
      { name: 'b', value: 'x=y', origin: '--var' },
      { name: 'c', value: '', origin: '--var' },
    ],
    flags: { quiet: [], var: ['a=1', 'b=x=y', 'c='], 'log-level': ['debug'], env: ['prod'] },
  });
});

test.each([
  [['--dryrun'], 'unknown option --dryrun', 'did you mean --dry-run?'],
  [['--accept'], 'unknown option --accept', 'did you mean --accept-new-host-keys?'],
  [
    ['--password=hunter2'],
    'unknown option --password',
    'inputs are given as --var NAME=VALUE; --help lists the options',
  ],
  [['--dry-run=false'], '--dry-run takes no value', undefined],
  [['--report', '--dry-run'], '--report needs a value', 'write --report FILE'],
  [['--limit', ''], '--limit needs a value', 'write --limit HOSTS'],
  [['--limit=', 'web'], '--limit needs a value', 'write --limit HOSTS'],
  [['--format', 'xml'], '--format must be one of text, json, not "xml"', undefined],
  [['--var', 'hunter2'], '--var takes NAME=VALUE', 'write it with no space around the ='],
])('refuses %j', (argv, message, help) => {
  expect(() => parseRunArguments(argv)).toThrow(expect.objectContaining({ message, help }));
});
