import type { VNode } from 'preact';
import type { ApiFault } from '../../api.ts';

export function Fault({ fault, onClose }: { fault?: ApiFault; onClose?(): void }): VNode {
  return (
    <div class="fault" role="alert">
      <p>
        <strong>{fault?.message}</strong> {fault?.help}
      </p>
      {onClose && (
        <button type="button" class="quiet" onClick={onClose}>
          Dismiss
        </button>
      )}
    </div>
  );
}
