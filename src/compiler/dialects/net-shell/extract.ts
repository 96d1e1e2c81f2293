import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { differs, malformed } from '../../diagnostics/catalogue/dialects.ts';
import { asJavaScriptRegex } from '../../lower/regex.ts';
import { regexFault } from '../../regex-fault.ts';
import { arrow, binary, list, literal, method, parameter, path, variable } from '../kit/expr.ts';
import { lenientFields } from '../kit/lenient-fields.ts';
import { type Draft, template } from '../kit/native.ts';
import type { NetShellConfig } from './config.ts';
import { unfilled } from './variables.ts';

/** One way to a variable's value: patterns that each work on what the one before found, or a value that is known already. */
type ValueSource = { patterns: ScalarNode[]; from?: ScalarNode } | { constant: string };

/** An escape, a class, or one of the characters that mean something outside them. */
const REGEX_TOKEN = /\\.|\[\^?\]?(?:\\.|\[:\w+:\]|[^\]\\])*\]|[$^]|\((?!\?)|\(\?P?<(?![=!])/gs;

/** A step's own `extract`, and what a `set` after it must give each variable. */
export function translateExtractions(
  rules: Node[],
  step: { name: string; isRemote: boolean },
  config: NetShellConfig,
): { names: string[]; extract: Map<string, Draft>; set: Map<string, Draft> } {
  const { variables, reading } = config;
  // For each variable, the last source that finds something wins.
  const sourcesOf = new Map<string, ValueSource[]>();
  for (const [name, sources] of rules.flatMap((rule) => readRule(rule, config)))
    sourcesOf.set(name, [...(sourcesOf.get(name) ?? []), ...sources]);
  const [extract, set] = [new Map<string, Draft>(), new Map<string, Draft>()];
  const results = step.isRemote ? path(config.builtinValue('steps'), step.name, 'results') : undefined;

  for (const [name, sources] of sourcesOf) {
    const [first, ...others] = sources;
    const only = first && others.length === 0 && 'patterns' in first ? first : undefined;
    const earlier = variables.has(name) ? variable(canonicalName(name)) : undefined;
    const mustMatch = only && !earlier && !reading.followsProgram;
    // A host keeps what it extracts, which would hide the value that a later step gives the same name.
    const heldAs = (index: number): string =>
      `${name}_${results ? 'on_host' : 'found'}${index > 0 ? `_${index + 1}` : ''}`;
    if (only && !results) extract.set(name, rule(only, mustMatch ? undefined : (earlier ?? literal(unfilled(name)))));
    else if (mustMatch && results) {
      extract.set(heldAs(0), rule(only));
      set.set(name, template(path(method(results, 'at', -1), 'outputs', canonicalName(heldAs(0)))));
    } else {
      const found = sources.map((source, index) => {
        if ('constant' in source) return literal(source.constant);
        extract.set(heldAs(index), rule(source, literal(unfilled(name))));
        const held = canonicalName(heldAs(index));
        return results ? path(parameter('result'), 'outputs', held) : variable(held);
      });
      const all = results ? method(results, 'flatMap', arrow(['result'], list(found))) : list(found);
      const last = method(all, 'findLast', arrow(['value'], binary(parameter('value'), '!==', unfilled(name))));
      set.set(name, template(binary(last, '??', earlier ?? unfilled(name))));
    }
    if (earlier) variables.read.add(name);
    else if (!mustMatch) variables.uncertain.add(name);
    variables.assign(name);
  }
  return { names: [...sourcesOf.keys()], extract, set };
}

const rule = ({ patterns, from }: { patterns: ScalarNode[]; from?: ScalarNode }, otherwise?: Expr): Draft =>
  patterns.length === 1 && !from && !otherwise
    ? patterns[0]
    : { patterns, from, default: otherwise && template(otherwise) };

function readRule(node: Node, config: NetShellConfig): [string, ValueSource[]][] {
  const { diagnostics, variables, reading } = config;
  const fields = lenientFields(node, 'an extraction', ['name', 'patterns', 'source', 'cascade'], diagnostics);
  const [name, source] = [fields.required('name'), fields.scalar('source')];
  const patterns = fields.scalars('patterns').map((pattern) => withAnchors(variables.expanded(pattern), config));
  if (patterns.length === 0) fields.required('patterns');
  const areChoices = fields.flag('cascade') === false && (patterns.length > 1 || reading.followsProgram);
  const chains = areChoices
    ? patterns
        .filter((pattern) => hasGroup(pattern, config))
        .map((pattern) => [pattern])
        .reverse()
    : [patterns];
  const sources = chains.flatMap((chain): ValueSource | [] =>
    source?.text === 'exit_code'
      ? fromExitCode(chain, config)
      : {
          patterns: reading.followsProgram ? withLastLineEnd(chain) : chain,
          from: source?.text === 'stdout' ? undefined : source,
        },
  );
  return name ? [[name.text, sources]] : [];
}

function hasGroup({ text, span }: ScalarNode, { diagnostics }: NetShellConfig): boolean {
  if (text.match(REGEX_TOKEN)?.some((token) => token.startsWith('('))) return true;
  const message = 'with `cascade: false`, a pattern without a group gives nothing';
  diagnostics.report(differs(message, 'put parentheses around the value'), span);
  return false;
}

/** To the program `^` and `$` are the ends of the whole output, where `extract` takes them for those of a line. */
function withAnchors(pattern: ScalarNode, { reading }: NetShellConfig): ScalarNode {
  if (/^\(\?[a-z]*m/.test(pattern.text)) return pattern;
  const text = pattern.text.replace(REGEX_TOKEN, (token) => (token === '^' ? '\\A' : token === '$' ? '\\z' : token));
  if (text === pattern.text) return pattern;
  reading.warnIfUnclear(
    'takes ^ and $ for the ends of the whole output, unless the pattern starts with (?m)',
    pattern.span,
  );
  return reading.followsProgram ? makeScalar(text, pattern.span) : pattern;
}

/** The program's patterns see the output's last line end, which `extract` drops. */
function withLastLineEnd([first, ...rest]: ScalarNode[]): ScalarNode[] {
  if (!first) return [];
  const text = first.text.replace(REGEX_TOKEN, (token) => (/^\\[ns]$/.test(token) ? `(?:${token}|\\z)` : token));
  return [text === first.text ? first : makeScalar(text, first.span), ...rest];
}

/** The run goes on only after exit code 0. */
function fromExitCode(patterns: ScalarNode[], { diagnostics }: NetShellConfig): ValueSource | [] {
  let constant = '0';
  for (const { text, span } of patterns) {
    const { pattern, flags } = asJavaScriptRegex(text);
    const fault = regexFault(() => new RegExp(pattern, flags));
    if (fault) diagnostics.report(malformed(`this is no pattern: ${fault}`, 'write a regular expression'), span);
    const match = fault ? null : new RegExp(pattern, flags).exec(constant);
    if (!match) return [];
    constant = match[1] ?? match[0];
  }
  return { constant };
}
