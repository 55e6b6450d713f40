import type { Theme } from '../api/types.ts';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

export const theme = $state<{ chosen: Theme; shown: 'light' | 'dark' }>({ chosen: 'system', shown: 'light' });

/** The page's colours change before `theme.shown` does, since drawings read them when it changes. */
export function applyTheme(chosen: Theme): void {
  const shown = chosen !== 'system' ? chosen : systemIsDark.matches ? 'dark' : 'light';
  document.documentElement.dataset.theme = shown;
  Object.assign(theme, { chosen, shown });
}

export function followSystemTheme(): void {
  applyTheme('system');
  systemIsDark.addEventListener('change', () => applyTheme(theme.chosen));
}
