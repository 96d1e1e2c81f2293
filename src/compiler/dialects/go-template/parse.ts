import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import type { Stretch } from '../kit/faults.ts';
import { unsupported, within } from '../kit/faults.ts';
import { badTemplate, type Pipeline, parsePipeline } from './pipeline.ts';

interface GoAction extends Stretch {
  pipeline: Pipeline;
  /** The `$names` before `:=` or `=`. */
  names: string[];
  reassigns: boolean;
}

export type GoControl = GoAction & { is: 'if' | 'range' | 'with'; body: GoTemplateNode[]; otherwise: GoTemplateNode[] };
export type GoTemplateNode = { is: 'text'; text: string; start: number } | (GoAction & { is: 'action' }) | GoControl;

type GoTemplateToken = { is: 'text'; text: string; start: number } | (Stretch & { is: 'action'; source: string });

const ACTION = /\{\{(-\s)?(\s*\/\*.*?\*\/\s*?|(?:\\"|"(?:\\.|[^"\\\n])*"|`[^`]*`|[^"`])*?)(\s-)?\}\}/sy;
const DECLARATION = /^(\$\w+)(?:\s*,\s*(\$\w+))?\s*(:?=)/;
const DEEPEST = 50;

export function parseTemplate(node: ScalarNode, onBackticks?: (at: Span) => void): GoTemplateNode[] {
  const tokens = tokenize(node, onBackticks).reverse();
  const readList = (depth: number): GoTemplateNode[] => {
    const trees: GoTemplateNode[] = [];
    for (let token = tokens.at(-1); token; token = tokens.at(-1)) {
      if (token.is === 'action' && /^(end|else)\b(?!\.)/.test(token.source)) break;
      tokens.pop();
      const current = token;
      trees.push(
        current.is === 'text' ? current : within(node, () => readAction(current, current.source, depth), current),
      );
    }
    return trees;
  };

  const readAction = ({ start, length }: Stretch, source: string, depth: number): GoTemplateNode => {
    if (depth > DEEPEST) badTemplate(`blocks more than ${DEEPEST} deep`);
    const [, keyword, rest = source] =
      /^(if|range|with|define|template|block|break|continue)\b(?!\.)\s*(.*)/s.exec(source) ?? [];
    if (keyword && keyword !== 'if' && keyword !== 'range' && keyword !== 'with')
      unsupported(
        `template keyword \`${keyword}\``,
        keyword === 'break' || keyword === 'continue'
          ? 'put the rest of the `range` under an `if`'
          : 'write the text out where it is used',
      );
    const [declaration = '', first, second, sign] = DECLARATION.exec(rest) ?? [];
    const names = [first ?? [], second ?? []].flat();
    const head = {
      start,
      length,
      names,
      reassigns: sign === '=',
      pipeline: parsePipeline(rest.slice(declaration.length)),
    };
    if (keyword !== 'if' && keyword !== 'range' && keyword !== 'with') return { is: 'action', ...head };
    const body = readList(depth + 1);
    const closer = tokens.pop();
    if (closer?.is !== 'action') return badTemplate(`an \`${keyword}\` that has no \`end\``);
    const chained = closer.source.replace(/^(else|end)\s*/, '');
    if (chained)
      return {
        is: keyword,
        ...head,
        body,
        otherwise: [within(node, () => readAction(closer, chained, depth + 1), closer)],
      };
    if (closer.source === 'end') return { is: keyword, ...head, body, otherwise: [] };
    const otherwise = readList(depth + 1);
    const end = tokens.pop();
    if (end?.is !== 'action' || end.source !== 'end') badTemplate('an `else` that has no `end`');
    return { is: keyword, ...head, body, otherwise };
  };

  const trees = readList(0);
  const stray = tokens.pop();
  if (stray?.is === 'action') within(node, () => badTemplate(`an \`${stray.source}\` that belongs to nothing`), stray);
  return trees;
}

function tokenize(node: ScalarNode, onBackticks?: (at: Span) => void): GoTemplateToken[] {
  const { text } = node;
  const tokens: GoTemplateToken[] = [];
  let position = 0;
  const textUpTo = (end: number, trims: boolean): void => {
    const stretch = text.slice(position, end);
    if (trims ? stretch.trim() : stretch)
      tokens.push({ is: 'text', text: trims ? stretch.trimEnd() : stretch, start: position });
  };
  for (let start = text.indexOf('{{'); start >= 0; start = text.indexOf('{{', position)) {
    ACTION.lastIndex = start;
    const [written, trimsBefore, body = '', trimsAfter] =
      ACTION.exec(text) ?? within(node, () => badTemplate('a `{{` that is never closed'), { start, length: 2 });
    const { length } = written;
    const margin = Number(!!onBackticks && start > position && text[start - 1] === '`' && text[start + length] === '`');
    if (margin) onBackticks?.(spanWithin(node, start - 1, length + 2));
    textUpTo(start - margin, !!trimsBefore);
    if (!body.trim().startsWith('/*')) tokens.push({ is: 'action', source: body.trim(), start, length });
    position = start + length + margin;
    if (trimsAfter) position = text.length - text.slice(position).trimStart().length;
  }
  textUpTo(text.length, false);
  return tokens;
}
