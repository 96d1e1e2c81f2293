import { DIALECTS } from '../compiler/dialects/index.ts';
import { lookUpScenario } from '../compiler/find-scenario.ts';

/** Where another tool's flag that names the file stands in a command line, and how many words it takes. */
export function findFileFlag(argv: string[]): { index: number; length: number; file: string } | undefined {
  const options = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const index = options.findIndex((word) =>
    DIALECTS.some(({ fileFlags }) => fileFlags?.includes(word.split('=')[0] ?? '')),
  );
  const attached = /=(.*)/s.exec(options[index] ?? '')?.[1];
  const file = attached ?? options[index + 1];
  return index < 0 || !file ? undefined : { index, length: attached === undefined ? 2 : 1, file };
}

export function withFileFirst(argv: string[]): string[] {
  const found = findFileFlag(argv);
  if (!found) return argv;
  // After a file, `-f` adds another to it, or is the value of one of its inputs.
  if (argv[found.index] === '-f' && lookUpScenario(argv[0] ?? '')) return argv;
  return [/[./]/.test(found.file) ? found.file : `./${found.file}`, ...argv.toSpliced(found.index, found.length)];
}
