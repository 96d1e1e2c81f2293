import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Failure } from '../../../../runtime/events.ts';
import { causesOf, type RunCause } from '../../../model/run/causes.ts';
import type { LogLine } from '../../../model/run/run-log.ts';
import { Quoted } from '../explore/problems.tsx';

interface ErrorsProps {
  label: string;
  errors: Failure[];
  lines?: LogLine[];
}

export function Errors({ label, errors, lines = [] }: ErrorsProps): VNode {
  const causes = useMemo(() => causesOf(errors, lines), [errors, lines.length]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys scroll it
    <ul class={causes.every(({ isCancel }) => isCancel) ? 'errors calm' : 'errors'} aria-label={label} tabIndex={0}>
      {causes.map((cause, index) => (
        <Cause key={index} {...cause} />
      ))}
    </ul>
  );
}

function Cause({ message, help, step, hosts, lastLines }: RunCause): VNode {
  const names = hosts.join(', ');
  return (
    <li>
      <strong>
        <Quoted text={message} />
      </strong>
      {step && (
        <p class="hint">
          {step.label}
          {names && (step.delegate ? ` on ${step.delegate} for ${names}` : ` on ${names}`)} · {step.source}
        </p>
      )}
      {lastLines.map(({ text, stream }, index) => (
        <samp key={index} class={stream}>
          {text}
        </samp>
      ))}
      {help && (
        <p>
          <Quoted text={help} />
        </p>
      )}
    </li>
  );
}
