import { mount } from 'svelte';
import { Refusal } from './api/client.ts';
import { startSession } from './session.ts';
import App from './shell/App.svelte';
import { followSystemTheme } from './state/theme.svelte.ts';
import { toasts } from './state/toasts.svelte.ts';
import './styles/tokens.css';
import './styles/base.css';
import './styles/layout.css';

// An action that the host refuses ends here, unless its caller has a better place to say so.
addEventListener('unhandledrejection', (event) => {
  if (event.reason instanceof Refusal) event.preventDefault();
  toasts.fail(event.reason);
});

followSystemTheme();
startSession();
// A canvas does not redraw its text when a font arrives.
void document.fonts.load('1em "JetBrains Mono"');
mount(App, { target: document.body });
