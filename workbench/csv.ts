/** RFC 4180. Semicolons and tabs are quoted too, since spreadsheets in some locales split on them. */
export function csvText(rows: readonly (readonly (string | number | undefined)[])[]): string {
  const field = (cell: string | number = ''): string =>
    /[",;\t\r\n]/.test(`${cell}`) ? `"${`${cell}`.replaceAll('"', '""')}"` : `${cell}`;
  return rows.map((row) => `${row.map(field).join()}\r\n`).join('');
}

/** Text that a spreadsheet shows as it is, and never takes for a formula, wherever it splits the line. */
export function inertText(text: string): string {
  return text.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g, "$1'").replace(/^(?=\s+'?[=+\-@])/, "'");
}
