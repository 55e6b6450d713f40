const STEPS: Record<string, number | undefined> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Moves the focus among a group's items by the arrow keys, Home and End. Returns the item that it reached. */
export function moveFocus(event: KeyboardEvent, selector: string): HTMLElement | undefined {
  const items = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(selector)];
  const step = STEPS[event.key];
  let target: HTMLElement | undefined;
  if (step) target = items.at((items.indexOf(event.target as HTMLElement) + step) % items.length);
  else if (event.key === 'Home') target = items[0];
  else if (event.key === 'End') target = items.at(-1);
  if (target) event.preventDefault();
  target?.focus();
  return target;
}
