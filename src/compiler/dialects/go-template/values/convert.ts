import { inBackticks } from '../../kit/template.ts';
import { type Code, choice, constant, js, listOf, logical, not, orElse, orNull, tableOf } from './code.ts';

const EMPTY = constant('');

/** As a hole takes it: numbers and booleans stay what they are. Go writes a list as `[a b]`. */
export function printable(code: Code): Code {
  if (code.kind === 'list') return js.text`"[" + ${asList(code)}.join(" ") + "]"`;
  if (code.kind !== 'table' && !code.mixed) return orElse(code, EMPTY);
  return code.maybe || code.mixed ? js.text`String(${orElse(code, EMPTY)})` : js.text`toJson(${code})`;
}

export function asText(code: Code): Code {
  const value = printable(code);
  if (value.kind === 'text') return value;
  return value.constant === undefined ? js.text`String(${value})` : constant(value.js);
}

export function asNumber(code: Code): Code {
  const value = orElse(code, constant(0));
  if (value.kind === 'number') return value;
  return isNumeral(value) ? constant(Number(value.constant)) : js.number`Number(${value})`;
}

const isNumeral = ({ constant: value }: Code): boolean => /^-?\d+(\.\d+)?$/.test(String(value));

export const isNegative = (code: Code): Code =>
  code.constant === undefined ? js.boolean`${asNumber(code)} < 0` : constant(Number(code.constant) < 0);

/** Text is read as JSON or YAML, since that is how a list gets through a template. */
export function asList(code: Code): Code {
  const value = code.kind === 'text' ? js.any`parseYaml(${asText(code)}) ?? []` : orElse(code, listOf([]));
  return { ...value, kind: 'list', item: code.item };
}

export const asTable = (code: Code): Code => ({ ...orElse(code, tableOf(new Map())), kind: 'table' });

export function joined(pieces: Code[]): Code {
  const parts: Code[] = [];
  for (const part of pieces.flatMap((piece) => piece.parts ?? printable(piece))) {
    const last = parts.at(-1);
    if (part.constant === undefined) parts.push(part);
    else if (last?.constant === undefined) parts.push(asText(part));
    else parts[parts.length - 1] = constant(`${last.constant}${asText(part).constant}`);
  }
  const kept = parts.filter((part) => part.constant !== '');
  if (kept.length < 2) return asText(kept[0] ?? EMPTY);
  const source = kept.map((part) =>
    part.constant === undefined ? `\${${part.js}}` : inBackticks(String(part.constant)),
  );
  return { js: `\`${source.join('')}\``, kind: 'text', parts: kept };
}

export function lengthOf(code: Code): Code {
  if (code.constant === null) return constant(0);
  if (code.kind === 'table') return js.number`Object.keys(${asTable(code)}).length`;
  if (code.kind !== 'any') return js.number`${code.kind === 'list' ? asList(code) : asText(code)}.length`;
  const value = orElse(code, EMPTY);
  return js.number`${value}.length ?? Object.keys(${value}).length`;
}

/** In these tools a number is often text that a command printed, so values of two kinds are compared as text. */
export function equals(a: Code, b: Code, operator: '===' | '!==' = '==='): Code {
  if (a.constant === null || b.constant === null) {
    const other = a.constant === null ? b : a;
    return other.maybe && other.constant !== null
      ? js.boolean`${other} ${operator} null`
      : constant((other.constant === null) === (operator === '==='));
  }
  const plainly = plainEquality(a, b) ?? plainEquality(b, a);
  if (plainly) return operator === '===' ? plainly : not(plainly);
  const isData = [a, b].some(({ kind }) => kind === 'list' || kind === 'table');
  if (isData || (a.kind === b.kind && a.kind !== 'any' && a.kind !== 'text'))
    return js.boolean`${orNull(a)} ${operator} ${orNull(b)}`;
  return js.boolean`${asText(a)} ${operator} ${asText(b)}`;
}

function plainEquality(code: Code, { constant: wanted }: Code): Code | undefined {
  if (typeof wanted === 'string') return code.isText?.(wanted);
  // Parsed data keeps its spelling, and 1.0 is still 1.
  if (typeof wanted === 'number' && code.kind === 'any')
    return js.boolean`[${constant(wanted)}, ${constant(`${wanted}`)}].includes(${orElse(code, EMPTY)})`;
  if (typeof wanted !== 'boolean' || code.kind !== 'boolean' || code.maybe) return undefined;
  return wanted ? code : not(code);
}

/** Go orders words by their bytes, as Python does; `localeCompare` would put "a" before "B". */
export function compares(a: Code, operator: string, b: Code): Code {
  const isWord = (code: Code): boolean => typeof code.constant === 'string' && !isNumeral(code);
  return isWord(a) || isWord(b)
    ? js.boolean`Python.compare(${asText(a)}, ${asText(b)}) ${operator} 0`
    : js.boolean`${asNumber(a)} ${operator} ${asNumber(b)}`;
}

export function includes(whole: Code, part: Code): Code {
  if (whole.kind === 'text') return js.boolean`${asText(whole)}.includes(${asText(part)})`;
  const isAlike = whole.kind === 'any' || (whole.item?.kind ?? part.kind) === part.kind;
  return isAlike
    ? js.boolean`${asList(whole)}.includes(${orElse(part, EMPTY)})`
    : js.boolean`${asList(whole)}.map(String).includes(${asText(part)})`;
}

/** Go's truth: anything but false, 0, and what is empty or missing. */
export function truthOf(code: Code): Code {
  if (code.logic) return logical(code.logic.operator, code.logic.operands.map(truthOf));
  if (code.constant !== undefined) return constant(Boolean(code.constant));
  if (code.kind === 'boolean') return orElse(code, constant(false));
  if (code.kind === 'text') return js.boolean`${asText(code)} !== ""`;
  if (code.kind === 'number') return js.boolean`${asNumber(code)} !== 0`;
  if (code.kind === 'any') return js.boolean`![false, 0, "", [], {}].includes(${orElse(code, EMPTY)})`;
  return js.boolean`${lengthOf(code)} > 0`;
}

/** A condition is judged by the text that it renders to, so there "false" is false. */
export function renderedTruthOf(code: Code): Code {
  if (code.logic?.operator === '&&') {
    const { operands } = code.logic;
    return logical('&&', [...operands.slice(0, -1).map(truthOf), ...operands.slice(-1).map(renderedTruthOf)]);
  }
  if (code.kind !== 'text' && code.kind !== 'any') return truthOf(code);
  const falsehoods = ['', 'false', '0', ...(code.kind === 'any' ? ['[]', '{}'] : [])];
  if (code.constant !== undefined) return constant(!falsehoods.includes(`${code.constant ?? ''}`.trim().toLowerCase()));
  return not(
    js.boolean`${listOf(falsehoods.map((word) => constant(word)))}.includes(${asText(code)}.trim().toLowerCase())`,
  );
}

/** The first of these that is true, or else the last. */
export const firstTrue = (codes: Code[], truth = truthOf): Code =>
  codes.reduceRight((rest, code) => {
    const present = code.kind === 'text' ? asText(code) : orElse(code, rest);
    const picked = choice(truth(code), present, rest);
    return { ...picked, maybe: rest.maybe };
  });
