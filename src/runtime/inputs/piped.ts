import type { GivenInput } from '../../values/given-input.ts';
import { parseJson } from '../../values/json.ts';
import { isTable, type Value } from '../../values/value.ts';
import { Scanner } from '../env/scanner.ts';
import { readBytes } from './variable-file.ts';
import { readYaml } from './yaml-reader.ts';

/** Stands for standard input until that has been read. No real argument holds a NUL. */
export const PIPED = '\0stdin';

/** Reads standard input. The input that is named takes it as text, and each whose value is `PIPED` as data. */
export async function withPipedText(given: GivenInput[], name: string | undefined): Promise<GivenInput[]> {
  const scanner = new Scanner(process.stdin.isTTY ? Buffer.alloc(0) : await readBytes('-', {}), 'stdin');
  const text = scanner.text.replace(/\n+$/, '');
  const filled = given.map((input) =>
    input.value === PIPED ? { ...input, value: dataIn(scanner) ?? text, origin: 'stdin' } : input,
  );
  return name ? [{ name, value: text, origin: 'stdin' }, ...filled] : filled;
}

/** Nothing, unless the text is a list or a table in JSON or YAML. */
function dataIn(scanner: Scanner): Value | undefined {
  scanner.position = 0;
  try {
    const isJson = /^\s*[[{]\s*"/.test(scanner.text);
    const value = isJson ? parseJson(scanner.text) : readYaml(scanner, (encrypted) => encrypted);
    return isTable(value) || Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
