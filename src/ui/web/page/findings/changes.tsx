import type { VNode } from 'preact';
import type { HostChanges, StepChanges } from '../../../model/findings/findings.ts';
import { changesInWords } from '../../../model/findings/findings-words.ts';
import { HostCards } from './host-cards.tsx';

interface ChangesProps {
  groups: HostChanges[];
  isCheck: boolean;
  hasRollback: boolean;
}

export function Changes({ groups, isCheck, hasRollback }: ChangesProps): VNode {
  const cards = groups.map(({ hosts, steps }) => ({
    hosts,
    note: changesInWords(steps, isCheck) + (hosts.length > 1 && steps.length > 0 ? ', on each' : ''),
    content: steps.length > 0 ? () => <ul>{steps.map(stepItem)}</ul> : undefined,
  }));
  return (
    <>
      {hasRollback && <p class="caveat">These were made before the rollback. Its tab says which it has taken back.</p>}
      <HostCards cards={cards} />
    </>
  );
}

function stepItem(step: StepChanges, index: number): VNode {
  const { label, item, delegate, source, changes, notes, error, diff, diffTruncated } = step;
  return (
    <li key={index}>
      <p>
        <strong>{label}</strong>{' '}
        <small>{[item, delegate && `on ${delegate}`, source].filter(Boolean).join(' · ')}</small>
      </p>
      {changes.map((change, at) => (
        <p key={at} class="code change">
          {change}
        </p>
      ))}
      {notes.map((note) => (
        <p key={note} class="code dim">
          {note}
        </p>
      ))}
      {error && <p class="problem-text">failed: {error}</p>}
      {diff && <pre class="diff">{diff.replace(/\n$/, '').split('\n').map(diffLine)}</pre>}
      {diffTruncated && <p class="hint">The diff goes on; the log has all of it.</p>}
    </li>
  );
}

function diffLine(line: string, index: number, lines: string[]): VNode {
  const startsHeading = (at: number): boolean =>
    /^--- .*\n\+\+\+ .*\n@@ /.test(at < 0 ? '' : lines.slice(at, at + 3).join('\n'));
  if (line.startsWith('@@ ') || startsHeading(index) || startsHeading(index - 1))
    return (
      <span key={index} class="dim">
        {line}
      </span>
    );
  if (line.startsWith('+')) return <ins key={index}>{line}</ins>;
  return line.startsWith('-') ? <del key={index}>{line}</del> : <span key={index}>{line || ' '}</span>;
}
