/** Markup, as against text, which is escaped wherever it is put. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Content = Html | string | number | undefined | false | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (content === undefined || content === false) return '';
  const text = typeof content === 'number' ? content.toLocaleString('en') : `${content}`;
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template whose values are escaped, since names come from other people's files. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, at) => part + markupOf(values[at])).join(''));
}

/** The first `textColumns` are set to the left, and the others to the right. */
export function table(headings: readonly string[], rows: readonly (readonly Content[])[], textColumns = 1): Html {
  const side = (column: number): string => (column < textColumns ? 'text' : 'number');
  const head = headings.map((heading, column) => markup`<th class="${side(column)}">${heading}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell, column) => markup`<td class="${side(column)}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<table>${headings.length > 0 && markup`<tr>${head}</tr>\n`}${body}</table>\n`;
}

export function section(title: string, ...content: Content[]): Html {
  return markup`<section><h2>${title}</h2>\n${content}</section>\n`;
}

export function paragraph(text: Content, tone: 'plain' | 'warning' = 'plain'): Html {
  return markup`<p class="${tone}">${text}</p>\n`;
}

/** `share` is from 0 to 1. */
export function bar(share: number): Html {
  return markup`<meter value="${share.toFixed(4)}"></meter> ${(100 * share).toFixed(1)}%`;
}

const STYLE = `
:root { color-scheme: light dark; --line: #8884; }
body { max-width: 960px; margin: 32px auto; padding: 0 16px; font: 14px/1.5 system-ui, sans-serif; }
h2 { margin-top: 32px; font-size: 17px; }
h3 { font-size: 14px; }
table { width: 100%; margin: 8px 0; border-collapse: collapse; }
th, td { padding: 4px 8px; border-bottom: 1px solid var(--line); }
.text { text-align: left; overflow-wrap: anywhere; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.warning, pre { padding: 8px 12px; border-radius: 6px; background: #8882; white-space: pre-wrap; overflow-wrap: anywhere; }
.warning { background: #e5a02133; }
summary { cursor: pointer; }
`;

/** A whole page, which runs no script and fetches nothing. */
export function page(title: string, ...content: Content[]): string {
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Html(STYLE)}</style>
<h1>${title}</h1>
${content}</html>
`.markup;
}
