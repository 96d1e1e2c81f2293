import type { VNode } from 'preact';
import type { Excerpt, Problem } from '../../api.ts';

export function Problems({ problems }: { problems: Problem[] }): VNode {
  const errorsFirst = ['error', 'warning'].flatMap((wanted) => problems.filter(({ severity }) => severity === wanted));
  return (
    <div class="problems">
      {errorsFirst.map(({ severity, code, message, help, notes, ...at }) => (
        <article key={code + at.place + message} class={severity}>
          <h3>
            <span class="badge">
              {severity} {code}
            </span>{' '}
            <Quoted text={message} />
          </h3>
          <Source {...at} />
          {notes.map((note) => (
            <div key={note.place + note.message} class="note">
              <p>
                <Quoted text={note.message} />
              </p>
              <Source {...note} />
            </div>
          ))}
          {help && (
            <p class="help">
              <strong>Help</strong>
              <Quoted text={help} />
            </p>
          )}
        </article>
      ))}
    </div>
  );
}

/** Sets what a message has in backticks as code. */
export function Quoted({ text }: { text: string }): VNode {
  return <>{text.split(/`([^`\n]+)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</>;
}

function Source({ place, line, parts }: Excerpt): VNode {
  return (
    <figure>
      <figcaption>{place}</figcaption>
      {parts && (
        <pre>
          <span class="number">{line}</span>
          {parts[0]}
          <mark>{parts[1]}</mark>
          {parts[2]}
        </pre>
      )}
    </figure>
  );
}
