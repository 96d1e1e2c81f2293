/** A key handler that moves the focus among an element's buttons. `steps` says how far each key goes. */
export function arrowKeys(steps: Record<string, number>): (event: KeyboardEvent) => HTMLElement | undefined {
  return (event) => {
    const step = steps[event.key];
    if (!step || event.altKey || event.metaKey) return undefined;
    const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
    const next = buttons[buttons.indexOf(document.activeElement as HTMLButtonElement) + step];
    event.preventDefault();
    next?.focus();
    return next;
  };
}
