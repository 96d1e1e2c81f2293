import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Api, ApiFault, Choice } from '../../api.ts';
import { call, save } from '../client.ts';
import { Problems } from '../explore/problems.tsx';
import { Dialog } from '../parts/dialog.tsx';

const TARGET_NAMES: Record<string, string> = { node: 'For Node', sh: 'For a POSIX shell' };

export function BundleButton({ choice, targets }: { choice: Choice; targets: string[] }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" class="quiet" onClick={() => setOpen(true)}>
        Download a bundle…
      </button>
      {isOpen && (
        <Dialog title="Download a bundle" onClose={() => setOpen(false)}>
          <Builder choice={choice} targets={targets} />
        </Dialog>
      )}
    </>
  );
}

function Builder({ choice, targets }: { choice: Choice; targets: string[] }): VNode {
  const [built, setBuilt] = useState<Partial<ReturnType<Api['bundle']>> & { fault?: ApiFault; isBusy?: true }>({});
  async function build(target: string): Promise<void> {
    setBuilt({ isBusy: true });
    const result: typeof built = await call('bundle', { ...choice, target }).catch((fault) => ({ fault }));
    if (result.file) save(result.file);
    setBuilt(result);
  }
  const { file, problems = [], notes = [], fault, isBusy } = built;
  return (
    <>
      <p class="hint">
        One file that runs this scenario{choice.environment && ` in ${choice.environment}`} without scc. No input of the
        form goes in.
      </p>
      <div class="row">
        {targets.map((target) => (
          <button key={target} type="button" onClick={() => isBusy || build(target)}>
            {TARGET_NAMES[target] ?? target}
          </button>
        ))}
        <output class="hint">{isBusy ? 'Building…' : file && `Saved ${file.name}`}</output>
      </div>
      {fault && (
        <p class="problem-text" role="alert">
          {[fault.message, fault.help].filter(Boolean).join('; ')}
        </p>
      )}
      {notes.length > 0 && <pre class="notes">{notes.join('\n')}</pre>}
      {problems.length > 0 && <Problems problems={problems} />}
    </>
  );
}
