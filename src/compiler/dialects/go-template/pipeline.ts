import { own } from '../../../values/operators.ts';
import { unsupported } from '../kit/faults.ts';

export type PipelineOperand = { fields: string[] } & (
  | { is: 'literal'; value: string | number | boolean | null; spelling?: string }
  /** `.`, `$`, `$name`, or a bare name. */
  | { is: 'name'; name: string }
  | { is: 'group'; pipeline: Pipeline }
);

/** Commands, each of which gets the result of the one before as its last argument. */
export type Pipeline = PipelineOperand[][];

// `\"text\"` is how a quote is often written inside a quoted shell word.
const TOKEN =
  /\s+|"(?:\\.|[^"\\])*"|\\".*?\\"|`[^`]*`|'[^']*'|[-+]?\d[\w.]*|[$A-Za-z_]\w*(?:\.\w[\w-]*)*|(?:\.\w[\w-]*)+|[=!]==?|[<>]=|&&|\|\||./gs;
const KEYWORDS = new Map(Object.entries({ true: true, false: false, nil: null }));
/** OrchStep also takes these operators between two commands. The loosest come first, each with the function that it stands for. */
const OPERATORS: Record<string, string>[] = [
  { '||': 'or' },
  { '&&': 'and' },
  { '==': 'eq', '===': 'eq', '!=': 'ne', '!==': 'ne' },
  { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' },
];
const DEEPEST = 50;
const LONGEST = 200;

export const badTemplate = (what: string): never =>
  unsupported(`template with ${what}`, 'mend the template; to keep braces as text, write {{"{{"}}');

export function parsePipeline(source: string): Pipeline {
  const tokens = source.match(TOKEN) ?? [];
  const pipeline = readPipeline(tokens.reverse(), 0);
  return tokens.length > 0 ? badTemplate('a `)` too many') : pipeline;
}

/** `tokens` has the next one last. */
function readPipeline(tokens: string[], depth: number): Pipeline {
  if (depth > DEEPEST) badTemplate(`parentheses more than ${DEEPEST} deep`);
  const pipeline: Pipeline = [[]];
  while (tokens.length > 0 && tokens.at(-1) !== ')') {
    const token = tokens.pop() ?? '';
    if (token === '|') pipeline.push([]);
    else if (token.trim()) pipeline.at(-1)?.push(token === '(' ? readGroup(tokens, depth) : operand(token));
  }
  if (pipeline.length > LONGEST) badTemplate(`a pipeline of more than ${LONGEST} commands`);
  return pipeline.map((command) => withoutOperators(command, depth));
}

/** `a == b` as `eq (a) (b)`. */
function withoutOperators(command: PipelineOperand[], depth: number): PipelineOperand[] {
  if (command.length === 0) badTemplate('a value missing');
  if (depth > DEEPEST) badTemplate(`operators more than ${DEEPEST} deep`);
  for (const level of OPERATORS) {
    const functions = command.map((operand) => (operand.is === 'name' ? own(level, operand.name) : undefined));
    const at = functions.findLastIndex(Boolean);
    const name = functions[at];
    if (!name) continue;
    const sides = [command.slice(0, at), command.slice(at + 1)].map(
      (side): PipelineOperand => ({ is: 'group', pipeline: [withoutOperators(side, depth + 1)], fields: [] }),
    );
    return [{ is: 'name', name, fields: [] }, ...sides];
  }
  return command;
}

function readGroup(tokens: string[], depth: number): PipelineOperand {
  const pipeline = readPipeline(tokens, depth + 1);
  if (tokens.pop() !== ')') badTemplate('a `(` that is never closed');
  const fields = /^\.\w/.test(tokens.at(-1) ?? '') ? (tokens.pop() ?? '').split('.').slice(1) : [];
  return { is: 'group', pipeline, fields };
}

function operand(token: string): PipelineOperand {
  const literal = (value: string | number | boolean | null): PipelineOperand => ({
    is: 'literal',
    value,
    spelling: token,
    fields: [],
  });
  if (/^["\\]./s.test(token))
    return literal(
      unescaped(token.replace(/^\\?"|\\?"$/g, (quote, at) => (token[0] === '"' && at > 0 ? quote.slice(0, -1) : ''))),
    );
  if (/^[`']./s.test(token)) return literal(token.slice(1, -1));
  if (/^[-+]?\d/.test(token) && Number.isFinite(Number(token))) return literal(Number(token));
  if (KEYWORDS.has(token)) return literal(KEYWORDS.get(token) ?? null);
  const isOperator = OPERATORS.some((level) => own(level, token));
  if (!isOperator && !/^[.$A-Za-z_]/.test(token)) badTemplate(`a stray \`${token}\``);
  const [name, ...fields] = token.split('.');
  return { is: 'name', name: name || '.', fields: fields.filter(Boolean) };
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '\\': '\\', '"': '"' };

/** An escape that Go does not know, such as `\d`, is left for the regular expression that it is part of. */
const unescaped = (text: string): string =>
  text.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)/gs, (written, code: string) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? written),
  );
