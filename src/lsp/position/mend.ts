// The parsers refuse a whole file for one fault. So a half-written one is mended until they take it. No line moves.
import { FatalFault, FaultList } from '../../files/documents/faults.ts';
import type { Node } from '../../files/documents/node.ts';
import type { DocumentFormat } from '../../files/documents/parse.ts';
import { SourceText } from '../../files/documents/source.ts';
import { readToml } from '../../files/documents/toml.ts';
import { readYaml } from '../../files/documents/yaml.ts';
import { playbookYaml } from '../../playbook/yaml.ts';
import { endingsOf } from './closers.ts';

const MOST_REPAIRS = 5;
/** Each attempt parses the whole file, so a large one gets fewer. */
const MOST_PARSED_CHARACTERS = 3_000_000;
const ANY_YAML = playbookYaml('');

export interface MendedDocument {
  lines: string[];
  document: Node;
}

interface ParseAttempt {
  lines: string[];
  document?: Node;
  /** The line of the first fault. */
  stopsAt: number;
}

export const mendedDocument = (text: string, format: DocumentFormat): MendedDocument | undefined =>
  firstMended([text.split('\n')], format);

/** Of several versions of a file, the first of those that need the fewest repairs. The line `kept` is left alone. */
export function firstMended(versions: string[][], format: DocumentFormat, kept = -1): MendedDocument | undefined {
  let allowance = MOST_PARSED_CHARACTERS;
  const parse = (lines: string[]): ParseAttempt => {
    if (allowance < 0) return { lines, stopsAt: -1 };
    const source = new SourceText('', lines.join('\n'));
    allowance -= source.text.length;
    return { lines, ...parsed(source, format) };
  };
  let pending = versions.map((lines) => (): ParseAttempt | undefined => parse(lines));
  for (let repairs = 0; repairs <= MOST_REPAIRS; repairs++) {
    const failed: ParseAttempt[] = [];
    for (const next of pending) {
      const attempt = next();
      if (attempt?.document) return { lines: attempt.lines, document: attempt.document };
      if (attempt && attempt.stopsAt !== kept) failed.push(attempt);
    }
    pending = failed.map((attempt) => () => {
      for (const lines of repairsOf(attempt, format, kept)) {
        const repaired = parse(lines);
        if (repaired.stopsAt > attempt.stopsAt) return repaired;
      }
      return undefined;
    });
  }
  return undefined;
}

function parsed(source: SourceText, format: DocumentFormat): Omit<ParseAttempt, 'lines'> {
  try {
    const document = format === 'toml' ? readToml(source) : readYaml(source, new FaultList(), ANY_YAML);
    return { document, stopsAt: Number.POSITIVE_INFINITY };
  } catch (error) {
    if (error instanceof FatalFault) return { stopsAt: error.at.line - 1 };
    throw error;
  }
}

/** A line is finished or left out. A bracket that is left open is noticed only on the next line. */
function repairsOf({ lines, stopsAt }: ParseAttempt, format: DocumentFormat, kept: number): string[][] {
  const previous = lines.findLastIndex((line, index) => index < stopsAt && /^\s*[^\s#]/.test(line));
  const suspects = [stopsAt, previous].filter((index) => index >= 0 && index !== kept);
  const finished = suspects.flatMap((index) =>
    endingsOf(lines, index, format)
      .filter(Boolean)
      .map((ending) => lines.with(index, lines[index] + ending)),
  );
  return [...finished, ...suspects.map((index) => lines.with(index, ''))];
}
